"""Rewrites stored units, with all that people have said of them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any, NamedTuple

from sqlalchemy import Connection, bindparam, delete, insert, select, update

from mmtm.store import changes, memories, tallies
from mmtm.store import units as unit_store
from mmtm.store.codec import decode_attributes, decode_segment, encode_tags
from mmtm.store.pairs import source, target
from mmtm.store.schema import corrections, repeats, units, variants
from mmtm.store.units import FIELDS, Identity
from mmtm.text.unit import Unit, Variant

SPANS = ("source_start", "source_end", "target_start", "target_end")


class Place(NamedTuple):
    """Where a unit stands in a document."""

    document: str
    position: int | None


@dataclass(frozen=True)
class Record:
    """All of a unit that cannot be derived."""

    id: int
    memory_id: int
    unit: Unit
    repeats: tuple[Place, ...] = ()
    corrections: tuple[tuple[Any, ...], ...] = ()  # two languages, then SPANS

    @property
    def places(self) -> list[Place]:
        own = [Place(self.unit.document, self.unit.position)] if self.unit.document else []
        return [*own, *self.repeats]

    def placed(self, places: Sequence[Place]) -> "Record":
        """The record in these documents alone, at its first place in each."""
        distinct: dict[str, Place] = {}
        for place in places:
            distinct.setdefault(place.document, place)
        first, *others = distinct.values() or [None]
        document, position = first or (None, None)
        unit = replace(self.unit, document=document, position=position)
        return replace(self, unit=unit, repeats=tuple(filter(None, others)))


def load(connection: Connection, ids: Collection[int]) -> list[Record]:
    again, corrected = defaultdict(list), defaultdict(list)
    query = select(repeats).where(repeats.c.unit_id.in_(ids)).order_by(repeats.c.document)
    for unit_id, *place in connection.execute(query):
        again[unit_id].append(Place(*place))
    query = (
        select(source.c.unit_id, source.c.language, target.c.language, *(corrections.c[n] for n in SPANS))
        .join_from(corrections, source, source.c.id == corrections.c.source_id)
        .join(target, target.c.id == corrections.c.target_id)
    )
    for unit_id, *correction in connection.execute(query.where(source.c.unit_id.in_(ids))):
        corrected[unit_id].append(tuple(correction))
    return [
        Record(unit_id, memory_id, unit, tuple(again[unit_id]), tuple(corrected[unit_id]))
        for unit_id, memory_id, unit in unit_store.stream(connection, units.c.id.in_(ids))
    ]


def save(connection: Connection, records: Sequence[Record]) -> None:
    """Puts each in the place of what has its id. Where a text differs, the variants get new ids."""
    if not records:
        return
    ids = [record.id for record in records]
    stored = {record.id: _texts(record) for record in load(connection, ids)}
    rows = [unit_store.unit_row(r.memory_id, r.id, Identity.of(r.unit), r.unit) for r in records]
    if new := [row for row in rows if row["id"] not in stored]:
        connection.execute(insert(units), new)
    if old := [row | {"unit": row["id"]} for row in rows if row["id"] in stored]:
        fields = [{name: value for name, value in row.items() if name != "id"} for row in old]
        connection.execute(update(units).where(units.c.id == bindparam("unit")), fields)
    _update_variants(connection, [record for record in records if stored.get(record.id) == _texts(record)])
    _replace_variants(connection, [record for record in records if stored.get(record.id) != _texts(record)])
    connection.execute(delete(repeats).where(repeats.c.unit_id.in_(ids)))
    if places := [{"unit_id": r.id, **place._asdict()} for r in records for place in r.repeats]:
        connection.execute(insert(repeats), places)
    for memory_id in {record.memory_id for record in records}:
        held = (record.unit for record in records if record.memory_id == memory_id)
        memories.note_pairs(connection, memory_id, {p for unit in held for p in unit_store.directions(unit)})
    tallies.recount(connection, ids)
    changes.record_units(connection, ids)


def remove(connection: Connection, ids: Collection[int]) -> None:
    connection.execute(delete(units).where(units.c.id.in_(ids)))
    tallies.recount(connection, ids)
    changes.record_units(connection, ids)


def _texts(record: Record) -> list[tuple[str, str]]:
    return [(variant.language, variant.segment.text) for variant in record.unit.variants]


def _update_variants(connection: Connection, records: Sequence[Record]) -> None:
    rows = [unit_store.variant_row(r.id, variant) for r in records for variant in r.unit.variants]
    for row in rows:
        row.update(unit=row.pop("unit_id"), code=row.pop("language"))
    if rows:
        this = (variants.c.unit_id == bindparam("unit")) & (variants.c.language == bindparam("code"))
        connection.execute(update(variants).where(this), rows)


def _replace_variants(connection: Connection, records: Sequence[Record]) -> None:
    if not records:
        return
    these = variants.c.unit_id.in_([record.id for record in records])
    connection.execute(delete(variants).where(these))
    rows = [unit_store.variant_row(r.id, variant) for r in records for variant in r.unit.variants]
    connection.execute(insert(variants), rows)
    query = select(variants.c.unit_id, variants.c.language, variants.c.id).where(these)
    ids = {(unit_id, language): variant_id for unit_id, language, variant_id in connection.execute(query)}
    rows = [
        {"source_id": ids[r.id, left], "target_id": ids[r.id, right], **dict(zip(SPANS, spans, strict=True))}
        for r in records
        for left, right, *spans in r.corrections
    ]
    if rows:
        connection.execute(insert(corrections), rows)


def encode(record: Record) -> dict[str, Any]:
    sides = [
        {
            "language": v.language,
            "text": v.segment.text,
            "tags": encode_tags(v.segment),
            "translator": v.translator,
            "times": [time and time.isoformat() for time in (v.created, v.changed)],
            "origin": v.origin,
            "attributes": v.attributes,
        }
        for v in record.unit.variants
    ]
    shared = {name: getattr(record.unit, name) for name in (*FIELDS, "attributes")}
    return shared | {"variants": sides, "repeats": record.repeats, "corrections": record.corrections}


def decode(unit_id: int, memory_id: int, data: dict[str, Any]) -> Record:
    unit = Unit(
        tuple(map(_decode_variant, data["variants"])),
        attributes=decode_attributes(data["attributes"]),
        **{name: data[name] for name in FIELDS},
    )
    places = tuple(Place(*place) for place in data["repeats"])
    return Record(unit_id, memory_id, unit, places, tuple(map(tuple, data["corrections"])))


def _decode_variant(data: dict[str, Any]) -> Variant:
    created, changed = (time and datetime.fromisoformat(time) for time in data["times"])
    segment, attributes = decode_segment(data["text"], data["tags"]), decode_attributes(data["attributes"])
    return Variant(
        data["language"], segment, data["translator"], created, changed, data["origin"], attributes
    )
