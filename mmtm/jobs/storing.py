"""Units in and out."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import TypeVar

from mmtm import formats
from mmtm.corpus import annotation
from mmtm.corpus.annotation import AnnotationReport
from mmtm.corpus.progress import Progress
from mmtm.errors import FileError, MmtmError
from mmtm.formats.reading import served
from mmtm.jobs.attributes import DocumentAttributes, labelled
from mmtm.jobs.indexing import prepare
from mmtm.jobs.parts import store_in_parts
from mmtm.jobs.workspace import Workspace, segment
from mmtm.store import inventory, memories, units
from mmtm.store.pairs import Scope
from mmtm.text.language import compatible
from mmtm.text.segment import Attributes, Segment
from mmtm.text.unit import Unit, Variant

T = TypeVar("T")

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class ImportReport:
    """How many units of a file were added, were there already, or were skipped."""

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
    workspace: Workspace,
    paths: list[Path],
    encoding: str | None,
    markup: bool,
    progress: Progress,
    attributes: DocumentAttributes | None = None,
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
    found = _labelled(skips.without(read), attributes)
    added, duplicates = store_in_parts(workspace.database, workspace.writes_to, found, progress)
    return ImportReport(" + ".join(map(str, paths)), added, duplicates, skips.report())


def _labelled(found: Iterator[Unit], attributes: DocumentAttributes | None) -> Iterator[Unit]:
    if not attributes or attributes == DocumentAttributes():
        return found
    if attributes.document:
        found = (replace(unit, position=position) for position, unit in enumerate(found))
    return (labelled(unit, attributes) for unit in found)


def annotate(workspace: Workspace, progress: Progress, thorough: bool) -> AnnotationReport:
    named = (workspace.source, workspace.target) if workspace.source and workspace.target else None
    index = partial(prepare, workspace, phrases=True)
    report = annotation.annotate(workspace.database, named, progress, thorough, between_rounds=index)
    index()
    return report


def add(
    workspace: Workspace,
    source: Segment,
    target: Segment,
    document: str | None,
    position: int | None,
    scope: Scope | None = None,
    attributes: DocumentAttributes | None = None,
    usage: Attributes = (),
) -> int:
    if not source.text.strip() or not target.text.strip():
        raise MmtmError("a pair needs text on both sides")
    scope, now, user = scope or workspace.scope, datetime.now(UTC), workspace.database.user or None
    sides = ((scope.source, source), (scope.target, target))
    variants = tuple(Variant(language, segment, user, now, now, "typed") for language, segment in sides)
    # Work under a filter for one client is that client's, or the next look-up would not find it.
    only = {name: getattr(scope.filters, name) for name in ("client", "domain", "document_type")}
    implied = {name: values[0] for name, values in only.items() if len(values) == 1}
    unit = labelled(
        Unit(variants, scope.source, document, position, attributes=usage, **implied),
        attributes or DocumentAttributes(),
    )
    with workspace.database.write() as connection:
        unit_id = units.confirm(connection, memories.find_or_create(connection, workspace.writes_to), unit)
    with workspace.corpus(scope) as corpus:
        annotation.annotate_unit(corpus, unit_id)
    return unit_id


def export(
    workspace: Workspace, path: Path, markup: bool, xliff_version: str, document: str | None = None
) -> int:
    """Every unit with the languages asked for, and all its others. Named documents come in their order."""
    refuse_database(workspace, path)
    asked = [code for code in (workspace.source, workspace.target) if code]
    with workspace.database.read() as connection:
        where, named = workspace.where(connection), workspace.choices.filters.document
        named = [segment(document).text] if document else named
        pairs = memories.pairs(connection, workspace.choices.memories)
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
        in_order = (record.unit for name in named for record in inventory.in_order(connection, where, name))
        chosen = (
            unit
            for unit in (in_order if named else (each.unit for each in units.stream(connection, *where)))
            if all(any(compatible(code, v.language) for v in unit.variants) for code in asked)
        )
        return formats.write_units(path, chosen, languages, markup=markup, xliff_version=xliff_version)


def refuse_database(workspace: Workspace, path: Path) -> None:
    if path.resolve() == Path(workspace.database.name).resolve():
        raise FileError(path, "is the database itself; choose another name")
