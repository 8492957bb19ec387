"""Units as the rows of a table, whatever file holds it."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from mmtm.errors import FileError, MmtmError
from mmtm.formats.reading import Options, Positions, Skipped, closest, document_name, log, served
from mmtm.formats.tables.header import Row, find_table, heading_for
from mmtm.text.language import compatible, normalise
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant

COLUMNS = ("document", "domain", "client", "document type", "year", "translator", "original language")
FIELDS = {name: name for name in COLUMNS} | {"doctype": "document type", "customer": "client"}


def read(path: Path, rows: Iterator[Row], options: Options) -> Iterator[Unit | Skipped]:
    table, above, rows = find_table(path, rows, options, FIELDS)
    if table.synonyms:
        raise FileError(path, f"two columns hold {next(iter(table.synonyms.values()))}", table.line)
    yield from (Skipped(line, "stands above the header") for line, _ in above)
    found = served(options.asked, table.languages)
    target = found.get(options.target or "")
    source = found.get(options.source or "") or next(code for code in table.languages if code != target)
    segment = parse_markup if options.markup else Segment
    positions, name = Positions(), document_name(path)
    for row in table.rows(path, rows, len(table.headings) or 2):
        if isinstance(row, Skipped):
            yield row
            continue
        line, cells = row
        fields = {field: cells[n] for field, n in table.fields.items() if cells[n]}
        try:
            segments = {
                code: s
                for code, n in table.languages.items()
                if (s := segment(cells[n])).text.strip() or options.whole
            }
            stated = None if options.source else fields.get("original language")
            original = closest(normalise(stated) if stated else source, segments)
        except MmtmError as error:
            raise FileError(path, str(error), line) from None
        if len(segments) < 2:
            yield Skipped(line, f"has text only in {next(iter(segments))}" if segments else "has no text")
            continue
        year = fields.get("year", "").removesuffix(".0")  # as data tools write whole numbers
        if year and not (year.isdecimal() and len(year) <= 4):
            raise FileError(path, f"{year!r} is not a year; write one such as 2019", line)
        translator, document = fields.get("translator"), fields.get("document", name)
        yield Unit(
            tuple(
                [Variant(code, s, None if code == original else translator) for code, s in segments.items()]
            ),
            original,
            document,
            positions.next(document),
            fields.get("domain"),
            fields.get("document type"),
            fields.get("client"),
            int(year) if year else None,
            tuple([(heading, cells[n]) for n, heading in table.others.items() if cells[n]]),
        )


@contextmanager
def tabulate(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> Iterator["Spool"]:
    """The units as rows. Only the last unit settles the columns, so the rows wait on disk."""
    with tempfile.TemporaryFile() as file:
        spool = Spool(file, languages)
        lost: dict[str, None] = {}
        for unit in units:
            spool.add(_cells(unit, languages, markup))
            lost.update(dict.fromkeys(_losses(unit, markup)))
        yield spool
    if lost:
        log.warning(f"{path}: a table leaves out {', '.join(lost)}; export to TMX to keep everything")


class Spool:
    """Rows on disk, header first, that can be read any number of times."""

    def __init__(self, file: IO[bytes], languages: Sequence[str]) -> None:
        self._file, self._languages = file, languages
        self._used: dict[str, None] = {}
        self.count = 0

    def add(self, cells: dict[str, str]) -> None:
        pickle.dump(cells, self._file)
        self._used.update(dict.fromkeys(cells))
        self.count += 1

    def __iter__(self) -> Iterator[list[str]]:
        used = [name for name in self._used if name not in COLUMNS]
        ordered = [
            code
            for wanted in self._languages
            for code in sorted((c for c in used if compatible(c, wanted)), key=lambda c: c != wanted)
            or [wanted]
        ]
        languages = list(dict.fromkeys([*ordered, *used]))
        fields = [name for name in COLUMNS if name in self._used]
        yield [*map(heading_for, languages), *fields]
        self._file.seek(0)
        for _ in range(self.count):
            cells = pickle.load(self._file)
            yield [cells.get(name, "") for name in (*languages, *fields)]


def _cells(unit: Unit, languages: Sequence[str], markup: bool) -> dict[str, str]:
    texts = {v.language: to_markup(v.segment) if markup else v.segment.text for v in unit.variants}
    first = closest(languages[0], texts) if languages else None
    original = unit.original_language or first
    fields = {
        "document": unit.document,
        "domain": unit.domain,
        "client": unit.client,
        "document type": unit.document_type,
        "year": unit.year,
        "translator": next(
            (v.translator for v in unit.variants if v.translator and v.language != original), None
        ),
        "original language": original if original != first else None,
    }
    return texts | {name: str(value) for name, value in fields.items() if value}


def _losses(unit: Unit, markup: bool) -> Iterator[str]:
    if unit.attributes or any(v.attributes for v in unit.variants):
        yield "notes and other attributes"
    if any(v.created or v.changed for v in unit.variants):
        yield "dates"
    if len({v.translator for v in unit.variants} - {None}) > 1:
        yield "all but one translator of a unit"
    tags = [tag for v in unit.variants for tag in v.segment.tags]
    if tags and not markup:
        yield "inline tags"
    elif any(tag.code for tag in tags):
        yield "the codes that tags stand for"
