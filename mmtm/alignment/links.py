"""A link between two words."""

from typing import NamedTuple


class Link(NamedTuple):
    source: int
    target: int
    strength: float  # the posterior probability, 0 to 1
