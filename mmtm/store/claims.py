"""Shares out work among the machines that annotate one database."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import select

from mmtm.store.database import Database
from mmtm.store.schema import claims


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
