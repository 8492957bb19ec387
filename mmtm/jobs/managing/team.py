"""Memories, the people who share them, and the database as a whole.

Personal and group memories, and harvesting, follow EURAMIS (Blatt, section 5).
"""

import logging
import secrets
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from mmtm.corpus import annotation
from mmtm.corpus.progress import Progress, silent
from mmtm.errors import FileError, MmtmError
from mmtm.formats.extensions import DATABASE, check_extension
from mmtm.formats.files import faults
from mmtm.jobs import choices
from mmtm.jobs.choices import Choices, Memories
from mmtm.jobs.workspace import Workspace, checked
from mmtm.store import choices as saved
from mmtm.store import copying, memories, records, sqlite, units
from mmtm.store.codec import batched
from mmtm.store.database import Connection, Database, file_of
from mmtm.store.filters import Filters
from mmtm.store.memories import Level, MemoryInfo
from mmtm.store.pairs import Direction
from mmtm.store.records import Record
from mmtm.text.unit import BY_ALIGNER, BY_MACHINE

MACHINES = (BY_MACHINE, BY_ALIGNER)

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class HarvestReport:
    """How many units a harvest added to a memory, and how many it passed over."""

    added: int
    duplicates: int
    unconfirmed: int  # left out


class Team:
    """`Memory.team`. On PostgreSQL the server decides who may do each of these."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @property
    def user(self) -> str:
        return self._workspace.database.user

    @property
    def choices(self) -> Choices:
        return self._workspace.choices

    def choose(
        self,
        *,
        memory: Memories | None = None,
        filters: Filters | None = None,
        direction: Direction | None = None,
        profile: str | None = None,
    ) -> None:
        """Replaces all the choices made in `mmtm.open`, which takes the same arguments."""
        self._workspace.choose(memory, filters, direction, profile)

    def memories(self) -> list[MemoryInfo]:
        with self._workspace.database.read() as connection:
            return memories.describe(connection)

    def create(
        self, name: str, *, level: Level = "personal", directional: bool = True, private: bool = False
    ) -> None:
        with self._workspace.database.write() as connection:
            memories.create(connection, checked(name), level, directional)
            if private:
                memories.set_private(connection, checked(name), True)

    def change(
        self,
        memory: str,
        *,
        name: str | None = None,
        level: Level | None = None,
        directional: bool | None = None,
        owner: str | None = None,
        writers: Iterable[str] | None = None,
        private: bool | None = None,
    ) -> None:
        """Changes what is given. `writers` are all who may write it besides its owner.

        No engine is sent the units of a `private` memory. Given a virtual group, that sets its members.
        """
        given = {"name": name and checked(name), "level": level, "directional": directional}
        given["owner"] = owner and checked(owner)
        with self._workspace.database.write() as connection:
            values = {k: v for k, v in given.items() if v is not None}
            marked = [] if private is None else memories.set_private(connection, checked(memory), private)
            if values or not marked:
                memories.change(connection, checked(memory), values)
            if writers is not None:
                memories.set_writers(connection, name or memory, _names(writers))
        if private and marked != [checked(memory)]:
            log.warning(
                f"now private: {', '.join(marked)}; a memory that joins {memory} later needs its own mark"
            )

    def remove(self, memory: str) -> None:
        """Removes an empty memory, and the history of what it held."""
        with self._workspace.database.write() as connection:
            memories.remove(connection, checked(memory))

    def groups(self) -> dict[str, tuple[str, ...]]:
        with self._workspace.database.read() as connection:
            return saved.all_groups(connection)

    def set_group(self, name: str, members: Iterable[str]) -> None:
        """A virtual group stands for memories, and for people's personal ones. No members removes it."""
        with self._workspace.database.write() as connection:
            unknown = saved.set_group(connection, checked(name), _names(members))
        if unknown:
            log.warning(f"there is no memory yet for {', '.join(unknown)}")

    def profiles(self) -> dict[str, Choices]:
        with self._workspace.database.read() as connection:
            return {name: choices.decode(data) for name, data in saved.all_profiles(connection).items()}

    def save_profile(self, name: str) -> None:
        """Saves the choices in use."""
        with self._workspace.database.write() as connection:
            memories.resolve(connection, self.choices.memories)
            saved.save_profile(connection, checked(name), choices.encode(self.choices))

    def remove_profile(self, name: str) -> None:
        with self._workspace.database.write() as connection:
            saved.remove_profile(connection, checked(name))

    def harvest(
        self, into: str, filters: Filters | None = None, *, annotate: bool = True, progress: Progress = silent
    ) -> HarvestReport:
        """Copies what people have written or reviewed from the memories in use, else all personal ones."""
        added = duplicates = unconfirmed = 0
        sources = set[int]()
        with self._workspace.database.write(progress) as connection:
            memories.require_writable(connection, [memory_id := memories.find(connection, checked(into))])
            where = self._workspace.where(connection, filters)
            ids = units.ids(connection, *where, units.harvestable(memory_id, not self.choices.memories))
            for batch in batched(ids):
                found = [kept for record in records.load(connection, batch) if (kept := _confirmed(record))]
                new = _copy(connection, found, memory_id)
                sources.update(record.memory_id for record in found)
                added, duplicates = added + new, duplicates + len(found) - new
                unconfirmed += len(batch) - len(found)
                progress("Harvesting", added + duplicates + unconfirmed, len(ids))
            exposed = memories.private_among(connection, sources)
            if exposed and not memories.private_among(connection, [memory_id]):
                log.warning(
                    f"{into} is not private, so an engine may be sent the units that it now has from "
                    f"{', '.join(sorted(exposed))}; mark it private to prevent that"
                )
        if annotate and added:
            annotation.annotate(self._workspace.database, None, progress)
        return HarvestReport(added, duplicates, unconfirmed)

    def backup(self, to: str | PathLike[str]) -> None:
        """Copies everything to a new file, or to an empty database by URL."""
        file = file_of(to)
        if file:
            check_extension(file, "a backup", DATABASE)
        if file is None or file.exists():
            self._copy_into(to)
            return
        draft = file.with_name(
            f"{file.name}.{secrets.token_hex(4)}.part"
        )  # half a copy must not pass for one
        try:
            self._copy_into(draft)
            with faults(file):
                draft.rename(file)
        except MmtmError as error:
            raise MmtmError(str(error).replace(draft.name, file.name)) from error
        finally:
            for each in sqlite.files(draft):
                with suppress(OSError):
                    each.unlink()

    def _copy_into(self, location: str | PathLike[str]) -> None:
        with closing(Database(location)) as target:
            copying.copy(self._workspace.database, target)
            target.merge_log()

    def restore(self, backup: str | PathLike[str]) -> None:
        """Fills this database, which must be empty, from a backup or any other database."""
        if (file := file_of(backup)) and not (file.is_file() and file.stat().st_size):
            raise FileError(Path(backup), "there is no such backup")
        with closing(Database(backup, migrate=False)) as source:  # a backup stays as it was made
            copying.copy(source, self._workspace.database)
        self._workspace.forget()


def _names(names: Iterable[str]) -> list[str]:
    return [checked(name) for name in ([names] if isinstance(names, str) else names)]


def _confirmed(record: Record) -> Record | None:
    """Without the languages that a program made or aligned, if a pair is left."""
    unit = record.unit
    kept = tuple(
        v
        for v in unit.variants
        if v.language == unit.original_language
        or (v.origin == "typed" or (v.origin == "imported" and (v.translator or "").upper() not in MACHINES))
    )
    languages = {variant.language for variant in kept}
    corrections = tuple(each for each in record.corrections if languages.issuperset(each[:2]))
    return replace(record, unit=replace(unit, variants=kept), corrections=corrections) if kept[1:] else None


def _copy(connection: Connection, found: list[Record], memory_id: int) -> int:
    placed = [record.placed([place]).unit for record in found for place in record.repeats]
    ids, added = units.store_batch(connection, memory_id, [record.unit for record in found])
    units.store(connection, memory_id, placed)
    corrected = {i: record.corrections for i, record in zip(ids, found, strict=True) if record.corrections}
    copies = [copy for copy in records.load(connection, corrected) if not copy.corrections]
    records.save(connection, [replace(copy, corrections=corrected[copy.id]) for copy in copies])
    return added
