"""Edits and deletions. Each keeps the unit as it was, so that it can be undone."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from sqlalchemy import Connection, exists, func, insert, select, update

from mmtm.store import memories, records
from mmtm.store.codec import batched
from mmtm.store.records import Record
from mmtm.store.schema import history
from mmtm.text.unit import Unit

Action = Literal["edited", "deleted", "restored"]


@dataclass(frozen=True)
class Revision:
    """An edit or deletion of a unit, with who made it and what the unit was before."""

    action: Action
    user: str
    time: datetime
    before: Unit | None  # None: the unit had been deleted


def revise(
    connection: Connection, ids: Iterable[int], action: Action, change: Callable[[Record], Record | None]
) -> int:
    """Changes units as one step, or deletes those for which `change` gives None. Counts those that differ."""
    step, count = _next_step(connection), 0
    for batch in batched(ids):
        found = records.load(connection, batch)
        memories.require_writable(connection, {record.memory_id for record in found})
        changed = [(old, new) for old in found if (new := change(old)) != old]
        _note(connection, step, action, [(old, old) for old, _ in changed])
        records.save(connection, [new for _, new in changed if new])
        records.remove(connection, [old.id for old, new in changed if not new])
        count += len(changed)
    memories.drop_unused_pairs(connection)
    return count


def undo(connection: Connection) -> list[int]:
    """Takes back the user's last step, but for units that someone has changed since. Returns their ids."""
    later = history.alias()
    overtaken = exists().where(
        later.c.unit_id == history.c.unit_id, later.c.id > history.c.id, later.c.stands
    )
    mine = history.c.stands, history.c.author == memories.user(connection), ~overtaken
    last = connection.scalar(select(history.c.step).where(*mine).order_by(history.c.step.desc()).limit(1))
    entries = list(connection.scalars(select(history.c.id).where(history.c.step == last, *mine)))
    step, restored = _next_step(connection), []
    for batch in batched(entries):
        these = history.c.id.in_(batch)
        rows = connection.execute(select(history).where(these).order_by(history.c.unit_id))
        earlier = [records.decode(row.unit_id, row.memory_id, row.before) for row in rows]
        memories.require_writable(connection, {record.memory_id for record in earlier})
        current = {record.id: record for record in records.load(connection, [old.id for old in earlier])}
        connection.execute(update(history).where(these).values(stands=False))
        _note(connection, step, "restored", [(old, current.get(old.id)) for old in earlier])
        records.save(connection, earlier)
        restored += [record.id for record in earlier]
    return restored


def of_unit(connection: Connection, unit_id: int) -> list[Revision]:
    rows = connection.execute(select(history).where(history.c.unit_id == unit_id).order_by(history.c.id))
    return [
        Revision(
            row.action,
            row.author,
            row.time.replace(tzinfo=UTC),
            row.before and records.decode(unit_id, row.memory_id, row.before).unit,
        )
        for row in rows
    ]


def _next_step(connection: Connection) -> int:
    return 1 + (connection.scalar(select(func.max(history.c.step))) or 0)


def _note(
    connection: Connection, step: int, action: Action, states: Sequence[tuple[Record, Record | None]]
) -> None:
    shared = {
        "step": step,
        "action": action,
        "author": memories.user(connection),
        "time": datetime.now(UTC).replace(tzinfo=None),
        "stands": action != "restored",
    }
    rows = [
        shared | {"unit_id": record.id, "memory_id": record.memory_id, "before": old and records.encode(old)}
        for record, old in states
    ]
    if rows:
        connection.execute(insert(history), rows)
