"""Reads a part of a lexicon that is too large to load for every question."""

from itertools import islice
from typing import Any

from sqlalchemy import Connection, Select, and_, case, false, func, or_, select

from mmtm.lexicon.entry import Entry, Status
from mmtm.store import memories
from mmtm.store.caseless import fold
from mmtm.store.entries import entry_of, grammar_columns
from mmtm.store.pairs import Scope
from mmtm.store.schema import entries


def _selection(connection: Connection, scope: Scope) -> Select[*tuple[Any, ...]]:
    """What `entry_of` takes, read from the scope's source to its target, oldest first."""
    stored, c = memories.lexicon_pairs(connection), entries.c

    def among(pairs: list[tuple[str, str]]) -> Any:
        return or_(false(), *(and_(c.source_language == s, c.target_language == t) for s, t in pairs))

    forward = among([pair for pair in stored if scope.serves(*pair)])
    backward = among([pair for pair in stored if scope.serves(*pair[::-1])])
    source = case((forward, c.source), else_=c.target).label("term")
    target = case((forward, c.target), else_=c.source).label("translation")
    sides = grammar_columns(connection)
    grammar = (case((forward, one), else_=other) for one, other in (sides, sides[::-1]))
    query = select(source, target, c.pos, c.domain, c.note, c.status, c.id, *grammar)
    return query.where(forward | backward).order_by(c.id)


def page(
    connection: Connection,
    scope: Scope,
    containing: str,
    status: Status | None,
    offset: int,
    limit: int | None,
) -> list[Entry]:
    query = _selection(connection, scope)
    if status:
        query = query.where(entries.c.status == status)
    if not containing:
        return [entry_of(row) for row in connection.execute(query.offset(offset).limit(limit))]
    wanted = fold(containing)
    with connection.execute(query) as rows:
        found = (row for row in rows if wanted in fold(row[0]) or wanted in fold(row[1]))
        return [entry_of(row) for row in islice(found, offset, None if limit is None else offset + limit)]


def count(connection: Connection, scope: Scope, containing: str, status: Status | None) -> int:
    if containing:
        return len(page(connection, scope, containing, status, 0, None))
    query = _selection(connection, scope).order_by(None)
    query = query.where(entries.c.status == status) if status else query
    return connection.scalar(select(func.count()).select_from(query.subquery())) or 0


def with_source(connection: Connection, scope: Scope, source: str) -> list[Entry]:
    query = _selection(connection, scope)
    return [entry_of(row) for row in connection.execute(query.where(query.selected_columns.term == source))]
