"""Inserts many rows at once."""

from operator import itemgetter
from typing import Any

from sqlalchemy import JSON, Connection, DateTime, Table, insert

from mmtm.store.deflated import Deflated


def insert_rows(connection: Connection, table: Table, rows: list[dict[str, Any]]) -> None:
    """On SQLite, past SQLAlchemy's handling of each value, which takes longer than the writing."""
    dialect = connection.dialect
    if dialect.name != "sqlite":
        connection.execute(insert(table), rows)
        return
    names = [column.name for column in table.c if column.name in rows[0]]
    for name in names:
        if isinstance(kind := table.c[name].type, JSON | DateTime | Deflated):
            encode = kind.dialect_impl(dialect).bind_processor(dialect)
            for row in rows:
                if encode and row[name] is not None:
                    row[name] = encode(row[name])
    statement = insert(table).compile(dialect=dialect, column_keys=names)
    connection.exec_driver_sql(str(statement), list(map(itemgetter(*names), rows)))
