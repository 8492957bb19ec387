"""On PostgreSQL, names of any length. The row policies are renewed too, as after every migration.

A row of a B-tree holds about 2,700 bytes, so keys with a name in them are kept unique by hash indexes.
"""

from alembic import op

revision = "0003"
down_revision = "0002"

KEYS = {
    "memories": ("uq_memories_name", "name"),
    "groups": ("pk_groups", "name"),
    "profiles": ("pk_profiles", "(ARRAY[owner, name])"),
    "writers": ("pk_writers", "(ARRAY[memory_id::text, name])"),
    "repeats": ("pk_repeats", "(ARRAY[unit_id::text, document])"),
}


def upgrade() -> None:
    if op.get_bind().dialect.name != "postgresql":
        return
    for table, (name, key) in KEYS.items():
        op.execute(f"ALTER TABLE {table} DROP CONSTRAINT {name}")
        op.execute(f"ALTER TABLE {table} ADD CONSTRAINT {name} EXCLUDE USING hash ({key} WITH =)")
        op.execute(f"ALTER TABLE {table} REPLICA IDENTITY FULL")  # replication went by the primary key
    op.create_index("ix_repeats_unit_id", "repeats", ["unit_id"])
