"""A DrawingML paragraph, as slides, diagrams, charts and text boxes have them, to pieces and back."""

import re
from collections.abc import Iterator
from copy import deepcopy
from itertools import groupby

from lxml import etree

from mmtm.formats.documents.ooxml.runs import OFF, Formats, add, as_run, beside, put
from mmtm.formats.documents.pieces import Edge, Piece, nest, smoothed
from mmtm.formats.documents.scripts import right_to_left, stretches, with_region
from mmtm.formats.xml_stream import Element, name_of

LINKS = ("hlinkClick", "hlinkMouseOver")
STALE = ("err", "dirty", "noProof", "altLang", "smtClean", "smtId", "bmk")  # true of the old text alone
UNSEEN = {"lang", "kumimoji", "rtl", "extLst", *STALE, *LINKS}
ORDER = (
    "ln", "noFill", "solidFill", "gradFill", "blipFill", "pattFill", "grpFill", "effectLst", "effectDag",
    "highlight", "uLnTx", "uLn", "uFillTx", "uFill", "latin", "ea", "cs", "sym", *LINKS, "rtl", "extLst",
)  # fmt: skip
MIRRORED = {"l": "r", "r": "l"}


def read_pieces(paragraph: Element, formats: Formats) -> list[Piece]:
    return smoothed(nest(list(_events(paragraph, formats))))


def _events(paragraph: Element, formats: Formats) -> Iterator[Piece | Edge]:
    content = [child for child in paragraph if name_of(child) not in ("pPr", "endParaRPr")]
    for linked, group in groupby(content, lambda child: [link.items() for link in _links(child)]):
        children = list(group)
        if linked:  # a link is a property of each of its runs
            yield Edge(True, "link", _links(children[0]), essential=True)
        for child in children:
            if name_of(child) == "r":
                yield from formats.pieces(child.findtext("{*}t") or "", child.find("{*}rPr"))
            else:
                yield Piece("break" if name_of(child) == "br" else "word", raw=(child,))
        if linked:
            yield Edge(False, "link", ())


def _links(run: Element) -> tuple[Element, ...]:
    if name_of(run) != "r" or not run.findtext("{*}t"):
        return ()
    return tuple(child for child in run.iterfind("{*}rPr/*") if name_of(child) in LINKS)


class Writer:
    """Puts new pieces into paragraphs, with the target's language and direction."""

    def __init__(self, source: str | None, target: str | None) -> None:
        self._language = with_region(target) if target else None
        self._rtl, self._was_rtl = (bool(code and right_to_left(code)) for code in (target, source))

    def fill(self, paragraph: Element, pieces: list[Piece], alignment: str) -> None:
        """`alignment` is the one that the paragraph inherits, if that is known."""
        end = paragraph.find("{*}endParaRPr")
        paragraph[:] = paragraph.findall("{*}pPr")
        for piece in pieces:
            links = next((mark.opening for mark in piece.marks if mark.name == "link"), ())
            if piece.role == "word" or (piece.role == "break" and len(piece.raw) == 1):
                paragraph.append(deepcopy(piece.raw[0]))
            elif piece.role == "object":  # a link that the translation left out
                self._run(paragraph, "", None, links)
            elif piece.translation:
                self._translated(paragraph, piece, links)
            else:
                self._run(paragraph, *as_run(piece), links)
        if end is not None:
            paragraph.append(end)
        if self._language:
            self._direct(paragraph, alignment)

    def _run(self, parent: Element, text: str, model: Element | None, links: tuple[Element, ...]) -> Element:
        """Returns the run's properties."""
        run = add(parent, "r")
        properties = etree.Element(beside(run, "rPr")) if model is None else deepcopy(model)
        properties[:] = [child for child in properties if name_of(child) not in LINKS]
        for link in links:
            put(properties, deepcopy(link), ORDER)
        run.append(properties)
        add(run, "t").text = text
        return properties

    def _translated(self, paragraph: Element, piece: Piece, links: tuple[Element, ...]) -> None:
        assert piece.translation
        text, model = as_run(piece)
        for n, line in enumerate(re.split(r"\r\n|\r|\n", text)):
            if n:
                line_break = add(paragraph, "br")
                line_break.extend([] if model is None else [deepcopy(model)])  # its size sets the line's
                etree.strip_attributes(line_break, *STALE)
            for part, foreign in stretches(line, piece.translation.segment.text, self._rtl):
                properties = self._run(paragraph, part, model, links)
                etree.strip_attributes(properties, *STALE)
                if self._language and not foreign:
                    properties.set("lang", self._language)
                if self._language:
                    etree.strip_elements(properties, beside(properties, "rtl"))
                if piece.translation.review:
                    _mark_for_review(properties, bool(links))

    def _direct(self, paragraph: Element, alignment: str) -> None:
        """Left and right are the slide's own whatever the direction, so they change places with it."""
        if (properties := paragraph.find("{*}pPr")) is None:
            properties = etree.Element(beside(paragraph, "pPr"))
        was_rtl = properties.get("rtl", str(int(self._was_rtl))) not in OFF
        if was_rtl or self._rtl:
            properties.set("rtl", str(int(self._rtl)))
            paragraph.insert(0, properties)
        if was_rtl != self._rtl and (mirrored := MIRRORED.get(properties.get("algn", alignment))):
            properties.set("algn", mirrored)


def _mark_for_review(properties: Element, linked: bool) -> None:
    """The first mark that hides nothing of the author's. Yellow would hide light text, so it is second."""

    def new(name: str) -> Element:
        return put(properties, etree.Element(beside(properties, name)), ORDER)

    if properties.get("u", "none") == "none" and not linked:
        properties.set("u", "wavyHeavy")
        etree.strip_elements(properties, beside(properties, "uFillTx"))
        add(add(new("uFill"), "solidFill"), "srgbClr", val="FF8C00")
    elif properties.find("{*}highlight") is None:
        add(new("highlight"), "srgbClr", val="FFFF00")
    elif properties.find("{*}ln") is None:
        add(add(new("ln"), "solidFill"), "srgbClr", val="FF8C00")
