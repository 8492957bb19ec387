"""Stores a very large import in parts, so that others find its units early and get their turn to write."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from mmtm.corpus.progress import Progress
from mmtm.errors import FileError, MmtmError
from mmtm.store import changes, memories, units
from mmtm.store.codec import batched
from mmtm.store.database import Database
from mmtm.text.unit import Unit

WHOLE = 100_000  # units; a file of no more is stored whole or not at all
PART = 20_000  # units in each transaction after those

log = logging.getLogger("mmtm")


class Stage(NamedTuple):
    """How far an import has come with a part, and the entry that the part made in the log of writes."""

    added: int = 0
    duplicates: int = 0
    revision: int = 0
    mark: int | None = None


def store_in_parts(
    database: Database, memory: str, found: Iterator[Unit], progress: Progress
) -> tuple[int, int]:
    """Returns how many units were added, and how many were duplicates."""
    done = committing = Stage()
    memory_id = None
    try:
        # A later part is read before the lock is taken, and that is when other writers have their turn.
        for part in chain([islice(found, WHOLE)], batched(found, PART)):
            with database.write(progress) as connection:
                memory_id = memory_id or memories.find_or_create(connection, memory)
                memories.require_writable(connection, [memory_id])
                added, duplicates = units.store(connection, memory_id, part)
                revision = changes.revision(connection)
                mark = changes.mark(connection, revision)
                committing = Stage(done.added + added, done.duplicates + duplicates, revision, mark)
            done = committing
    except BaseException as error:
        if committing != done and _committed(database, committing):
            done = committing
        if done.added or done.duplicates:
            _tell(error, done)
        raise
    return done.added, done.duplicates


def _committed(database: Database, stage: Stage) -> bool:
    """Ctrl-C during a commit is felt only after it."""
    with suppress(MmtmError), database.read() as connection:
        return changes.mark(connection, stage.revision) == stage.mark
    return False


def _tell(error: BaseException, done: Stage) -> None:
    """In the error's own line, where it has one."""
    note = (
        f"the file's first {done.added + done.duplicates:,} units are stored ({done.added:,} of them new), "
        "and importing it again adds only the rest"
    )
    if isinstance(error, FileError):
        error.cause += f"; {note}"
        error.args = error.path, error.cause, error.line
    elif isinstance(error, MmtmError):
        error.args = (f"{error}; {note}",)
    else:
        error.add_note(note)
        log.warning(f"the import was stopped; {note}")
