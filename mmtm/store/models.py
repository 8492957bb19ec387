"""The word alignment model of each language pair. On a server, a role may keep one beside the owner's."""

from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select

from mmtm.store import changes, memories
from mmtm.store.schema import models


class Training(NamedTuple):
    """Which version made a stored word model, and from which pairs."""

    made_by: str
    fingerprint: str
    last_variant: int


def training(connection: Connection, source: str, target: str, own: bool = False) -> Training | None:
    target = memories.own_name(connection, target) if own else target
    query = select(*(models.c[name] for name in Training._fields)).filter_by(source=source, target=target)
    row = connection.execute(query).first()
    return Training(*row) if row else None


def data(connection: Connection, source: str, target: str, own: bool = False) -> bytes | None:
    target = memories.own_name(connection, target) if own else target
    found: bytes | None = connection.scalar(select(models.c.data).filter_by(source=source, target=target))
    return found


def save(connection: Connection, source: str, target: str, trained: Training, model: bytes) -> None:
    target = memories.own_name(connection, target)
    connection.execute(delete(models).filter_by(source=source, target=target))
    connection.execute(
        insert(models), {"source": source, "target": target, "data": model, **trained._asdict()}
    )
    changes.record(connection, "model")
