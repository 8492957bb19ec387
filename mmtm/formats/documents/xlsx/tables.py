"""Tables repeat the text of their header and total cells, and Excel repairs a file where they differ."""

from collections.abc import Iterator
from itertools import count

from mmtm.formats.documents.pieces import Piece
from mmtm.formats.documents.xlsx.cells import Address, area
from mmtm.formats.documents.xlsx.strings import escaped, length, unescaped, written
from mmtm.formats.xml_stream import Element

LONGEST_NAME = 255


def table_name(table: Element) -> str:
    return table.get("displayName") or table.get("name", "")


def _columns(table: Element, row: int) -> Iterator[tuple[Address, Element]]:
    first = area(table.get("ref", "")).first.column
    for n, column in enumerate(table.iterfind("{*}tableColumns/{*}tableColumn")):
        yield Address(row, first + n), column


def headers(table: Element) -> list[tuple[Address, Element]]:
    hidden = table.get("headerRowCount") == "0"
    return [] if hidden else list(_columns(table, area(table.get("ref", "")).first.row))


def follow(table: Element, new: dict[Address, list[Piece]]) -> tuple[dict[str, str], list[Address]]:
    """Gives the table the `new` text of its cells, and mends those that cannot name a column.

    Returns the new names by the old in folded case, and the cells that were mended.
    """
    names = {address: unescaped(column.get("name", "")) for address, column in headers(table)}
    taken = {name.casefold() for address, name in names.items() if address not in new}
    renames: dict[str, str] = {}
    mended = []
    for address, column in headers(table):
        if address not in new:
            continue
        wanted = written(new[address])
        stem = wanted if wanted.strip() and length(wanted) <= LONGEST_NAME else names[address]
        numbered = (f"{stem[: LONGEST_NAME - 6]}{n}" if n > 1 else stem for n in count(1))
        name = next(name for name in numbered if name.casefold() not in taken)
        taken.add(name.casefold())
        if name != wanted:
            new[address] = [Piece("text", name, (None,))]
            mended.append(address)
        if name != names[address]:
            renames[names[address].casefold()] = name
            column.set("name", _attribute(name))
    if table.get("totalsRowCount", "0") != "0":
        for address, column in _columns(table, area(table.get("ref", "")).last.row):
            if address in new and column.get("totalsRowLabel") is not None:
                column.set("totalsRowLabel", _attribute(written(new[address])))
    return renames, mended


def _attribute(text: str) -> str:
    return escaped(text).replace("\n", "_x000a_").replace("\t", "_x0009_")
