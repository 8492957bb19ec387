"""Aligned rows as units, in a file or in the memory."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path

from mmtm import formats
from mmtm.errors import FileError, MmtmError
from mmtm.jobs import storing
from mmtm.jobs.aligning.links import Languages
from mmtm.jobs.aligning.rows import AlignedRow, Side, cell_of, segment_of
from mmtm.jobs.attributes import DocumentAttributes
from mmtm.jobs.storing import ImportReport
from mmtm.jobs.workspace import Workspace
from mmtm.lexicon.entry import Entry
from mmtm.store import memories, units
from mmtm.text.unit import Unit, Variant

LEXICONS = (".tbx", ".utf8")
BILINGUAL = (".xlf", ".xliff", ".po")


@dataclass(frozen=True)
class Sheet:
    """All that an alignment holds at one moment."""

    rows: tuple[AlignedRow, ...]
    languages: Languages
    attributes: DocumentAttributes
    files: tuple[str, ...] = ()  # the original and the translation, as absolute paths
    warnings: tuple[str, ...] = ()

    @property
    def pair(self) -> tuple[str, str]:
        source, target = self.languages
        if not source or not target:
            raise MmtmError("the documents' languages are not known; name them with `source=` and `target=`")
        return source, target


def units_of(sheets: Sequence[Sheet], min_confidence: float) -> list[Unit]:
    """The translations of one original, which must be neighbours, share their units."""
    if not 0 <= min_confidence <= 1:
        raise MmtmError("a confidence runs from 0 to 1")
    found = []
    for _, group in groupby(sheets, lambda sheet: sheet.files[:1]):
        found += [replace(unit, position=n) for n, unit in enumerate(_merged(list(group), min_confidence))]
    return found


def _merged(sheets: list[Sheet], min_confidence: float) -> Iterator[Unit]:
    kept = [
        [row for row in sheet.rows if row.source and row.target and row.confidence >= min_confidence]
        for sheet in sheets
    ]
    if len(sheets) == 1:
        yield from (_unit([(sheets[0], [row])]) for row in kept[0])
        return
    # Where one translation joins two sentences, the unit holds both in every language.
    inner = {n for rows in kept for row in rows if (ns := row.source_lines) for n in range(min(ns), max(ns))}
    stretches: dict[int, dict[int, list[AlignedRow]]] = defaultdict(lambda: defaultdict(list))
    for number, rows in enumerate(kept):
        for row in rows:
            end = max(row.source_lines, default=-1)
            while end in inner:
                end += 1
            stretches[end][number].append(row)
    for end in sorted(stretches):
        by_source = defaultdict(list)  # a translation that omits part of the stretch stays apart
        for number, rows in stretches[end].items():
            by_source[" ".join(row.source for row in rows)].append((sheets[number], rows))
        for parts in by_source.values():
            if len(parts) > 1:
                yield _unit(parts)
            else:
                yield from (_unit([(parts[0][0], [row])]) for row in parts[0][1])


def _unit(parts: Sequence[tuple[Sheet, Sequence[AlignedRow]]]) -> Unit:
    sheet, rows = parts[0]
    variants = [_variant(sheet, rows, "source"), *(_variant(*part, "target") for part in parts)]
    given = sheet.attributes
    return Unit(
        tuple(variants),
        sheet.pair[0],
        given.document,
        domain=given.domain,
        document_type=given.document_type,
        client=given.client,
        year=given.year or None,
    )


def _variant(sheet: Sheet, rows: Sequence[AlignedRow], side: Side) -> Variant:
    return Variant(
        sheet.pair[side == "target"],
        segment_of(tuple(piece for row in rows for piece in cell_of(row, side))),
        sheet.attributes.translator if side == "target" else None,
        origin="imported" if all(row.confirmed for row in rows) else "aligned",
    )


def refuse_inputs(workspace: Workspace, sheets: Sequence[Sheet], path: Path) -> None:
    storing.refuse_database(workspace, path)
    refuse_documents((Path(file) for sheet in sheets for file in sheet.files), path)


def refuse_documents(files: Iterable[Path], path: Path) -> None:
    for file in files:
        if path.exists() and file.exists() and path.samefile(file):
            raise FileError(path, "is one of the documents being aligned; write to another file")


def is_lexicon(path: Path, glossary: bool) -> bool:
    return glossary or path.name.lower().removesuffix(".gz").endswith(LEXICONS)


def export(
    workspace: Workspace, sheets: Sequence[Sheet], path: Path, glossary: bool, markup: bool, least: float
) -> int:
    refuse_inputs(workspace, sheets, path)
    languages = list(dict.fromkeys(code for sheet in sheets for code in sheet.pair))
    name, found = path.name.lower().removesuffix(".gz"), units_of(sheets, least)
    glossary = is_lexicon(path, glossary)
    if len(languages) > 2 and (glossary or name.endswith(BILINGUAL)):
        raise FileError(path, f"can hold only two of {', '.join(languages)}; write TMX or a table")
    if not glossary:
        return formats.write_units(path, found, languages, markup=markup)
    entries = (
        Entry(u.variants[0].segment.text, u.variants[1].segment.text, domain=u.domain or "") for u in found
    )
    return formats.write_entries(path, dict.fromkeys(entries), (languages[0], languages[1]))


def store(workspace: Workspace, sheets: Sequence[Sheet], least: float) -> ImportReport:
    """Rows with an empty side, or too little confidence, count as skipped."""
    found, now = units_of(sheets, least), datetime.now(UTC)
    with workspace.database.write() as connection:
        memory_id = memories.find_or_create(connection, workspace.writes_to)
        added, duplicates = units.store(connection, memory_id, found)
        # What was stored before as merely aligned is now reviewed.
        for unit in found if duplicates else ():
            for variant in (v for v in unit.variants if v.origin == "imported"):
                last = (*(v for v in unit.variants if v is not variant), replace(variant, changed=now))
                units.confirm(connection, memory_id, replace(unit, variants=last))
    rows = [row for sheet in sheets for row in sheet.rows]
    skipped = sum(not (row.source and row.target and row.confidence >= least) for row in rows)
    names = dict.fromkeys(sheet.attributes.document or "" for sheet in sheets)
    return ImportReport(" + ".join(names), added, duplicates, skipped)
