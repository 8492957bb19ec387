"""Spaces, line breaks and invisible characters that the source does not account for."""

import re
import unicodedata
from collections.abc import Iterator

import regex

from mmtm.checks.fault import Fault
from mmtm.checks.prose import first, prose, unbroken
from mmtm.text.segment import Segment
from mmtm.text.words import UNSPACED_CHARACTER

DOUBLE = re.compile(r"(?<=\S)[ \u00a0\u202f]{2,}(?=\S)")
ALIGNING = re.compile(r"(?<=[^\s.?!])(?: {2,}|\t)(?=\S)")  # not the two spaces that typists put after a stop
INVISIBLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b\ufeff\ufffd]")
CASED = r"[\p{Ll}\p{Lu}]"
RUN_ON = regex.compile(rf"(?<=(?<!\S)\p{{L}}+\p{{Ll}})(?:,(?={CASED}{{2}})|[.?!](?=\p{{Lu}}\p{{Ll}}*\b ))")
INSIDE_BRACKET = re.compile(r"\( (?=\w)|(?<=\w) \)")


def check(source: Segment, target: Segment) -> Iterator[Fault]:
    yield from _edges(source.text, target.text)
    if (found := first(DOUBLE, target)) and not ALIGNING.search(source.text):
        after_stop = target.text[found.start() - 1] in ".?!"
        if not (after_stop and DOUBLE.search(source.text)):
            yield Fault("spacing", "there is a double space", found.span())
    if (found := first(INSIDE_BRACKET, target)) and not INSIDE_BRACKET.search(source.text):
        yield Fault("spacing", "a space stands inside a bracket", found.span())
    for joint in RUN_ON.finditer(prose(target.text)):
        span = joint.start() - 1, joint.end() + 1
        copied = target.text[span[0] - 1 : span[1]] in source.text or RUN_ON.search(source.text)
        if not copied and unbroken(target, span):
            yield Fault("spacing", f"no space follows “{joint[0]}”", span)
    for found in INVISIBLE.finditer(target.text):
        parts_words = found[0] == "\u200b" and UNSPACED_CHARACTER.search(target.text)
        if found[0] not in source.text and not parts_words:
            name = unicodedata.name(found[0], "control character").lower()
            yield Fault("spacing", f"there is a {name} (U+{ord(found[0]):04X})", found.span())
    ours, theirs = (text.strip().count("\n") for text in (source.text, target.text))
    if ours != theirs:
        message = f"the source has {ours + 1} {'lines' if ours else 'line'}, the translation {theirs + 1}"
        yield Fault("spacing", message, doubtful=bool(ours and theirs))


def _edges(source: str, target: str) -> Iterator[Fault]:
    start, end = len(target) - len(target.lstrip()), len(target.rstrip())
    edges = (
        ("begins", source[: len(source) - len(source.lstrip())], (0, start)),
        ("ends", source[len(source.rstrip()) :], (end, len(target))),
    )
    for verb, ours, span in edges:
        theirs = target[slice(*span)]
        for name, has in (("a line break", lambda space: "\n" in space), ("a space", bool)):
            if has(theirs) and not has(ours):
                yield Fault("spacing", f"the translation {verb} with {name}, the source does not", span)
                break
            if has(ours) and not has(theirs):
                # A script without spaces needs none between two strings.
                doubtful = "\n" not in ours and bool(UNSPACED_CHARACTER.search(target))
                message = f"the source {verb} with {name}, the translation does not"
                yield Fault("spacing", message, doubtful=doubtful)
                break
