"""Choices that belong to a database, by name."""

from typing import Any

from sqlalchemy import Connection, delete, insert, select

from mmtm.errors import MmtmError
from mmtm.store import changes, memories
from mmtm.store.schema import settings


def get(connection: Connection, name: str) -> Any:
    return connection.scalar(select(settings.c.value).where(settings.c.name == name))


def put(connection: Connection, name: str, value: Any) -> None:
    """For everyone."""
    if not memories.administers(connection):
        raise MmtmError("everyone uses this setting, so only the database's owner may change it")
    put_own(connection, name, value)


def get_own(connection: Connection, name: str) -> Any:
    return get(connection, memories.own_name(connection, name))


def put_own(connection: Connection, name: str, value: Any) -> None:
    name = memories.own_name(connection, name)
    connection.execute(delete(settings).where(settings.c.name == name))
    connection.execute(insert(settings), {"name": name, "value": value})
    changes.record(connection, "settings")
