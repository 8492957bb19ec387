"""The doubtful words of a suggestion, followed through the edits that are made to it.

Spans count the characters of the text without its tags.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import mmtm

from .. import tags
from .alternatives import wordings


class Replacement(NamedTuple):
    """A stretch of the text, and what is to stand in its place."""

    start: int
    end: int
    text: str

    @property
    def growth(self) -> int:
        return len(self.text) - (self.end - self.start)


class Doubt(NamedTuple):
    """Words that probably need an edit, and the edits that are on offer."""

    start: int
    end: int
    alternatives: tuple[Replacement, ...] = ()
    joints: tuple[bool, bool] = (False, False)  # whether it began, and ended, within a word from the first

    def stands(self, text: str) -> bool:
        """Letters that are typed onto a word change it, until a space makes them a word of their own."""
        before, after = self.joints
        return (before or not within_word(text, self.start)) and (after or not within_word(text, self.end))


def within_word(text: str, at: int) -> bool:
    """Wide letters are written without spaces, so two of them in a row say nothing."""
    pair = text[max(at - 1, 0) : at + 1]
    return len(pair) == 2 and all(
        unicodedata.category(char)[0] in "LMN" and unicodedata.east_asian_width(char) != "W" for char in pair
    )


def doubts_of(suggestion: "mmtm.Suggestion") -> list[Doubt]:
    text = tags.text_of(suggestion.target)
    offered = [
        Replacement(*part.chars, other)
        for part in suggestion.trace.parts
        for other in wordings(part.text, part.alternatives, not part.chars[0])[1:]
    ]
    return [
        Doubt(
            start,
            end,
            tuple(each for each in offered if each.start < end and start < each.end),
            (within_word(text, start), within_word(text, end)),
        )
        for start, end in suggestion.doubts
    ]


def after(doubts: Sequence[Doubt], text: str, edit: Replacement) -> list[Doubt]:
    """What is left of the doubts about a text once it is edited."""
    if text[edit.start : edit.end] == edit.text:  # only tags have changed
        return list(doubts)

    def is_spared(start: int, end: int) -> bool:
        return end <= edit.start or edit.end <= start

    def moved(start: int, end: int) -> tuple[int, int]:
        return (start, end) if end <= edit.start else (start + edit.growth, end + edit.growth)

    left = []
    for doubt in doubts:
        # An alternative for a part that has been edited would overwrite the edit.
        offered = [Replacement(*moved(a, b), other) for a, b, other in doubt.alternatives if is_spared(a, b)]
        whole = is_spared(doubt.start, doubt.end)
        for start, end in [(doubt.start, doubt.end)] if whole else _words_beside(doubt, text, edit):
            joints = doubt.joints[0] and start == doubt.start, doubt.joints[1] and end == doubt.end
            a, b = moved(start, end)
            left.append(
                Doubt(a, b, tuple(each for each in offered if each.start < b and a < each.end), joints)
            )
    return left


def _words_beside(doubt: Doubt, text: str, edit: Replacement) -> Iterator[tuple[int, int]]:
    """The whole words of a doubt before an edit within it, and those after."""
    words = [word.span() for word in re.compile(r"\S+").finditer(text, doubt.start, doubt.end)]
    for run in ([w for w in words if w[1] <= edit.start], [w for w in words if edit.end <= w[0]]):
        if run:
            yield run[0][0], run[-1][1]
