"""Stores and reads whole units."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from hashlib import blake2b
from itertools import count, groupby
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, func, insert, select, update

from mmtm.errors import MmtmError
from mmtm.store import changes, memories, tallies
from mmtm.store.bulk import insert_rows
from mmtm.store.codec import batched, decode_attributes, decode_segment, encode_tags, text_hash
from mmtm.store.filters import Filters, conditions
from mmtm.store.memories import Penalties
from mmtm.store.schema import changes as change_log
from mmtm.store.schema import memories as memory_table
from mmtm.store.schema import repeats, units, variants
from mmtm.text import usage
from mmtm.text.unit import Unit, Variant

Where = list[ColumnElement[bool]]

FIELDS = ("original_language", "document", "position", "domain", "document_type", "client", "year")


class Stored(NamedTuple):
    """A unit with its id and that of its memory."""

    id: int
    memory_id: int
    unit: Unit


class Identity(NamedTuple):
    """What decides whether two units of a memory are duplicates."""

    fingerprint: bytes  # of the texts, domain, document type and client
    tags_hash: int | None
    original_language: str | None

    @classmethod
    def of(cls, unit: Unit) -> "Identity":
        ordered = sorted(unit.variants, key=lambda variant: variant.language)
        shared = [(v.language, v.segment.text) for v in ordered], unit.domain, unit.document_type, unit.client
        tags = [(v.language, tag.position, tag.kind) for v in ordered for tag in v.segment.tags]
        fingerprint = blake2b(ascii(shared).encode(), digest_size=12).digest()
        return cls(fingerprint, text_hash(ascii(tags)) if tags else None, unit.original_language)

    def covers(self, new: "Identity") -> bool:
        """A copy that has lost its tags or its direction, as some formats make it, adds nothing."""
        directions = {self.original_language, new.original_language} - {None}
        return new.tags_hash in (None, self.tags_hash) and len(directions) < 2


def store(connection: Connection, memory_id: int, incoming: Iterable[Unit]) -> tuple[int, int]:
    """Returns how many units were added, and how many were duplicates."""
    ids, added = store_batch(connection, memory_id, incoming)
    return added, len(ids) - added


def confirm(connection: Connection, memory_id: int, unit: Unit) -> int:
    """Stores a person's translation, the unit's last variant. A duplicate is marked as just confirmed."""
    (unit_id,), added = _store_batch(connection, memory_id, [unit])
    if not added:
        target = unit.variants[-1]
        this = update(variants).where(variants.c.unit_id == unit_id, variants.c.language == target.language)
        connection.execute(this.values(changed=_naive(target.changed), origin=target.origin))
    tallies.recount(connection, [unit_id])
    changes.record(connection, "unit", unit_id)
    return unit_id


def _store_batch(connection: Connection, memory_id: int, batch: Sequence[Unit]) -> tuple[list[int], int]:
    identities = [Identity.of(unit) for unit in batch]
    columns = (*Identity._fields, "id", "document", "attributes")
    query = select(*(units.c[name] for name in columns)).where(
        units.c.memory_id + 0 == memory_id,  # the sum keeps the planner on the index of fingerprints
        units.c.fingerprint.in_([identity.fingerprint for identity in identities]),
    )
    known, attributes, widened = defaultdict(list), {}, set()
    for row in connection.execute(query.order_by(units.c.id)):
        known[row.fingerprint].append((Identity(*row[:3]), row.id, row.document))
        attributes[row.id] = decode_attributes(row.attributes)
    fresh = count(_next_id(connection))
    ids, new = [], {}
    again: dict[tuple[int, str], int | None] = {}
    for identity, unit in zip(identities, batch, strict=True):
        for other, unit_id, document in known[identity.fingerprint]:
            if other.covers(identity):
                if unit.document and unit.document != document:
                    again.setdefault((unit_id, unit.document), unit.position)
                if (both := usage.merged(attributes[unit_id], unit.attributes)) != attributes[unit_id]:
                    attributes[unit_id] = both
                    widened.add(unit_id)
                break
        else:
            unit_id = next(fresh)
            new[unit_id], attributes[unit_id] = (identity, unit), unit.attributes
            known[identity.fingerprint].append((identity, unit_id, unit.document))
        ids.append(unit_id)
    if new:
        insert_rows(connection, units, [unit_row(memory_id, key, *pair) for key, pair in new.items()])
        rows = [variant_row(key, variant) for key, (_, unit) in new.items() for variant in unit.variants]
        insert_rows(connection, variants, rows)
        memories.note_pairs(connection, memory_id, {p for _, unit in new.values() for p in directions(unit)})
    for unit_id in sorted(widened):
        connection.execute(update(units).where(units.c.id == unit_id).values(attributes=attributes[unit_id]))
    _note_repeats(connection, again)
    return ids, len(new)


def store_batch(connection: Connection, memory_id: int, batch: Iterable[Unit]) -> tuple[list[int], int]:
    """The id of each unit or of its duplicate, and how many were new."""
    stored = [_store_batch(connection, memory_id, part) for part in batched(batch)]
    if ids := [unit_id for part, _ in stored for unit_id in part]:
        tallies.recount(connection, ids)
        changes.record(connection, "units")
    return ids, sum(added for _, added in stored)


def _next_id(connection: Connection) -> int:
    """Past the deleted units too, which the log remembers: an id in a trace never comes to mean another."""
    highest = (select(func.max(column)) for column in (units.c.id, change_log.c.unit_id))
    return 1 + max(connection.scalar(query) or 0 for query in highest)


def _note_repeats(connection: Connection, positions: dict[tuple[int, str], int | None]) -> None:
    if not positions:
        return
    query = select(repeats.c.unit_id, repeats.c.document).where(
        repeats.c.unit_id.in_({unit_id for unit_id, _ in positions}),
        repeats.c.document.in_({document for _, document in positions}),
    )
    new = sorted(positions.keys() - {(unit_id, document) for unit_id, document in connection.execute(query)})
    if new:
        rows = [{"unit_id": key[0], "document": key[1], "position": positions[key]} for key in new]
        connection.execute(insert(repeats), rows)
        changes.record_units(connection, sorted({unit_id for unit_id, _ in new}))  # a filter may now differ


def directions(unit: Unit) -> list[tuple[str, str]]:
    languages = [variant.language for variant in unit.variants]
    source = unit.original_language if unit.original_language in languages else languages[0]
    return [(source, target) for target in languages if target != source]


def unit_row(memory_id: int, unit_id: int, identity: Identity, unit: Unit) -> dict[str, Any]:
    fields = {name: getattr(unit, name) for name in FIELDS} | identity._asdict()
    _refuse_nul(unit.document, unit.domain, unit.document_type, unit.client)
    return {"id": unit_id, "memory_id": memory_id, "attributes": unit.attributes or None, **fields}


def variant_row(unit_id: int, variant: Variant) -> dict[str, Any]:
    _refuse_nul(variant.segment.text, variant.translator)
    return {
        "unit_id": unit_id,
        "language": variant.language,
        "text": variant.segment.text,
        "text_hash": text_hash(variant.segment.text),
        "tags": encode_tags(variant.segment),
        "translator": variant.translator,
        "created": _naive(variant.created),
        "changed": _naive(variant.changed),
        "origin": variant.origin,
        "attributes": variant.attributes or None,
    }


def _refuse_nul(*texts: str | None) -> None:
    """SQLite would take it, but then the database could never move to PostgreSQL."""
    for text in texts:
        if text and "\0" in text:
            raise MmtmError(f"the text holds a NUL character: {text[:40]!r}")


def _naive(time: datetime | None) -> datetime | None:
    return time.astimezone(UTC).replace(tzinfo=None) if time and time.tzinfo else time


def stream(connection: Connection, *where: ColumnElement[bool]) -> Iterator[Stored]:
    """Units in the order in which they were stored."""
    shared = (units.c.memory_id, units.c.attributes.label("unit_attributes"), *(units.c[n] for n in FIELDS))
    query = select(variants, *shared).join(units).where(*where).order_by(variants.c.unit_id)
    result = connection.execute(query.execution_options(yield_per=1000))
    for _, group in groupby(result, key=lambda row: row.unit_id):
        rows = sorted(group, key=lambda row: row.id)
        unit = Unit(
            tuple(map(_variant, rows)),
            attributes=decode_attributes(rows[0].unit_attributes),
            **{name: getattr(rows[0], name) for name in FIELDS},
        )
        yield Stored(rows[0].unit_id, rows[0].memory_id, unit)


def _variant(row: Any) -> Variant:
    created, changed = (time and time.replace(tzinfo=UTC) for time in (row.created, row.changed))
    segment, attributes = decode_segment(row.text, row.tags), decode_attributes(row.attributes)
    return Variant(row.language, segment, row.translator, created, changed, row.origin, attributes)


def get(connection: Connection, unit_id: int) -> Unit:
    if not 0 < unit_id < 2**31 or not (found := list(stream(connection, units.c.id == unit_id))):
        raise MmtmError(f"there is no unit {unit_id}")
    return found[0].unit


def chosen(connection: Connection, scope: Penalties, filters: Filters) -> Where:
    """The conditions for whole units, whatever their languages."""
    held = [units.c.memory_id.in_(memories.resolve(connection, scope))] if scope else []
    return [*held, *conditions(filters)]


def harvestable(into: int, personal_only: bool) -> ColumnElement[bool]:
    others = select(memory_table.c.id).where(memory_table.c.id != into)
    return units.c.memory_id.in_(others.filter_by(level="personal") if personal_only else others)


def ids(connection: Connection, *where: ColumnElement[bool]) -> list[int]:
    return list(connection.scalars(select(units.c.id).where(*where).order_by(units.c.id)))
