"""What is PostgreSQL's alone: its connections, its locks, and the policies that say who writes what."""

import logging
from collections.abc import Iterator

from sqlalchemy import URL, Connection, Engine, Integer, column, create_engine, table, text
from sqlalchemy.exc import DBAPIError, OperationalError

from mmtm.errors import MmtmError
from mmtm.store.waiting import WAIT

WRITERS_LOCK = 0x6D6D746D  # "mmtm"
DISK_FULL = "53100"
OLDEST = 12  # older servers have long been without support

# A peer that vanishes without a word is noticed in about half a minute, and not in two hours.
CLIENT_OPTIONS = {
    "connect_timeout": "10",
    "keepalives_idle": "15",
    "keepalives_interval": "5",
    "keepalives_count": "3",
    "tcp_user_timeout": "30000",
    "client_encoding": "utf8",
}
SERVER_OPTIONS = "-c tcp_keepalives_idle=15 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=3 -c jit=off"

READING = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"

# When a bulk write fails, the driver logs a line of its own before the error that we report.
logging.getLogger("psycopg").addHandler(logging.NullHandler())

writable = table("writable_memories", column("id", Integer))


def serves(connection: Connection) -> bool:
    return connection.dialect.name == "postgresql"


def engine(url: URL) -> Engine:
    options = CLIENT_OPTIONS | {"options": SERVER_OPTIONS}
    unset = {name: value for name, value in options.items() if name not in url.query}
    return create_engine(
        url.set(drivername="postgresql+psycopg"),
        # Whatever the server's default: a writer must see what was committed while it waited for its turn.
        isolation_level="READ COMMITTED",
        pool_pre_ping=True,
        connect_args=unset,
    )


def require_recent(connection: Connection, name: str) -> None:
    if (version := connection.dialect.server_version_info) and version < (OLDEST,):
        found = ".".join(map(str, version))
        raise MmtmError(f"{name}: the server runs PostgreSQL {found}, and mmtm needs {OLDEST} or later")


def role(connection: Connection) -> str:
    if "role" not in connection.info:
        connection.info["role"] = connection.scalar(text("SELECT current_user"))
    return str(connection.info["role"])


def administers(connection: Connection) -> bool:
    return not connection.scalar(text("SELECT row_security_active('units')"))


def reserves(connection: Connection, name: str) -> bool:
    query = text("SELECT 1 FROM pg_roles WHERE rolcanlogin AND rolname = :name AND rolname <> current_user")
    return bool(connection.scalar(query, {"name": name})) and not administers(connection)


def got_lock(connection: Connection) -> bool:
    """Writers take turns, so revisions commit in their order and a reader of the log misses none."""
    query = f"SELECT pg_try_advisory_xact_lock({WRITERS_LOCK}), set_config('lock_timeout', '{WAIT}s', true)"
    return bool(connection.scalar(text(query)))


def continue_ids(connection: Connection, name: str, highest: int) -> None:
    """After rows came with ids of their own."""
    query = text("SELECT setval(pg_get_serial_sequence(:name, 'id'), :next, false)")
    connection.execute(query, {"name": name, "next": highest + 1})


def last_id(connection: Connection, name: str) -> int:
    return int(connection.scalar(text(f"SELECT last_value FROM {name}_id_seq")))


def cause(error: DBAPIError) -> str:
    said = getattr(getattr(error.orig, "diag", None), "message_primary", None) or str(error.orig)
    if error.connection_invalidated:
        return f"the connection to the server was lost; try again once it is back ({said})"
    if isinstance(error, OperationalError) and not getattr(error.orig, "sqlstate", None):
        return f"no connection to the server ({said.splitlines()[0].removeprefix('connection failed: ')})"
    if getattr(error.orig, "sqlstate", None) == DISK_FULL:
        return f"the server's disk is full; try again once space has been freed ({said})"
    return said


def _owns(connection: Connection) -> bool:
    query = text("SELECT pg_has_role(datdba, 'USAGE') FROM pg_database WHERE datname = current_database()")
    return bool(connection.scalar(query))


def may_migrate(connection: Connection) -> bool:
    return _owns(connection) and connection.scalar(text("SHOW transaction_read_only")) == "off"


def require_fit(connection: Connection, name: str) -> None:
    """Before a migration."""
    if (encoding := connection.scalar(text("SHOW server_encoding"))) != "UTF8":
        raise MmtmError(f"{name}: the database's encoding is {encoding}; create it with UTF8")
    if not _owns(connection):
        raise MmtmError(f"{name}: the database's owner must open it first, with this release of mmtm")


def _in_memory(name: str) -> str:
    return f"{name}.memory_id IN (SELECT id FROM writable_memories)"


def _in_unit(name: str) -> str:
    return f"EXISTS (SELECT FROM units u WHERE u.id = {name}.unit_id AND {_in_memory('u')})"


def _in_variant(reference: str) -> str:
    return f"EXISTS (SELECT FROM variants v WHERE v.id = {reference} AND {_in_unit('v')})"


def _signed(name: str) -> str:
    """Only under a name from `memories.own_name`. The plain names, which everyone reads, are the owner's."""
    return f"substring({name} FROM '@(.*)') = current_user"


_OWN = "owner = current_user"
# A role's name is kept for its personal memory.
_FREE_NAME = "(name = current_user OR name NOT IN (SELECT rolname FROM pg_roles WHERE rolcanlogin))"
_WRITES_ANY = "EXISTS (SELECT FROM writable_memories)"
_ALL = "INSERT, UPDATE, DELETE"

# For each table: what may be done besides reading, and to which rows. No policy binds the tables' owner.
RULES = {
    "memories": (_ALL, f"{_OWN} AND {_FREE_NAME}"),
    "groups": (_ALL, f"{_OWN} AND {_FREE_NAME}"),
    "profiles": (_ALL, _OWN),
    "entries": (_ALL, _OWN),
    "writers": (_ALL, f"memory_id IN (SELECT id FROM memories WHERE {_OWN})"),
    "units": (_ALL, _in_memory("units")),
    "language_pairs": (_ALL, _in_memory("language_pairs")),
    "tallies": ("INSERT, DELETE", _in_memory("tallies")),
    "history": ("INSERT, UPDATE (stands)", f"author = current_user AND {_in_memory('history')}"),
    "variants": (_ALL, _in_unit("variants")),
    "repeats": (_ALL, _in_unit("repeats")),
    "corrections": (_ALL, _in_variant("corrections.source_id")),
    # Suggestions are built from these, so they are guarded like the texts.
    "analyses": (_ALL, _in_variant("analyses.variant_id")),
    "alignments": ("INSERT, UPDATE (stale), DELETE", _in_variant("alignments.source_id")),
    "noun_phrases": (_ALL, _in_variant("noun_phrases.source_id")),
    "models": (_ALL, f"{_signed('target')} AND {_WRITES_ANY}"),
    "settings": (_ALL, _signed("name")),
    "changes": ("INSERT", "true"),
    "claims": ("INSERT, UPDATE", "true"),
}


def _statements(version_table: str) -> Iterator[str]:
    yield f"""CREATE OR REPLACE VIEW writable_memories AS SELECT id FROM memories m
        WHERE {_OWN} OR NOT row_security_active('units'::regclass) OR level <> 'personal' AND EXISTS (
            SELECT FROM writers w JOIN pg_roles r ON r.rolname = w.name
            WHERE w.memory_id = m.id AND pg_has_role(r.oid, 'USAGE'))"""
    yield f"GRANT SELECT ON writable_memories, {version_table} TO PUBLIC"
    sequences = "memories_id_seq, variants_id_seq, entries_id_seq, history_id_seq"
    yield f"GRANT USAGE, SELECT ON SEQUENCE {sequences} TO PUBLIC"
    yield "ALTER TABLE entries ALTER owner SET DEFAULT current_user"
    yield "REVOKE UPDATE (learned) ON alignments FROM PUBLIC"  # up to schema 0002, any writer set it
    policies = [("alignments", "marks", f"FOR UPDATE USING ({_WRITES_ANY})")]  # a new term sets `stale`
    policies.append(("tallies", "stands", f"AS RESTRICTIVE FOR INSERT WITH CHECK ({_in_unit('tallies')})"))
    for name, (rights, rows) in RULES.items():
        yield f"GRANT SELECT, {rights} ON {name} TO PUBLIC"
        yield f"ALTER TABLE {name} ENABLE ROW LEVEL SECURITY"
        policies += [(name, "reads", "FOR SELECT USING (true)"), (name, "writes", f"USING ({rows})")]
    for name, policy, rule in policies:
        yield f"DROP POLICY IF EXISTS {policy} ON {name}"
        yield f"CREATE POLICY {policy} ON {name} {rule}"


def secure(connection: Connection, version_table: str) -> None:
    """Runs after every migration. PUBLIC is every role that the server lets into this database."""
    connection.exec_driver_sql(";\n".join(_statements(version_table)))
