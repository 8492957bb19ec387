"""Cycles a part of a suggestion through its other translations, in a target that may have been edited."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import mmtm

from .. import tags


class Swap(NamedTuple):
    """A stretch of the target, and the translations that can take its place."""

    start: int
    end: int
    choices: list[str]
    chosen: int  # of the one that takes the place of [start, end)

    @property
    def coming(self) -> list[str]:
        """The others than the one that stands there, the next first."""
        turned = self.choices[self.chosen :] + self.choices[: self.chosen]
        return [tags.without_tags(each) for each in turned[:-1]]


def wordings(text: str, alternatives: Sequence[str], opening: bool) -> list[str]:
    """A part's text and then its alternatives, which take its capital where it opens the sentence."""
    capital = opening and text[:1].isupper()
    others = (other[:1].upper() + other[1:] if capital else other for other in alternatives)
    return list(dict.fromkeys(filter(None, (text, *others))))


def next_swap(suggestion: "mmtm.Suggestion", text: str, cursor: int) -> Swap | None:
    """For the part nearest to the cursor that has alternatives."""
    found = []
    for part in suggestion.trace.parts:
        choices = [tags.held(each) for each in wordings(part.text, part.alternatives, not part.chars[0])]
        for n, choice in enumerate(choices if len(choices) > 1 else ()):
            for match in re.finditer(rf"(?<!\w){re.escape(choice)}(?!\w)", text):
                distance = max(match.start() - cursor, cursor - match.end(), 0)
                found.append((distance, -len(choice), Swap(*match.span(), choices, (n + 1) % len(choices))))
    return min(found)[2] if found else None
