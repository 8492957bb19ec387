"""What a stage is asked, and what it answers."""

from collections.abc import Sequence
from typing import NamedTuple

from mmtm.suggest.suggestion import Suggestion
from mmtm.text.segment import Segment
from mmtm.text.usage import ANYWHERE, Usage


class Query(NamedTuple):
    """A sentence to translate, and how good and how many its suggestions must be."""

    segment: Segment
    threshold: int
    limit: int
    context: tuple[int, str] | None = None  # a neighbouring source, and where it stands: -1 before, 1 after
    usage: Usage = ANYWHERE

    @property
    def text(self) -> str:
        return self.segment.text


class Outcome(NamedTuple):
    """A stage's suggestions, best first, and why it has them or has none."""

    suggestions: Sequence[Suggestion]
    reason: str
