"""The tables. A change here needs a migration in migrations/versions; a test holds the two together."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Float,
    ForeignKey,
    ForeignKeyConstraint,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

from mmtm.store.deflated import Deflated

REVISION = "0006"
VERSION_TABLE = "mmtm_version"

metadata = MetaData(
    naming_convention={
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_N_name)s",
        "pk": "pk_%(table_name)s",
    }
)


def _child(name: str, parent: str, **options: Any) -> Column[int]:
    return Column(name, Integer, ForeignKey(f"{parent}.id", ondelete="CASCADE"), nullable=False, **options)


def _required(name: str, kind: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=False, **options)


def _json(name: str) -> Column[Any]:
    return Column(name, JSON(none_as_null=True))


# The user's data. On PostgreSQL, keys that hold a name are hash constraints; migration 0003 says why.

memories = Table(
    "memories",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("name", Text, unique=True),
    _required("level", Text),
    _required("owner", Text),
    _required("directional", Boolean),
    Column("private", Boolean),  # no engine is sent its units
)

# Who may write a group or reference memory, besides its manager.
writers = Table(
    "writers",
    metadata,
    _child("memory_id", "memories", primary_key=True),
    Column("name", Text, primary_key=True),
)

# A virtual group stands for memories, and for people's personal ones.
groups = Table(
    "groups", metadata, Column("name", Text, primary_key=True), _required("owner", Text), _json("members")
)

profiles = Table(
    "profiles",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("name", Text, primary_key=True),
    _json("choices"),
)

units = Table(
    "units",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    _child("memory_id", "memories", index=True),
    _required("fingerprint", LargeBinary, index=True),  # of what duplicates must share
    Column("tags_hash", BigInteger),  # of where its inline tags stand; null if it has none
    Column("original_language", Text),
    Column("document", Text),
    Column("position", Integer),
    Column("domain", Text),
    Column("document_type", Text),
    Column("client", Text),
    Column("year", Integer),
    _json("attributes"),
)

variants = Table(
    "variants",
    metadata,
    Column("id", Integer, primary_key=True),
    _child("unit_id", "units"),
    _required("language", Text),
    _required("text", Text),
    _required("text_hash", BigInteger, index=True),
    _json("tags"),
    Column("translator", Text),
    Column("created", DateTime),
    Column("changed", DateTime),
    _required("origin", Text),
    _json("attributes"),
    UniqueConstraint("unit_id", "language"),
    sqlite_autoincrement=True,
)

# The further documents in which a unit was met again as a duplicate.
repeats = Table(
    "repeats",
    metadata,
    _child("unit_id", "units", primary_key=True),
    Column("document", Text, primary_key=True),
    Column("position", Integer),
)

history = Table(
    "history",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("step", Integer, index=True),  # shared by the units of one change, which are undone together
    _required("unit_id", Integer, index=True),
    _child("memory_id", "memories"),
    _required("action", Text),
    _required("author", Text),
    _required("time", DateTime),
    _required("stands", Boolean),  # whether it is still there to be undone
    _json("before"),
)

entries = Table(
    "entries",
    metadata,
    Column("id", Integer, primary_key=True),
    _required("source_language", Text),
    _required("target_language", Text),
    _required("source", Text),
    _required("target", Text),
    _required("pos", Text),
    _required("domain", Text),
    _required("note", Text),
    _required("status", Text),
    Column("owner", Text),  # a server fills this in
    Column("source_grammar", Text),  # in JSON: gender, forms and governed case; null where there is none
    Column("target_grammar", Text),
    sqlite_autoincrement=True,
)

# A person's word on a noun phrase. Spans are in characters, so they outlive any one analyser's tokens.
corrections = Table(
    "corrections",
    metadata,
    _child("source_id", "variants", primary_key=True),
    _child("target_id", "variants", primary_key=True, index=True),
    Column("source_start", Integer, primary_key=True),
    _required("source_end", Integer),
    Column("target_start", Integer),  # null: the phrase has no counterpart
    Column("target_end", Integer),
)

settings = Table("settings", metadata, Column("name", Text, primary_key=True), _json("value"))

# Derived data: all of it can be rebuilt.

language_pairs = Table(
    "language_pairs",
    metadata,
    _child("memory_id", "memories", primary_key=True),
    Column("source", Text, primary_key=True),
    Column("target", Text, primary_key=True),
)

# Units that no filter or statistic tells apart, a block of ids at a time. See tallies.py.
tallies = Table(
    "tallies",
    metadata,
    Column("unit_id", Integer, primary_key=True, autoincrement=False),  # the first, which stands for them all
    _child("memory_id", "memories"),
    _required("kind", LargeBinary),  # a digest of what they share
    _required("units", Integer),
    _required("members", LargeBinary),
    _json("ranks"),  # for each of their documents, where they begin and end in it
)

analyses = Table(
    "analyses",
    metadata,
    _child("variant_id", "variants", primary_key=True),
    _required("made_by", Text),
    _required("tokens", Deflated),
    _json("noun_phrases"),
)

alignments = Table(
    "alignments",
    metadata,
    # An alignment counts tokens, so it goes when either analysis does.
    Column("source_id", Integer, ForeignKey("analyses.variant_id", ondelete="CASCADE"), primary_key=True),
    Column(
        "target_id",
        Integer,
        ForeignKey("analyses.variant_id", ondelete="CASCADE"),
        primary_key=True,
        index=True,
    ),
    _required("made_by", Text),
    _required("learned", Boolean),  # whether the pair was among those that trained the word model
    _required("stale", Boolean),
    _required("links", LargeBinary),
    _required("skeleton_hash", BigInteger),
    sqlite_with_rowid=False,
)

noun_phrases = Table(
    "noun_phrases",
    metadata,
    Column("source_id", Integer, primary_key=True),
    Column("target_id", Integer, primary_key=True),
    Column("source_start", Integer, primary_key=True),
    _required("source_end", Integer),
    _required("source_head", Integer),
    Column("target_start", Integer),
    Column("target_end", Integer),
    Column("target_head", Integer),
    _required("score", Float),
    _required("key_hash", BigInteger, index=True),
    ForeignKeyConstraint(
        ["source_id", "target_id"], ["alignments.source_id", "alignments.target_id"], ondelete="CASCADE"
    ),
    sqlite_with_rowid=False,
)

models = Table(
    "models",
    metadata,
    Column("source", Text, primary_key=True),
    Column("target", Text, primary_key=True),
    _required("made_by", Text),
    _required("fingerprint", Text),  # of the pairs that trained it
    _required("last_variant", Integer),  # the newest variant among them
    _required("data", LargeBinary),
)

# Rows that `annotate` locks while it works on a batch. They hold nothing.
claims = Table(
    "claims",
    metadata,
    Column("task", Text, primary_key=True),
    Column("batch", Integer, primary_key=True, autoincrement=False),
)

# What each write touched, so that every process can bring what it holds in memory up to date.
changes = Table(
    "changes",
    metadata,
    Column("revision", Integer, primary_key=True, autoincrement=False),
    _required("kind", Text),
    Column("unit_id", Integer, index=True),
    Column("mark", BigInteger),  # random: it tells this history from that of a copy or a restored backup
)
