"""The log of writes, from which a process learns what others did."""

import secrets
from collections.abc import Collection, Iterable, Sequence
from typing import Literal, NamedTuple

from sqlalchemy import Connection, bindparam, func, insert, select

from mmtm.store.codec import batched
from mmtm.store.schema import changes, variants

# "units" stands for additions too many to list; any other write names each unit.
# "links" says that some of the STRETCH units from this one on were annotated.
# "memories" says that a name may now stand for other memories.
Kind = Literal["unit", "units", "links", "lexicon", "model", "settings", "memories"]
# After these, any unit may be new, changed or out of scope.
WHOLESALE = ("units", "memories")
REPLAYED = 300  # changed units; with more, going over all of them is as quick
STRETCH = 250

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


def record_units(connection: Connection, unit_ids: Iterable[int], kind: Kind = "unit") -> None:
    for batch in batched(enumerate(unit_ids, revision(connection) + 1)):
        connection.execute(insert(changes), [_row(number, kind, unit_id) for number, unit_id in batch])


def record_links(connection: Connection, variant_ids: Collection[int]) -> None:
    held = connection.scalars(select(variants.c.unit_id).where(variants.c.id.in_(variant_ids)))
    record_units(connection, sorted({unit - (unit - 1) % STRETCH for unit in held}), "links")


def since(connection: Connection, seen: int) -> list[Change]:
    return [Change(*row[:3]) for row in connection.execute(_SINCE, {"seen": seen})]


def units_in(news: Sequence[Change]) -> set[int] | None:
    """The units whose texts or attributes have changed; None where they are too many to list."""
    units = {change.unit_id for change in news if change.unit_id and change.kind == "unit"}
    return None if len(units) > REPLAYED or any(change.kind in WHOLESALE for change in news) else units


def relinked(news: Sequence[Change]) -> set[int]:
    """The units whose links may have come, gone or changed."""
    spans = {(first, STRETCH if kind == "links" else 1) for _, kind, first in news if first}
    return {unit for first, length in spans for unit in range(first, first + length)}
