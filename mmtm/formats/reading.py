"""What every reader is told, and what it gives back."""

import logging
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.lexicon.entry import Entry
from mmtm.text.language import compatible, normalise

log = logging.getLogger("mmtm")
_normalise = lru_cache(maxsize=1024)(normalise)
EXPORT_TERMBASE = "export it from MultiTerm as TBX, or convert it with Glossary Converter, and import that"

Pair = tuple[str, str]
Progress = Callable[[int, int], None]  # bytes done, bytes in all


@dataclass(frozen=True, slots=True)
class Skipped:
    """A part of a file that holds no pair."""

    line: int
    reason: str
    file: str | None = None  # where several files are read as one


Entries = tuple[Pair, Iterator[Entry | Skipped]]


@dataclass(frozen=True, slots=True)
class Options:
    """What the caller tells a reader about a file, such as its languages and encoding."""

    source: str | None = None
    target: str | None = None
    encoding: str | None = None
    fallback: Pair | None = None  # used only when neither the options nor the file name a language
    markup: bool = False
    progress: Progress | None = None
    quiet: bool = False  # the file will be read again, and notices can wait
    whole: bool = False  # for checking: a unit may lack text on a side, and a cell keeps its outer spaces

    @classmethod
    def of(
        cls,
        source: str | None,
        target: str | None,
        encoding: str | None,
        fallback: Pair | None,
        markup: bool = False,
        progress: Progress | None = None,
    ) -> "Options":
        source, target = normalise(source) if source else None, normalise(target) if target else None
        if source and source == target:
            raise MmtmError(f"the source and the target are both {source}")
        return cls(source, target, encoding, fallback, markup, progress)

    @property
    def asked(self) -> list[str]:
        return [code for code in (self.source, self.target) if code]


class Positions:
    """Numbers the units of each document from 0."""

    def __init__(self) -> None:
        self._counts: Counter[str] = Counter()

    def next(self, document: str) -> int:
        self._counts[document] += 1
        return self._counts[document] - 1


def closest(wanted: str | None, languages: Collection[str]) -> str | None:
    """The language that serves for the one wanted: itself, or else the first regional variant."""
    if wanted is None or wanted in languages:
        return wanted
    return next((code for code in languages if compatible(code, wanted)), None)


def served(asked: list[str], languages: Collection[str]) -> dict[str, str]:
    """A language of its own for each one asked for that has one, so that en-US is not also en-GB."""
    found = {code: code for code in asked if code in languages}
    for code in asked:
        if code not in found and (match := closest(code, [c for c in languages if c not in found.values()])):
            found[code] = match
    return found


def require(
    path: Path, options: Options, languages: Collection[str], line: int | None = None, hint: str = ""
) -> dict[str, str]:
    found = served(options.asked, languages)
    if missing := [code for code in options.asked if code not in found]:
        has = ", ".join(languages) or "no text"
        raise FileError(path, f"has no {' or '.join(missing)}; it has {has}{hint}", line)
    return found


def original_language(options: Options, languages: Collection[str], stated: str | None) -> str | None:
    """Which of a unit's languages is its source: the one asked for, else the one that the file states."""
    found = served(options.asked, languages)
    if options.source in found:
        return found[options.source]
    others = [code for code in languages if code not in found.values()]
    if found and len(others) == 1:  # only the target was named
        return others[0]
    return closest(stated, others)


def language(path: Path, code: str, line: int | None = None) -> str:
    try:
        return _normalise(code)
    except MmtmError as error:
        raise FileError(path, str(error), line) from None


def document_name(path: Path) -> str:
    return unicodedata.normalize("NFC", path.name)


def choose_pair(path: Path, options: Options, languages: Collection[str], line: int | None = None) -> Pair:
    """The two of a lexicon's languages to read, in the direction asked for."""
    found = require(path, options, languages, line)
    rest = [code for code in languages if code not in found.values()]
    if len(found) < 2 < len(languages):
        raise FileError(path, f"has {', '.join(languages)}; choose two with `source=` and `target=`", line)
    source = found[options.source] if options.source else rest.pop(0)
    return source, found[options.target] if options.target else rest.pop(0)
