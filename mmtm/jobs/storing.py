"""Units in and out."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TypeVar

from mmtm import formats
from mmtm.corpus import annotation
from mmtm.corpus.annotation import AnnotationReport, Progress
from mmtm.errors import FileError, MmtmError
from mmtm.formats.reading import served
from mmtm.jobs.workspace import Workspace
from mmtm.store import memories, units
from mmtm.store.filters import Filters
from mmtm.text.language import compatible
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant

T = TypeVar("T")

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class ImportReport:
    file: str
    added: int
    duplicates: int
    skipped: int


class Skips:
    """Counts what a reader passes over, to say why once the file is in."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lines: defaultdict[tuple[str, str], list[int]] = defaultdict(list)

    def without(self, items: Iterable[T | formats.Skipped]) -> Iterator[T]:
        for item in items:
            if isinstance(item, formats.Skipped):
                self._lines[item.file or str(self._path), item.reason].append(item.line)
            else:
                yield item

    def report(self) -> int:
        for (file, reason), lines in self._lines.items():
            listed = ", ".join(map(str, lines[:5])) + (", ..." if len(lines) > 5 else "")
            log.warning(f"{file}: skipped {len(lines)} (line {listed}): {reason}")
        return sum(map(len, self._lines.values()))


def import_file(
    workspace: Workspace, paths: list[Path], encoding: str | None, markup: bool, progress: Progress
) -> ImportReport:
    skips = Skips(path := paths[0])
    read = formats.read_units(
        paths,
        workspace.source,
        workspace.target,
        encoding=encoding,
        markup=markup,
        fallback=workspace.only_pair(),
        progress=lambda done, total: progress(f"Reading {path.name}", done, total),
    )
    with workspace.database.write() as connection:
        memory_id = memories.find_or_create(connection, workspace.writes_to)
        added, duplicates = units.store(connection, memory_id, skips.without(read))
    return ImportReport(" + ".join(map(str, paths)), added, duplicates, skips.report())


def annotate(workspace: Workspace, progress: Progress, thorough: bool) -> AnnotationReport:
    named = (workspace.source, workspace.target) if workspace.source and workspace.target else None
    return annotation.annotate(workspace.database, named, progress, thorough)


def add(
    workspace: Workspace, source: Segment, target: Segment, document: str | None, position: int | None
) -> int:
    if not source.text.strip() or not target.text.strip():
        raise MmtmError("a pair needs text on both sides")
    scope, now = workspace.scope, datetime.now(UTC)
    with workspace.database.read() as connection:
        user = memories.user(connection) or None
    sides = ((scope.source, source), (scope.target, target))
    variants = tuple(Variant(language, segment, user, now, now, "typed") for language, segment in sides)
    with workspace.database.write() as connection:
        memory_id = memories.find_or_create(connection, workspace.writes_to)
        unit_id = units.confirm(connection, memory_id, Unit(variants, scope.source, document, position))
    with workspace.corpus(scope) as corpus:
        annotation.annotate_unit(corpus, unit_id)
    return unit_id


def export(workspace: Workspace, path: Path, markup: bool, xliff_version: str) -> int:
    """Every unit that has the languages asked for, with all the languages that it has."""
    refuse_database(workspace, path)
    asked = [code for code in (workspace.source, workspace.target) if code]
    with workspace.database.read() as connection:
        where = units.chosen(connection, workspace.chosen, Filters())
        pairs = memories.pairs(connection, workspace.chosen)
        stored = list(dict.fromkeys([source for source, _ in pairs] + [target for _, target in pairs]))
        if not stored:
            raise MmtmError("the memory is empty; there is nothing to export")
        if missing := [code for code in asked if not any(compatible(code, other) for other in stored)]:
            raise MmtmError(f"the memory has no {missing[0]}; it has {', '.join(stored)}")
        # The pair comes first, since a bilingual format holds no more.
        found = served(asked, stored)
        source, target = (found.get(code or "") for code in (workspace.source, workspace.target))
        source = source or next(code for code in stored if code != target)
        others = [t for s, t in pairs if s == source] + [code for code in stored if code != source]
        languages = list(dict.fromkeys([source, target or others[0], *stored]))
        chosen = (
            unit
            for _, _, unit in units.stream(connection, *where)
            if all(any(compatible(code, v.language) for v in unit.variants) for code in asked)
        )
        return formats.write_units(path, chosen, languages, markup=markup, xliff_version=xliff_version)


def refuse_database(workspace: Workspace, path: Path) -> None:
    if path.resolve() == Path(workspace.database.name).resolve():
        raise FileError(path, "is the database itself; choose another name")
