"""Languages as people write them above a column: en, EN_gb, eng, English, angol, English (UK)."""

import re
from collections.abc import Collection
from functools import cache

from babel import Locale, localedata
from babel.core import get_global

from mmtm import resources
from mmtm.text.language import CODE, base, normalise

QUALIFIED = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")
REGIONAL = re.compile(r"[a-z]{2,3}[-_][A-Z]{2}")
# Words that may stand before any code in brackets, as in "Source (en)".
LABELS = {"language", "source", "target", "text", "term", "original", "translation"}


def language_of(heading: str, expected: Collection[str] = ()) -> str | None:
    """The code that a heading stands for. A code that CLDR lacks counts if it is expected or has a region."""
    if code := _code(heading):
        if (
            base(code) in _english().languages
            or base(code) in map(base, expected)
            or REGIONAL.fullmatch(heading)
        ):
            return code
        if len(code) == 3 and (short := shortest(code)) != code:
            return short
    names = _names(tuple(expected))
    if named := names.get(heading.casefold()):
        return named
    if not (match := QUALIFIED.fullmatch(heading)):
        return None
    name, detail = match[1].casefold(), match[2].strip()
    if name in LABELS:
        return language_of(detail, expected) or _code(detail)
    if not (language := names.get(name)):
        return None
    if (code := _code(detail)) and base(code) == base(language):
        return code
    subtag = _subtags().get(detail.casefold())
    return f"{language}-{subtag}" if subtag else language


def shortest(code: str) -> str:
    """The two-letter code for one of ISO 639-2 or 639-3, where there is one: eng gives en."""
    short = str(get_global("language_aliases").get(code, code))
    return short if len(short) == 2 else code


def _code(text: str) -> str | None:
    return normalise(text) if CODE.fullmatch(text.lower().replace("_", "-")) else None


@cache
def _english() -> Locale:
    return Locale("en")


@cache
def _names(expected: tuple[str, ...]) -> dict[str, str]:
    """Names in the languages that are expected or have a grammar, and in English, which wins a clash."""
    grammars = {path.name for folder in resources.folders("grammars") for path in folder.glob("*")}
    speakers = sorted({base(code) for code in (*expected, *grammars)} - {"en"})
    return {
        name.casefold(): code
        for speaker in (*speakers, "en")
        if speaker.isalpha() and localedata.exists(speaker)
        for key, name in Locale(speaker).languages.items()
        if (code := _code(key))
    }


@cache
def _subtags() -> dict[str, str]:
    names = {**_english().scripts, **_english().territories}
    return {spelling.casefold(): code for code, name in names.items() for spelling in (code, name)} | {
        "uk": "GB"
    }
