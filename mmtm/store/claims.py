"""Shares out work among the machines that annotate one database."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from sqlalchemy import select

from mmtm.errors import MmtmError
from mmtm.store import waiting
from mmtm.store.database import Database
from mmtm.store.schema import claims


@contextmanager
def queueing(database: Database) -> Iterator[None]:
    """Queues for the lock beside worker processes, whose notice of a wait arrives only once it is over."""
    done = threading.Event()

    def queue() -> None:
        while not done.wait(waiting.NOTICED):
            with suppress(MmtmError), database.write(give_up_when_done):
                pass

    def give_up_when_done(*_: object) -> None:
        if done.is_set():
            raise MmtmError

    (thread := threading.Thread(target=queue, daemon=True)).start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@contextmanager
def claim(database: Database, task: str, batch: int, wait: bool) -> Iterator[bool]:
    """Whether the batch is this worker's. The row lock ends with its connection, so a dead worker holds none.

    SQLite has no row locks. There, two runs may do a batch twice, to the same result.
    """
    if not database.shared:
        yield True
        return
    from sqlalchemy.dialects.postgresql import insert

    with database.transaction() as connection:
        connection.execute(insert(claims).values(task=task, batch=batch).on_conflict_do_nothing())
    with database.transaction() as connection:
        row = select(claims).filter_by(task=task, batch=batch).with_for_update(skip_locked=not wait)
        yield connection.execute(row).first() is not None
