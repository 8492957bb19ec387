"""Cycles a part of a suggestion through its other translations, in a target that may have been edited."""

import re
from typing import NamedTuple

import mmtm

from .. import tags


class Swap(NamedTuple):
    """A stretch of the target, and the translations that can take its place."""

    start: int
    end: int
    choices: list[str]
    chosen: int  # of the one that takes the place of [start, end)


def next_swap(suggestion: "mmtm.Suggestion", text: str, cursor: int) -> Swap | None:
    """For the part nearest to the cursor that has alternatives."""
    found = []
    for part in suggestion.trace.parts:
        capital = part.text[:1].isupper() and not part.chars[0]
        others = (other[:1].upper() + other[1:] if capital else other for other in part.alternatives)
        choices = list(dict.fromkeys(tags.held(each) for each in (part.text, *others) if each))
        for n, choice in enumerate(choices if len(choices) > 1 else ()):
            for match in re.finditer(rf"(?<!\w){re.escape(choice)}(?!\w)", text):
                distance = max(match.start() - cursor, cursor - match.end(), 0)
                found.append((distance, -len(choice), Swap(*match.span(), choices, (n + 1) % len(choices))))
    return min(found)[2] if found else None
