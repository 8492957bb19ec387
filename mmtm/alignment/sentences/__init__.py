"""Sentence alignment. `aligner.align` is the way in; it loads numpy, which the types here do not."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence to align, with its paragraph and style."""

    text: str
    paragraph: int = 0  # equal for the sentences of one paragraph
    style: str = ""


class SentenceLink(NamedTuple):
    """Sentences that translate each other. An omission is one sentence, with nothing on the other side."""

    source: range
    target: range
    confidence: float  # the model's probability that exactly these sentences go together
