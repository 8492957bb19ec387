"""A lexicon entry."""

from dataclasses import dataclass, replace
from typing import Literal

from mmtm.analysis.morphology import Listed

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
    gender: str = ""  # of the target: Masc, Fem, Neut or Com
    forms: tuple[tuple[str, str], ...] = ()  # the target's irregular forms: ("Number=Plur", "lovak")
    governs: str = ""  # the case that the target gives its object, such as Dat
    source_gender: str = ""  # the same of the source, for the other direction
    source_forms: tuple[tuple[str, str], ...] = ()
    source_governs: str = ""

    @property
    def binding(self) -> bool:
        """Whether it is the user's own term. A general dictionary only informs, and yields to the memory."""
        return self.id is not None and self.domain != DICTIONARY


def grammar_of(entry: Entry) -> tuple[Listed, Listed]:
    """Of the source and of the target."""
    return (
        Listed(entry.source_gender, entry.source_forms, entry.source_governs),
        Listed(entry.gender, entry.forms, entry.governs),
    )


def with_grammar(entry: Entry, source: Listed, target: Listed) -> Entry:
    if (source, target) == grammar_of(entry):
        return entry
    return replace(
        entry,
        gender=target.gender,
        forms=target.forms,
        governs=target.governs,
        source_gender=source.gender,
        source_forms=source.forms,
        source_governs=source.governs,
    )


def reverse(entry: Entry) -> Entry:
    return with_grammar(replace(entry, source=entry.target, target=entry.source), *grammar_of(entry)[::-1])
