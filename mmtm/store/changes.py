"""The log of writes, from which a process learns what others did."""

from typing import Literal, NamedTuple

from sqlalchemy import Connection, func, insert, select

from mmtm.store.schema import changes

# "units" stands for too many units to list.
Kind = Literal["unit", "units", "lexicon", "model", "settings"]


class Change(NamedTuple):
    revision: int
    kind: Kind
    unit_id: int | None


def revision(connection: Connection) -> int:
    return connection.scalar(select(func.max(changes.c.revision))) or 0


def record(connection: Connection, kind: Kind, unit_id: int | None = None) -> None:
    connection.execute(
        insert(changes), {"revision": revision(connection) + 1, "kind": kind, "unit_id": unit_id}
    )


def since(connection: Connection, seen: int) -> list[Change]:
    rows = connection.execute(select(changes).where(changes.c.revision > seen).order_by(changes.c.revision))
    return [Change(*row) for row in rows]
