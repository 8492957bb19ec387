"""Lists and counts the pairs of a scope, for people to look through."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, Select, exists, func, or_, select

from mmtm.store import pairs
from mmtm.store.caseless import contains
from mmtm.store.pairs import Pair, Scope, selection, source, target
from mmtm.store.schema import alignments, memories, repeats, units


@dataclass(frozen=True)
class Statistics:
    """What the memory holds for a language pair, in figures."""

    units: int
    annotated: int
    unreviewed: int  # aligned automatically
    documents: int
    memories: int


def page(
    connection: Connection, scope: Scope, containing: str, document: str | None, offset: int, limit: int
) -> tuple[list[Pair], int]:
    """Some pairs, in the order of storing or of the document, and how many there are in all."""
    query = selection(connection, scope, source.c.id, target.c.id)
    order: list[Any] = [units.c.id, source.c.id, target.c.id]
    if containing:
        query = query.where(or_(*(contains(connection, s.c.text, containing) for s in (source, target))))
    if document is not None:
        query = query.outerjoin(repeats, (repeats.c.unit_id == units.c.id) & (repeats.c.document == document))
        query = query.where((units.c.document == document) | repeats.c.document.is_not(None))
        order.insert(0, func.coalesce(repeats.c.position, units.c.position).nulls_last())
    keys = [pairs.Key(*row) for row in connection.execute(query.order_by(*order).offset(offset).limit(limit))]
    return pairs.by_key(connection, scope, keys), _count(connection, query)


def _count(connection: Connection, query: Select[*tuple[Any, ...]]) -> int:
    return connection.scalar(select(func.count()).select_from(query.subquery())) or 0


def statistics(connection: Connection, scope: Scope) -> Statistics:
    aligned = exists().where(alignments.c.target_id.in_([source.c.id, target.c.id]))
    each = func.count(units.c.id.distinct())
    counts = each, each.filter(aligned), each.filter(target.c.origin == "aligned")
    query = selection(connection, scope, *counts, func.count(memories.c.id.distinct()))
    total, annotated, unreviewed, holders = connection.execute(query).one()
    own = selection(connection, scope, units.c.document).where(units.c.document.is_not(None))
    again = selection(connection, scope, repeats.c.document).join(repeats, repeats.c.unit_id == units.c.id)
    documents = connection.scalar(select(func.count()).select_from(own.union(again).subquery())) or 0
    return Statistics(total, annotated, unreviewed, documents, holders)
