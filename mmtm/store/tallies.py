"""Counts of the units that are alike, so that counting and paging need not visit every unit.

Units are of one kind if they differ in nothing but their texts, times and positions: no scope, filter or
statistic tells them apart. The first unit of a kind in each block of ids stands for the others. A query over
`standing` units alone, which sums their `weight`, therefore counts as a query over all would.
"""

import sys
from array import array
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from hashlib import blake2b
from itertools import groupby
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Integer,
    Select,
    Text,
    case,
    cast,
    delete,
    exists,
    func,
    insert,
    literal,
    select,
)

from mmtm.store.codec import batched
from mmtm.store.schema import alignments, analyses, repeats, tallies, units, variants
from mmtm.store.version import reached

SINCE = "0006"  # the schema
BLOCK = 2**14  # ids; a write rewrites a tally's list of members, so that must stay short

# A query that reads any other column of a unit must go over all units.
_UNIT = ("memory_id", "document", "original_language", "domain", "document_type", "client", "year")


@dataclass
class _Tally:
    """The units of one kind in one block."""

    memory_id: int
    members: list[int] = field(default_factory=list)  # from the block's start
    ranks: dict[str, list[int]] = field(default_factory=dict)  # by document; no member lies outside them


def kept(connection: Connection) -> bool:
    """Not so in an older schema, which stays as it is for whoever may not migrate it."""
    return reached(connection, SINCE)


def standing(connection: Connection) -> list[ColumnElement[bool]]:
    """Keeps a query to the units that stand for others. Without tallies, each stands for itself."""
    return [units.c.id.in_(select(tallies.alias().c.unit_id))] if kept(connection) else []


def weight(connection: Connection, unit_id: ColumnElement[int] = units.c.id) -> ColumnElement[int]:
    """How many units a standing one counts for."""
    if not kept(connection):
        return literal(1, Integer)
    return select(tallies.c.units).where(tallies.c.unit_id == unit_id).scalar_subquery()


def rank(position: int | None, unit_id: int) -> int:
    """Sorts the units of a document: by position, those without one last, and then by id."""
    return ((2**63 if position is None else position) << 32) + unit_id


def start(unit_id: int) -> int:
    return unit_id - unit_id % BLOCK


def decode(members: bytes) -> Sequence[int]:
    return _little_endian(array("H", members))


def _little_endian(numbers: "array[int]") -> "array[int]":
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers


def recount(connection: Connection, unit_ids: Iterable[int]) -> None:
    """Follows every write that adds, changes, annotates or deletes units. Naming too many does no harm."""
    if kept(connection):
        for first, ids in groupby(sorted(set(unit_ids)), start):
            _recount_block(connection, first, list(ids))


def recount_variants(connection: Connection, variant_ids: Collection[int]) -> None:
    of = (select(variants.c.unit_id).where(variants.c.id.in_(batch)) for batch in batched(variant_ids))
    recount(connection, [unit_id for query in of for unit_id in connection.scalars(query)])


def rebuild(connection: Connection) -> None:
    connection.execute(delete(tallies))
    last = connection.scalar(select(func.max(units.c.id))) or -1
    for first in range(0, last + 1, BLOCK):
        _recount_block(connection, first, range(first, first + BLOCK))


def _recount_block(connection: Connection, first: int, ids: Sequence[int]) -> None:
    new, counted, outdated = _count(connection, first, ids), {unit_id - first for unit_id in ids}, []
    query = select(tallies).where(tallies.c.unit_id.between(first, first + BLOCK - 1))
    for row in connection.execute(query).all():
        members = decode(row.members)
        if row.kind in new or not counted.isdisjoint(members):
            outdated.append(row.unit_id)
            if others := [member for member in members if member not in counted]:
                tally = new.setdefault(row.kind, _Tally(row.memory_id))
                tally.members += others
                for document, ranks in row.ranks.items():
                    tally.ranks.setdefault(document, []).extend(ranks)
    for batch in batched(outdated):
        connection.execute(delete(tallies).where(tallies.c.unit_id.in_(batch)))
    if new:
        connection.execute(insert(tallies), [_row(first, *each) for each in new.items()])


def _row(first: int, kind: bytes, tally: _Tally) -> dict[str, Any]:
    return {
        "unit_id": first + min(tally.members),
        "memory_id": tally.memory_id,
        "kind": kind,
        "units": len(tally.members),
        "members": _little_endian(array("H", sorted(tally.members))).tobytes(),
        "ranks": {document: [min(ranks), max(ranks)] for document, ranks in tally.ranks.items()},
    }


def _count(connection: Connection, first: int, ids: Sequence[int]) -> dict[bytes, _Tally]:
    """These units as they now are, by the digest of their kind."""
    among = units.c.id.between(ids[0], ids[-1]) if ids[-1] - ids[0] < len(ids) else units.c.id.in_(ids)
    each = _described(connection.dialect.name).where(among).subquery()
    member, position, *kind = each.c
    spread = func.min(position), func.max(position), func.count(position)
    query = select(listed(member), *spread, *kind).group_by(*kind)
    found, holders = {}, {}
    for members, lowest, highest, placed, *shared in connection.execute(query).all():
        memory_id, document, *_, repeated = shared
        held = sorted(unlisted(members))
        tally = _Tally(memory_id, [unit_id - first for unit_id in held])
        if document is not None:
            last = highest if placed == len(held) else None
            tally.ranks[document] = [rank(lowest, held[0]), rank(last, held[-1])]
        if repeated:
            holders.update(dict.fromkeys(held, tally))
        found[blake2b(ascii(shared).encode(), digest_size=12).digest()] = tally
    if holders:
        again = select(units.c.id, repeats.c.document, func.coalesce(repeats.c.position, units.c.position))
        for unit_id, document, at in connection.execute(again.join_from(units, repeats).where(among)):
            holders[unit_id].ranks.setdefault(document, []).append(rank(at, unit_id))
    return found


@cache
def _described(dialect: str) -> Select[*tuple[Any, ...]]:
    """A unit's id and position, and then its kind."""

    def framed(name: ColumnElement[str]) -> ColumnElement[str]:  # so that no two lists read the same
        return func.coalesce(cast(func.length(name), Text) + ":" + name, "-")

    def joined(part: ColumnElement[str], unit_id: ColumnElement[int]) -> ColumnElement[str]:
        # SQLite reads them in the order of its index. Another order would only split a tally in two.
        whole = func.aggregate_strings(part, " ")
        ordered = whole if dialect == "sqlite" else whole.aggregate_order_by(part)
        return select(ordered).where(unit_id == units.c.id).scalar_subquery()

    side = framed(variants.c.language) + framed(variants.c.translator) + variants.c.origin
    for annotated in (analyses.c.variant_id, alignments.c.target_id):
        side += case((exists().where(annotated == variants.c.id), "+"), else_="-")
    lists = joined(side, variants.c.unit_id), joined(framed(repeats.c.document), repeats.c.unit_id)
    return select(units.c.id, units.c.position, *(units.c[name] for name in _UNIT), *lists)


def listed(ids: ColumnElement[int]) -> ColumnElement[str]:
    """Many ids come far quicker as one text than as rows."""
    return func.aggregate_strings(cast(ids, Text), ",")


def unlisted(ids: str | None) -> Iterable[int]:
    return map(int, ids.split(",")) if ids else ()
