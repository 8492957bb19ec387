"""Compares the numbers, placeholders and tags of a translation with those of its source."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mmtm.rules.adaptation import quoted
from mmtm.rules.language import Language
from mmtm.rules.scanner import Scanner
from mmtm.rules.values import Value
from mmtm.text.markup import nested, pairs
from mmtm.text.segment import Segment

LACKS, EXCESS = "the translation lacks {}", "the translation has {}, which the source lacks"
DIGITS = re.compile(r"\d+")


class Side(NamedTuple):
    text: str
    values: tuple[Value, ...]
    language: Language


def check(source: Segment, target: Segment, ours: Scanner, theirs: Scanner) -> list[tuple[str, str]]:
    a = Side(source.text, ours.values(source.text), ours.language)
    b = Side(target.text, theirs.values(target.text), theirs.language)
    warnings = []
    for message, one, other in ((LACKS, a, b), (EXCESS, b, a)) if a.values or b.values else ():
        warnings += [("number", message.format(quoted(value))) for value in _lost_numbers(one, other)]
        warnings += [
            ("placeholder", message.format(f"“{text}”")) for text in _literals(one) - _literals(other)
        ]
    if source.tags or target.tags:
        warnings += [("tag", message) for message in _tags(source, target)]
    return list(dict.fromkeys(warnings))


def _literals(side: Side) -> Counter[str]:
    """What must be copied letter for letter. A translation may number its placeholders: %2$s for %s."""
    texts = (value.text for value in side.values if value.kind in ("placeholder", "email"))
    return Counter(re.sub(r"^%\d+\$", "%", text) for text in texts)


def _runs(text: str) -> list[str]:
    runs = DIGITS.findall(text)
    return ["".join(str(unicodedata.digit(digit)) for digit in run).lstrip("0") or "0" for run in runs]


def _same(a: Value, a_language: Language, b: Value, b_language: Language) -> bool:
    """Equal, and not plainly of different units. A unit that is spelt out is not compared."""
    if not a.means(b):
        return False
    name = a.unit_part
    if name not in ("unit", "currency") or name not in b.parts or a.part(name) == b.part(name):
        return True
    ours, theirs = a_language.members(name, a.part(name)), b_language.members(name, b.part(name))
    return (name == "currency" and a.part(name).isalpha() != b.part(name).isalpha()) or any(
        x == y for x, _ in ours for y, _ in theirs
    )


def _unmatched(one: Side, other: Side) -> list[Value]:
    return [v for v in one.values if not any(_same(v, one.language, w, other.language) for w in other.values)]


def _lost_numbers(one: Side, other: Side) -> Iterator[Value]:
    lost = [
        value
        for value in _unmatched(one, other)
        if value.kind not in ("placeholder", "email", "url")
        and (DIGITS.search(value.text) or value.kind == "roman")
    ]
    if not lost:
        return
    spare = _unmatched(other, one)
    rest = other.text
    for value in other.values:
        if value not in spare:
            rest = rest[: value.start] + " " * len(value.text) + rest[value.end :]
    left, everywhere = _runs(rest), _runs(other.text)
    for value in lost:
        if any(_contradicts(value, rival) for rival in spare):
            yield value
        elif value.meaning[0] == "number" and other.language.spells(value.meaning[1], other.text):
            continue
        elif value.kind == "roman":
            if not re.search(rf"\b{value.part('roman')}", rest):
                yield value
        elif value.kind == "date":  # a range of days may share its month and year
            runs = [
                str(n)
                for n in (value.meaning[1::2] if value.meaning[0] == "date" else _runs(value.text))
                if n
            ]
            if not set(runs) <= set(everywhere) and not set(_runs(value.text)) <= set(left):
                yield value
        elif f" {' '.join(_runs(value.text))} " not in f" {' '.join(left)} ":
            # Not even written another way, as f(1;2) is for f(1,2), and Munkalap 1 for Sheet1.
            pieces = value.kind in ("reference", "number") and len(_runs(value.text)) > 1
            if not (pieces and value.meaning[0] == "text" and set(_runs(value.text)) <= set(left)):
                yield value


def _contradicts(value: Value, rival: Value) -> bool:
    """Whether a value with the same digits plainly says something else."""
    a, b = value.meaning, rival.meaning
    if a[0] != b[0]:
        return False
    if a[0] == "date":
        return bool(a[2] != b[2] and (a[3] == b[3] or a[3] == b[2]) and a[1] == b[1])
    same_digits = _runs(value.text) == _runs(rival.text)
    if a[0] == "text":
        return same_digits and value.kind == rival.kind == "code" and value.text[1:] == rival.text[1:]
    return same_digits and a[0] in ("number", "time") and value.text != rival.text


def _tags(source: Segment, target: Segment) -> Iterator[str]:
    ours, theirs = (Counter((tag.id, tag.kind) for tag in segment.tags) for segment in (source, target))
    for message, one, other in ((LACKS, ours, theirs), (EXCESS, theirs, ours)):
        differing = one - other
        for id, kind in differing:
            whole = kind == "empty" or ((id, "open") in differing and (id, "close") in differing)
            which = "tag" if whole else "the opening tag" if kind == "open" else "the closing tag"
            yield message.format(f"{which} {id!r}")
    if ours == theirs and len(nested(pairs(target.tags))) < len(nested(pairs(source.tags))):
        yield "the translation's tags cross, or close before they open"
