"""Chooses units by their attributes.

These are the retrieval filters of EURAMIS (Blatt, section 3).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Any

from sqlalchemy import ColumnElement, Connection, FromClause, exists, func, or_, select

from mmtm.errors import MmtmError
from mmtm.store import tallies
from mmtm.store.schema import repeats, units, variants
from mmtm.text.markup import composed

Values = str | Sequence[str]

ATTRIBUTES = ("client", "document", "document_type", "domain", "translator")


@dataclass(frozen=True, kw_only=True)
class Filters:
    """A unit must pass every filter that is set, by having any one of its values.

    A unit that lacks an attribute passes an exclusion, and fails an inclusion or a limit on the year.
    """

    client: Values = ()
    document: Values = ()
    document_type: Values = ()
    domain: Values = ()
    translator: Values = ()
    exclude_client: Values = ()
    exclude_document: Values = ()
    exclude_document_type: Values = ()
    exclude_domain: Values = ()
    exclude_translator: Values = ()
    year: int | None = None
    year_from: int | None = None
    year_until: int | None = None

    def __post_init__(self) -> None:
        for name in (field.name for field in fields(self)):
            value = getattr(self, name)
            if not name.startswith("year"):
                values = {value} if isinstance(value, str) else set(value or ())
                if any("\0" in each or each.encode(errors="replace").decode() != each for each in values):
                    raise MmtmError(f"the filter {name} holds a character that no stored text has")
                object.__setattr__(self, name, tuple(sorted(composed(each).text for each in values)))
            elif value is not None and (type(value) is not int or not 1 <= value <= 9999):
                raise MmtmError(f"{value!r} is not a year")
        if (self.year_from or 1) > (self.year_until or 9999):
            raise MmtmError(f"no year runs from {self.year_from} until {self.year_until}")

    def __bool__(self) -> bool:
        return any(vars(self).values())


def conditions(filters: Filters, *sides: FromClause) -> Iterator[ColumnElement[bool]]:
    """For a query over units. A translator is looked for in these variants, or else in any."""
    for name in ATTRIBUTES:
        if wanted := getattr(filters, name):
            yield _has(name, wanted, sides)
        if unwanted := getattr(filters, f"exclude_{name}"):
            yield ~func.coalesce(_has(name, unwanted, sides), False)
    if filters.year:
        yield units.c.year == filters.year
    if filters.year_from:
        yield units.c.year >= filters.year_from
    if filters.year_until:
        yield units.c.year <= filters.year_until


def idle_exclusions(connection: Connection, filters: Filters) -> list[tuple[str, str]]:
    """The excluded values that no unit has, each after its attribute."""
    some = select(units.c.id).where(*tallies.standing(connection)).limit(1)
    return [
        (name, value)
        for name in ATTRIBUTES
        for value in getattr(filters, f"exclude_{name}")
        if connection.scalar(some.where(_has(name, [value], ()))) is None
    ]


def _has(name: str, values: Sequence[str], sides: Sequence[FromClause]) -> ColumnElement[bool]:
    if name == "translator":
        if sides:
            return or_(*(translation(side) & side.c.translator.in_(values) for side in sides))
        side = variants.alias()
        return _any(side.c.unit_id == units.c.id, translation(side), side.c.translator.in_(values))
    if name == "document":
        again = repeats.alias()
        return units.c.document.in_(values) | _any(
            again.c.unit_id == units.c.id, again.c.document.in_(values)
        )
    return units.c[name].in_(values)


def _any(*where: Any) -> ColumnElement[bool]:
    return exists().where(*where).correlate(units)


def translation(side: FromClause) -> ColumnElement[bool]:
    """Whoever is named on the original did not translate it."""
    return side.c.language.is_distinct_from(units.c.original_language)
