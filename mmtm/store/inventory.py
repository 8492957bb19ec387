"""What a database holds, by document and by attribute, and what it holds twice."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from sqlalchemy import Connection, Subquery, func, select

from mmtm.store import pairs, records, tallies
from mmtm.store.codec import batched
from mmtm.store.filters import translation
from mmtm.store.pairs import Key, Pair, Reach, Scope, source, target
from mmtm.store.records import Record
from mmtm.store.schema import memories, repeats, units, variants
from mmtm.store.units import Where

SHARED = ("client", "document_type", "domain", "year")


@dataclass(frozen=True)
class DocumentInfo:
    """Several values of one attribute, or None among them, show where it needs harmonising."""

    name: str | None  # None: the units that belong to no document
    memory: str
    units: int
    client: tuple[str | None, ...]
    document_type: tuple[str | None, ...]
    domain: tuple[str | None, ...]
    year: tuple[int | None, ...]
    languages: dict[str, tuple[str, ...]]  # each with its translators


@dataclass(frozen=True)
class AttributeValue:
    """One value of an attribute, with the number of units that have it."""

    attribute: str
    value: str | int | None
    units: int


def _places(where: Where) -> Subquery:
    own = select(units.c.id.label("unit_id"), units.c.document, units.c.position).where(*where)
    return own.union_all(select(repeats).join(units).where(*where)).subquery()


def _ordered(values: Any) -> tuple[Any, ...]:
    return tuple(sorted(set(values), key=lambda value: (value is None, value)))


def documents(connection: Connection, where: Where) -> list[DocumentInfo]:
    places = _places([*where, *tallies.standing(connection)])
    base = (
        select(places.c.document, memories.c.name).join(units, units.c.id == places.c.unit_id).join(memories)
    )
    query = base.add_columns(*(units.c[name] for name in SHARED))
    shared = defaultdict(list)
    for name, memory, *row in connection.execute(
        query.add_columns(func.sum(tallies.weight(connection))).group_by(*query.selected_columns)
    ):
        shared[name, memory].append(row)
    query = base.add_columns(variants.c.language, variants.c.translator, translation(variants)).join(variants)
    versions: defaultdict[Any, dict[str, tuple[str, ...]]] = defaultdict(dict)
    for name, memory, language, translator, translated in connection.execute(query.distinct()):
        known = versions[name, memory]
        known[language] = _ordered([*known.get(language, ()), *filter(None, [translated and translator])])
    found = []
    for key, rows in shared.items():
        *values, counts = zip(*rows, strict=True)
        fields: dict[str, Any] = dict(zip(SHARED, map(_ordered, values), strict=True))
        found.append(
            DocumentInfo(*key, units=sum(counts), languages=dict(sorted(versions[key].items())), **fields)
        )
    return sorted(found, key=lambda info: (info.name is None, info.name or "", info.memory))


def values(connection: Connection, where: Where) -> list[AttributeValue]:
    where = [*where, *tallies.standing(connection)]
    places = _places(where)
    translators = select(variants.c.translator, units.c.id).join_from(variants, units)
    queries = {name: select(units.c[name], units.c.id).where(*where) for name in SHARED}
    queries["document"] = select(places.c.document, places.c.unit_id)
    queries["translator"] = translators.where(translation(variants), *where).distinct()
    found = []
    for name, query in sorted(queries.items()):
        value, unit_id = query.subquery().c
        query = select(value, func.sum(tallies.weight(connection, unit_id))).group_by(value)
        counts = {row[0]: row[1] for row in connection.execute(query)}
        found += [AttributeValue(name, each, counts[each]) for each in _ordered(counts)]
    return found


def in_order(connection: Connection, where: Where, document: str) -> Iterator[Record]:
    """A document's units, each placed in that document alone."""
    places = _places(where)
    query = select(places.c.unit_id).where(places.c.document == document)
    ids = list(connection.scalars(query.order_by(places.c.position.nulls_last(), places.c.unit_id)))
    for batch in batched(ids):
        found = {record.id: record for record in records.load(connection, batch)}
        for record in map(found.__getitem__, batch):
            yield record.placed([place for place in record.places if place.document == document])


def duplicates(connection: Connection, scope: Scope) -> list[list[Pair]]:
    """Units with the same two texts, which their memories, tags or attributes keep apart."""
    return _sharing(connection, scope, [source.c.text_hash, target.c.text_hash], units.c.id)


def conflicts(connection: Connection, scope: Scope) -> list[list[Pair]]:
    return _sharing(connection, scope, [source.c.text_hash], target.c.text_hash)


def _sharing(connection: Connection, scope: Scope, same: list[Any], differing: Any) -> list[list[Pair]]:
    several = func.min(differing).over(partition_by=same) != func.max(differing).over(partition_by=same)
    first = func.min(source.c.id).over(partition_by=same)
    reach = Reach.of(connection, scope)
    query = reach.select(first, source.c.id, target.c.id, several)
    if len(reach.targets) == 1:  # a set then needs a text that is stored twice, which the index alone tells
        twice = select(variants.c.text_hash).group_by(variants.c.text_hash).having(func.count() > 1)
        query = query.where(source.c.text_hash.in_(twice))
    inner = query.subquery()
    *columns, wanted = inner.c
    rows = connection.execute(select(*columns).where(wanted).order_by(*columns)).all()
    found = {pair.key: pair for pair in pairs.by_key(connection, scope, [Key(*row[1:]) for row in rows])}
    return [[found[Key(*row[1:])] for row in group] for _, group in groupby(rows, lambda row: row[0])]
