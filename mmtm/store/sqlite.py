"""What is SQLite's alone: its connections, its lock, and files that cannot be written."""

import os
import sqlite3
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Self, cast

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import DisconnectionError

from mmtm.errors import DatabaseError, MmtmError
from mmtm.store import waiting
from mmtm.store.caseless import fold

OLDEST = (3, 35)  # the first with RETURNING
BUSY = ("SQLITE_BUSY", "SQLITE_BUSY_RECOVERY")
# Even to read, SQLite makes files beside the database. These say that it could not.
NO_ROOM = ("SQLITE_CANTOPEN", "SQLITE_READONLY", "SQLITE_FULL", "SQLITE_IOERR_SHM")
READ_ONLY = "the file or its folder is read-only; to change it, work on a copy"


class _Cursor(sqlite3.Cursor):
    """Waits for locks in Python. Nothing can interrupt SQLite's own wait."""

    def execute(self, sql: str, parameters: Any = (), /) -> Self:
        cast(_Connection, self.connection).in_turn(partial(super().execute, sql, parameters))
        return self


class _Connection(sqlite3.Connection):
    """A connection whose every statement waits its turn."""

    path: Path
    # Set on one that reads without locks, since it can make no files: why, and the files as it found them.
    hindrance = ""
    found: object = None

    def cursor(self, factory: Any = _Cursor) -> Any:
        return super().cursor(factory)

    def commit(self) -> None:
        self.in_turn(super().commit)

    def in_turn(self, call: Callable[[], object]) -> None:
        waiting.until(partial(_unless_busy, call), str(self.path))

    @property
    def outdated(self) -> bool:
        return bool(self.hindrance) and self.found != _state(self.path)


def _unless_busy(call: Callable[[], object]) -> bool:
    try:
        call()
    except sqlite3.OperationalError as error:
        if _code(error) not in BUSY:
            raise
        return False
    return True


def _code(error: BaseException | None) -> str:
    return getattr(error, "sqlite_errorname", "")


def files(path: Path) -> list[Path]:
    """The database, its write-ahead log, and the log's index."""
    return [Path(os.path.realpath(path) + suffix) for suffix in ("", "-wal", "-shm")]


def _state(path: Path) -> list[tuple[int, int]]:
    found = []
    for file in files(path)[:2]:
        with suppress(FileNotFoundError):
            if (status := file.stat()).st_size:
                found.append((status.st_size, status.st_mtime_ns))
    return found


def _open(path: Path, query: str = "", *pragmas: str) -> _Connection:
    connection = sqlite3.connect(
        f"{path.as_uri().replace('file://', 'file:////', path.drive.startswith(os.sep))}?{query}"
        if query
        else path,
        timeout=0,
        isolation_level=None,  # the driver's own BEGIN comes too late for reads and for DDL
        check_same_thread=False,
        factory=_Connection,
        uri=bool(query),
    )
    connection.path = path
    try:
        for pragma in (*pragmas, "foreign_keys=ON", "cache_size=-65536", "schema_version"):
            connection.cursor().execute(f"PRAGMA {pragma}").fetchall()
    except BaseException:
        connection.close()
        raise
    connection.create_function("fold", 1, fold, deterministic=True)
    return connection


def _connect(path: Path) -> _Connection:
    _, log, index = files(path)
    hindrance = READ_ONLY
    # The log of a read-only file would be made read-only too, and would stay in its owner's way.
    if os.access(path, os.W_OK) or index.exists() or not path.is_file():
        try:
            return _open(path)
        except sqlite3.OperationalError as error:
            if not (_code(error).startswith(NO_ROOM) and path.is_file()):
                raise
            hindrance = cause(error) if os.access(log.parent, os.W_OK) else READ_ONLY
    found = _state(path)
    if len(found) > 1:  # the log holds commits; in exclusive mode its index is kept in memory
        unlocked = "win32-none" if os.name == "nt" else "unix-none"
        connection = _open(path, f"mode=ro&vfs={unlocked}", "locking_mode=EXCLUSIVE")
    else:
        connection = _open(path, "mode=ro&immutable=1")
    connection.hindrance, connection.found = hindrance, found
    return connection


def engine(url: URL) -> Engine:
    if sqlite3.sqlite_version_info < OLDEST:
        raise MmtmError(
            f"this Python has SQLite {sqlite3.sqlite_version}, and mmtm needs {OLDEST[0]}.{OLDEST[1]} "
            "or later; install a newer Python or SQLite"
        )
    if url.database in (None, "", ":memory:"):
        raise MmtmError("a SQLite database needs a file name")
    path = Path(str(url.database)).absolute()
    path.parent.mkdir(parents=True, exist_ok=True)
    if not (path.exists() or os.access(path.parent, os.W_OK)):
        raise MmtmError(f"{path}: there is no such file, and its folder is read-only")
    made = create_engine(url, creator=partial(_connect, path))

    @event.listens_for(made, "checkout")
    def renew(connection: _Connection, *_: object) -> None:
        if connection.outdated:
            raise DisconnectionError

    return made


def _driver(connection: Connection) -> _Connection:
    return cast(_Connection, connection.connection.driver_connection)


def hindrance(connection: Connection) -> str:
    """Why nothing can be written, if that is so."""
    return _driver(connection).hindrance


def require_steady(connection: Connection) -> None:
    """What was read without a lock holds only if nobody wrote meanwhile."""
    if (driver := _driver(connection)).outdated:
        raise DatabaseError(f"{driver.path}: was changed while it was being read; try again")


def got_lock(connection: Connection) -> bool:
    """Taking the lock at the start lets a writer wait its turn; an upgrade half way would fail."""
    return _unless_busy(partial(sqlite3.Cursor(_driver(connection)).execute, "BEGIN IMMEDIATE"))


def merge_log(connection: Connection) -> None:
    """Moves the log's commits into the file and frees its space, unless others are using it."""
    connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").all()


def vacuum(connection: Connection) -> None:
    """Where a quarter of the file or more is unused."""
    free, pages = (connection.exec_driver_sql(f"PRAGMA {n}_count").scalar_one() for n in ("freelist", "page"))
    if 4 * free >= pages:
        merge_log(connection)
        connection.exec_driver_sql("VACUUM")
        merge_log(connection)


def read_only(error: BaseException | None) -> bool:
    return _code(error).startswith("SQLITE_READONLY")


def out_of_space(error: BaseException | None) -> bool:
    return _code(error).startswith(("SQLITE_FULL", "SQLITE_IOERR"))


def cause(error: BaseException | None) -> str:
    if read_only(error):
        return READ_ONLY
    if out_of_space(error):
        full = "the disk is full" if _code(error) == "SQLITE_FULL" else f"{error}; the disk may be full"
        return f"{full}; free some space and try again"
    return str(error)
