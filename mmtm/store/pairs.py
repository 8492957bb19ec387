"""Units seen from one direction, as pairs of a source and a target variant.

Direct, reverse and indirect pairs follow EURAMIS (Blatt, section 8).
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, bindparam, case, func, or_, select, true

from mmtm.store import memories as memory_store
from mmtm.store.codec import batched, decode_attributes, decode_segment, text_hash
from mmtm.store.filters import Filters, conditions
from mmtm.store.memories import Penalties
from mmtm.store.schema import memories, repeats, units, variants
from mmtm.text import usage
from mmtm.text.language import base, compatible, script
from mmtm.text.segment import Attributes, Segment
from mmtm.text.unit import Origin

Direction = Literal["this", "either", "any"]
Way = Literal["direct", "reverse", "indirect"]
Query = Select[*tuple[Any, ...]]
NO_FILTERS = Filters()
MEMO = "reaches"  # in the `info` of a connection whose view of the database stands still

source, target = variants.alias("source"), variants.alias("target")

_direct = or_(
    units.c.original_language == source.c.language,
    units.c.original_language.is_(None),
    ~memories.c.directional,
)
_reverse = units.c.original_language == target.c.language
_ALLOWED = {"this": _direct, "either": _direct | _reverse, "any": true()}


class Key(NamedTuple):
    """The ids of a pair's two variants."""

    source: int
    target: int


@dataclass(frozen=True)
class Scope:
    """The part of the database that a look-up may use."""

    source: str
    target: str
    memories: Penalties = ()  # none: all of them
    filters: Filters = NO_FILTERS
    direction: Direction = "this"

    @property
    def whole(self) -> "Scope":
        """The same languages, with nothing chosen."""
        return Scope(self.source, self.target)

    def serves(self, source_language: str, target_language: str) -> bool:
        if compatible(
            self.source, self.target
        ):  # between two variants of a language, the variant is the point
            return (source_language, target_language) == (self.source, self.target)
        if base(self.source) == base(self.target) and not (
            script(source_language) and script(target_language)
        ):
            return False  # between two scripts, text in an unknown one would stand on both sides
        return compatible(source_language, self.source) and compatible(target_language, self.target)


@dataclass(frozen=True)
class Pair:
    """A stored unit seen as one source and one target."""

    key: Key
    unit_id: int
    source: Segment
    target: Segment
    source_language: str
    target_language: str
    memory: str
    document: str | None
    translator: str | None
    origin: Origin
    changed: datetime | None
    repeats: int
    direction: Way = "direct"
    penalty: int = 0  # of its memory
    usage: Attributes = ()  # the contexts and plural forms that it has served

    @property
    def precedence(self) -> tuple[float, ...]:
        """Sorts competing translations: direct ones, the last changed, the commonest, the oldest."""
        age = (datetime.max - (self.changed or datetime.min)).total_seconds()
        return self.direction != "direct", age, -self.repeats, self.unit_id


class Reach(NamedTuple):
    """A scope as the database stands now. Building a statement costs more than running it, so the look-up's
    statements are built once for each reach."""

    sources: frozenset[str]  # languages
    targets: frozenset[str]
    memories: tuple[tuple[int, int], ...] | None  # ids and penalties
    filters: Filters
    direction: Direction

    @classmethod
    def of(cls, connection: Connection, scope: Scope) -> "Reach":
        memo: dict[Scope, Reach] = connection.info.get(MEMO, {})
        if scope not in memo:
            memo[scope] = cls._read(connection, scope)
        return memo[scope]

    @classmethod
    def _read(cls, connection: Connection, scope: Scope) -> "Reach":
        languages = {language for pair in memory_store.pairs(connection) for language in pair}
        served = [(s, t) for s in languages for t in languages if scope.serves(s, t)]
        chosen = tuple(memory_store.resolve(connection, scope.memories).items()) if scope.memories else None
        sources, targets = (frozenset(pair[side] for pair in served) for side in (0, 1))
        return cls(sources, targets, chosen, scope.filters, scope.direction)

    def select(self, *columns: Any) -> Query:
        query = (
            select(*columns)
            .select_from(source)
            .join(target, target.c.unit_id == source.c.unit_id)
            .join(units, units.c.id == source.c.unit_id)
            .join(memories)
            .where(source.c.language.in_(self.sources), target.c.language.in_(self.targets))
            .where(_ALLOWED[self.direction], *conditions(self.filters, source, target))
        )
        if self.memories is None:
            return query
        # The + 0 keeps the planner from walking a whole memory where another index finds a few rows.
        return query.where((units.c.memory_id + 0).in_(dict(self.memories)))


def selection(connection: Connection, scope: Scope, *columns: Any) -> Query:
    """A query over the pairs in scope, which may name `source`, `target`, units and memories."""
    return Reach.of(connection, scope).select(*columns)


@lru_cache(maxsize=256)
def _statement(reach: Reach, by: str) -> Query:
    column = {"source": source.c.id, "text": source.c.text_hash, "unit": units.c.id}[by]
    return reach.select(
        *(source.c.id, target.c.id, units.c.id, source.c.text, source.c.tags, target.c.text, target.c.tags),
        *(source.c.language, target.c.language, memories.c.name, units.c.document),
        case((_direct, target.c.translator)),  # nobody translated a reverse or indirect pair
        *(target.c.origin, target.c.changed),
        select(func.count()).where(repeats.c.unit_id == units.c.id).scalar_subquery(),
        case((_direct, "direct"), (_reverse, "reverse"), else_="indirect"),
        *(units.c.memory_id, units.c.attributes),
    ).where(column.in_(bindparam("values")))


def _pairs(connection: Connection, scope: Scope, by: str, values: Iterable[int]) -> list[Pair]:
    reach, found = Reach.of(connection, scope), []
    penalties = dict(reach.memories or ())
    for batch in batched(values):
        for *row, memory_id, attributes in connection.execute(_statement(reach, by), {"values": batch}):
            served = tuple(each for each in decode_attributes(attributes) if each[0] in usage.NAMES)
            rest: list[Any] = [*row[7:], penalties.get(memory_id, 0), served]
            segments = decode_segment(*row[3:5]), decode_segment(*row[5:7])
            found.append(Pair(Key(*row[:2]), row[2], *segments, *rest))
    return found


def exact(connection: Connection, scope: Scope, text: str) -> list[Pair]:
    found = _pairs(connection, scope, "text", [text_hash(text)])
    return sorted((pair for pair in found if pair.source.text == text), key=lambda pair: pair.precedence)


def of_unit(connection: Connection, scope: Scope, unit_id: int) -> list[Pair]:
    return _pairs(connection, scope, "unit", [unit_id])


def of_sources(connection: Connection, scope: Scope, source_ids: Iterable[int]) -> list[Pair]:
    return _pairs(connection, scope, "source", source_ids)


def by_key(connection: Connection, scope: Scope, keys: Collection[Key]) -> list[Pair]:
    """The pairs that still exist, in the order of their keys."""
    found = {pair.key: pair for pair in of_sources(connection, scope, {key.source for key in keys})}
    return [found[key] for key in keys if key in found]


def source_texts(connection: Connection, scope: Scope) -> Iterator[tuple[int, Key, str]]:
    query = selection(connection, scope, units.c.id, source.c.id, target.c.id, source.c.text)
    for unit, source_id, target_id, text in connection.execute(query.order_by(source.c.id)):
        yield unit, Key(source_id, target_id), text


def among(unit_ids: Collection[int] | None) -> list[ColumnElement[bool]]:
    """Conditions that together pick the pairs of some units, or with None of all."""
    return [true()] if unit_ids is None else [source.c.unit_id.in_(ids) for ids in batched(sorted(unit_ids))]


def keys(connection: Connection, scope: Scope, unit_ids: Collection[int] | None) -> Iterator[Key]:
    query = selection(connection, scope, source.c.id, target.c.id)
    return (Key(*row) for where in among(unit_ids) for row in connection.execute(query.where(where)))


def at_least(connection: Connection, scope: Scope, count: int) -> bool:
    return connection.scalar(selection(connection, scope, units.c.id).offset(count - 1).limit(1)) is not None


def stood_beside(connection: Connection, pair: Pair, offset: int, text: str) -> bool:
    def places(unit_ids: Any) -> set[tuple[str, int]]:
        own = select(units.c.document, units.c.position).where(units.c.id.in_(unit_ids))
        again = select(repeats.c.document, repeats.c.position).where(repeats.c.unit_id.in_(unit_ids))
        return {(name, at) for name, at in connection.execute(own.union(again)) if name and at is not None}

    neighbours = select(variants.c.unit_id).where(
        variants.c.text_hash == text_hash(text), variants.c.text == text
    )
    return not places(neighbours).isdisjoint((name, at + offset) for name, at in places([pair.unit_id]))
