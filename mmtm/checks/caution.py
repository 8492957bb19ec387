"""What a check finds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Caution:
    """Something that the translator must check."""

    kind: str
    message: str
