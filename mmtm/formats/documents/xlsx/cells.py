"""Where the cells of a sheet stand."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from mmtm.formats.xml_stream import Element

ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})")


class Address(NamedTuple):
    """A cell's row and column, both from 1."""

    row: int
    column: int

    def __str__(self) -> str:
        letters, rest = "", self.column
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"{letters}{self.row}"


class Area(NamedTuple):
    """A rectangle of cells."""

    first: Address
    last: Address

    def holds(self, cell: Address) -> bool:
        return (
            self.first.row <= cell.row <= self.last.row
            and self.first.column <= cell.column <= self.last.column
        )


def area(written: str) -> Area:
    """Of `B2:C9`, or of one cell. Anything else is an area that holds no cell."""
    corners = [
        Address(int(row), sum((ord(c) - ord("@")) * 26**n for n, c in enumerate(reversed(letters.upper()))))
        for letters, row in ADDRESS.findall(written)
    ] or [Address(0, 0)]
    return Area(corners[0], corners[-1])


def cells(sheet: Element) -> Iterator[tuple[Address, Element]]:
    """Row by row. A row or cell that gives no address follows the one before."""
    row = 0
    for line in sheet.iterfind("{*}sheetData/{*}row"):
        row, column = area("A" + line.get("r", "")).first.row or row + 1, 0
        for cell in line.iterfind("{*}c"):
            row, column = given if (given := area(cell.get("r", "")).first).row else (row, column + 1)
            yield Address(row, column), cell


def typed_text(sheet: Element) -> Iterator[tuple[Address, Element]]:
    """The cells with text that no formula gives, either in the cell or spilling into it."""
    spills: list[Area] = []
    for address, cell in cells(sheet):
        if (formula := cell.find("{*}f")) is not None:
            if formula.get("t") in ("array", "dataTable") and ":" in formula.get("ref", ""):
                spills = [s for s in spills if s.last.row >= address.row] + [area(formula.get("ref", ""))]
        elif cell.get("t") in ("s", "inlineStr", "str") and not any(s.holds(address) for s in spills):
            yield address, cell
