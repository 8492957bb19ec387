"""Transfer rules after Gintrowicz and Jassem: three patterns, a group order and named conversions.

Their paper has no numbered sections; see its Rules 1 to 3 and the part headed Algorithm.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from mmtm.rules import numbers
from mmtm.rules.files import Entry, check_keys
from mmtm.rules.language import Language
from mmtm.rules.patterns import Match, Pattern
from mmtm.text.language import normalise

Conversion = Callable[[str], str]


class Step(NamedTuple):
    """One group of a transfer rule's output, with its conversion and the text around it."""

    group: int | str
    prefix: str
    suffix: str
    convert: Conversion


def conversions(source: Language, target: Language) -> dict[str, Conversion]:
    """Each raises ValueError or LookupError for text that it cannot convert."""

    def number(text: str) -> str:
        read = numbers.parse(text, source.point)[0]
        return str(read._replace(point=target.point, group=read.group and target.group))

    def member(name: str) -> Conversion:
        return lambda text: target.sets[name][0].names[source.members(name, text)[0][0]]

    return {name: member(name) for name in source.sets} | {
        "copy": str,
        "upper": str.upper,
        "lower": str.lower,
        "number": number,
        "ordinal": lambda text: target.as_ordinal(str(int(text))),
        "padded": lambda text: f"{int(text):02}",
        "unpadded": lambda text: str(int(text)),
        "roman": lambda text: numbers.to_roman(int(text)),
        "arabic": lambda text: str(numbers.from_roman(text)),
        "month_name": lambda text: target.sets["month"][0].names[int(text)],
        "month_number": lambda text: str(source.members("month", text)[0][0]),
        "hour12": lambda text: str(int(text) % 12 or 12),
        "am_pm": lambda text: "PM" if 12 <= int(text) < 24 else "AM",
    }


class TransferRule:
    """Finds an expression by its patterns, and rebuilds it from its groups for the target."""

    def __init__(self, entry: Entry, source: Language, target: Language) -> None:
        keys = entry.keys
        self.kind: str = keys.get("kind", entry.name)
        with entry.blamed():
            self.instance = Pattern(source.compile(keys["instance"]), entry)
            self.source = (
                Pattern(source.compile(keys["source"]), entry) if "source" in keys else self.instance
            )
            self.target = Pattern(target.compile(keys["target"]), entry)
            known = conversions(source, target)
            self.order = [self._step(step, known) for step in keys["order"]]
            if not self.order:
                raise ValueError("the order lists no group")

    def _step(self, step: object, known: dict[str, Conversion]) -> Step:
        if not isinstance(step, dict) or "group" not in step:
            raise ValueError('each step of the order is written as { group = 1, suffix = "/" }')
        check_keys(step, {"group": object, "prefix": str, "suffix": str, "convert": str})
        group, name = step["group"], step.get("convert", "copy")
        for pattern in (self.instance.compiled, self.source.compiled):
            if group not in pattern.groupindex and group not in range(pattern.groups + 1):
                raise ValueError(f"the order names group {group!r}, which the pattern lacks")
        if name not in known:
            raise ValueError(f"unknown conversion {name!r}; the conversions are {', '.join(known)}")
        return Step(group, step.get("prefix", ""), step.get("suffix", ""), known[name])

    def transfer(self, match: Match) -> str | None:
        """The groups, converted and merged; None if one cannot be. An absent group has no affixes."""
        try:
            return "".join(
                step.prefix + step.convert(match[step.group]) + step.suffix
                for step in self.order
                if match[step.group]
            )
        except (ValueError, LookupError):
            return None


def target_of(entry: Entry) -> str:
    with entry.blamed():
        return normalise(entry.keys["to"])


def gist(text: str) -> tuple[str, ...]:
    """What two spellings of one transferred value share: its words and unpadded numbers."""
    return tuple(piece.lstrip("0") or "0" for piece in re.findall(r"\d+|[^\W\d]+", text.lower()))
