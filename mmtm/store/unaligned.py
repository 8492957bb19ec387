"""The pairs that have no word links of their own, which a search must read as plain text."""

from typing import NamedTuple

from sqlalchemy import Connection, exists

from mmtm.store.pairs import Key, Scope, selection, source, target
from mmtm.store.schema import alignments, units


class Texts(NamedTuple):
    """A stored pair, as plain text."""

    key: Key
    unit: int
    source: str
    target: str


def unaligned_texts(connection: Connection, scope: Scope) -> list[Texts]:
    aligned = exists().where(alignments.c.source_id == source.c.id, alignments.c.target_id == target.c.id)
    query = selection(connection, scope, source.c.id, target.c.id, units.c.id, source.c.text, target.c.text)
    rows = connection.execute(query.where(~aligned).order_by(source.c.id, target.c.id))
    return [Texts(Key(s, t), *rest) for s, t, *rest in rows]
