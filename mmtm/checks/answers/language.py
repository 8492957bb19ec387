"""Tells when words are certainly not in the language that was asked for."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import regex
from babel import Locale, UnknownLocaleError
from babel.core import get_global

from mmtm.text.language import base, shortest

FEWEST_WORDS, FEWEST_LETTERS = 4, 12
# How many times likelier than the target another language must be. Engines talk in English or the
# source's language; a third is rare, and the identifier takes many a short text for a neighbour's.
TALK_ODDS, THIRD_ODDS = 20, 200
THIRD_LETTERS, THIRD_CERTAINTY = 25, 0.6
ALIASES = {"nb": "no", "fil": "tl", "ckb": "sdh"}  # the identifier's codes
# It cannot be trusted to tell these apart.
CLOSE = [
    group.split()
    for group in (
        "bs hr sr sl",
        "cs sk",
        "da no nn",
        "id ms jv",
        "es gl an ext",
        "pt gl",
        "ca oc",
        "af nl",
        "bg mk",
        "xh zu",
        "ar ary arz",
        "zh yue wuu",
        "hi mr ne sa",
        "en pcm",
    )
]
# The scripts that CLDR names by a code which Unicode has no property for.
MIXED = {"Hans": "Han", "Hant": "Han", "Jpan": "Han Hiragana Katakana", "Kore": "Hangul Han"}


def code(language: str) -> str:
    short = shortest(base(language))
    return ALIASES.get(short, short)


def of_talk(languages: tuple[str, str]) -> tuple[str, str]:
    """Those in which an engine speaks for itself."""
    return "en", code(languages[0])


def foreign(words: Sequence[str], languages: tuple[str, str]) -> str | None:
    """The language of the words, if it is clearly not the target's."""
    text, target = " ".join(words), code(languages[1])
    if len(words) < FEWEST_WORDS or len(text) < FEWEST_LETTERS:
        return None
    chances = dict(_identifier().rank(text))
    close = {target}.union(*(group for group in CLOSE if target in group))
    ours = max(chances.get(each, 0) for each in close)
    best = max(chances, key=lambda each: chances[each])
    if target not in chances:  # which it would take for some other language, though hardly for English
        return "en" if best == "en" and chances[best] > THIRD_CERTAINTY else None
    talk = max(of_talk(languages), key=lambda each: chances.get(each, 0))
    if chances.get(talk, 0) > max(TALK_ODDS * ours, chances[best] / 3):
        return talk
    certain = len(text) >= THIRD_LETTERS and chances[best] > max(THIRD_CERTAINTY, THIRD_ODDS * ours)
    return best if certain and best != "zxx" else None


def in_wrong_script(words: Sequence[str], language: str) -> bool:
    """Whether none of several words is in the language's script."""
    letter = _letter(language)
    return bool(letter and len(words) >= FEWEST_WORDS and not any(map(letter.search, words)))


def name(language: str) -> str:
    return str(Locale("en").languages.get(language, language))


@cache
def names(languages: tuple[str, str]) -> frozenset[str]:
    """What the target language is called in English and in both languages, in lower case."""
    found = set()
    for each in ("en", *languages):
        try:
            found.add(Locale(shortest(base(each))).languages.get(shortest(base(languages[1])), "").lower())
        except UnknownLocaleError:
            continue
    return frozenset(found - {""})


@cache
def _letter(language: str) -> regex.Pattern[str] | None:
    """A letter of the script that the code names, or else of any that the language is written in."""
    first, *rest = language.split("-")
    scripts = {each for each in rest if len(each) == 4 and each.isalpha()} or {
        likely.split("_")[1]
        for key, likely in get_global("likely_subtags").items()
        if key.split("_")[0] == shortest(first) != "und"
    }
    classes = "".join(rf"\p{{Script={part}}}" for each in scripts for part in MIXED.get(each, each).split())
    try:
        return regex.compile(f"[{classes}]") if classes else None
    except regex.error:
        return None


@cache
def _identifier() -> Any:
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    return LanguageIdentifier.from_model_file(MODEL_FILE, norm_probs=True)
