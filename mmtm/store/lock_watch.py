"""Says when PostgreSQL keeps a statement waiting for a lock on a row or a table."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from sqlalchemy import Connection, Engine, text
from sqlalchemy.exc import SQLAlchemyError

from mmtm.store import waiting

HOLDERS = text("SELECT DISTINCT usename FROM pg_stat_activity WHERE pid = ANY(pg_blocking_pids(:pid))")

log = logging.getLogger("mmtm")


class LockWatch:
    """A blocked statement cannot speak, so a thread asks the server about transactions that last."""

    def __init__(self, engine: Engine, name: str) -> None:
        self._engine, self._name = engine, name
        self._started: dict[int, float] = {}  # by the server's process id
        self._watching = False
        self._lock = threading.Lock()

    @contextmanager
    def over(self, connection: Connection) -> Iterator[None]:
        driver: Any = connection.connection.driver_connection
        with self._lock:
            self._started[pid := driver.info.backend_pid] = time.monotonic()
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._watch, daemon=True).start()
        try:
            yield
        finally:
            with self._lock:
                self._started.pop(pid, None)

    def _watch(self) -> None:
        said: set[str] = set()
        while self._watching_on():
            time.sleep(waiting.NOTICED)
            with self._lock:
                old = [pid for pid, at in self._started.items() if time.monotonic() - at > waiting.NOTICED]
            holders = {name for pid in old for name in self._holders(pid)}
            for name in sorted(holders - said):
                log.warning(f"{self._name}: waiting for a lock that {name} holds")
            said = holders

    def _watching_on(self) -> bool:
        with self._lock:
            self._watching = bool(self._started)
            return self._watching

    def _holders(self, pid: int) -> list[str]:
        with suppress(SQLAlchemyError), self._engine.connect() as connection:
            return [name or "the server" for name in connection.scalars(HOLDERS, {"pid": pid})]
        return []  # the watched transaction reports a lost server itself
