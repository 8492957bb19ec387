"""Tab-separated memories and lexicons.

    en              hu                      document
    Open the file.  Nyissa meg a fájlt.     manual

Text is literal: a quote or a backslash is itself. A file that needs more than that says so by quoting
its first row; it then has a spreadsheet's quoting, and a ' before whatever would be taken for a formula.
"""

import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.files import faults, first_lines, table_lines, write_text
from mmtm.formats.language_names import language_of
from mmtm.formats.reading import Entries, Options, Pair, Skipped, log
from mmtm.formats.tables import csv, entry_table, unit_table
from mmtm.formats.tables.error_values import looks_like_error, marked
from mmtm.formats.tables.header import Row
from mmtm.lexicon.entry import Entry
from mmtm.text.unit import Unit

INSIDE = r'(?>(?:[^"]++|"")*)'
QUOTED = re.compile(f'"{INSIDE}"')
CELL = re.compile(f'"({INSIDE})"(?=\t|$)|([^\t\r\n]*)')
UNFINISHED = re.compile(f'(?>(?:(?:"{INSIDE}"|(?!")[^\t]*)\t)*)"{INSIDE}')
FORMULA = re.compile(r"'*[=+\-@]")
LONGEST_CELL = 100  # lines, in a file that does not announce its quoting
PADDING = " \ufeff"  # joining files leaves byte-order marks inside


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    return unit_table.read(path, _rows(path, options), options)


def read_entries(path: Path, options: Options) -> Entries:
    return entry_table.read(path, _rows(path, options), options)


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    with faults(path), unit_table.tabulate(path, units, languages, markup) as rows:
        _write(path, rows)
        return rows.count


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    rows = entry_table.tabulate(entries, pair)
    _write(path, rows)
    return len(rows) - 1


class Lines:
    """A file's lines, with a way to look ahead."""

    def __init__(self, lines: Iterator[str]) -> None:
        self._lines = enumerate(lines, 1)
        self.ahead: deque[tuple[int, str]] = deque()

    def __iter__(self) -> Iterator[tuple[int, str]]:
        for line in self._lines:
            yield line
            while self.ahead:
                yield self.ahead.popleft()

    def record(self, first: str, limit: int) -> list[str]:
        """The line, and those that follow for as long as a quoted cell is open."""
        record = [first]
        unfinished = UNFINISHED.fullmatch(first)
        while unfinished and len(record) < limit:
            if len(self.ahead) < len(record):
                if (line := next(self._lines, None)) is None:
                    break
                self.ahead.append(line)
            record.append(self.ahead[len(record) - 1][1])
            unfinished = UNFINISHED.fullmatch('"' + record[-1])
        return record


def _rows(path: Path, options: Options) -> Iterator[Row]:
    start = first_lines(path, options, csv.SAMPLE)
    if separator := csv.announced_separator(start, options):
        return csv.rows(path, options, separator)
    if _all_quoted(start):
        log.info(f"{path}: every cell is in quotes; read them as a spreadsheet's quoting")
        return csv.rows(path, options, "\t")
    return _tabbed_rows(path, options)


def _all_quoted(start: list[str]) -> bool:
    """Whether several rows, with no header to announce it, have every cell in quotes."""
    rows = [line.rstrip("\r\n").split("\t") for line in start if line.strip()]
    quoted = all(len(row) > 1 and all(map(QUOTED.fullmatch, filter(None, row))) for row in rows)
    return len(rows) > 2 and quoted and not _announces(rows[0])


def _tabbed_rows(path: Path, options: Options) -> Iterator[Row]:
    lines = Lines(unicodedata.normalize("NFC", line) for line in table_lines(path, options))
    width, announced, noticed = 0, False, False
    for number, line in lines:
        padding = "\ufeff" if options.whole and width else PADDING
        cells = [marked(cell.strip(padding)) for cell in line.rstrip("\r\n").split("\t")]
        if not width and sum(map(bool, cells)) > 1 and not line.startswith("# "):
            width, announced = len(cells), _announces(cells)
        if announced or line.startswith('"') or '\t"' in line:
            record = lines.record(line, 10_000 * LONGEST_CELL if announced else LONGEST_CELL)
            quoted = _unquote("".join(record))
            if announced and quoted is None:
                raise FileError(path, "the header is quoted, but a quoted cell is not closed", number)
            if quoted is not None and (announced or _from_spreadsheet(record, quoted, width)):
                cells = [
                    c[1:] if announced and c[:1] == "'" and _needs_guard(c) else marked(c) for c in quoted
                ]
                for _ in record[1:]:
                    lines.ahead.popleft()
                if not announced and not noticed:
                    noticed = True
                    log.info(f"{path}, line {number}: read a spreadsheet's quoting, here and in rows like it")
        if any(cells):
            yield number, cells


def _announces(cells: list[str]) -> bool:
    """Whether this is a quoted header, and not a first row that happens to be a quotation."""
    filled = [cell for cell in cells if cell]
    return all(map(QUOTED.fullmatch, filled)) and any(
        cell[1:-1].lower() == "source" or language_of(cell[1:-1]) for cell in filled
    )


def _unquote(record: str) -> list[str] | None:
    """The cells under a spreadsheet's rules; None if the record breaks them."""
    record = record.rstrip("\r\n")
    cells, start = [], 0
    while start <= len(record) and (match := CELL.match(record, start)):
        quoted, plain = match.groups()
        start = match.end() + 1
        if (plain and plain[0] == '"') or record[match.end() : start] not in ("\t", ""):
            return None
        cells.append(plain.strip(PADDING) if quoted is None else quoted.replace('""', '"'))
    return cells


def _from_spreadsheet(record: list[str], cells: list[str], width: int) -> bool:
    """Whether a row makes sense only as quoted: it has doubled quotes, or else the wrong number of cells."""
    fits = len(cells) == width
    if len(record) > 1:
        return fits and any(line.count("\t") + 1 < width for line in (record[0], record[-1]))
    return (fits and any("\t" in cell for cell in cells)) or any(
        QUOTED.fullmatch(cell) and '""' in cell[1:-1] for cell in record[0].rstrip("\r\n").split("\t")
    )


def _write(path: Path, rows: Iterable[list[str]]) -> None:
    """`rows` is read twice: first to see whether any cell needs more than literal text."""
    quoting = any(_needs_quoting(cell) for row in rows for cell in row)
    with write_text(path) as file:
        for number, row in enumerate(rows, 1):
            if quoting:
                row = [f'"{cell}"' for cell in row] if number == 1 else [_quote(cell) for cell in row]
            if "\0" in (line := "\t".join(row)):
                raise FileError(path, "TSV cannot hold a NUL character; export to TMX", number)
            file.write(line + "\n")
    if quoting:
        log.info(
            f"{path}: some cells needed quotes, or a ' to keep them from being formulas; import undoes both"
        )


def _needs_quoting(cell: str) -> bool:
    # A spreadsheet would run an unclosed quote on into the next cell.
    looks_quoted = cell[:1] == '"' and ('""' in cell[1:-1] or UNFINISHED.fullmatch(cell))
    return bool(looks_quoted or (cell[:1] != "'" and _needs_guard(cell)) or _is_fragile(cell))


def _needs_guard(cell: str) -> bool:
    return bool(FORMULA.match(cell)) or looks_like_error(cell.lstrip("'"))


def _is_fragile(cell: str) -> bool:
    return "\t" in cell or "\n" in cell or "\r" in cell or cell != cell.strip(PADDING)


def _quote(cell: str) -> str:
    if _needs_guard(cell):
        cell = "'" + cell
    return '"' + cell.replace('"', '""') + '"' if cell.startswith('"') or _is_fragile(cell) else cell
