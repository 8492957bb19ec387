"""The attributes that people give to units."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any, Literal

from mmtm.errors import MmtmError
from mmtm.jobs.workspace import segment
from mmtm.store.records import Place, Record
from mmtm.text.unit import Unit


@dataclass(frozen=True, kw_only=True)
class DocumentAttributes:
    """What all the units of a document share. In a change, None leaves a value and "" clears it."""

    document: str | None = None
    domain: str | None = None
    client: str | None = None
    document_type: str | None = None
    year: int | Literal[""] | None = None
    translator: str | None = None

    def __post_init__(self) -> None:
        if self.year not in (None, "") and (type(self.year) is not int or not 1 <= self.year <= 9999):
            raise MmtmError(f"{self.year!r} is not a year")
        for name in ("document", "domain", "client", "document_type", "translator"):
            if text := getattr(self, name):
                object.__setattr__(self, name, segment(text).text)


def labelled(unit: Unit, attributes: DocumentAttributes) -> Unit:
    given: dict[str, Any] = {name: v or None for name, v in vars(attributes).items() if v is not None}
    if "translator" in given:
        translator = given.pop("translator")
        given["variants"] = tuple(
            v if v.language == unit.original_language else replace(v, translator=translator)
            for v in unit.variants
        )
    return replace(unit, **given) if given else unit


def relabelled(record: Record, attributes: DocumentAttributes, documents: Collection[str] = ()) -> Record:
    """A new document name replaces those in `documents`, or else the unit's first."""
    places = record.places
    record = replace(record, unit=labelled(record.unit, attributes))
    if attributes.document is None or not places:
        return record
    renamed = [
        Place(attributes.document, place.position)
        if place.document in (documents or places[0][:1])
        else place
        for place in places
    ]
    return record.placed([place for place in renamed if place.document])
