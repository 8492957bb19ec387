"""A lexicon entry."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["approved", "candidate", "forbidden"]

DICTIONARY = "dictionary"  # the domain of entries that come from a general dictionary


@dataclass(frozen=True, slots=True)
class Entry:
    """A word or phrase and one translation of it, both in dictionary form."""

    source: str
    target: str
    pos: str = ""  # a Universal Dependencies tag
    domain: str = ""
    note: str = ""
    status: Status = "approved"
    id: int | None = None  # None until it is stored, and in a starter lexicon

    @property
    def binding(self) -> bool:
        """Whether it is the user's own term. A general dictionary only informs, and yields to the memory."""
        return self.id is not None and self.domain != DICTIONARY
