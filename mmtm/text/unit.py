"""A translation unit: one piece of text in several languages.

It is the multilingual entry of EURAMIS (Blatt, section 7).
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from mmtm.text.segment import Attributes, Segment

Origin = Literal["typed", "imported", "aligned"]
BY_MACHINE, BY_ALIGNER = "MT!", "ALIGN!"  # what other tools put for the translator where there was none


@dataclass(frozen=True, slots=True)
class Variant:
    """A unit's text in one language, with who wrote it and when."""

    language: str
    segment: Segment
    translator: str | None = None
    created: datetime | None = None  # in UTC, like `changed`
    changed: datetime | None = None
    origin: Origin = "imported"
    attributes: Attributes = ()


@dataclass(frozen=True, slots=True)
class Unit:
    """One piece of text in several languages, with its attributes."""

    variants: tuple[Variant, ...]  # one a language
    original_language: str | None = None  # None: any variant may be the original
    document: str | None = None
    position: int | None = None  # its place in the document, from 0
    domain: str | None = None
    document_type: str | None = None
    client: str | None = None
    year: int | None = None
    attributes: Attributes = ()
