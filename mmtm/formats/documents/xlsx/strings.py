"""The plain or rich text of a cell or a comment, to pieces and back."""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import groupby

from lxml import etree

from mmtm.formats.documents.ooxml.runs import Formats, add, as_run, beside
from mmtm.formats.documents.pieces import Piece, smoothed
from mmtm.formats.xml_stream import Element, name_of

UNSEEN = {"charset", "family"}
ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def unescaped(text: str) -> str:
    """Excel writes what XML cannot hold as `_x000D_`, in units of UTF-16."""
    if "_x" not in text:
        return text
    units = ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")


def escaped(text: str) -> str:
    return NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def length(text: str) -> int:
    """As Excel counts it."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _runs(string: Element) -> Iterator[tuple[str, Element | None]]:
    """Phonetic runs, which give the reading of Japanese, are no part of the text."""
    for child in string:
        if name_of(child) in ("t", "v"):
            yield unescaped(child.text or ""), None
        elif name_of(child) == "r":
            yield unescaped(child.findtext("{*}t") or ""), child.find("{*}rPr")


def cell_fonts(styles: Element) -> dict[str, Element]:
    """The font of each cell style, by its number, as the properties of a run."""
    fonts: dict[str | None, Element] = {}
    for n, font in enumerate(styles.iterfind("{*}fonts/{*}font")):
        fonts[str(n)] = properties = etree.Element(beside(font, "rPr"))
        for child in font:
            properties.append(copy := deepcopy(child))
            if name_of(copy) == "name":
                copy.tag = beside(font, "rFont")
    used = (style.get("fontId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(n): fonts[id] for n, id in enumerate(used) if id in fonts}


def read_pieces(string: Element, formats: Formats, font: Element | None) -> list[Piece]:
    """Excel spells out the cell's `font` in every run of rich text but the first."""
    runs = list(_runs(string))
    if any(properties is not None for _, properties in runs):
        runs = [(text, font if properties is None else properties) for text, properties in runs]
    return smoothed([piece for run in runs for piece in formats.pieces(*run)])


def written(pieces: list[Piece]) -> str:
    return "".join(as_run(piece)[0] for piece in pieces)


def fill(string: Element, pieces: list[Piece]) -> Element:
    """Replaces its content. The readings go, since they were those of the old text."""
    groups = groupby(map(as_run, pieces), lambda run: run[1])
    runs = [("".join(text for text, _ in group), properties) for properties, group in groups] or [("", None)]
    del string[:]
    for text, properties in runs:
        holder = string if len(runs) == 1 and properties is None else add(string, "r")
        if properties is not None:
            holder.append(deepcopy(properties))
        add(holder, "t", **{XML_SPACE: "preserve"}).text = escaped(text)
    return string


def share(table: Element, users: dict[int, list[tuple[Element, list[Piece]]]], kept: set[int]) -> None:
    """Writes translations of shared strings. `users` has the `v` of each translated cell, by its string.

    A string's place goes to its first translation, unless it is `kept` for cells that have none.
    """
    strings = table.findall("{*}si")
    for old, cells in users.items():
        places: dict[bytes, int] = {}
        for value, pieces in cells:
            new = fill(etree.Element(strings[old].tag), pieces)
            if (key := etree.tostring(new)) not in places:
                if places or old in kept:
                    strings[-1].addnext(new)
                    strings.append(new)
                    places[key] = len(strings) - 1
                else:
                    strings[old][:] = list(new)
                    places[key] = old
            value.text = str(places[key])
    if table.get("uniqueCount"):
        table.set("uniqueCount", str(len(strings)))
