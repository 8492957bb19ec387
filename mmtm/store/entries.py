"""The user's lexicon. An entry is stored in one direction and serves both."""

from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import Connection, delete, insert, or_, select, update

from mmtm.errors import MmtmError
from mmtm.lexicon.entry import DICTIONARY, Entry
from mmtm.store import changes, memories
from mmtm.store.codec import batched
from mmtm.store.pairs import Scope
from mmtm.store.schema import entries

COLUMNS = [entries.c[name] for name in ("source", "target", "pos", "domain", "note", "status", "id")]


def load(
    connection: Connection, scope: Scope, entry_id: int | None = None, binding: bool = False
) -> list[Entry]:
    """The entries between the scope's languages, read from its source to its target, oldest first."""
    found = []
    for stored in memories.lexicon_pairs(connection):
        forward = scope.serves(*stored)
        if forward or scope.serves(*stored[::-1]):
            columns = COLUMNS if forward else [COLUMNS[1], COLUMNS[0], *COLUMNS[2:]]
            query = select(*columns).filter_by(source_language=stored[0], target_language=stored[1])
            if entry_id is not None:
                query = query.filter_by(id=entry_id)
            if binding:
                query = query.where(or_(entries.c.domain != DICTIONARY, entries.c.status == "forbidden"))
            found += [Entry(*row) for row in connection.execute(query)]
    return sorted(found, key=lambda entry: entry.id or 0)


def get(connection: Connection, scope: Scope, entry_id: int) -> Entry:
    if not 0 < entry_id < 2**31 or not (found := load(connection, scope, entry_id)):
        raise MmtmError(f"the {scope.source}-{scope.target} lexicon has no entry {entry_id}")
    return found[0]


def identity(entry: Entry) -> tuple[str, ...]:
    return entry.source, entry.target, entry.pos, entry.domain


def _row(scope: Scope, entry: Entry) -> dict[str, str]:
    fields = {column.name: getattr(entry, column.name) for column in COLUMNS[:-1]}
    return {"source_language": scope.source, "target_language": scope.target, **fields}


def store(connection: Connection, scope: Scope, new: Iterable[Entry]) -> None:
    for batch in batched(new):
        connection.execute(insert(entries), [_row(scope, entry) for entry in batch])
    changes.record(connection, "lexicon")


def add(connection: Connection, scope: Scope, entry: Entry) -> Entry:
    entry_id = connection.execute(insert(entries).returning(entries.c.id), _row(scope, entry)).scalar_one()
    changes.record(connection, "lexicon")
    return replace(entry, id=entry_id)


def change(connection: Connection, scope: Scope, entry: Entry) -> None:
    _require_one(
        connection.execute(update(entries).filter_by(id=entry.id).values(_row(scope, entry))).rowcount
    )
    changes.record(connection, "lexicon")


def remove(connection: Connection, entry_id: int) -> None:
    _require_one(connection.execute(delete(entries).filter_by(id=entry_id)).rowcount)
    changes.record(connection, "lexicon")


def _require_one(rows: int) -> None:
    """A server passes over the rows that a role may not write."""
    if not rows:
        raise MmtmError("only whoever added a lexicon entry, or the database's owner, may change it")
