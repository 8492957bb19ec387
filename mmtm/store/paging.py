"""Finds one page of a scope's pairs from the tallies, without passing over the pairs before it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, case, func, select

from mmtm.store import tallies
from mmtm.store.caseless import contains
from mmtm.store.codec import batched
from mmtm.store.pairs import Key, Query, source, target
from mmtm.store.schema import repeats, units, variants
from mmtm.store.schema import tallies as tally_table

FEW = 50_000  # units; beyond them, reading all texts in a row is quicker than fetching each


class Group(NamedTuple):
    """The units of a tally, as pairs of two of their languages."""

    lowest: int  # no member's rank lies outside these two
    highest: int
    start: int
    members: Sequence[int]  # from the start
    languages: tuple[str, str]

    def ids(self) -> Iterator[int]:
        return map(self.start.__add__, self.members)


def page(
    connection: Connection, query: Query, containing: str, document: str | None, offset: int, limit: int
) -> tuple[list[Key], int]:
    """`query` selects the pairs, by nothing but what their tallies share."""
    groups = list(_groups(connection, query, document))
    if containing:
        groups = _containing(connection, groups, containing)
    near, passed = _around(groups, offset, limit)
    ranks = _ranks(connection, {unit_id for group in near for unit_id in group.ids()}, document)
    listed = sorted((ranks[unit_id], unit_id, group.languages) for group in near for unit_id in group.ids())
    # A unit may give several pairs, which go by their keys. The page can begin among them.
    first = last = offset - passed
    while 0 < first < len(listed) and listed[first - 1][0] == listed[first][0]:
        first -= 1
    ids = {unit_id for _, unit_id, _ in listed[first : last + limit]}
    wanted = {(unit_id, *languages) for _, unit_id, languages in listed[first:] if unit_id in ids}
    query = query.with_only_columns(
        units.c.id, source.c.language, target.c.language, source.c.id, target.c.id
    )
    rows = (row for batch in batched(ids) for row in connection.execute(query.where(units.c.id.in_(batch))))
    keys = [key for _, key in sorted((ranks[row[0]], Key(*row[3:])) for row in rows if row[:3] in wanted)]
    return keys[last - first :][:limit], sum(len(group.members) for group in groups)


def _groups(connection: Connection, query: Query, document: str | None) -> Iterator[Group]:
    columns: list[Any] = [units.c.id, source.c.language, target.c.language, tally_table.c.members]
    if document is not None:
        columns.append(tally_table.c.ranks)
    query = query.with_only_columns(*columns).join(tally_table, tally_table.c.unit_id == units.c.id)
    for row in connection.execute(query.where(*tallies.standing(connection))).all():
        start, members = tallies.start(row[0]), tallies.decode(row[3])
        lowest, highest = (row[0], start + members[-1]) if document is None else row[4][document]
        yield Group(lowest, highest, start, members, (row[1], row[2]))


def _containing(connection: Connection, groups: list[Group], part: str) -> list[Group]:
    languages = sorted({language for group in groups for language in group.languages})
    lists = (tallies.listed(case((variants.c.language == each, variants.c.unit_id))) for each in languages)
    query = select(*lists).where(
        variants.c.language.in_(languages), contains(connection, variants.c.text, part)
    )
    queries = [query]
    if sum(len(group.members) for group in groups) <= FEW:
        ids = sorted({unit_id for group in groups for unit_id in group.ids()})
        queries = [query.where(variants.c.unit_id.in_(batch)) for batch in batched(ids)]
    hits = defaultdict[str, set[int]](set)
    for each in queries:
        for language, found in zip(languages, connection.execute(each).one(), strict=True):
            hits[language].update(tallies.unlisted(found))

    def narrowed(group: Group) -> Group:
        left, right = (hits[language].intersection(group.ids()) for language in group.languages)
        return group._replace(members=[unit_id - group.start for unit_id in left | right])

    return list(map(narrowed, groups))


def _around(groups: list[Group], offset: int, limit: int) -> tuple[list[Group], int]:
    """The groups that may have a pair on the page, and how many pairs the others put before it."""

    def reached(bounds: Iterator[tuple[int, int]], count: int) -> float:
        for bound, size in sorted(bounds):
            if (count := count - size) <= 0:
                return bound
        return float("inf")

    low = reached(((group.lowest, len(group.members)) for group in groups), offset + 1)
    high = reached(((group.highest, len(group.members)) for group in groups), offset + limit)
    near = [group for group in groups if group.highest >= low and group.lowest <= high]
    return near, sum(len(group.members) for group in groups if group.highest < low)


def _ranks(connection: Connection, ids: set[int], document: str | None) -> dict[int, int]:
    if document is None:
        return {unit_id: unit_id for unit_id in ids}
    query = select(units.c.id, position_in(document))
    first, last = min(ids, default=0), max(ids, default=0)
    wheres = [units.c.id.in_(batch) for batch in batched(ids)] if last - first > 3 * len(ids) else []
    found = (connection.execute(query.where(w)).all() for w in wheres or [units.c.id.between(first, last)])
    return {unit_id: tallies.rank(position, unit_id) for rows in found for unit_id, position in rows}


def position_in(document: str) -> ColumnElement[int]:
    again = select(repeats.c.position).where(repeats.c.unit_id == units.c.id, repeats.c.document == document)
    return func.coalesce(again.scalar_subquery(), units.c.position)
