"""Named memories, and the language pairs that they hold."""

import getpass
from dataclasses import dataclass
from typing import Literal

from sqlalchemy import Connection, func, insert, select

from mmtm.errors import MmtmError
from mmtm.store.schema import entries, language_pairs, memories, units

Level = Literal["personal", "group", "reference"]


@dataclass(frozen=True)
class MemoryInfo:
    name: str
    level: Level
    owner: str
    directional: bool
    units: int


def user() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container's user may have no name
        return ""


def _id(connection: Connection, name: str) -> int | None:
    found: int | None = connection.scalar(select(memories.c.id).where(memories.c.name == name))
    return found


def find(connection: Connection, name: str) -> int:
    if (found := _id(connection, name)) is None:
        names = ", ".join(connection.scalars(select(memories.c.name).order_by(memories.c.name))) or "none"
        raise MmtmError(f"there is no memory named {name!r}; this database has: {names}")
    return found


def create(connection: Connection, name: str, level: Level = "personal", directional: bool = True) -> int:
    if _id(connection, name) is not None:
        raise MmtmError(f"there is a memory named {name!r} already")
    row = {"name": name, "level": level, "owner": user(), "directional": directional}
    return int(connection.execute(insert(memories).returning(memories.c.id), row).scalar_one())


def find_or_create(connection: Connection, name: str) -> int:
    return _id(connection, name) or create(connection, name)


def describe(connection: Connection) -> list[MemoryInfo]:
    size = select(func.count()).where(units.c.memory_id == memories.c.id).scalar_subquery()
    query = select(memories.c.name, memories.c.level, memories.c.owner, memories.c.directional, size)
    return [MemoryInfo(*row) for row in connection.execute(query.order_by(memories.c.name))]


def note_pairs(connection: Connection, memory_id: int, pairs: set[tuple[str, str]]) -> None:
    query = select(language_pairs.c.source, language_pairs.c.target).where(
        language_pairs.c.memory_id == memory_id
    )
    for source, target in pairs - {(source, target) for source, target in connection.execute(query)}:
        connection.execute(
            insert(language_pairs), {"memory_id": memory_id, "source": source, "target": target}
        )


def pairs(connection: Connection, name: str | None = None) -> list[tuple[str, str]]:
    """The directions in which units were stored, in one memory or in all."""
    query = select(language_pairs.c.source, language_pairs.c.target).join(memories).distinct()
    if name:
        query = query.where(memories.c.name == name)
    return sorted((source, target) for source, target in connection.execute(query))


def lexicon_pairs(connection: Connection) -> list[tuple[str, str]]:
    query = select(entries.c.source_language, entries.c.target_language).distinct()
    return sorted((source, target) for source, target in connection.execute(query))
