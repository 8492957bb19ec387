"""Stored TELA layers."""

from collections.abc import Collection, Iterable

from sqlalchemy import Connection, bindparam, delete, exists, or_, select

from mmtm.analysis.tela import Tela
from mmtm.store import memories, tallies
from mmtm.store.bulk import insert_rows
from mmtm.store.codec import batched, decode_tela, encode_tokens, text_hash
from mmtm.store.pairs import Scope, selection, source, target
from mmtm.store.schema import analyses, units, variants
from mmtm.store.version import reached

_LAYERS = select(variants.c.id, variants.c.text, analyses.c.tokens, analyses.c.noun_phrases).join(analyses)
_BY_ID = _LAYERS.where(variants.c.id.in_(bindparam("ids")))
_BY_TEXT = _LAYERS.where(
    variants.c.text_hash == bindparam("hash"),
    variants.c.text == bindparam("text"),
    variants.c.language == bindparam("language"),
).limit(1)


def storable(connection: Connection) -> bool:
    """An older schema lays annotation out otherwise. It is read, but new units wait for the migration."""
    return reached(connection, "0005")


def pending(connection: Connection, language: str, made_by: str, among: Collection[int] = ()) -> list[int]:
    """The variants that have no layers, or those of another analyser, where the user may write."""
    query = (
        select(variants.c.id)
        .outerjoin(analyses)
        .where(
            variants.c.language == language, or_(analyses.c.made_by.is_(None), analyses.c.made_by != made_by)
        )
        .order_by(variants.c.id)
    )
    if not memories.administers(connection):
        query = query.join(units).where(units.c.memory_id.in_(memories.writable(connection)))
    return list(connection.scalars(query.where(variants.c.id.in_(among)) if among else query))


def any_lacking(connection: Connection, scope: Scope) -> bool:
    lacking = (~exists().where(analyses.c.variant_id == side.c.id) for side in (source, target))
    query = selection(connection, scope, units.c.id).where(or_(*lacking), *tallies.standing(connection))
    return connection.scalar(query.limit(1)) is not None


def texts(connection: Connection, variant_ids: Collection[int]) -> dict[int, str]:
    query = select(variants.c.id, variants.c.text).where(variants.c.id.in_(variant_ids))
    return {row.id: row.text for row in connection.execute(query)}


def save(connection: Connection, made_by: str, telas: dict[int, Tela]) -> None:
    """Replaces variants' layers, and so drops their alignments. Passes over any that changed meanwhile."""
    current = texts(connection, telas.keys())
    rows = [
        {
            "variant_id": key,
            "made_by": made_by,
            "tokens": encode_tokens(tela),
            "noun_phrases": tela.noun_phrases,
        }
        for key, tela in telas.items()
        if current.get(key) == tela.text
    ]
    if rows:
        connection.execute(
            delete(analyses).where(analyses.c.variant_id.in_([row["variant_id"] for row in rows]))
        )
        insert_rows(connection, analyses, rows)
        tallies.recount_variants(connection, telas.keys())


def load(connection: Connection, variant_ids: Iterable[int]) -> dict[int, Tela]:
    rows = (row for batch in batched(variant_ids) for row in connection.execute(_BY_ID, {"ids": batch}))
    return {row[0]: decode_tela(*row[1:]) for row in rows}


def of_text(connection: Connection, text: str, language: str) -> Tela | None:
    row = connection.execute(_BY_TEXT, {"hash": text_hash(text), "text": text, "language": language}).first()
    return decode_tela(*row[1:]) if row else None
