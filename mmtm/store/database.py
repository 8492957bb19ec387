"""Opens and migrates a database, and runs transactions on it."""

import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from os import PathLike, fspath
from pathlib import Path
from typing import Any
from weakref import WeakSet

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from mmtm.errors import MmtmError
from mmtm.store import memories, postgres
from mmtm.store.schema import REVISION, VERSION_TABLE

__all__ = ["Connection", "Database", "file_of", "release_reopened"]

WAIT = 300  # seconds to wait for another writer: a large import holds the lock until its file is in
USABLE = ("0001",)  # older schemas that still serve whoever may not migrate them

_reopened: WeakSet["Database"] = WeakSet()


class Database:
    """An open SQLite or PostgreSQL database, at the current schema if it may be migrated."""

    def __init__(self, location: str | PathLike[str], *, migrate: bool = True) -> None:
        self.url = _url(location)
        self.shared = self.url.get_backend_name() == "postgresql"
        # Neither the password nor the query, which may hold one.
        self.name = self.url.set(query={}).render_as_string() if self.shared else str(self.url.database)
        try:
            self._engine = postgres.engine(self.url) if self.shared else _sqlite(self.url)
        except ImportError:
            raise MmtmError(f"{self.name}: PostgreSQL needs a driver; install mmtm[postgres]") from None
        except ArgumentError:
            raise MmtmError(f"{self.name}: the database URL has a part that does not belong there") from None
        except OSError as error:
            raise MmtmError(f"{self.name}: {error.strerror}") from None
        try:
            with self.read() as connection:
                revision, self.user = self._revision(connection), memories.user(connection)
            if revision != REVISION and (revision not in USABLE or (migrate and self._may_migrate())):
                self._migrate(revision)
        except MmtmError:
            self.close()
            raise

    def __reduce__(self) -> tuple[Any, ...]:
        """A worker process opens it again."""
        return _reopen, (self.url.render_as_string(hide_password=False),)

    def close(self) -> None:
        self._engine.dispose()

    def read(self) -> AbstractContextManager[Connection]:
        return self.transaction(postgres.READING if self.shared else "BEGIN")

    def write(self) -> AbstractContextManager[Connection]:
        # Taking the lock at the start lets a writer wait its turn; an upgrade half way would fail.
        return self.transaction(postgres.write_lock(WAIT) if self.shared else "BEGIN IMMEDIATE")

    @contextmanager
    def transaction(self, begin: str | None = None) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                if begin:
                    connection.exec_driver_sql(begin)
                yield connection
        except DBAPIError as error:
            cause = postgres.cause(error) if self.shared else str(error.orig)
            if getattr(error.orig, "sqlite_errorname", "").startswith("SQLITE_IOERR"):
                cause += "; the disk may be full"
            raise MmtmError(f"{self.name}: {' '.join(cause.split())}") from error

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
        try:
            with self.write() as connection:
                connection.execute(text(f"DELETE FROM {VERSION_TABLE} WHERE 0"))
        except MmtmError as error:
            cause = getattr(error.__cause__, "orig", None)
            if not getattr(cause, "sqlite_errorname", "").startswith("SQLITE_READONLY"):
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
            if self.shared:
                postgres.secure(connection, VERSION_TABLE)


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


def _sqlite(url: URL) -> Engine:
    if url.database in (None, "", ":memory:"):
        raise MmtmError("a SQLite database needs a file name")
    Path(str(url.database)).parent.mkdir(parents=True, exist_ok=True)
    engine = create_engine(url, connect_args={"timeout": WAIT})

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _record: Any) -> None:
        connection.isolation_level = None  # the driver's own BEGIN comes too late for reads and for DDL
        connection.execute("PRAGMA foreign_keys=ON")
        connection.execute("PRAGMA cache_size=-65536")
        connection.create_function("unicode_lower", 1, str.lower, deterministic=True)

    return engine
