"""Stored word links, noun phrase pairs and skeletons, and people's corrections to them."""

import zlib
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import cache, lru_cache
from sys import intern
from typing import Any, NamedTuple

from sqlalchemy import (
    ColumnElement,
    Connection,
    Table,
    and_,
    bindparam,
    delete,
    exists,
    func,
    insert,
    select,
    true,
    update,
)

from mmtm.alignment.noun_phrases.skeleton import Alignment, PhrasePair, Slot, alignment_of
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.store import borrowed, memories, tallies
from mmtm.store.bulk import insert_rows
from mmtm.store.codec import batched, decode_links, encode_links, text_hash
from mmtm.store.pairs import Key, Query, Reach, Scope, among, selection, source, target
from mmtm.store.schema import alignments, analyses, corrections, noun_phrases, units
from mmtm.text.segment import Span

_left, _right = analyses.alias(), analyses.alias()


class Correction(NamedTuple):
    """A person's word on which target phrase, if any, translates a source phrase."""

    source: Span  # characters
    target: Span | None


class State(NamedTuple):
    """How far the annotation of a stored pair has come."""

    key: Key
    made_by: str | None  # None: not aligned
    stale: bool
    analysed: bool
    writable: bool


class Linked(NamedTuple):
    """An aligned pair as it is stored, for those who read a whole memory and cannot afford to decode it."""

    key: Key
    stamp: int  # it changes when the pair is analysed or linked otherwise
    links: bytes
    unit_id: int
    source_tokens: str
    target_tokens: str
    skeleton: int  # the hash of its source's; 0 for a pair that borrows its links


def _of_pair(table: Table) -> ColumnElement[bool]:
    return and_(table.c.source_id == source.c.id, table.c.target_id == target.c.id)


def _keyed(table: Table) -> ColumnElement[bool]:
    return and_(table.c.source_id == bindparam("source"), table.c.target_id == bindparam("target"))


def states(connection: Connection, scope: Scope) -> list[State]:
    left, right = (exists().where(analyses.c.variant_id == side.c.id) for side in (source, target))
    own = units.c.memory_id.in_(memories.writable(connection))
    columns = (source.c.id, target.c.id, alignments.c.made_by, alignments.c.stale, left & right, own)
    query = selection(connection, scope, *columns).outerjoin(alignments, _of_pair(alignments))
    rows = connection.execute(query.order_by(source.c.id, target.c.id))
    return [State(Key(s, t), made and intern(made), *map(bool, flags)) for s, t, made, *flags in rows]


def pending(connection: Connection, keys: Collection[Key], made_by: str) -> list[Key]:
    done = {
        key for key, row in _rows(connection, alignments, keys) if row.made_by == made_by and not row.stale
    }
    return [key for key in keys if key not in done]


def unlearned(connection: Connection, scope: Scope, unit_ids: Collection[int] | None = None) -> list[Key]:
    query = selection(connection, scope, source.c.id, target.c.id).join(alignments, _of_pair(alignments))
    if unit_ids is None:  # most are learned, and one pass over this table is quicker than the join
        fresh = select(alignments.c.source_id).where(~alignments.c.learned)
        query = query.where(source.c.id.in_(fresh))
    queries = (query.where(~alignments.c.learned, where) for where in among(unit_ids))
    return sorted(Key(*row) for each in queries for row in connection.execute(each))


def save(connection: Connection, made_by: str, found: dict[Key, Alignment], learned: Collection[Key]) -> None:
    """Passes over pairs that were deleted or changed while they were being aligned."""
    ids = [variant_id for key in found for variant_id in key]
    present = set(connection.scalars(select(analyses.c.variant_id).where(analyses.c.variant_id.in_(ids))))
    found = {key: alignment for key, alignment in found.items() if present.issuperset(key)}
    if not found:
        return
    connection.execute(delete(alignments).where(_keyed(alignments)), [key._asdict() for key in found])
    rows = [
        {
            "source_id": key.source,
            "target_id": key.target,
            "made_by": made_by,
            "learned": key in learned,
            "stale": False,
            "links": encode_links(alignment.links),
            "skeleton_hash": text_hash(alignment.source_skeleton),
        }
        for key, alignment in found.items()
    ]
    insert_rows(connection, alignments, rows)
    tallies.recount_variants(connection, [key.target for key in found])
    if slots := [_slot_row(key, slot) for key, alignment in found.items() for slot in alignment.slots]:
        insert_rows(connection, noun_phrases, slots)


def _slot_row(key: Key, slot: Slot) -> dict[str, Any]:
    spans = (*slot.source, *(slot.target or (None, None, None)))
    values = (*key, *spans, slot.score, text_hash(slot.key))
    return dict(zip(noun_phrases.c.keys(), values, strict=True))


@cache
def _by_source(table: Table) -> Query:
    return select(table).where(table.c.source_id.in_(bindparam("ids"))).order_by(*table.primary_key)


def _rows(connection: Connection, table: Table, keys: Collection[Key]) -> Iterator[tuple[Key, Any]]:
    for batch in batched(keys):
        wanted = set(batch)
        for row in connection.execute(_by_source(table), {"ids": [key.source for key in batch]}):
            if (key := Key(*row[:2])) in wanted:
                yield key, row


def load(connection: Connection, keys: Collection[Key], telas: Mapping[int, Tela]) -> dict[Key, Alignment]:
    """`telas` are the stored layers of the pairs' variants."""
    pairs = defaultdict(list)
    for key, row in _rows(connection, noun_phrases, keys):
        phrase = None if row[5] is None else NounPhrase(*row[5:8])
        pairs[key].append(PhrasePair(NounPhrase(*row[2:5]), phrase, row[8]))
    return {
        key: alignment_of(telas[key.source], telas[key.target], decode_links(row.links), pairs[key])
        for key, row in _rows(connection, alignments, keys)
    }


def stamps(connection: Connection, scope: Scope, unit_ids: Collection[int] | None) -> dict[Key, int]:
    """Of the pairs that `linked` gives, in some units or all. It spares reading their tokens."""
    return {key: stamp for where in among(unit_ids) for key, stamp, _ in _linked(connection, scope, where)}


def linked(connection: Connection, scope: Scope, keys: Collection[Key] | None = None) -> Iterator[Linked]:
    columns = units.c.id, _left.c.tokens, _right.c.tokens, func.coalesce(alignments.c.skeleton_hash, 0)
    if keys is None:
        return map(Linked._make, _linked(connection, scope, true(), *columns))
    return (
        Linked._make(row)
        for batch in map(set, batched(keys))
        for row in _linked(connection, scope, source.c.id.in_([key.source for key in batch]), *columns)
        if row[0] in batch
    )


def _linked(
    connection: Connection, scope: Scope, where: ColumnElement[bool], *columns: Any
) -> Iterator[tuple[Any, ...]]:
    """The key, stamp and links of each pair that has links or can borrow them, then the columns."""
    query = (
        selection(connection, scope, source.c.id, target.c.id, alignments.c.links)
        .add_columns(_left.c.made_by + _right.c.made_by, *columns)
        .join(alignments, _of_pair(alignments), isouter=borrowed.possible(connection, scope))
        .join(_left, _left.c.variant_id == source.c.id)
        .join(_right, _right.c.variant_id == target.c.id)
    )
    for rows in batched(connection.execute(query.where(where).order_by(source.c.id))):
        lent = borrowed.links(connection, [Key(*row[:2]) for row in rows if row[2] is None])
        for source_id, target_id, links, analysers, *rest in rows:
            if (key := Key(source_id, target_id)) in lent:
                links = encode_links(lent[key])
            if links is not None:
                yield key, zlib.crc32(analysers.encode() + links), links, *rest


def with_phrase(connection: Connection, scope: Scope, key: str, limit: int) -> list[Key]:
    """The newest pairs that translate a noun phrase whose key has this one's hash."""
    rows = connection.execute(_by_phrase(Reach.of(connection, scope)), {"hash": text_hash(key), "n": limit})
    return [Key(*row) for row in rows]


@lru_cache(maxsize=64)
def _by_phrase(reach: Reach) -> Query:
    query = reach.select(source.c.id, target.c.id).join(noun_phrases, _of_pair(noun_phrases))
    query = query.where(
        noun_phrases.c.key_hash == bindparam("hash"), noun_phrases.c.target_start.is_not(None)
    )
    return query.order_by(noun_phrases.c.source_id.desc()).limit(bindparam("n"))


def _mark(connection: Connection, keys: Collection[Key], **flags: bool) -> None:
    for batch in batched(keys):
        connection.execute(
            update(alignments).where(_keyed(alignments)).values(flags), [k._asdict() for k in batch]
        )


def mark_stale(connection: Connection, keys: Collection[Key]) -> None:
    _mark(connection, keys, stale=True)


def mark_learned(connection: Connection, keys: Collection[Key]) -> None:
    _mark(connection, keys, learned=True)


def correct(connection: Connection, key: Key, correction: Correction) -> None:
    """Stores a correction in the place of any that it overlaps, on either side."""
    overlaps = (corrections.c.source_start < correction.source[1]) & (
        corrections.c.source_end > correction.source[0]
    )
    if span := correction.target:
        overlaps |= (corrections.c.target_start < span[1]) & (corrections.c.target_end > span[0])
    connection.execute(delete(corrections).where(_keyed(corrections), overlaps), key._asdict())
    values = (*key, *correction.source, *(correction.target or (None, None)))
    connection.execute(insert(corrections), dict(zip(corrections.c.keys(), values, strict=True)))


def drop_corrections(connection: Connection, key: Key) -> None:
    connection.execute(delete(corrections).where(_keyed(corrections)), key._asdict())


def corrections_of(connection: Connection, keys: Collection[Key]) -> dict[Key, list[Correction]]:
    found = defaultdict(list)
    for key, row in _rows(connection, corrections, keys):
        found[key].append(Correction(row[2:4], None if row.target_start is None else row[4:6]))
    return dict(found)


def corrected(connection: Connection, scope: Scope) -> list[Key]:
    query = selection(connection, scope, source.c.id, target.c.id).join(corrections, _of_pair(corrections))
    return sorted(Key(*row) for row in connection.execute(query.distinct()))
