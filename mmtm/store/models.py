"""The word alignment model of each language pair."""

from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select

from mmtm.store import changes
from mmtm.store.schema import models


class Training(NamedTuple):
    """Which version made a stored word model, and from which pairs."""

    made_by: str
    fingerprint: str
    last_variant: int


def training(connection: Connection, source: str, target: str) -> Training | None:
    query = select(*(models.c[name] for name in Training._fields)).filter_by(source=source, target=target)
    row = connection.execute(query).first()
    return Training(*row) if row else None


def data(connection: Connection, source: str, target: str) -> bytes | None:
    found: bytes | None = connection.scalar(select(models.c.data).filter_by(source=source, target=target))
    return found


def save(connection: Connection, source: str, target: str, trained: Training, model: bytes) -> None:
    connection.execute(delete(models).filter_by(source=source, target=target))
    connection.execute(
        insert(models), {"source": source, "target": target, "data": model, **trained._asdict()}
    )
    changes.record(connection, "model")
