"""Waits for a lock in short steps, so that the wait can be announced and interrupted."""

import logging
import time
from collections.abc import Callable

from mmtm.errors import DatabaseError

Progress = Callable[[str, int, int], None]

WAIT = 300  # seconds to wait for another writer: a bulk change holds the lock until it is done
NOTICED = 1.0  # seconds after which a wait is announced
STEP = 0.02

log = logging.getLogger("mmtm")


def until(got_lock: Callable[[], bool], name: str, progress: Progress | None = None) -> None:
    """`progress` may end the wait by raising, as a dialog's does once it is cancelled."""
    start, said = time.monotonic(), False
    while not got_lock():
        waited = time.monotonic() - start
        if waited > WAIT:
            raise DatabaseError(
                f"{name}: another writer has kept it locked for {WAIT} seconds; try again later"
            )
        if waited > NOTICED:
            if not said:
                log.warning(f"{name}: waiting for another writer to finish")
            said = True
            if progress:
                progress("Waiting for another writer", 0, 0)
        time.sleep(STEP)
