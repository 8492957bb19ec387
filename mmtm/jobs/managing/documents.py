"""Stored units by the document, and in bulk.

Managing by the document follows EURAMIS (Blatt, section 6).
"""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from mmtm.errors import MmtmError
from mmtm.formats.reading import closest
from mmtm.jobs import choices
from mmtm.jobs.aligning import saved
from mmtm.jobs.aligning.editor import DocumentAlignment
from mmtm.jobs.aligning.units import units_of
from mmtm.jobs.attributes import DocumentAttributes, relabelled
from mmtm.jobs.managing.units import UnitRow, row_of
from mmtm.jobs.storing import ImportReport
from mmtm.jobs.workspace import Workspace, segment
from mmtm.store import history, inventory, memories, units
from mmtm.store.filters import Filters
from mmtm.store.inventory import AttributeValue, DocumentInfo
from mmtm.store.records import Place, Record
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant


class Documents:
    """`Memory.documents`. It keeps to the memories and filters in use; `filters` narrows those."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def inventory(self, filters: Filters | None = None) -> list[DocumentInfo]:
        named = self._named(filters)
        with self._workspace.database.read() as connection:
            found = inventory.documents(connection, self._workspace.where(connection, filters))
        return [info for info in found if not named or info.name in named]

    def values(self, filters: Filters | None = None) -> list[AttributeValue]:
        """Each value of each attribute that can be filtered by, with its count of units."""
        with self._workspace.database.read() as connection:
            return inventory.values(connection, self._workspace.where(connection, filters))

    def change(self, filters: Filters | None, attributes: DocumentAttributes) -> int:
        """Sets attributes in one step, which `units.undo` takes back. Returns the number of units changed."""
        named = self._named(filters)
        with self._workspace.database.write() as connection:
            ids = units.ids(connection, *self._workspace.where(connection, filters))
            return history.revise(connection, ids, "edited", lambda old: relabelled(old, attributes, named))

    def delete(self, filters: Filters | None) -> int:
        """The same for deleting. A unit that also stands in a document that is not named stays there."""
        named = self._named(filters)

        def withdrawn(record: Record) -> Record | None:
            others = [place for place in record.places if place.document not in named]
            return record.placed(others) if named and others else None

        with self._workspace.database.write() as connection:
            if not (where := self._workspace.where(connection, filters)):
                raise MmtmError("that would delete every unit; name a memory or a filter")
            return history.revise(connection, units.ids(connection, *where), "deleted", withdrawn)

    def duplicates(self) -> list[tuple[UnitRow, ...]]:
        """Sets of units with the same source and the same translation."""
        scope = self._workspace.scope
        with self._workspace.database.read() as connection:
            return [tuple(map(row_of, found)) for found in inventory.duplicates(connection, scope)]

    def conflicts(self) -> list[tuple[UnitRow, ...]]:
        """Sets of units that translate one source in several ways."""
        scope = self._workspace.scope
        with self._workspace.database.read() as connection:
            return [tuple(map(row_of, found)) for found in inventory.conflicts(connection, scope)]

    def open(self, document: str) -> DocumentAlignment:
        """The document in the alignment editor. Storing it there replaces it in its memory."""
        scope = self._workspace.scope
        return StoredDocument(self._workspace, segment(document).text, (scope.source, scope.target))

    def _named(self, filters: Filters | None) -> tuple[str, ...]:
        return tuple(choices.narrowed(self._workspace.choices.filters, filters).document)


class StoredDocument(DocumentAlignment):
    """A document from the memory in the alignment editor; storing it replaces its units."""

    def __init__(self, workspace: Workspace, name: str, pair: tuple[str, str]) -> None:
        with workspace.database.read() as connection:
            found = inventory.in_order(connection, workspace.where(connection), name)
            held = [record for record in found if _sides(record.unit, pair)]
        if not held:
            raise MmtmError(f"there is no document {name!r} in {pair[0]} and {pair[1]}")
        if len({record.memory_id for record in held}) > 1:
            raise MmtmError(f"the document {name!r} is in several memories; name one with `memory=`")
        super().__init__(workspace, saved.of_units([record.unit for record in held], pair))
        self._name, self._pair, self._attributes = name, pair, self.attributes
        self._memory_id, self._ids = held[0].memory_id, [record.id for record in held]

    def store(self, *, min_confidence: float = 0.0) -> ImportReport:
        """A row whose texts are as they were keeps its unit, with its other languages and its history."""
        rows, name = units_of([self._sheet], min_confidence), self.attributes.document
        before, now = vars(self._attributes), vars(self.attributes) | {"document": self._attributes.document}
        changed: dict[str, Any] = {name: value or "" for name, value in now.items() if value != before[name]}
        attributes = DocumentAttributes(**changed)
        waiting = defaultdict(list)
        for row in rows:
            waiting[_texts(row, self._sheet.pair)].append(row)
        kept = []

        def revised(record: Record) -> Record | None:
            others = [place for place in record.places if place.document != self._name]
            if not (same := waiting[_texts(record.unit, self._pair)]):
                return record.placed(others) if others else _without_target(record, self._pair)
            row = same.pop(0)
            kept.append(record.id)
            places = [*others, Place(name, row.position)] if name else others
            record = record.placed(sorted(places, key=lambda place: place.document != record.unit.document))
            return relabelled(_reviewed(record, row, self._pair), attributes)

        with self._workspace.database.write() as connection:
            memories.require_writable(connection, [self._memory_id])
            history.revise(connection, self._ids, "edited", revised)
            new = sorted(
                (row for same in waiting.values() for row in same), key=lambda row: row.position or 0
            )
            ids, added = units.store_batch(connection, self._memory_id, new)
        self._ids, self._name, self._pair = list(dict.fromkeys([*kept, *ids])), name or "", self._sheet.pair
        self._kept, self._attributes = self._sheet, self.attributes
        return ImportReport(self._name, added, len(rows) - added, len(self.rows) - len(rows))


def _sides(unit: Unit, pair: tuple[str, str]) -> tuple[Variant, Variant] | None:
    variants = {variant.language: variant for variant in unit.variants}
    source, target = (variants.get(closest(code, variants) or "") for code in pair)
    return (source, target) if source and target else None


def _texts(unit: Unit, pair: tuple[str, str]) -> tuple[Segment, ...]:
    return tuple(side.segment for side in _sides(unit, pair) or ())


def _reviewed(record: Record, row: Unit, pair: tuple[str, str]) -> Record:
    sides = _sides(record.unit, pair) or () if row.variants[1].origin != "aligned" else ()
    variants = tuple(
        replace(v, origin="imported") if v in sides and v.origin == "aligned" else v
        for v in record.unit.variants
    )
    return replace(record, unit=replace(record.unit, variants=variants))


def _without_target(record: Record, pair: tuple[str, str]) -> Record | None:
    """A wrong link to one language says nothing against the unit's others."""
    gone = closest(pair[1], [variant.language for variant in record.unit.variants])
    variants = tuple(variant for variant in record.unit.variants if variant.language != gone)
    corrections = tuple(each for each in record.corrections if gone not in each[:2])
    unit = replace(record.unit, variants=variants)
    return replace(record, unit=unit, corrections=corrections) if variants[1:] else None
