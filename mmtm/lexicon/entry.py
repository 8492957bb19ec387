"""A lexicon entry."""

from dataclasses import dataclass
from typing import Literal

Status = Literal["approved", "candidate", "forbidden"]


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
