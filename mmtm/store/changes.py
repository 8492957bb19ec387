"""The log of writes, from which a process learns what others did."""

import secrets
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from sqlalchemy import Connection, bindparam, func, insert, select

from mmtm.store.codec import batched
from mmtm.store.schema import changes

# "units" stands for additions and annotations too many to list; any other write names each unit.
# "memories" says that a name may now stand for other memories.
Kind = Literal["unit", "units", "lexicon", "model", "settings", "memories"]
# After these, any unit may be new, changed or out of scope.
WHOLESALE = ("units", "memories")
REPLAYED = 300  # changed units; with more, going over all of them is as quick


_SINCE = select(changes).where(changes.c.revision > bindparam("seen")).order_by(changes.c.revision)


class Change(NamedTuple):
    """One entry in the log of writes."""

    revision: int
    kind: Kind
    unit_id: int | None


def revision(connection: Connection) -> int:
    return connection.scalar(select(func.max(changes.c.revision))) or 0


def _row(number: int, kind: Kind, unit_id: int | None) -> dict[str, object]:
    return {"revision": number, "kind": kind, "unit_id": unit_id, "mark": secrets.randbits(62)}


def record(connection: Connection, kind: Kind, unit_id: int | None = None) -> None:
    connection.execute(insert(changes), _row(revision(connection) + 1, kind, unit_id))


def mark(connection: Connection, at: int) -> int | None:
    found: int | None = connection.scalar(select(changes.c.mark).where(changes.c.revision == at))
    return found


def record_units(connection: Connection, unit_ids: Iterable[int]) -> None:
    for batch in batched(enumerate(unit_ids, revision(connection) + 1)):
        rows = [_row(number, "unit", unit_id) for number, unit_id in batch]
        connection.execute(insert(changes), rows)


def since(connection: Connection, seen: int) -> list[Change]:
    return [Change(*row[:3]) for row in connection.execute(_SINCE, {"seen": seen})]


def touched(connection: Connection, seen: int) -> set[int] | None:
    """The units that have changed; None where they are too many to list."""
    return units_in(since(connection, seen))


def units_in(news: Sequence[Change]) -> set[int] | None:
    units = {change.unit_id for change in news if change.unit_id}
    return None if len(units) > REPLAYED or any(change.kind in WHOLESALE for change in news) else units
