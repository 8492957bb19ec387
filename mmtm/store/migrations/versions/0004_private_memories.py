"""The mark of a memory whose units no engine is sent. A column that may be null touches no row."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("memories", sa.Column("private", sa.Boolean(), nullable=True))
