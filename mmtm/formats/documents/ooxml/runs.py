"""Paragraphs of runs as DrawingML and SpreadsheetML have them: `r` elements with an `rPr` and a `t`."""

import re
from collections.abc import Collection, Iterator, Sequence

from lxml import etree

from mmtm.formats.documents.pieces import Mark, Piece, run_format
from mmtm.formats.xml_stream import Element, name_of

BREAK = re.compile("([\x00-\x1f\ud800-\udfff\ufffe\uffff]+)")
EMPHATIC = {"b", "i", "u", "strike", "baseline", "vertAlign", "highlight", "cap"}
OFF = {"0", "false", "none", "noStrike", "baseline"}


class Formats:
    """Gives runs that look alike one mark. `unseen` names the properties that do not change the look."""

    def __init__(self, unseen: Collection[str]) -> None:
        self._unseen = unseen
        self._marks: dict[str, Mark] = {}

    def pieces(self, text: str, properties: Element | None) -> Iterator[Piece]:
        """Of one run. Tabs and line ends are breaks, which keep their characters as a second raw part."""
        marks = (self._mark(properties),)
        for n, part in enumerate(BREAK.split(text)):
            if n % 2:
                yield Piece("break", "", (properties, part), marks)
            elif part:
                yield Piece("text", part, (properties,), marks)

    def _mark(self, properties: Element | None) -> Mark:
        look: list[tuple[str, str, str]] = []  # name, value, and whatever else it holds
        if properties is not None:
            look += [(str(name), str(value), "") for name, value in properties.items()]
            for child in properties:
                inside = [(name_of(each), sorted(each.items())) for each in child.iter()]
                look.append((name_of(child), child.get("val", ""), repr(inside)))
        look = sorted(each for each in look if each[0] not in self._unseen)
        emphasis = sum(name in EMPHATIC and value not in OFF for name, value, _ in look)
        return self._marks.setdefault(repr(look), Mark("run", (properties,), emphasis=emphasis))


def as_run(piece: Piece) -> tuple[str, Element | None]:
    """The text and the properties to write, for a piece of `Formats` or of a translation."""
    if piece.translation:
        return piece.text, next(iter(run_format(piece)), None)
    return piece.raw[1] if piece.role == "break" else piece.text, piece.raw[0]


def beside(element: Element, name: str) -> str:
    """The tag of that name in the element's namespace."""
    return element.tag.removesuffix(name_of(element)) + name


def put(parent: Element, child: Element, order: Sequence[str]) -> Element:
    """In the place that the schema gives it, which Office insists on. `order` may begin with the child."""
    for old in parent.findall(child.tag):
        parent.remove(old)
    later = order[order.index(name_of(child)) :]
    parent.insert(next((n for n, other in enumerate(parent) if name_of(other) in later), len(parent)), child)
    return child


def add(parent: Element, name: str, **attributes: str) -> Element:
    return etree.SubElement(parent, beside(parent, name), attributes)
