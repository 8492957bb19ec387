"""Wordfast memories: a header that begins with %, then these cells between tabs.

20190320~120000  anna  3  EN-US  Open &tA;it&tB;.  HU-HU  Nyissa &tA;meg&tB;.  attributes...
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.bilingual import Pairs
from mmtm.formats.files import first_lines, table_lines
from mmtm.formats.reading import Options, Skipped
from mmtm.formats.tables import csv
from mmtm.formats.tables.header import Row
from mmtm.text.markup import composed
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit

START = re.compile(r'"?%.*\t"?%(TU=|Wordfast)|"?\d{8}~\d{6}"?\t', re.IGNORECASE)
SPECIAL = re.compile(r"&'([0-9A-Fa-f]{2}|[9AB]);|&t(=[^;]*|[^\s;&]{1,3});")
ON_A_MAC = {0xA8, 0xAA, 0xC7, 0xC8, 0xC9, 0xCA, *range(0xD0, 0xD6), 0xE2, 0xE3}  # its quotes and dashes


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    pairs = Pairs(path, options)
    for number, cells in _rows(path, options):
        if cells[0].startswith("%"):
            continue
        if len(cells) < 7:
            raise FileError(path, f"{len(cells)} cells, but a Wordfast unit has 7 or more", number)
        date, user, _, source_code, source, target_code, target, *more = (cell.strip(" ") for cell in cells)
        if date.startswith("x"):
            yield Skipped(number, "is marked as deleted")
            continue
        facts = [("x-translator", user), *((f"x-attribute-{n}", text) for n, text in enumerate(more, 2))]
        facts = [(name, text) for name, text in facts if text]
        unit = pairs.unit(number, (source_code, target_code), _segment(source), _segment(target), facts)
        if isinstance(unit, Unit):
            with suppress(ValueError):
                created = datetime.strptime(date, "%Y%m%d~%H%M%S").replace(tzinfo=UTC)
                unit = replace(unit, variants=tuple(replace(v, created=created) for v in unit.variants))
        yield unit
    pairs.finish()


def _rows(path: Path, options: Options) -> Iterator[Row]:
    if "".join(first_lines(path, options, 10)).lstrip().startswith('"'):  # saved again by a spreadsheet
        return csv.rows(path, options, "\t")
    lines = enumerate(table_lines(path, options), 1)
    return ((number, line.rstrip("\r\n").split("\t")) for number, line in lines if line.strip())


def _segment(cell: str) -> Segment:
    text, done = "", 0
    tags: list[Tag] = []
    for match in SPECIAL.finditer(cell):
        text, done = text + cell[done : match.start()], match.end()
        if match[1]:
            byte = int(match[1], 16)
            text += bytes([byte]).decode("mac-roman" if byte in ON_A_MAC else "cp1252", "replace")
        else:
            id = match[2] if match[2].isalnum() else f"t{len(tags) + 1}"
            tags.append(Tag(len(text), "empty", id, match[2][1:] if match[2][0] == "=" else ""))
    return composed(text + cell[done:], tags)
