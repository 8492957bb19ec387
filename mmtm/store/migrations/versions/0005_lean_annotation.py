"""Annotation in a quarter of the room: tokens are deflated, and what follows from them is not stored.

The three tables are made anew, which leaves no dead rows on PostgreSQL. The user's own data is not touched.
"""

import logging

import sqlalchemy as sa
from alembic import op

from mmtm.store.deflated import deflate

revision = "0005"
down_revision = "0004"

KEPT = {
    "alignments": "source_id, target_id, made_by, learned, stale, links, skeleton_hash",
    "noun_phrases": "source_id, target_id, source_start, source_end, source_head, "
    "target_start, target_end, target_head, score, key_hash",
}
NOTICED = 20_000  # analyses; fewer take a second or two


def upgrade() -> None:
    connection = op.get_bind()
    if connection.scalar(sa.text("SELECT count(*) FROM analyses")) > NOTICED:
        logging.getLogger("mmtm").info("making the database smaller; this happens once")
    kept = op.create_table("kept_analyses", *_analyses())
    after = 0
    batch = sa.text("SELECT * FROM analyses WHERE variant_id > :after ORDER BY variant_id LIMIT 5000")
    while rows := connection.execute(batch.columns(noun_phrases=sa.JSON), {"after": after}).all():
        connection.execute(sa.insert(kept), [row._asdict() | {"tokens": deflate(row.tokens)} for row in rows])
        after = rows[-1].variant_id
    for table, columns in KEPT.items():
        op.execute(f"CREATE TABLE kept_{table} AS SELECT {columns} FROM {table}")
    for table in ("noun_phrases", "alignments", "analyses"):
        op.drop_table(table)
    _create()
    for table in ("analyses", *KEPT):
        op.execute(f"INSERT INTO {table} SELECT * FROM kept_{table}")
        op.drop_table(f"kept_{table}")
    op.create_index(op.f("ix_alignments_target_id"), "alignments", ["target_id"])
    op.create_index(op.f("ix_noun_phrases_key_hash"), "noun_phrases", ["key_hash"])


def _required(kind: type[sa.types.TypeEngine], *names: str) -> list[sa.Column]:  # type: ignore[type-arg]
    return [sa.Column(name, kind, nullable=False) for name in names]


def _analyses() -> list[sa.Column]:  # type: ignore[type-arg]
    return [
        *_required(sa.Integer, "variant_id"),
        *_required(sa.Text, "made_by"),
        *_required(sa.LargeBinary, "tokens"),
        sa.Column("noun_phrases", sa.JSON(none_as_null=True)),
    ]


def _child(table: str, parents: dict[str, str]) -> sa.ForeignKeyConstraint:
    name = op.f("_".join(["fk", table, *parents]))
    return sa.ForeignKeyConstraint(list(parents), list(parents.values()), name=name, ondelete="CASCADE")


def _create() -> None:
    op.create_table(
        "analyses",
        *_analyses(),
        _child("analyses", {"variant_id": "variants.id"}),
        sa.PrimaryKeyConstraint("variant_id", name=op.f("pk_analyses")),
    )
    op.create_table(
        "alignments",
        *_required(sa.Integer, "source_id", "target_id"),
        *_required(sa.Text, "made_by"),
        *_required(sa.Boolean, "learned", "stale"),
        *_required(sa.LargeBinary, "links"),
        *_required(sa.BigInteger, "skeleton_hash"),
        _child("alignments", {"source_id": "analyses.variant_id"}),
        _child("alignments", {"target_id": "analyses.variant_id"}),
        sa.PrimaryKeyConstraint("source_id", "target_id", name=op.f("pk_alignments")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "noun_phrases",
        *_required(sa.Integer, "source_id", "target_id", "source_start", "source_end", "source_head"),
        *(sa.Column(name, sa.Integer) for name in ("target_start", "target_end", "target_head")),
        *_required(sa.Float, "score"),
        *_required(sa.BigInteger, "key_hash"),
        _child("noun_phrases", {"source_id": "alignments.source_id", "target_id": "alignments.target_id"}),
        sa.PrimaryKeyConstraint("source_id", "target_id", "source_start", name=op.f("pk_noun_phrases")),
        sqlite_with_rowid=False,
    )
