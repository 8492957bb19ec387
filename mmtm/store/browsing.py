"""Lists and counts the pairs of a scope, for people to look through."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy import Connection, case, exists, func, or_, select

from mmtm.store import paging, pairs, tallies
from mmtm.store.caseless import contains
from mmtm.store.filters import Filters, conditions
from mmtm.store.pairs import Key, Pair, Query, Scope, selection, source, target
from mmtm.store.schema import alignments, repeats, units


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
    if document is not None:
        query = query.where(*conditions(Filters(document=document)))
    find = paging.page if tallies.kept(connection) else _scanned
    keys, total = find(connection, query, containing, document, offset, limit)
    return pairs.by_key(connection, scope, keys), total


def _scanned(
    connection: Connection, query: Query, containing: str, document: str | None, offset: int, limit: int
) -> tuple[list[Key], int]:
    """The same as `paging.page`, for a schema that has no tallies."""
    order: list[Any] = [units.c.id, source.c.id, target.c.id]
    if containing:
        query = query.where(or_(*(contains(connection, s.c.text, containing) for s in (source, target))))
    if document is not None:
        order.insert(0, paging.position_in(document).nulls_last())
    keys = [Key(*row) for row in connection.execute(query.order_by(*order).offset(offset).limit(limit))]
    return keys, connection.scalar(select(func.count()).select_from(query.subquery())) or 0


def statistics(connection: Connection, scope: Scope) -> Statistics:
    aligned = exists().where(alignments.c.target_id.in_([source.c.id, target.c.id]))
    marks = (func.max(case((mark, 1), else_=0)) for mark in (aligned, target.c.origin == "aligned"))
    columns = units.c.id, units.c.memory_id, units.c.document, tallies.weight(connection).label("weight")
    query = selection(connection, scope, *columns, *marks).where(*tallies.standing(connection))
    each = query.group_by(units.c.id).cte()
    *_, weight, annotated, unreviewed = each.c
    own = select(each.c.document).where(each.c.document.is_not(None))
    again = select(repeats.c.document).where(repeats.c.unit_id.in_(select(each.c.id)))
    figures = select(
        *(func.sum(counted) for counted in (weight, weight * annotated, weight * unreviewed)),
        select(func.count()).select_from(own.union(again).subquery()).scalar_subquery(),
        func.count(each.c.memory_id.distinct()),
    )
    return Statistics(*(figure or 0 for figure in connection.execute(figures).one()))
