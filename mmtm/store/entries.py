"""The user's lexicon. An entry is stored in one direction and serves both."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from sqlalchemy import Connection, delete, insert, null, or_, select, update

from mmtm.analysis.morphology import Listed
from mmtm.errors import MmtmError
from mmtm.lexicon.entry import DICTIONARY, Entry, grammar_of, with_grammar
from mmtm.store import changes, memories
from mmtm.store.codec import batched
from mmtm.store.pairs import Scope
from mmtm.store.schema import entries
from mmtm.store.version import reached

COLUMNS = [entries.c[name] for name in ("source", "target", "pos", "domain", "note", "status", "id")]
GRAMMAR = (entries.c.source_grammar, entries.c.target_grammar)


class NotYours(MmtmError):
    """The entry is a teammate's."""


def holds_grammar(connection: Connection) -> bool:
    """Not so a database of the first schema, which stays as it is for whoever may not migrate it."""
    return reached(connection, "0002")


def grammar_columns(connection: Connection) -> tuple[Any, ...]:
    return GRAMMAR if holds_grammar(connection) else (null(), null())


def entry_of(row: Sequence[Any]) -> Entry:
    """From `COLUMNS`, and the grammar of the source and of the target."""
    *fields, source, target = row
    entry = Entry(*fields)
    return with_grammar(entry, _decoded(source), _decoded(target)) if source or target else entry


def _decoded(stored: str | None) -> Listed:
    gender, forms, governs = json.loads(stored) if stored else Listed()
    return Listed(gender, tuple((features, word) for features, word in forms), governs)


def load(
    connection: Connection, scope: Scope, entry_id: int | None = None, binding: bool = False
) -> list[Entry]:
    """The entries between the scope's languages, read from its source to its target, oldest first."""
    found: list[Entry] = []
    grammar = grammar_columns(connection)
    for stored in memories.lexicon_pairs(connection):
        forward = scope.serves(*stored)
        if forward or scope.serves(*stored[::-1]):
            step = 1 if forward else -1
            columns = [*COLUMNS[:2][::step], *COLUMNS[2:], *grammar[::step]]
            query = select(*columns).filter_by(source_language=stored[0], target_language=stored[1])
            if entry_id is not None:
                query = query.filter_by(id=entry_id)
            if binding:
                query = query.where(or_(entries.c.domain != DICTIONARY, entries.c.status == "forbidden"))
            found += map(entry_of, connection.execute(query))
    return sorted(found, key=lambda entry: entry.id or 0)


def get(connection: Connection, scope: Scope, entry_id: int) -> Entry:
    if not 0 < entry_id < 2**31 or not (found := load(connection, scope, entry_id)):
        raise MmtmError(f"the {scope.source}-{scope.target} lexicon has no entry {entry_id}")
    return found[0]


def identity(entry: Entry) -> tuple[str, ...]:
    return entry.source, entry.target, entry.pos, entry.domain


def _row(scope: Scope, entry: Entry, grammar: bool) -> dict[str, str | None]:
    fields = {column.name: getattr(entry, column.name) for column in COLUMNS[:-1]}
    for column, listed in zip(GRAMMAR, grammar_of(entry), strict=True):
        if grammar:
            fields[column.name] = json.dumps(listed) if any(listed) else None
        elif any(listed):
            raise MmtmError("to store grammar, the database's owner must first open it with this release")
    return {"source_language": scope.source, "target_language": scope.target, **fields}


def store(connection: Connection, scope: Scope, new: Iterable[Entry]) -> None:
    grammar = holds_grammar(connection)
    for batch in batched(new):
        connection.execute(insert(entries), [_row(scope, entry, grammar) for entry in batch])
    changes.record(connection, "lexicon")


def add(connection: Connection, scope: Scope, entry: Entry) -> Entry:
    row = _row(scope, entry, holds_grammar(connection))
    entry_id = connection.execute(insert(entries).returning(entries.c.id), row).scalar_one()
    changes.record(connection, "lexicon")
    return replace(entry, id=entry_id)


def change(connection: Connection, scope: Scope, entry: Entry) -> None:
    row = _row(scope, entry, holds_grammar(connection))
    _require_one(connection.execute(update(entries).filter_by(id=entry.id).values(row)).rowcount)
    changes.record(connection, "lexicon")


def remove(connection: Connection, entry_id: int) -> None:
    _require_one(connection.execute(delete(entries).filter_by(id=entry_id)).rowcount)
    changes.record(connection, "lexicon")


def _require_one(rows: int) -> None:
    """A server passes over the rows that a role may not write."""
    if not rows:
        raise NotYours("only whoever added a lexicon entry, or the database's owner, may change it")
