"""What the dialects read and write, in words that belong to none of them."""

import re
from dataclasses import dataclass

from mmtm.formats.xml_stream import Element

MACHINE = re.compile(r"(?<![a-z])([an]?mt|machine|automated-translation)(?![a-z])", re.IGNORECASE)
UNSURE = re.compile("fuzzy|composed|rejected|needs|draft", re.IGNORECASE)
MACHINE_MADE, DRAFT, NEEDS_REVIEW = "is machine-made", "is a draft", "needs review"
MATCHES = ("exact", "fuzzy")  # the kinds that are a stored unit as it stands, and so have a percentage


@dataclass(frozen=True, slots=True)
class Standing:
    """What a file says about a target."""

    doubt: str | None = None  # why it is no finished translation
    untranslated: bool = False  # any text in it is left over, and translates nothing
    proposed: bool = False  # a program put it there, and no person has changed or rejected it
    stated: bool = True  # false where the file names no state at all
    awaits_step: bool = False  # it was confirmed in an earlier step of a workflow, and not yet in this one
    confirmed: bool = False  # a person has confirmed it, though it is machine-made
    approved: bool = False  # by a reviewer

    @property
    def finished(self) -> bool:
        """For a document. An import asks for more, and takes no target with a doubt."""
        return (self.confirmed or not self.doubt) and not self.awaits_step


@dataclass(frozen=True, slots=True)
class Provenance:
    """What is to be said about a new target. The fields are those of `Translation`."""

    kind: str  # also "mixed", for sentences of different origins under one state
    score: int
    edited: bool
    confirmed: bool
    review: bool
    approved: bool = False

    @property
    def by_hand(self) -> bool:
        return self.edited or self.kind == "typed"

    @property
    def untouched(self) -> bool:
        """The file's own target, whose stated origin still holds."""
        return self.kind == "file" and not self.edited


def percent(text: str | None) -> int:
    return int(text) if text and text.isdecimal() and len(text) < 4 else 0


def assign(element: Element, name: str, value: str | None) -> None:
    if value:
        element.set(name, value)
    elif name in element.attrib:
        del element.attrib[name]
