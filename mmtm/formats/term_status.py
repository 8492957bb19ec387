"""Reads whether a term may be used, in the many ways that termbases say it. See term_status.toml."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import get_args

from mmtm.formats.reading import log
from mmtm.lexicon.entry import Status

Fields = Iterable[tuple[str, str]]  # names with their values

DRESSING = re.compile("^is(?=forbidden|approved)|(?<!non)(term)?(admnsts)?$")  # deprecatedTerm-admn-sts
SEPARATOR = re.compile("[,;|/()]")


@lru_cache(maxsize=4096)
def _folded(text: str) -> str:
    return DRESSING.sub("", re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold()))


@cache
def _words() -> dict[str, set[str]]:
    lists = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    lists |= lists.pop("statuses")
    return {name: set(map(_folded, words)) for name, words in lists.items()}


def _named(text: str) -> str | None:
    return next((status for status in get_args(Status) if _folded(text) in _words()[status]), None)


def _is_flag(name: str) -> bool:
    return _named(name) == "forbidden" or _folded(name) == "approved"


def tells_status(name: str) -> bool:
    """Whether a field of this name can say that a term is not approved."""
    folded, words = _folded(name), _words()
    return folded.endswith("status") or folded in words["fields"] or is_remark(name) or _is_flag(name)


def is_remark(name: str) -> bool:
    return _folded(name) in _words()["remarks"]


def stated(name: str, value: str) -> set[str | None]:
    """The statuses that one field gives. None stands for a value that is not understood."""
    if not tells_status(name) or not (value := value.strip()):
        return set()
    if _is_flag(name):
        if _folded(value) in _words()["no"]:
            return {"candidate"} if _named(name) == "approved" else set()
        return {_named(name) if _folded(value) in _words()["yes"] else _named(value)}
    found = {_named(part) for part in SEPARATOR.split(value) if _folded(part)}
    if is_remark(name):
        return found & {"forbidden"}
    if None in found and any(word in _folded(value) for word in _words()["forbidden"]):
        return {"forbidden"}  # as in "deprecated since 2019"
    return found or {None}


class StatusReader:
    """The strictest of all that a file says about an entry decides. What is not understood is no approval."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._unknown: dict[str, int] = {}  # each with its first line

    def read(self, source: Fields, target: Fields, line: int) -> Status:
        """`target` has the fields of the whole entry too."""
        of_source, of_target = self._statuses(source, line), self._statuses(target, line)
        if "forbidden" in of_target:
            return "forbidden"
        # A forbidden source term does not spoil its translation, but an entry serves the other direction too.
        return "candidate" if (of_source | of_target) - {"approved"} else "approved"

    def _statuses(self, fields: Fields, line: int) -> set[str | None]:
        found: set[str | None] = set()
        for name, value in fields:
            statuses = stated(name, value)
            if None in statuses:
                self._unknown.setdefault(f"{name} {value!r}", line)
            found |= statuses
        return found

    def report(self) -> None:
        if unknown := list(self._unknown):
            listed = ", ".join(unknown[:5]) + (f" and {len(unknown) - 5} more" if unknown[5:] else "")
            log.warning(
                f"{self._path}, line {self._unknown[unknown[0]]}: terms are candidates, not approved, "
                f"where their status is not understood: {listed}"
            )
