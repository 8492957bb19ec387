"""Finds and reads rules.toml files. Unlike other grammar files, a user's adds to the shipped one."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import regex

from mmtm import resources
from mmtm.errors import FileError, MmtmError
from mmtm.text.language import base

NAME = "rules.toml"
NEUTRAL = "und"
SETTINGS = {
    "cue": str,
    "ending": str,
    "ordinal": str,
    "agreement": bool,
    "era": int,
    "scales": dict,
    "define": dict,
    "names": dict,
    "numerals": dict,
    "marks": dict,
    "ambiguous": dict,
    "genders": dict,
}
# For each kind of entry: the keys that it must have, and those that it may have.
ENTRIES: dict[str, tuple[dict[str, type], dict[str, type]]] = {
    "values": ({"name": str, "kind": str, "pattern": str}, {"minutes": str, "examples": list}),
    "sets": ({"name": str, "members": list}, {"examples": list}),
    "rules": (
        {"name": str, "to": str, "instance": str, "target": str, "order": list},
        {"source": str, "kind": str, "examples": list},
    ),
}


@dataclass(frozen=True)
class Entry:
    """A value pattern, a set or a transfer rule, and where it is written."""

    table: str
    keys: dict[str, Any]
    path: Path
    line: int | None
    shipped: bool

    @property
    def name(self) -> str:
        return str(self.keys.get("name", ""))

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Reports a fault met while the entry is compiled."""
        try:
            yield
        except regex.error as error:
            raise RuleError(self, f"bad pattern: {error}") from None
        except (ValueError, TypeError, AttributeError, MmtmError) as error:
            raise RuleError(self, str(error)) from None

    def validate(self) -> None:
        required, optional = ENTRIES[self.table]
        with self.blamed():
            if missing := [key for key in required if key not in self.keys]:
                raise ValueError(f"the key {missing[0]!r} is missing")
            check_keys(self.keys, required | optional)


class RuleError(FileError):
    """A fault in one entry of a rules file."""

    def __init__(self, entry: Entry, fault: str) -> None:
        super().__init__(entry.path, f"rule {entry.name!r}: {fault}", entry.line)
        self.entry, self.fault = entry, fault

    def __reduce__(self) -> tuple[Any, ...]:  # it may cross from a worker process
        return RuleError, (self.entry, self.fault)


@dataclass(frozen=True)
class RuleFile:
    """The settings and entries of one rules.toml."""

    path: Path
    settings: dict[str, Any]
    entries: tuple[Entry, ...]
    shipped: bool


def check_keys(table: dict[str, Any], types: dict[str, type]) -> None:
    for key, value in table.items():
        if key not in types:
            raise ValueError(f"unknown key {key!r}; the keys are {', '.join(types)}")
        if not isinstance(value, types[key]):
            raise ValueError(f"{key!r} must be of type {types[key].__name__}")


def read(path: Path) -> RuleFile:
    try:
        tables = resources.read_toml(path)
    except FileError as error:
        place = re.search(r" \(at line (\d+), column \d+\)", error.cause)
        raise (
            FileError(path, error.cause.replace(place[0], ""), int(place[1])) if place else error
        ) from None
    try:
        check_keys(tables, SETTINGS | dict.fromkeys(ENTRIES, list))
    except ValueError as error:
        raise FileError(path, str(error)) from None
    lines = resources.read_text(path).split("\n")
    shipped = path.resolve().is_relative_to(resources.folders("grammars")[1].resolve())
    entries = []
    for table in ENTRIES:
        headers = (n for n, line in enumerate(lines, 1) if re.match(rf"\s*\[\[\s*{table}\s*\]\]", line))
        for keys in tables.pop(table, ()):
            if not isinstance(keys, dict):
                raise FileError(path, f"write each of the {table} under [[{table}]]")
            entries.append(Entry(table, keys, path, next(headers, None), shipped))
    return RuleFile(path, tables, tuple(entries), shipped)


def files_for(language: str) -> list[RuleFile]:
    """In order of precedence: the user's before the shipped, and en-GB before en before und."""
    codes = dict.fromkeys([language, base(language), NEUTRAL])
    paths = (folder / code / NAME for folder in resources.folders("grammars") for code in codes)
    return [read(path) for path in paths if path.is_file()]


def all_paths() -> list[Path]:
    return [path for folder in resources.folders("grammars") for path in sorted(folder.glob(f"*/{NAME}"))]
