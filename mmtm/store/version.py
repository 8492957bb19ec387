"""Which schema a database has. An older one stays as it is for whoever may not migrate it."""

from sqlalchemy import Connection, text

from mmtm.store.schema import VERSION_TABLE


def reached(connection: Connection, revision: str) -> bool:
    """Whether this migration has been applied."""
    return bool(connection.scalar(text(f"SELECT version_num FROM {VERSION_TABLE}")) >= revision)
