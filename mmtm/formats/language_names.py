"""Languages as people write them: en, EN_gb, eng, English, angol, English (UK). The names are CLDR's."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import TYPE_CHECKING

from mmtm import resources
from mmtm.errors import MmtmError
from mmtm.text.language import CODE, base, normalise, shortest

if TYPE_CHECKING:  # a plain code must not wait for it
    from babel import Locale

QUALIFIED = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")
REGIONAL = re.compile(r"[a-z]{2,3}[-_][A-Z]{2}")
# Words that may stand before any code in brackets, as in "Source (en)".
LABELS = {"language", "source", "target", "text", "term", "original", "translation"}


def code_of(language: str) -> str:
    """The code for what a person gave when asked for a language. Any well-formed code will do."""
    if code := _code(language.strip()):
        return shortest(base(code)) + code.removeprefix(base(code))
    # Reading every language's name for itself is slow, so that comes second.
    if code := _named(language, _names(())) or _named(language, _native_names() | _names(())):
        return code
    names = _native_names() | _names(())
    typed = _key(language)
    near = dict.fromkeys(
        names[name]
        for text in (typed, typed.partition(" (")[0])
        for name in get_close_matches(text, names, 2, 0.75)
    )
    offers = " or ".join(f"{_locale('en').languages.get(c.replace('-', '_'), c)} ({c})" for c in near)
    advice = f"did you mean {offers}?" if near else "use one such as English, en or pt-BR"
    raise MmtmError(f"{language!r} is not a language code or name; {advice}")


def language_of(heading: str, expected: Collection[str] = ()) -> str | None:
    """The code that a heading stands for. A code that CLDR lacks counts if it is expected or has a region."""
    if code := _code(heading):
        if (
            base(code) in map(base, expected)
            or base(code) in _locale("en").languages
            or REGIONAL.fullmatch(heading)
        ):
            return code
        if (short := shortest(code)) != code:
            return short
    names = _names(tuple(expected))
    if not (match := QUALIFIED.fullmatch(heading)):
        return names.get(_key(heading))
    name, detail = _key(match[1]), match[2].strip()
    if name in LABELS:
        return language_of(detail, expected) or _code(detail)
    return _named(heading, names) or names.get(name)


def _named(text: str, names: Mapping[str, str]) -> str | None:
    """A name, with any script or region before or after it: Chinese (Traditional, Taiwan), US English."""
    words = _key(re.sub(r"[()\[\],（）、，]|\s[-–]\s", " ", text)).split()
    if code := names.get(_key(text)):
        return code
    for cut in range(len(words) - 1, 0, -1):
        for name, rest in ((words[:cut], words[cut:]), (words[-cut:], words[:-cut])):
            if (language := names.get(" ".join(name))) and (code := _qualified(language, rest)):
                return code
    return None


def _qualified(language: str, words: list[str]) -> str | None:
    if len(words) == 1 and (code := _code(words[0])) and base(code) == base(language):
        return code
    subtags = _subtags(base(language))
    for cut in range(len(words), 0, -1):
        parts = [" ".join(part) for part in (words[:cut], words[cut:]) if part]
        if all(part in subtags for part in parts):
            found = {*language.split("-")[1:], *(subtags[part] for part in parts)}
            return "-".join([base(language), *sorted(found, key=len, reverse=True)])
    return None


def _code(text: str) -> str | None:
    return normalise(text) if CODE.fullmatch(text.lower().replace("_", "-")) else None


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


@cache
def _locale(language: str) -> "Locale":
    """English stands in for a language that CLDR has no names in."""
    from babel import Locale, localedata

    return Locale(language if language.isalpha() and localedata.exists(language) else "en")


def _by_name(names: Iterable[tuple[str, str]]) -> dict[str, str]:
    return {_key(name): code for key, name in names if (code := _code(key))}


@cache
def _names(expected: tuple[str, ...]) -> dict[str, str]:
    """Names in the languages that are expected or have a grammar, and in English, which wins a clash."""
    grammars = {path.name for folder in resources.folders("grammars") for path in folder.glob("*")}
    speakers = sorted({base(code) for code in (*expected, *grammars)} - {"en"})
    return _by_name(item for speaker in (*speakers, "en") for item in _locale(speaker).languages.items())


@cache
def _native_names() -> dict[str, str]:
    """What each language calls itself and its variants, also as typed without accents."""
    from babel import Locale, localedata

    locales = [Locale.parse(name) for name in sorted(localedata.locale_identifiers()) if _is_whole(name)]
    names = _by_name(
        (key, name)
        for locale in reversed(locales)
        for key, name in locale.languages.items()
        if key.split("_")[0] == locale.language
    )
    return {
        re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", n)): c for n, c in names.items()
    } | names


def _is_whole(identifier: str) -> bool:
    """Whether a locale is a language or one of its scripts. Regions add no names worth their reading."""
    return bool(re.fullmatch("[a-z]{2,3}(_[A-Z][a-z]{3})?", identifier))


@cache
def _subtags(language: str) -> dict[str, str]:
    """Scripts and regions by their codes, and by their names in English and in the language."""
    return {
        _key(spelling): code
        for locale in (_locale(language), _locale("en"))
        for code, name in (*locale.scripts.items(), *locale.territories.items())
        for spelling in (code, name, name.removesuffix(" SAR China"))
    } | {"uk": "GB", "usa": "US"}
