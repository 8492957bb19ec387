"""Builds a copy of an ODT part in which some paragraphs have new pieces."""

import re
from collections.abc import Mapping
from copy import deepcopy

from lxml import etree

from mmtm.formats.documents.odt.spans import CONTAINERS, Around, Inline
from mmtm.formats.documents.odt.styles import OFFICE, STYLE_NAME, TEXT, NewStyles
from mmtm.formats.documents.pieces import Mark, Piece, run_format, unfold
from mmtm.formats.xml_stream import Element

XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
WHITE = re.compile(r"( +|\t|\r\n|\r|\n)")


class Writer:
    """Copies one XML part. A paragraph may hold others, in its notes and frames."""

    def __init__(self, root: Element, paragraphs: Mapping[Element, list[Piece]], styles: NewStyles) -> None:
        self._root, self._paragraphs, self._styles = root, paragraphs, styles
        self._changed = {ancestor for paragraph in paragraphs for ancestor in paragraph.iterancestors()}
        self._after_word = False  # only there does a plain space count

    def part(self) -> Element:
        root = self._copy(self._root)
        if (automatic := root.find(f"{OFFICE}automatic-styles")) is None:
            automatic = etree.Element(f"{OFFICE}automatic-styles")
            next(root.iterchildren(f"{OFFICE}body", f"{OFFICE}master-styles"), root[-1]).addprevious(
                automatic
            )
        automatic.extend(self._styles.made.values())
        return root

    def _copy(self, element: Element) -> Element:
        if element in self._paragraphs:
            copy = self._paragraph(element)
        elif element in self._changed:
            copy = _shell(element)
            copy.attrib.pop(f"{OFFICE}string-value", "")  # a cell would show this in place of its text
            copy.text = element.text
            copy.extend(map(self._copy, element))
        else:
            copy = deepcopy(element)
        copy.tail = element.tail
        return copy

    def _paragraph(self, original: Element) -> Element:
        parents = [_shell(original)]
        if style := self._styles.for_paragraph(original.get(STYLE_NAME, "")):
            parents[0].set(STYLE_NAME, style)
        self._after_word = False
        repeated: set[Mark] = set()
        for event in unfold(self._paragraphs[original]):
            if isinstance(event, Piece):
                self._piece(parents[-1], event, original)
                continue
            edge, mark = event
            if edge == "reopen":
                repeated.add(mark)
            if mark.name in CONTAINERS and edge == "close":
                parents.pop()
            elif mark.name in CONTAINERS:
                parents[-1].append(container := _shell(mark.opening[0].content))
                parents.append(container)
                if mark in repeated:
                    container.attrib.pop(XML_ID, "")
            elif mark not in repeated:  # a bookmark can be in one place only
                self._inline(parents[-1], *(mark.closing if edge == "close" else mark.opening))
        return parents[0]

    def _piece(self, parent: Element, piece: Piece, paragraph: Element) -> None:
        if piece.translation:
            spans = run_format(piece)
            holder = _inside(parent, spans)
            if style := self._styles.for_text((paragraph, *spans), piece.translation.review):
                holder = etree.SubElement(holder, f"{TEXT}span", {STYLE_NAME: style})
            self._text(holder, piece.text)
        elif piece.role == "text":
            self._text(_inside(parent, piece.raw[0].spans), piece.text)
        else:
            self._inline(parent, *piece.raw)
            if piece.raw and piece.role in ("word", "object", "break"):
                self._after_word = piece.role != "break"

    def _inline(self, parent: Element, *parts: Inline) -> None:
        for spans, content in parts:
            if isinstance(content, str):
                self._text(_inside(parent, spans), content)
                continue
            copy = self._copy(content)
            copy.tail = None
            _inside(parent, spans).append(copy)

    def _text(self, parent: Element, text: str) -> None:
        for part in filter(None, WHITE.split(text)):
            if part[0] == " ":
                plain = int(self._after_word)
                _append(parent, " " * plain)
                if more := len(part) - plain:
                    etree.SubElement(parent, f"{TEXT}s", {f"{TEXT}c": str(more)} if more > 1 else {})
            elif part[0] in "\t\r\n":
                etree.SubElement(parent, TEXT + ("tab" if part == "\t" else "line-break"))
            else:
                _append(parent, part)
            self._after_word = part[0] not in " \t\r\n"


def _shell(element: Element) -> Element:
    return etree.Element(element.tag, dict(element.items()), element.nsmap)  # type: ignore[arg-type]


def _inside(parent: Element, spans: Around) -> Element:
    for span in spans:
        parent.append(inner := _shell(span))
        parent = inner
    return parent


def _append(parent: Element, text: str) -> None:
    if (last := next(parent.iterchildren(reversed=True), None)) is None:
        parent.text = (parent.text or "") + text
    else:
        last.tail = (last.tail or "") + text
