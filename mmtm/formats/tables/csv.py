"""Comma-separated memories and lexicons (RFC 4180), or with the semicolons of a European spreadsheet.

en,hu
"Yes, please","Igen, kérem"
"""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.files import faults, first_lines, table_lines, write_text
from mmtm.formats.limits import LONGEST_SEGMENT
from mmtm.formats.reading import Entries, Options, Pair, Skipped, log
from mmtm.formats.tables import entry_table, unit_table
from mmtm.formats.tables.error_values import looks_like_error, marked
from mmtm.formats.tables.header import Row, has_header
from mmtm.lexicon.entry import Entry
from mmtm.text.unit import Unit

SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}
DECLARED = re.compile(r'"?sep=(.)"?\s*')  # Excel's own first line
FORMULA = re.compile(r"'*\s*[=+\-@]")
NEEDS_QUOTES = re.compile(r'[",;|\t\r\n]|^[ \ufeff]|[ \ufeff]$')
SAMPLE = 100  # lines
PADDING = " \ufeff"


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    return unit_table.read(path, rows(path, options, _separator(path, options)), options)


def read_entries(path: Path, options: Options) -> Entries:
    return entry_table.read(path, rows(path, options, _separator(path, options)), options)


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    with faults(path), unit_table.tabulate(path, units, languages, markup) as table:
        _write(path, table)
        return table.count


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    _write(path, table := entry_table.tabulate(entries, pair))
    return len(table) - 1


def announced_separator(start: list[str], options: Options) -> str | None:
    """The separator other than a tab that a file's first lines declare, or use in a header."""
    if start and (declared := DECLARED.fullmatch(start[0])):
        return declared[1]
    if 2 * sum("\t" in line for line in start) > sum(bool(line.strip()) for line in start):
        return None
    found = next((s for s in SEPARATORS if has_header(_sample(start, s), options)), None)
    return None if found == "\t" else found


def _sample(lines: list[str], separator: str) -> list[Row]:
    try:
        records = list(csv.reader(lines, delimiter=separator))
    except csv.Error:
        return []
    return [(n, [cell.strip() for cell in cells]) for n, cells in enumerate(records, 1) if any(cells)]


def _separator(path: Path, options: Options) -> str:
    start = first_lines(path, options, SAMPLE)
    if announced := announced_separator(start, options):
        return announced

    def fit(separator: str) -> tuple[int, ...]:
        """Rows that it splits; those that it splits in two; and how seldom it looks like punctuation."""
        widths = [len(cells) for _, cells in _sample(start, separator)]
        spaced = sum(line.count(separator + " ") for line in start)
        return sum(width > 1 for width in widths), separator == "\t", widths.count(2), -spaced

    best, second = sorted(SEPARATORS, key=fit, reverse=True)[:2]
    if fit(best)[0] and fit(best) == fit(second):
        names = f"{SEPARATORS[best]} or {SEPARATORS[second]}"
        raise FileError(path, f"{names} could separate the columns; add a header such as en{best}hu", 1)
    return best if fit(best)[0] else ","


def rows(path: Path, options: Options, separator: str) -> Iterator[Row]:
    record: list[str] = []  # the lines of the row being read

    def lines() -> Iterator[str]:
        for number, line in enumerate(table_lines(path, options), 1):
            record.append(line)
            yield "" if number == 1 and DECLARED.fullmatch(line) else line

    number = 1
    try:
        for cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True):
            written = "".join(record)
            if any(cell.strip() for cell in cells):
                yield number, [_cell(cell, written) for cell in cells]
            number += len(record)
            record.clear()
    except csv.Error as error:
        cause = 'a quoted cell is not closed, or a " inside it is not doubled'
        if "limit" in str(error):
            cause = f"a cell is longer than {LONGEST_SEGMENT:,} characters, or its quote is not closed"
        raise FileError(path, cause, number) from None


def _cell(cell: str, written: str) -> str:
    if cell != cell.strip(PADDING) and _quoted(cell) not in written:
        cell = cell.strip(PADDING)
    cell = unicodedata.normalize("NFC", cell)
    return cell[1:] if cell[:1] == "'" and _needs_guard(cell) else marked(cell)


def _needs_guard(cell: str) -> bool:
    """Whether it takes a ' before it to be text, and neither a formula nor an error."""
    return bool(FORMULA.match(cell)) or looks_like_error(cell.lstrip("'"))


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def _write(path: Path, table: Iterable[list[str]]) -> None:
    guarded = False
    with write_text(path) as file:
        file.write("\ufeff")  # without it, Excel assumes the system's code page
        for number, row in enumerate(table, 1):
            cells = ["'" + cell if _needs_guard(cell) else cell for cell in row]
            guarded |= cells != row
            line = ",".join(_quoted(cell) if NEEDS_QUOTES.search(cell) else cell for cell in cells)
            if "\0" in line:
                raise FileError(path, "CSV cannot hold a NUL character; export to TMX", number)
            file.write(line + "\r\n")
    if guarded:
        log.info(f"{path}: some cells got a ' to keep them from being formulas; import undoes it")
