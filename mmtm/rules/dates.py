"""Patterns for the dates of a language that has none of its own, made from CLDR's formats."""

from collections import defaultdict
from itertools import pairwise
from typing import TYPE_CHECKING

import regex

if TYPE_CHECKING:
    from babel import Locale

SKELETONS = ("yMMMMd", "yMMMd", "yMMMM", "yMMM", "MMMMd", "MMMd")
FIELDS = {
    "year": "(?P<year>{year})",
    "month": "(?P<month>{month_number})",
    "name": "(?P<month>{month})",
    "day": "(?P<day>{day})",
}
ERA = r"(?:\p{L}\.{space}?\p{L}\.)?"


def patterns(locale: "Locale") -> list[str]:
    """The longest first. Whatever one format puts between two fields may stand between them in any."""
    formats = [locale.date_formats[width] for width in ("full", "long", "medium")]
    formats += [locale.datetime_skeletons[name] for name in SKELETONS if name in locale.datetime_skeletons]
    joints: dict[tuple[str, str], set[str]] = defaultdict(set)
    endings: dict[tuple[str, ...], str] = {}
    for form in formats:
        fields, texts = _parsed(form.pattern)
        if "name" in fields or regex.search(r"\p{L}", "".join(texts)):  # the rest look alike everywhere
            for pair, text in zip(pairwise(fields), texts, strict=False):
                joints[pair].add(_pattern(text))
            # 日 belongs to its date, but a word after a space may inflect: 2021 г., 2021 года.
            endings[fields] = "".join(regex.findall(r"^\p{L}", texts[-1]))
    found = []
    for fields in sorted(endings, key=lambda fields: (-len(fields), fields)):
        pattern = FIELDS[fields[0]]
        for pair in pairwise(fields):
            pattern += f"(?:{'|'.join(sorted(joints[pair]))}){FIELDS[pair[1]]}"
        pattern += "{stop}" if fields[-1] == "name" else "{whole}"
        if ending := endings[fields]:
            pattern += f"(?:{{space}}?{ending})" + "?" * (len(fields) == 3)
        found.append(pattern)
    return found


def _parsed(form: str) -> tuple[tuple[str, ...], list[str]]:
    """The fields, and the text after each. A null character stands for the era."""
    from babel.dates import tokenize_pattern

    fields: list[str] = []
    texts = [""]
    for kind, token in tokenize_pattern(form):
        if kind == "chars":
            texts[-1] += str(token)
        elif token[0] == "G":
            texts[-1] += "\0"
        elif token[0] in "yMLd":
            fields.append({"y": "year", "d": "day"}.get(token[0], "name" if int(token[1]) > 2 else "month"))
            texts.append("")
    return tuple(fields), texts[1:]


def _pattern(text: str) -> str:
    """Spaces are free beside any word or mark, as in 2021 年 3 月."""
    words = [ERA if word == "\0" else regex.escape(word) for word in regex.findall(r"\0|[^\s\0]+", text)]
    return "{space}?".join(["", *words, ""]) if words else "{space}"
