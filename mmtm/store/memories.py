"""Named memories, who may write them, and the language pairs that they hold."""

import getpass
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any, Literal, get_args

from sqlalchemy import ColumnElement, Connection, Select, delete, exists, func, insert, select, update

from mmtm.errors import MmtmError
from mmtm.store import changes, postgres, tallies
from mmtm.store.schema import (
    entries,
    groups,
    language_pairs,
    memories,
    units,
    variants,
    writers,
)
from mmtm.store.version import reached

Level = Literal["personal", "group", "reference"]
Penalties = tuple[tuple[str, int], ...]  # memories or virtual groups by name, each with its points off

_NAMING = (memories.c.name, memories.c.level, memories.c.owner)
_PAIRS = select(language_pairs.c.source, language_pairs.c.target).distinct()


@dataclass(frozen=True)
class MemoryInfo:
    """A named memory: its level, its size and who may write it."""

    name: str
    level: Level
    owner: str  # of a group or reference memory, its manager
    directional: bool
    units: int
    writers: tuple[str, ...] = ()
    private: bool = False  # its units are never sent to an engine


def user(connection: Connection) -> str:
    if postgres.serves(connection):
        return postgres.role(connection)
    try:
        return getpass.getuser()
    except (KeyError, OSError, ImportError):  # a container's user may have no name
        return ""


def administers(connection: Connection) -> bool:
    return not postgres.serves(connection) or postgres.administers(connection)


def own_name(connection: Connection, name: str) -> str:
    """Under which the user keeps a setting or a model. The database's owner keeps them for everyone."""
    return name if administers(connection) else f"{name}@{user(connection)}"


def _id(connection: Connection, name: str) -> int | None:
    found: int | None = connection.scalar(select(memories.c.id).where(memories.c.name == name))
    return found


def find(connection: Connection, name: str) -> int:
    if (found := _id(connection, name)) is None:
        names = ", ".join(connection.scalars(select(memories.c.name).order_by(memories.c.name))) or "none"
        raise MmtmError(f"there is no memory named {name!r}; this database has: {names}")
    return found


def members(connection: Connection, group: str) -> list[str] | None:
    found: list[str] | None = connection.scalar(select(groups.c.members).where(groups.c.name == group))
    return found


def known(connection: Connection, name: str) -> bool:
    return _id(connection, name) is not None or members(connection, name) is not None


def resolve(connection: Connection, chosen: Penalties) -> dict[int, int]:
    """The penalty of each memory, by id. Its own name outranks its groups, of which the mildest counts."""
    named, grouped = {}, dict[int, int]()
    for name, penalty in chosen:
        if (memory_id := _id(connection, name)) is not None:
            named[memory_id] = penalty
        elif (people := members(connection, name)) is not None:
            personal = (memories.c.level == "personal") & memories.c.owner.in_(people)
            for each in connection.scalars(
                select(memories.c.id).where(memories.c.name.in_(people) | personal)
            ):
                grouped[each] = min(penalty, grouped.get(each, penalty))
        elif name != user(connection):  # one's own memory comes with the first pair
            find(connection, name)
    return grouped | named


def _holds_marks(connection: Connection) -> bool:
    """Not so an older schema, which stays as it is for whoever may not migrate it."""
    return reached(connection, "0004")


def private(connection: Connection, *where: ColumnElement[bool]) -> set[str]:
    """The names of the memories whose units are never sent to an engine."""
    query = select(memories.c.name).where(memories.c.private, *where)
    return set(connection.scalars(query)) if _holds_marks(connection) else set()


def private_among(connection: Connection, ids: Collection[int]) -> set[str]:
    return private(connection, memories.c.id.in_(ids))


def set_private(connection: Connection, name: str, mark: bool) -> list[str]:
    """Returns the memories that it set. A virtual group's mark goes to those it now stands for.

    Anyone may put any memory in a group, so a mark on the group itself would overrule their owners.
    """
    if not _holds_marks(connection):
        raise MmtmError("to mark a memory private, the database's owner must first open it with this release")
    names = [name]
    if members(connection, name) is not None:
        held = memories.c.id.in_(resolve(connection, ((name, 0),)))
        if not (names := sorted(connection.scalars(select(memories.c.name).where(held)))):
            raise MmtmError(f"the group {name!r} stands for no memory yet")
    for each in names:
        change(connection, each, {"private": mark})
    return names


def check_name(name: str) -> None:
    if not name.strip() or (name.rpartition(":")[2].isdecimal() and ":" in name):
        raise MmtmError(f"{name!r} cannot be a name: it is blank, or ends like a penalty")


def _check(connection: Connection, values: dict[str, Any]) -> None:
    if values.get("level", "personal") not in get_args(Level):
        raise MmtmError(f"{values['level']!r} is not a level; use {', '.join(get_args(Level))}")
    if "name" in values:
        check_name(values["name"])
        if known(connection, values["name"]):
            raise MmtmError(f"there is a memory named {values['name']!r} already")


def create(connection: Connection, name: str, level: Level = "personal", directional: bool = True) -> int:
    row = {"name": name, "level": level, "owner": user(connection), "directional": directional}
    _check(connection, row)
    if postgres.serves(connection) and postgres.reserves(connection, name):
        raise MmtmError(f"the name {name!r} is kept for that person's own memory")
    return int(connection.execute(insert(memories).returning(memories.c.id), row).scalar_one())


def find_or_create(connection: Connection, name: str) -> int:
    """The memory that the user is about to write."""
    if members(connection, name) is not None:
        raise MmtmError(f"{name!r} is a virtual group, which holds no units of its own; name a memory")
    memory_id = _id(connection, name) or create(connection, name)
    require_writable(connection, [memory_id])
    return memory_id


def writable(connection: Connection) -> Select[int]:
    """The ids of the memories that the user may write. Whoever can write a SQLite file can write all."""
    return select(postgres.writable.c.id if postgres.serves(connection) else memories.c.id)


def writes_any(connection: Connection) -> bool:
    return connection.scalar(writable(connection).limit(1)) is not None


def require_writable(connection: Connection, ids: Collection[int]) -> None:
    """The server would refuse too, but without saying why, or by passing over the rows in silence."""
    query = select(*_NAMING).where(memories.c.id.in_(ids), memories.c.id.not_in(writable(connection)))
    if row := connection.execute(query).first():
        whose = f"{row.owner}'s own" if row.level == "personal" else f"managed by {row.owner}"
        raise MmtmError(f"{user(connection)} may not write to the memory {row.name!r}, which is {whose}")


def managed(connection: Connection, name: str) -> int:
    """The id of a memory that the user may manage."""
    memory_id = find(connection, name)
    this = update(memories).where(memories.c.id == memory_id)
    if not connection.execute(this.values(owner=memories.c.owner)).rowcount:
        raise MmtmError(f"only the owner of the memory {name!r} may manage it")
    return memory_id


def change(connection: Connection, name: str, values: dict[str, Any]) -> None:
    memory_id = managed(connection, name)
    _check(connection, values)
    this = memories.c.id == memory_id
    directional = connection.scalar(select(memories.c.directional).where(this))
    if values.get("directional", directional) != directional:  # each unit now serves other pairs
        held = select(units.c.id).where(units.c.memory_id == memory_id)
        changes.record_units(connection, list(connection.scalars(held)))
    if values.get("owner", user(connection)) != user(connection) and not administers(connection):
        raise MmtmError("only the database's owner may give a memory to someone else")
    if values:
        connection.execute(update(memories).where(this).values(values))
    changes.record(connection, "memories")


def set_writers(connection: Connection, name: str, names: Iterable[str]) -> None:
    memory_id = managed(connection, name)
    rows = [{"memory_id": memory_id, "name": each} for each in sorted(set(names))]
    if rows and connection.scalar(select(memories.c.level).filter_by(id=memory_id)) == "personal":
        raise MmtmError(f"{name!r} is a personal memory, which its owner alone writes")
    connection.execute(delete(writers).filter_by(memory_id=memory_id))
    if rows:
        connection.execute(insert(writers), rows)


def remove(connection: Connection, name: str) -> None:
    memory_id = managed(connection, name)
    if connection.scalar(select(units.c.id).filter_by(memory_id=memory_id).limit(1)):
        raise MmtmError(f"the memory {name!r} holds units; delete those first")
    connection.execute(delete(memories).filter_by(id=memory_id))
    changes.record(connection, "memories")


def describe(connection: Connection) -> list[MemoryInfo]:
    query = select(units.c.memory_id, func.sum(tallies.weight(connection))).group_by(units.c.memory_id)
    sizes = {row[0]: row[1] for row in connection.execute(query.where(*tallies.standing(connection)))}
    named = sorted(map(tuple, connection.execute(select(writers.c.memory_id, writers.c.name))))
    marked = private(connection)
    rows = connection.execute(select(memories.c.id, *_NAMING, memories.c.directional))
    found = [
        MemoryInfo(
            name,
            level,
            owner,
            directional,
            sizes.get(key, 0),
            tuple(w for of, w in named if of == key),
            name in marked,
        )
        for key, name, level, owner, directional in rows
    ]
    return sorted(found, key=lambda info: info.name)


def note_pairs(connection: Connection, memory_id: int, pairs: set[tuple[str, str]]) -> None:
    query = select(language_pairs.c.source, language_pairs.c.target).where(
        language_pairs.c.memory_id == memory_id
    )
    for source, target in pairs - {(source, target) for source, target in connection.execute(query)}:
        connection.execute(
            insert(language_pairs), {"memory_id": memory_id, "source": source, "target": target}
        )


def drop_unused_pairs(connection: Connection) -> None:
    """Forgets a pair whose last unit is gone, unless no pair would be left to default to."""
    left, right = variants.alias(), variants.alias()
    used = exists().where(
        units.c.memory_id == language_pairs.c.memory_id,
        func.coalesce(units.c.original_language != language_pairs.c.target, True),
        (left.c.unit_id == units.c.id) & (left.c.language == language_pairs.c.source),
        (right.c.unit_id == units.c.id) & (right.c.language == language_pairs.c.target),
    )
    if connection.scalar(select(units.c.id).limit(1)):
        connection.execute(delete(language_pairs).where(~used.correlate(language_pairs)))


def pairs(connection: Connection, chosen: Penalties = ()) -> list[tuple[str, str]]:
    """The directions in which units were stored, in some memories or in all."""
    query = _PAIRS
    if chosen:
        ids = resolve(connection, tuple(each for each in chosen if known(connection, each[0])))
        query = query.where(language_pairs.c.memory_id.in_(ids))
    return sorted((source, target) for source, target in connection.execute(query))


def lexicon_pairs(connection: Connection) -> list[tuple[str, str]]:
    query = select(entries.c.source_language, entries.c.target_language).distinct()
    return sorted((source, target) for source, target in connection.execute(query))
