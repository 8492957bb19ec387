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
from mmtm.text import placeholders
from mmtm.text.markup import nested, pairs
from mmtm.text.segment import Segment

LACKS, EXCESS = "the translation lacks {}", "the translation has {}, which the source lacks"
NUMBERED_WORD = re.compile(r"\b[^\W\d]+\d\w*")
SIZE = re.compile(r"\b\d+(?:x\d+)+\b")  # 640x480 is no value, for its digits touch a letter
JOINT = re.compile(r"[\s‐‑–-]")
DIMENSIONS = re.compile(r"\d[A-Z]")  # 3D and the like are often translated by a word
CHECKED = re.compile(r"[\d%{$@]|\b[IVXLC]+\b")  # what every number and placeholder holds
DIGITS = re.compile(r"\d+")


class Side(NamedTuple):
    """A source or a translation, with its values and its language."""

    text: str
    values: tuple[Value, ...]
    language: Language


def check(source: Segment, target: Segment, ours: Scanner, theirs: Scanner) -> list[tuple[str, str]]:
    sides = (source.text, ours), (target.text, theirs)
    # Scanning starts by compiling a large pattern, which an exact match from a cold start is mostly spared.
    scan = any(CHECKED.search(text) or scanner.own or scanner.has_name(text) for text, scanner in sides)
    a, b = (Side(text, scanner.values(text) if scan else (), scanner.language) for text, scanner in sides)
    warnings = []
    for message, one, other in ((LACKS, a, b), (EXCESS, b, a)) if a.values or b.values else ():
        lost = [*_lost_numbers(one, other), *_other_names(one, other)]
        warnings += [("number", message.format(quoted(value))) for value in lost]
        warnings += [
            ("placeholder", message.format(f"“{text}”")) for text in _literals(one) - _literals(other)
        ]
    if not warnings and (fault := placeholders.misplaced(a.text, b.text)):
        warnings.append(("placeholder", fault))
    if not warnings and (words := _numbered_words(a, b)) and (rivals := _numbered_words(b, a)):
        warnings.append(("number", f"the translation has “{rivals[0]}” where the source has “{words[0]}”"))
    if not warnings:
        warnings += [("number", LACKS.format(f"“{size}”")) for size in _lost_sizes(a.text, b.text)]
    if source.tags or target.tags:
        warnings += [("tag", message) for message in _tags(source, target)]
    return list(dict.fromkeys(warnings))


def _literals(side: Side) -> Counter[str]:
    """What must be copied letter for letter. A translation may number its placeholders: %2$s for %s."""
    texts = (value.text for value in side.values if value.kind in ("placeholder", "email"))
    return Counter(map(placeholders.unnumbered, texts))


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


def _numbered_words(one: Side, other: Side) -> list[str]:
    """Words such as Sheet2, whose digits are no value, and which the other side has less often."""
    if not (ours := _runs(one.text)):
        return []
    surplus = Counter(ours) - Counter(_runs(other.text))
    return [
        word[0]
        for word in (NUMBERED_WORD.finditer(one.text) if surplus else ())
        if surplus.keys() & _runs(word[0]) and not any(v.start < word.end() <= v.end for v in one.values)
    ]


def _lost_sizes(source: str, target: str) -> list[str]:
    """The translation may write 5x7 as 5 × 7."""
    return [
        size
        for size in SIZE.findall(source)
        if f" {' '.join(_runs(size))} " not in f" {' '.join(_runs(target))} "
    ]


def _other_names(one: Side, other: Side) -> list[Value]:
    """Months and weekdays for which the other side has another. An absent one may be in a compound."""
    if not (names := [value for value in one.values if value.kind in ("month", "weekday")]):
        return []
    rivals = {value.kind for value in _unmatched(other, one)}
    return [value for value in _unmatched(one, other) if value in names and value.kind in rivals]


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
    for value in lost:
        if any(_contradicts(value, rival) for rival in spare) or not _rewritten(value, other, rest):
            yield value


def _rewritten(value: Value, other: Side, rest: str) -> bool:
    """Whether the other side has the value in another shape. `rest` is its text less the matched values."""
    runs, left = _runs(value.text), _runs(rest)
    if value.meaning[0] == "number" and other.language.spells(value.meaning[1], other.text):
        return True
    if value.kind == "roman":
        return bool(re.search(rf"\b{value.part('roman')}\b", rest))
    if value.kind == "code" and (
        DIMENSIONS.fullmatch(value.text) or JOINT.sub("", value.text) in JOINT.sub("", other.text)
    ):
        return True
    if value.meaning[0] == "date":  # a range of days may share its month and year
        _, year, _, day = value.meaning
        if {str(number) for number in (year, day) if number} <= set(_runs(other.text)):
            return True
    if value.kind in ("date", "reference"):
        return set(runs) <= set(left)
    return f" {' '.join(runs)} " in f" {' '.join(left)} "  # f(1;2) for f(1,2); Munkalap 1 for Sheet1


def _contradicts(value: Value, rival: Value) -> bool:
    """Whether a value with the same digits plainly says something else."""
    a, b = value.meaning, rival.meaning
    if a[0] != b[0]:
        return False
    if a[0] == "date":
        return bool(a[2] != b[2] and (a[3] == b[3] or a[3] == b[2]) and a[1] == b[1])
    same_digits = _runs(value.text) == _runs(rival.text)
    if a[0] == "text":  # B1 for A1, or 93/77 for 77/93
        if value.kind == rival.kind == "reference":
            return not same_digits and sorted(_runs(value.text)) == sorted(_runs(rival.text))
        return same_digits and value.kind == rival.kind == "code" and value.text[1:] == rival.text[1:]
    return (
        same_digits and a[0] in ("number", "time") and (value.text, value.power) != (rival.text, rival.power)
    )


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
