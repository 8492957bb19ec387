"""Opens and migrates a database, and runs transactions on it."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, inspect, make_url, text
from sqlalchemy.exc import ArgumentError, DBAPIError

from mmtm.errors import MmtmError
from mmtm.store.schema import REVISION, VERSION_TABLE

__all__ = ["Connection", "Database"]

WAIT = 300  # seconds to wait for another writer: a large import holds the lock until its file is in


class Database:
    def __init__(self, location: str | PathLike[str]) -> None:
        self.url = _url(location)
        sqlite = self.url.get_backend_name() == "sqlite"
        self.name = str(self.url.database) if sqlite else self.url.set(query={}).render_as_string()
        try:
            self._engine = _sqlite(self.url) if sqlite else create_engine(self.url, pool_pre_ping=True)
        except (ArgumentError, ImportError) as error:
            raise MmtmError(f"{self.name}: no driver for this database ({error})") from None
        except OSError as error:
            raise MmtmError(f"{self.name}: {error.strerror}") from None
        try:
            with self.read() as connection:
                revision = self._revision(connection)
            if revision != REVISION:
                self._migrate(revision)
        except MmtmError:
            self.close()
            raise

    def close(self) -> None:
        self._engine.dispose()

    def read(self) -> AbstractContextManager[Connection]:
        return self._transaction("BEGIN")

    def write(self) -> AbstractContextManager[Connection]:
        # Taking the lock at the start lets a writer wait its turn; an upgrade half way would fail.
        return self._transaction("BEGIN IMMEDIATE")

    @contextmanager
    def _transaction(self, begin: str | None) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                if begin and connection.dialect.name == "sqlite":
                    connection.exec_driver_sql(begin)
                yield connection
        except DBAPIError as error:
            raise MmtmError(f"{self.name}: {' '.join(str(error.orig).split())}") from error

    def _revision(self, connection: Connection) -> str | None:
        tables = inspect(connection).get_table_names()
        if VERSION_TABLE in tables:
            return connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}"))  # type: ignore[no-any-return]
        if tables:
            raise MmtmError(f"{self.name}: this database belongs to another program")
        return None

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
        if self._engine.dialect.name == "sqlite":
            with self._transaction(None) as connection:
                connection.exec_driver_sql("PRAGMA journal_mode=WAL")
        with self.write() as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")


def _url(location: str | PathLike[str]) -> URL:
    if isinstance(location, str) and "://" in location:
        try:
            return make_url(location)
        except (ArgumentError, ValueError):
            raise MmtmError("the database URL cannot be read; write it as dialect://user@host/name") from None
    return URL.create("sqlite", database=str(Path(location).expanduser().absolute()))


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
