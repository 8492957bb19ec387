"""Find and replace in a job's targets. Tags and placeholders stay whole."""

import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import regex

from mmtm.errors import MmtmError
from mmtm.jobs.workbench.segments import JobSegment
from mmtm.jobs.workspace import segment
from mmtm.text import placeholders
from mmtm.text.casing import Casing
from mmtm.text.markup import composed, parse_markup, to_markup
from mmtm.text.segment import Segment

TIME_LIMIT = 3.0  # seconds of matching, for the whole job
# Software strings hold their tags and entities as text.
CODE = re.compile(rf"%%|{placeholders.PLACEHOLDER}|</?[A-Za-z][^<>]*>|&#?\w+;")


@dataclass(frozen=True, slots=True)
class Replacement:
    """One place in a target, and what would stand there."""

    segment: int
    target: str  # the markup in which it was found
    start: int  # in the target without its tags
    old: str
    new: str

    @property
    def end(self) -> int:
        return self.start + len(self.old)


@dataclass(frozen=True, slots=True)
class Replacements:
    """What a search would change, and the number of places that it must leave alone."""

    changes: tuple[Replacement, ...]
    locked: int  # in locked segments
    protected: int  # where the change would break a tag or a placeholder


class Search:
    """A text or a regular expression to find, and its replacement."""

    def __init__(self, find: str, new: str, whole_word: bool, match_case: bool, is_regex: bool) -> None:
        if not find:
            raise MmtmError("there is nothing to find")
        self._find, self._new = segment(find).text, segment(new).text
        self._whole_word, self._match_case, self._is_regex = whole_word, match_case, is_regex
        pattern = self._find if is_regex else regex.escape(self._find)
        flags = 0 if match_case else regex.IGNORECASE
        try:
            self._pattern = regex.compile(pattern, flags)  # its brackets must balance without ours
            if whole_word:
                self._pattern = regex.compile(rf"(?<!\w)(?:{pattern})(?!\w)", flags)
        except (regex.error, ValueError, KeyError, OverflowError, RecursionError) as error:
            raise MmtmError(f"“{find}” is not a regular expression: {error}") from None
        self._left = TIME_LIMIT

    def preview(self, segments: Sequence[JobSegment], casing: Casing) -> Replacements:
        changes, locked, protected = [], 0, 0
        for n, each in enumerate(segments):
            target = parse_markup(each.target)
            for match, offset in self._matches(target) if target.text else ():
                change = Replacement(
                    n, each.target, offset + match.start(), match[0], self._for(match, casing)
                )
                if change.old == change.new:
                    continue
                if each.status == "locked":
                    locked += 1
                elif _breaks(target, change):
                    protected += 1
                else:
                    changes.append(change)
        return Replacements(tuple(changes), locked, protected)

    def _matches(self, target: Segment) -> Iterator[tuple[regex.Match[str], int]]:
        """A lone tag, such as a line break, ends a word."""
        cuts = [tag.position for tag in target.tags if tag.kind == "empty" and self._whole_word]
        for start, end in pairwise(sorted({0, *cuts, len(target.text)})):
            began = time.monotonic()
            try:
                found = list(self._pattern.finditer(target.text[start:end], timeout=max(self._left, 0.001)))
            except (TimeoutError, MemoryError):
                raise MmtmError(f"“{self._find}” ran for over {TIME_LIMIT:g} s; simplify it") from None
            self._left -= (time.monotonic() - began) * self._is_regex
            yield from ((match, start) for match in found)

    def _for(self, match: regex.Match[str], casing: Casing) -> str:
        """Where case is ignored and both texts were typed in small letters, the capitals found are kept."""
        old, new = match[0], self._new
        if self._is_regex:
            try:
                return segment(match.expand(new)).text
            except (regex.error, IndexError, ValueError) as error:
                raise MmtmError(f"“{new}” is not a replacement for this pattern: {error}") from None
        if self._match_case or not (self._find.islower() and new.islower()) or CODE.search(new):
            return new
        if old.isupper() and len(old) > 1:
            return casing.upper(new)
        return casing.capitalise(new) if old[0].isupper() else new


def applied(segments: Sequence[JobSegment], changes: Iterable[Replacement]) -> dict[int, JobSegment]:
    """The changed segments. Each is a draft, and takes back what it gave the memory."""
    grouped = defaultdict(list)
    for change in sorted(set(changes), key=lambda each: (each.segment, each.start, each.end)):
        grouped[change.segment].append(change)
    new = {}
    for n, group in grouped.items():
        old = segments[n] if 0 <= n < len(segments) else None
        if not old or old.status == "locked" or any(change.target != old.target for change in group):
            raise MmtmError(f"segment {n + 1} has changed since the search; search again")
        if any(first.end > second.start for first, second in pairwise(group)):
            raise MmtmError(f"two replacements overlap in segment {n + 1}")
        target = parse_markup(old.target)
        for change in reversed(group):
            target = _changed(target, change)
        new[n] = replace(
            old.drafted(to_markup(composed(target.text, target.tags)), old.origin), confirmed=None
        )
    return new


def _differing(change: Replacement) -> tuple[int, int]:
    """The span of the target that really changes: a match may reach over a tag that it leaves alone."""
    head = _shared(change.old, change.new)
    tail = _shared(change.old[head:][::-1], change.new[head:][::-1])
    return change.start + head, change.end - tail


def _shared(first: str, second: str) -> int:
    """The length of their common beginning."""
    unequal = (n for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(unequal, min(len(first), len(second)))


def _changed(target: Segment, change: Replacement) -> Segment:
    """A tag at either end of the match stays outside the new text."""
    start, growth = _differing(change)[0], len(change.new) - len(change.old)
    tags = (
        replace(tag, position=tag.position + growth)
        if tag.position > start or tag.position == change.end > change.start
        else tag
        for tag in target.tags
    )
    return Segment(target.text[: change.start] + change.new + target.text[change.end :], tuple(tags))


def _breaks(target: Segment, change: Replacement) -> bool:
    start, end = _differing(change)
    codes = list(CODE.finditer(target.text))
    return (
        any(start < tag.position < end for tag in target.tags)
        or any(code.start() < end and start < code.end() for code in codes)
        or bool(
            Counter(code[0] for code in codes)
            - Counter(code[0] for code in CODE.finditer(_changed(target, change).text))
        )
    )
