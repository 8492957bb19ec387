"""Excel workbooks. Each sheet is a table like a TSV file; a message's line is a row."""

import io
import re
import unicodedata
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, time
from itertools import chain, islice
from pathlib import Path
from typing import Any

import openpyxl
from lxml import etree
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import coordinate_to_tuple

from mmtm.errors import FileError
from mmtm.formats.files import faults, write_bytes
from mmtm.formats.limits import check_unpacked
from mmtm.formats.reading import Entries, Options, Pair, Skipped, log
from mmtm.formats.tables import entry_table, unit_table
from mmtm.formats.tables.error_values import UNCALCULATED, ErrorValue, marked
from mmtm.formats.tables.header import TITLE_ROWS, Row, has_header
from mmtm.lexicon.entry import Entry
from mmtm.text.unit import Unit

CREATOR = "mmtm"
LONGEST_CELL, MOST_ROWS = 32_767, 1_048_576  # Excel's own limits
ESCAPED = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_", re.IGNORECASE)
UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=[xX][0-9A-Fa-f]{4})")
# openpyxl passes on whatever its parsers raise.
DAMAGE = (zipfile.BadZipFile, zlib.error, LookupError, ValueError, TypeError, SyntaxError, RuntimeError)


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    with _sheets(path, options) as sheets:
        for rows in sheets:
            yield from unit_table.read(path, rows, options)


def read_entries(path: Path, options: Options) -> Entries:
    with _sheets(path, options) as (first, *others):
        pair, entries = entry_table.read(path, first, options)
        found = list(entries)
        for rows in others:
            found += entry_table.read(path, rows, Options(*pair))[1]
    return pair, iter(found)


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    with faults(path), unit_table.tabulate(path, units, languages, markup) as rows:
        _write(path, rows)
        return rows.count


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    _write(path, rows := entry_table.tabulate(entries, pair))
    return len(rows) - 1


@contextmanager
def _damage(path: Path) -> Iterator[None]:
    try:
        with faults(path):
            yield
    except DAMAGE as error:
        raise FileError(path, f"not an XLSX workbook, or damaged, or locked by a password: {error}") from None


@contextmanager
def _sheets(path: Path, options: Options) -> Iterator[list[Iterator[Row]]]:
    """The rows of the sheets that have a header; if none has, of all that have two columns."""
    with faults(path), path.open("rb") as file:
        with _damage(path), warnings.catch_warnings(action="ignore"):
            check_unpacked(
                path, path.stat().st_size, sum(m.file_size for m in zipfile.ZipFile(file).filelist)
            )
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        exact = book.properties.creator == CREATOR
        rows = {sheet.title: _rows(path, sheet, exact, options) for sheet in book.worksheets}
        tops = {title: top for title in rows if (top := list(islice(rows[title], TITLE_ROWS + 1)))}
        if not tops:
            raise FileError(path, "holds no rows")
        chosen = (
            [title for title, top in tops.items() if has_header(top, options)]
            or [title for title, top in tops.items() if any(len(cells) > 1 for _, cells in top)]
            or list(tops)
        )
        if others := [repr(title) for title in tops if title not in chosen]:
            log.warning(f"{path}: left out sheets with no header that names languages: {', '.join(others)}")
        yield [chain(tops[title], rows[title]) for title in chosen]


def _rows(path: Path, sheet: Any, exact: bool, options: Options) -> Iterator[Row]:
    total = sheet.max_row
    sheet.reset_dimensions()  # some programs state a wrong size, which would hide rows
    with _damage(path):
        uncalculated = _uncalculated(sheet)
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells = [_cell(cell, exact) for cell in row]
            for column in uncalculated.get(number, ()):
                cells[column - 1 : column] = [UNCALCULATED]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield number, cells
            if options.progress and total and not number % 1000:
                options.progress(min(number, total), total)


def _uncalculated(sheet: Any) -> dict[int, list[int]]:
    """By row, the columns of formulas that no spreadsheet has worked out. openpyxl gives them as empty."""
    found: dict[int, list[int]] = {}
    with sheet._get_source() as xml:
        for _, row in etree.iterparse(xml, tag="{*}row", resolve_entities=False):
            for formula in row.iter("{*}f"):
                cell = formula.getparent()
                value = cell.findtext("{*}v")
                if cell.get("r") and not value and (value is None or cell.get("t") != "str"):
                    number, column = coordinate_to_tuple(cell.get("r"))
                    found.setdefault(number, []).append(column)
            row.clear()
            while row.getprevious() is not None:
                del row.getparent()[0]
    return found


def _cell(cell: Any, exact: bool) -> str:
    if cell.data_type == "e" and cell.value:
        return ErrorValue(cell.value)
    return _text(cell.value) if exact else marked(_text(cell.value).strip(" "))


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case bool():
            return str(value).upper()
        case float():
            return f"{value:.15g}"
        case datetime() if value.time() == time():
            return str(value.date())
    return unicodedata.normalize("NFC", ESCAPED.sub(lambda match: chr(int(match[1], 16)), str(value)))


def _write(path: Path, rows: Iterable[list[str]]) -> None:
    """`rows` is read twice, since a workbook that is begun cannot be given up."""
    for number, row in enumerate(rows, 1):
        if number > MOST_ROWS or any(len(_escaped(text)) > LONGEST_CELL for text in row):
            cause = f"a sheet holds {MOST_ROWS:,} rows and a cell {LONGEST_CELL:,} characters; export to TMX"
            raise FileError(path, cause, number)
    with write_bytes(path) as file:
        book = openpyxl.Workbook(write_only=True)
        book.properties.creator = CREATOR
        sheet = book.create_sheet()
        for row in rows:
            cells = [WriteOnlyCell(sheet, _escaped(text)) for text in row]
            for cell in cells:
                cell.data_type, cell.number_format = "s", "@"  # text, even after an edit
            sheet.append(cells)
        book.save(packed := io.BytesIO())  # on a full disk, openpyxl would leave its archive half closed
        file.write(packed.getbuffer())


def _escaped(text: str) -> str:
    return UNSAFE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
