"""The grammar of each side of a lexicon entry. Columns that may be null are added without touching a row."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    for name in ("source_grammar", "target_grammar"):
        op.add_column("entries", sa.Column(name, sa.Text(), nullable=True))
