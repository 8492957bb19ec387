"""Choices that belong to a database, by name."""

from typing import Any

from sqlalchemy import Connection, delete, insert, select

from mmtm.store import changes
from mmtm.store.schema import settings


def get(connection: Connection, name: str) -> Any:
    return connection.scalar(select(settings.c.value).where(settings.c.name == name))


def put(connection: Connection, name: str, value: Any) -> None:
    connection.execute(delete(settings).where(settings.c.name == name))
    connection.execute(insert(settings), {"name": name, "value": value})
    changes.record(connection, "settings")
