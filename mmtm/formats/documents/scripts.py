"""What a language is written in, from the Unicode CLDR."""

from collections.abc import Iterator

import regex

from mmtm.text.language import base

RIGHT_TO_LEFT = ("Arab", "Hebr", "Syrc", "Thaa", "Nkoo", "Adlm", "Rohg")
# Word formats these, and those above, by properties of their own.
SHAPED = (
    "Deva", "Beng", "Guru", "Gujr", "Orya", "Taml", "Telu", "Knda", "Mlym", "Sinh", "Thai", "Laoo", "Khmr",
    "Mymr", "Tibt",
)  # fmt: skip
EAST_ASIAN = ("Hans", "Hant", "Jpan", "Kore")
RIGHTWARD = regex.compile(r"(\p{bc=L}(?:[^\p{bc=R}\p{bc=AL}]*[\p{bc=L}\p{bc=EN}])?)")
LEFTWARD = regex.compile(r"[\p{bc=R}\p{bc=AL}]")


def _likely(code: str) -> tuple[str, str]:
    """The script and the region: those in the code, or else the usual ones."""
    from babel.core import get_global

    known = get_global("likely_subtags")
    usual = known.get(code.replace("-", "_")) or known.get(base(code)) or ""
    parts = [*code.split("-")[1:], *usual.split("_")[1:]]
    script = next((part for part in parts if len(part) == 4), "")
    return script, next((part for part in parts if len(part) in (2, 3)), "")


def right_to_left(code: str) -> bool:
    return _likely(code)[0] in RIGHT_TO_LEFT


def complex_script(code: str) -> bool:
    return right_to_left(code) or _likely(code)[0] in SHAPED


def east_asian(code: str) -> bool:
    return _likely(code)[0] in EAST_ASIAN


def with_region(code: str) -> str:
    """Word picks a spelling dictionary by language and region: hu gives hu-HU."""
    region = _likely(code)[1]
    return code if not region or region in code.split("-") else f"{code}-{region}"


def stretches(text: str, sentence: str, rtl: bool) -> Iterator[tuple[str, bool]]:
    """A sentence's `text` in parts, each with whether it runs against a right-to-left language."""
    parts = RIGHTWARD.split(text) if rtl and LEFTWARD.search(sentence) else [text]
    return ((part, n % 2 == 1) for n, part in enumerate(parts) if part)
