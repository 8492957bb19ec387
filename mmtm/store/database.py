"""Opens and migrates a database, and runs transactions on it."""

import logging
import re
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from functools import partial
from os import PathLike, fspath
from pathlib import Path
from typing import Any, cast
from weakref import WeakSet

from sqlalchemy import URL, Connection, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from mmtm.errors import DatabaseError, MmtmError
from mmtm.store import memories, postgres, sqlite, tallies, waiting
from mmtm.store.lock_watch import LockWatch
from mmtm.store.pairs import MEMO
from mmtm.store.schema import REVISION, VERSION_TABLE

__all__ = ["Connection", "Database", "file_of", "release_reopened"]

# Older schemas that still serve whoever may not migrate them.
USABLE = ("0001", "0002", "0003", "0004", "0005")

_reopened: WeakSet["Database"] = WeakSet()

log = logging.getLogger("mmtm")


class Database:
    """An open SQLite or PostgreSQL database, at the current schema if it may be migrated."""

    def __init__(self, location: str | PathLike[str], *, migrate: bool = True) -> None:
        self.url = _url(location)
        self.shared = self.url.get_backend_name() == "postgresql"
        # Neither the password nor the query, which may hold one.
        self.name = self.url.set(query={}).render_as_string() if self.shared else str(self.url.database)
        try:
            self._engine = postgres.engine(self.url) if self.shared else sqlite.engine(self.url)
        except ImportError:
            raise MmtmError(f"{self.name}: PostgreSQL needs a driver; install mmtm[postgres]") from None
        except ArgumentError:
            raise MmtmError(f"{self.name}: the database URL has a part that does not belong there") from None
        except OSError as error:
            raise DatabaseError(f"{self.name}: {error.strerror}") from None
        self._held = threading.local()
        self._watch = LockWatch(self._engine, self.name)
        try:
            with self.read() as connection:
                if self.shared:
                    postgres.require_recent(connection, self.name)
                revision, self.user = self._revision(connection), memories.user(connection)
            if revision != REVISION and (revision not in USABLE or (migrate and self._may_migrate())):
                self._migrate(revision)
        except BaseException:
            self.close()
            raise

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process opens it again."""
        return _reopen, (self.url.render_as_string(hide_password=False),)

    def close(self) -> None:
        self._engine.dispose()

    def read(self) -> AbstractContextManager[Connection]:
        if connection := getattr(self._held, "connection", None):
            return self._joined(connection)
        return self.transaction(postgres.READING if self.shared else "BEGIN")

    @contextmanager
    def one_read(self) -> Iterator[None]:
        """Meanwhile this thread's reads share a transaction, which costs more to begin than most of them."""
        outer = getattr(self._held, "connection", None)
        with self.read() as connection:
            self._held.connection, connection.info[MEMO] = connection, {}
            info = connection.info  # a lost connection has none to ask for
            try:
                yield
            finally:
                self._held.connection = outer
                info.pop(MEMO, None)

    @contextmanager
    def _joined(self, connection: Connection) -> Iterator[Connection]:
        with self._reporting():
            yield connection

    @contextmanager
    def write(self, progress: waiting.Progress | None = None) -> Iterator[Connection]:
        """Writers take turns. `progress` hears of a long wait."""
        if self._hindrance():
            self.close()  # a new connection may find that there is room again
            if hindrance := self._hindrance():
                raise DatabaseError(f"{self.name}: {hindrance}")
        try:
            with self.transaction() as connection:
                got_lock = postgres.got_lock if self.shared else sqlite.got_lock
                waiting.until(partial(got_lock, connection), self.name, progress)
                yield connection
        except MmtmError as error:
            if sqlite.out_of_space(_original(error.__cause__)):
                with suppress(MmtmError):  # or what was rolled back would keep the disk full
                    self.merge_log()
            raise

    @contextmanager
    def transaction(self, begin: str | None = None) -> Iterator[Connection]:
        with (
            self._reporting(),
            self._engine.begin() as connection,
            self._watch.over(connection) if self.shared else nullcontext(),
        ):
            if begin:
                connection.exec_driver_sql(begin)
            yield connection
            if not self.shared:
                sqlite.require_steady(connection)

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except (DBAPIError, sqlite3.Error) as error:
            served = self.shared and isinstance(error, DBAPIError)
            cause = postgres.cause(cast(DBAPIError, error)) if served else sqlite.cause(_original(error))
            raise DatabaseError(f"{self.name}: {' '.join(cause.split())}") from error

    def merge_log(self) -> None:
        """Makes a SQLite file whole without its log. Closing does so too, but hides a failure."""
        if not self.shared:
            with self.transaction() as connection:
                sqlite.merge_log(connection)

    def _hindrance(self) -> str:
        if self.shared:
            return ""
        with self.transaction() as connection:
            return sqlite.hindrance(connection)

    def _revision(self, connection: Connection) -> str | None:
        tables = inspect(connection).get_table_names()
        if VERSION_TABLE in tables:
            return connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))  # type: ignore[no-any-return]
        if tables:
            raise MmtmError(f"{self.name}: this database belongs to another program")
        return None

    def _may_migrate(self) -> bool:
        if self.shared:
            with self.transaction() as connection:
                return postgres.may_migrate(connection)
        if self._hindrance():
            return False
        try:
            with self.write() as connection:
                connection.execute(text(f"DELETE FROM {VERSION_TABLE} WHERE 0"))
        except MmtmError as error:
            if not sqlite.read_only(_original(error.__cause__)):
                raise
            return False
        return True

    def _migrate(self, revision: str | None) -> None:
        from alembic import command
        from alembic.config import Config
        from alembic.script import ScriptDirectory

        config = Config()
        config.set_main_option(
            "script_location", str(Path(__file__).parent / "migrations").replace("%", "%%")
        )
        known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
        if revision and revision not in known:
            raise MmtmError(f"{self.name}: made by a newer release of mmtm; upgrade mmtm to open it")
        if not self.shared:
            with self.transaction() as connection:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
        with self.write() as connection:
            if self._revision(connection) == REVISION:  # another process came first
                return
            if self.shared:
                postgres.require_fit(connection, self.name)
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
            if revision and revision < tallies.SINCE:
                tallies.rebuild(connection)
            if self.shared:
                postgres.secure(connection, VERSION_TABLE)
        if revision and not self.shared:
            self._shrink()

    def _shrink(self) -> None:
        """SQLite keeps the room that a migration has freed, unless the file is written anew."""
        try:
            with self.transaction() as connection:
                sqlite.vacuum(connection)
        except DatabaseError as error:
            log.warning(f"{error}; the file is whole, but keeps its size")


def _original(error: BaseException | None) -> BaseException | None:
    return error.orig if isinstance(error, DBAPIError) else error


def _reopen(location: str) -> Database:
    _reopened.add(database := Database(location))
    return database


def release_reopened() -> None:
    """Closes an idle worker's connections. SQLite merges and removes its log only when the last one goes."""
    for database in _reopened:
        database.close()  # it connects again at its next use


def file_of(location: str | PathLike[str]) -> Path | None:
    url = _url(location)
    return Path(url.database or "") if url.get_backend_name() == "sqlite" else None


def _url(location: str | PathLike[str]) -> URL:
    """No message quotes a URL that is malformed, since any part of it may be the password."""
    given = fspath(location)
    if not (re.match(r"\s*postgres(ql)?(\+\w+)?:", given, re.IGNORECASE) or "://" in given):
        return URL.create("sqlite", database=str(Path(given).expanduser().absolute()))
    try:
        url = make_url(re.sub("^postgres:", "postgresql:", given))
    except (ArgumentError, ValueError):
        raise MmtmError("the database URL cannot be read; write it as postgresql://user@host/name") from None
    if url.get_backend_name() not in ("sqlite", "postgresql"):
        raise MmtmError("a database is a SQLite file or a postgresql:// URL")
    if url.get_backend_name() == "postgresql" and given.count("@") > (url.username is not None):
        raise MmtmError("the database URL cannot be read; write an @ in a name or password as %40")
    return url
