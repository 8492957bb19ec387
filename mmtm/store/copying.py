"""Copies a whole database into another, of either kind."""

from sqlalchemy import Connection, delete, func, insert, inspect, select, text

from mmtm.errors import MmtmError
from mmtm.store import postgres, tallies
from mmtm.store.database import Database
from mmtm.store.schema import claims, entries, groups, memories, metadata, profiles, variants


def copy(source: Database, target: Database) -> None:
    """All or nothing, as the source stood at one moment. Others may go on working in it."""
    with source.read() as reading, target.write() as writing:
        if any(
            writing.execute(select(held).limit(1)).first() for held in (memories, entries, groups, profiles)
        ):
            raise MmtmError(f"{target.name}: is not empty; name a new database")
        if target.shared and not postgres.administers(writing):
            raise MmtmError(f"{target.name}: only the database's owner may copy into it")
        for table in metadata.sorted_tables:
            if table is claims or table.name == "tallies":  # an older schema has none
                continue
            writing.execute(delete(table))
            # The source may be of an older schema.
            held = {column["name"] for column in inspect(reading).get_columns(table.name)}
            columns = [column for column in table.c if column.name in held]
            for rows in reading.execute(select(*columns).execution_options(yield_per=2000)).partitions():
                writing.execute(insert(table), [row._asdict() for row in rows])
            if target.shared and table.autoincrement_column is not None:
                postgres.continue_ids(writing, table.name, writing.scalar(select(func.max(table.c.id))) or 0)
        _continue_variants(reading, writing)
        tallies.rebuild(writing)


def _continue_variants(reading: Connection, writing: Connection) -> None:
    """Past the deleted ones too, which an index may remember."""
    if postgres.serves(reading):
        last = postgres.last_id(reading, variants.name)
    else:
        last = reading.scalar(text("SELECT seq FROM sqlite_sequence WHERE name = 'variants'")) or 0
    if postgres.serves(writing):
        postgres.continue_ids(writing, variants.name, last)
    else:
        writing.execute(text("DELETE FROM sqlite_sequence WHERE name = 'variants'"))
        writing.execute(text("INSERT INTO sqlite_sequence VALUES ('variants', :last)"), {"last": last})
