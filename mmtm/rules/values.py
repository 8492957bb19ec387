"""A value in a text, and the ways to read it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mmtm.rules import numbers
from mmtm.rules.language import Language
from mmtm.rules.numbers import Number
from mmtm.text.segment import Span

# The named groups that a pattern may have; docs/linguist/rules.md explains them.
PARTS = (
    "number",
    "roman",
    "mark",
    "code",
    "acronym",
    "unit",
    "currency",
    "year",
    "month",
    "day",
    "first",
    "next",
    "hour",
    "minute",
    "second",
    "period",
    "gap",
)
EARLIEST = 1800  # a year that would be earlier in a language's own era is of the common one


class Reading(NamedTuple):
    """One meaning that a value may have: 1/2/2020 has two."""

    # ("number", "-1.5"), ("date", year, month, day), ("time", hour, minute, second), ("text", text), or the
    # name of a set and a member. Values with the same meaning correspond, whatever their language.
    meaning: tuple[Any, ...]
    number: Number | None = None
    month_first: bool = False
    power: int = 0  # of ten, which a word after the number gave it; with no `number`, it is a sum: 3万5000


@dataclass(frozen=True, slots=True)
class Value:
    """A number, date, code or other replaceable stretch of a text."""

    start: int
    end: int
    kind: str
    text: str
    parts: Mapping[str, Span] = field(default_factory=dict, compare=False, repr=False)  # within `text`
    readings: tuple[Reading, ...] = field(default=(), compare=False, repr=False)  # the likeliest first
    ending: str = field(default="", compare=False, repr=False)  # what follows it after a hyphen
    minutes: str = field(default="", compare=False, repr=False)  # how a bare hour takes minutes

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def meaning(self) -> tuple[Any, ...]:
        return self.readings[0].meaning

    @property
    def unit_part(self) -> str:
        """The name of the part that qualifies a number or a code, if there is one."""
        return next((name for name in ("unit", "currency", "acronym") if name in self.parts), "")

    def part(self, name: str) -> str:
        return self.text[slice(*self.parts[name])] if name in self.parts else ""

    @property
    def power(self) -> int:
        return max((reading.power for reading in self.readings), default=0)

    def agreements(self, other: "Value") -> list[tuple[Reading, Reading]]:
        """The readings that the two share. 3 million is not 3 billion, though each is a 3."""
        scaled = self.power and other.power
        return [
            (a, b)
            for a in self.readings
            for b in other.readings
            if a.meaning == b.meaning and (not scaled or (a.power and b.power))
        ]

    def means(self, other: "Value") -> bool:
        return bool(self.agreements(other))

    def with_parts(self, parts: Mapping[str, str]) -> str:
        """The text with some of its parts written anew."""
        text = self.text
        for name in sorted(parts.keys() & self.parts.keys(), key=self.parts.__getitem__, reverse=True):
            start, end = self.parts[name]
            text = text[:start] + parts[name] + text[end:]
        return text


def readings(kind: str, text: str, parts: dict[str, str], language: Language) -> tuple[Reading, ...]:
    """What cannot be read, such as 31/31/2007, means its own text."""
    try:
        found = tuple(_readings(kind, text, parts, language))
    except (ValueError, IndexError):
        found = ()
    return found or (Reading(("text", parts.get("code", text))),)


def _readings(kind: str, text: str, parts: dict[str, str], language: Language) -> Iterator[Reading]:
    if "number" in parts:
        for n, number in enumerate(numbers.parse(parts["number"], language.point)):
            # 1.50 is 1.5, but the unlikely reading of 1,000 must not meet a 1.
            fraction = number.fraction if n else number.fraction.rstrip("0")
            plain = Number("", number.whole.lstrip("0"), fraction).plain
            yield Reading(("number", "-" + plain if number.sign else plain), number)
    elif "roman" in parts:
        digits = str(numbers.from_roman(parts["roman"]))
        yield Reading(("number", digits), Number("", digits))
    elif "hour" in parts:
        hour, minute, second = (int(parts.get(name, 0)) for name in ("hour", "minute", "second"))
        if period := parts.get("period"):
            hour = hour % 12 + (12 if period[0] in "pP" else 0)
        yield Reading(("time", hour, minute, second))
        if not period and "minute" not in parts:  # 2 h may be a duration
            yield Reading(("number", str(hour)), Number("", parts["hour"]))
    elif "month" in parts or "first" in parts:
        yield from _dates(parts, language)
    elif "code" not in parts:
        for member in dict.fromkeys(member for member, _ in language.members(kind, text)):
            yield Reading((kind, member))
            if kind == "acronym":  # a translation may keep the original
                yield Reading(("text", text))


def _dates(parts: dict[str, str], language: Language) -> Iterator[Reading]:
    year = parts.get("year")
    years = [None] if not year else [int(year)] if len(year) > 2 else [2000 + int(year), 1900 + int(year)]
    if language.era and year and int(year) - language.era >= EARLIEST:
        years = [int(year) - language.era]
    orders: list[tuple[Any, int | None, bool]]
    if "first" in parts:
        a, b = int(parts["first"]), int(parts["next"])
        orders = [order for order in ((b, a, False), (a, b, True)) if order[0] <= 12]
        orders = orders[:1] if language.day_first else orders
    else:
        name = parts["month"]
        month = int(name) if name.isdigit() else language.members("month", name)[0][0]
        orders = [(month, int(parts["day"]) if "day" in parts else None, False)]
    for month, day, month_first in orders:
        for each in years:
            yield Reading(("date", each, month, day), month_first=month_first)
