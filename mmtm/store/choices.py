"""Saved choices of what to consult: virtual groups and profiles."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection, delete, insert, select

from mmtm.errors import MmtmError
from mmtm.store import changes, memories
from mmtm.store.schema import groups, profiles
from mmtm.store.schema import memories as memory_table


def all_groups(connection: Connection) -> dict[str, tuple[str, ...]]:
    return dict(sorted((row.name, tuple(row.members)) for row in connection.execute(select(groups))))


def set_group(connection: Connection, name: str, members: Iterable[str]) -> list[str]:
    """With no members, removes it. Returns the members that stand for no memory yet."""
    memories.check_name(name)
    names, owner = sorted(set(members)), connection.scalar(select(groups.c.owner).filter_by(name=name))
    if owner is None and memories.known(connection, name):
        raise MmtmError(f"there is a memory named {name!r} already")
    if owner is None and not names:
        raise MmtmError(f"there is no group named {name!r}")
    if nested := sorted({*all_groups(connection), name}.intersection(names)):
        raise MmtmError(f"{nested[0]!r} is a group; a member is a person or a memory")
    if owner is not None and not connection.execute(delete(groups).filter_by(name=name)).rowcount:
        raise MmtmError(f"only {owner} may change the group {name!r}")
    if names:
        row = {"name": name, "owner": owner or memories.user(connection), "members": names}
        connection.execute(insert(groups), row)
    changes.record(connection, "memories")
    held = connection.execute(select(memory_table.c.name, memory_table.c.owner))
    return sorted(set(names).difference(*held))


def all_profiles(connection: Connection) -> dict[str, Any]:
    """Everyone's. Of two with one name, the user's own counts."""
    user, rows = memories.user(connection), connection.execute(select(profiles))
    return {row.name: row.choices for row in sorted(rows, key=lambda r: (r.name, r.owner == user, r.owner))}


def profile(connection: Connection, name: str) -> Any:
    if name not in (found := all_profiles(connection)):
        raise MmtmError(
            f"there is no profile named {name!r}; this database has: {', '.join(found) or 'none'}"
        )
    return found[name]


def save_profile(connection: Connection, name: str, choices: Any) -> None:
    memories.check_name(name)
    key = {"owner": memories.user(connection), "name": name}
    connection.execute(delete(profiles).filter_by(**key))
    connection.execute(insert(profiles), key | {"choices": choices})


def remove_profile(connection: Connection, name: str) -> None:
    own = delete(profiles).filter_by(owner=memories.user(connection), name=name)
    if not connection.execute(own).rowcount:
        raise MmtmError(f"you have no profile named {name!r}")
