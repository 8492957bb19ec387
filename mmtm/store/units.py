"""Stores and reads whole units."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from hashlib import blake2b
from itertools import groupby
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from mmtm.errors import MmtmError
from mmtm.store import changes, memories
from mmtm.store.codec import batched, decode_attributes, decode_segment, encode_tags, text_hash
from mmtm.store.schema import repeats, units, variants
from mmtm.text.unit import Unit, Variant

FIELDS = ("original_language", "document", "position", "domain", "document_type", "client", "year")


def fingerprint(unit: Unit) -> bytes:
    """Duplicates have the same texts and tags, direction, domain, document type and client."""
    texts = sorted(
        (v.language, v.segment.text, [(tag.position, tag.kind, tag.code) for tag in v.segment.tags])
        for v in unit.variants
    )
    identity = (texts, unit.original_language, unit.domain, unit.document_type, unit.client)
    return blake2b(ascii(identity).encode(), digest_size=16).digest()


def store(connection: Connection, memory_id: int, incoming: Iterable[Unit]) -> tuple[int, int]:
    """Returns how many units were added, and how many were duplicates."""
    added = total = 0
    for batch in batched(incoming):
        added += _store_batch(connection, memory_id, batch)[1]
        total += len(batch)
    if total:
        changes.record(connection, "units")
    return added, total - added


def confirm(connection: Connection, memory_id: int, unit: Unit) -> int:
    """Stores a person's translation, the unit's last variant. A duplicate is marked as just confirmed."""
    (unit_id,), added = _store_batch(connection, memory_id, [unit])
    if not added:
        target = unit.variants[-1]
        this = update(variants).where(variants.c.unit_id == unit_id, variants.c.language == target.language)
        connection.execute(this.values(changed=_naive(target.changed), origin=target.origin))
    changes.record(connection, "unit", unit_id)
    return unit_id


def _store_batch(connection: Connection, memory_id: int, batch: Sequence[Unit]) -> tuple[list[int], int]:
    prints = [fingerprint(unit) for unit in batch]
    query = select(units.c.fingerprint, units.c.id, units.c.document).where(
        units.c.memory_id == memory_id, units.c.fingerprint.in_(prints)
    )
    known = {key: (unit_id, document) for key, unit_id, document in connection.execute(query)}
    new: dict[bytes, Unit] = {}
    for key, unit in zip(prints, batch, strict=True):
        if key not in known:
            new.setdefault(key, unit)
    if new:
        connection.execute(insert(units), [_unit_row(memory_id, key, unit) for key, unit in new.items()])
        known = {key: (unit_id, document) for key, unit_id, document in connection.execute(query)}
        rows = [
            _variant_row(known[key][0], variant) for key, unit in new.items() for variant in unit.variants
        ]
        connection.execute(insert(variants), rows)
        memories.note_pairs(
            connection, memory_id, {pair for unit in new.values() for pair in _directions(unit)}
        )

    again: dict[tuple[int, str], int | None] = {}
    for key, unit in zip(prints, batch, strict=True):
        if unit.document and unit.document != known[key][1]:
            again.setdefault((known[key][0], unit.document), unit.position)
    _note_repeats(connection, again)
    return [known[key][0] for key in prints], len(new)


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


def _directions(unit: Unit) -> list[tuple[str, str]]:
    languages = [variant.language for variant in unit.variants]
    source = unit.original_language if unit.original_language in languages else languages[0]
    return [(source, target) for target in languages if target != source]


def _unit_row(memory_id: int, key: bytes, unit: Unit) -> dict[str, Any]:
    fields = {name: getattr(unit, name) for name in FIELDS}
    return {"memory_id": memory_id, "fingerprint": key, "attributes": unit.attributes or None, **fields}


def _variant_row(unit_id: int, variant: Variant) -> dict[str, Any]:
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


def _naive(time: datetime | None) -> datetime | None:
    return time.astimezone(UTC).replace(tzinfo=None) if time and time.tzinfo else time


def stream(
    connection: Connection, memory_id: int | None = None, unit_id: int | None = None
) -> Iterator[Unit]:
    """Units in the order in which they were stored."""
    query = (
        select(variants, units.c.attributes.label("unit_attributes"), *(units.c[name] for name in FIELDS))
        .join(units)
        .order_by(variants.c.unit_id)
    )
    if memory_id:
        query = query.where(units.c.memory_id == memory_id)
    if unit_id is not None:
        query = query.where(units.c.id == unit_id)
    result = connection.execute(query.execution_options(yield_per=1000))
    for _, group in groupby(result, key=lambda row: row.unit_id):
        rows = sorted(group, key=lambda row: row.id)
        yield Unit(
            tuple(map(_variant, rows)),
            attributes=decode_attributes(rows[0].unit_attributes),
            **{name: getattr(rows[0], name) for name in FIELDS},
        )


def _variant(row: Any) -> Variant:
    created, changed = (time and time.replace(tzinfo=UTC) for time in (row.created, row.changed))
    segment, attributes = decode_segment(row.text, row.tags), decode_attributes(row.attributes)
    return Variant(row.language, segment, row.translator, created, changed, row.origin, attributes)


def get(connection: Connection, unit_id: int) -> Unit:
    if not 0 < unit_id < 2**31 or not (found := list(stream(connection, unit_id=unit_id))):
        raise MmtmError(f"there is no unit {unit_id}")
    return found[0]


def remove(connection: Connection, unit_id: int) -> Unit:
    unit = get(connection, unit_id)
    connection.execute(delete(units).where(units.c.id == unit_id))
    changes.record(connection, "unit", unit_id)
    return unit
