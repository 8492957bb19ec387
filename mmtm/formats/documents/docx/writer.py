"""Builds a copy of a DOCX part in which some paragraphs have new pieces."""

import re
from collections.abc import Mapping
from copy import deepcopy

from lxml import etree

from mmtm.formats.documents.docx.properties import Script, mark_for_review
from mmtm.formats.documents.docx.runs import CONTAINERS, PROPERTIES, run_properties
from mmtm.formats.documents.pieces import Mark, Piece, Raw, run_format, unfold
from mmtm.formats.xml_stream import Element, name_of

XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


class Writer:
    """Copies one XML part of a DOCX file, with new pieces in its translated paragraphs."""

    def __init__(
        self, root: Element, paragraphs: Mapping[Element, list[Piece]], script: Script | None
    ) -> None:
        self._root, self._paragraphs = root, paragraphs
        self._w = root.tag.removesuffix(name_of(root))
        self._changed = {ancestor for paragraph in paragraphs for ancestor in paragraph.iterancestors()}
        ids = (element.get(f"{self._w}id", "") for element in root.iter())
        self._last_id = max((int(id) for id in ids if id.isdecimal()), default=0)
        self._script = script
        self._described: dict[tuple[Element | None, bool, bool], Element] = {}

    def part(self) -> Element:
        return self._copy(self._root)

    def _copy(self, element: Element) -> Element:
        if element in self._paragraphs:
            return self._paragraph(element)
        if element not in self._changed:
            return deepcopy(element)
        copy = self._shell(element, properties=False)
        copy.extend(map(self._copy, element))
        return copy

    def _shell(self, element: Element, properties: bool = True) -> Element:
        shell = etree.Element(element.tag, dict(element.items()), element.nsmap)  # type: ignore[arg-type]
        shell.extend(deepcopy(child) for child in element if properties and name_of(child) in PROPERTIES)
        return shell

    def _paragraph(self, original: Element) -> Element:
        parents = [self._shell(original)]
        repeated: set[Mark] = set()
        for event in unfold(self._paragraphs[original]):
            if isinstance(event, Piece):
                self._piece(parents[-1], event)
                continue
            edge, mark = event
            if edge == "reopen":
                repeated.add(mark)
            if mark.name in CONTAINERS and edge == "close":
                parents.pop()
            elif mark.name in CONTAINERS:
                parents.append(self._container(parents[-1], mark.opening[0], edge == "reopen"))
            elif mark.name == "field" or mark not in repeated:  # a bookmark can be in one place only
                self._raw(parents[-1], mark.closing if edge == "close" else mark.opening)
        if self._script and name_of(original) == "p":
            self._script.fit_paragraph(parents[0])
        return parents[0]

    def _container(self, parent: Element, original: Element, again: bool) -> Element:
        shell = self._shell(original)
        parent.append(shell)
        if again and shell.get(f"{self._w}id"):
            self._last_id += 1
            shell.set(f"{self._w}id", str(self._last_id))
        if name_of(shell) != "sdt":
            return shell
        for properties in shell.iterfind("{*}sdtPr") if again else ():
            etree.strip_elements(properties, f"{self._w}id")
        return etree.SubElement(shell, f"{self._w}sdtContent")

    def _piece(self, parent: Element, piece: Piece) -> None:
        if piece.translation:
            sentence = piece.translation.segment.text
            for text, foreign in (
                self._script.stretches(piece.text, sentence) if self._script else [(piece.text, False)]
            ):
                look = next(iter(run_format(piece)), None), piece.translation.review, foreign
                if look not in self._described:
                    self._described[look] = self._describe(*look)
                self._text(self._run(parent, self._described[look]), text)
        elif piece.text and name_of(piece.raw[0]) == "t":
            self._text(self._run(parent, run_properties(piece.raw[0])), piece.text)
        else:
            self._raw(parent, piece.raw)

    def _raw(self, parent: Element, elements: Raw) -> None:
        for element in elements:
            in_run = name_of(element.getparent()) == "r"
            (self._run(parent, run_properties(element)) if in_run else parent).append(self._copy(element))

    def _run(self, parent: Element, properties: Element | None) -> Element:
        run = etree.SubElement(parent, f"{self._w}r")
        if properties is not None:
            run.append(deepcopy(properties))
        return run

    def _text(self, run: Element, text: str) -> None:
        for part in filter(None, re.split(r"(\t|\r\n|\r|\n)", text)):
            if part[0] in "\t\r\n":
                etree.SubElement(run, self._w + ("tab" if part == "\t" else "br"))
            else:
                etree.SubElement(run, f"{self._w}t", {XML_SPACE: "preserve"}).text = part

    def _describe(self, original: Element | None, review: bool, foreign: bool) -> Element:
        """The properties of a translated run, with its language, its direction and its mark for review."""
        run = self._run(self._shell(self._root, properties=False), original)
        properties = run[0] if len(run) else etree.SubElement(run, f"{self._w}rPr")
        etree.strip_elements(properties, f"{self._w}rPrChange", f"{self._w}noProof")
        if review:
            mark_for_review(properties)
        if self._script:
            self._script.fit_run(properties, foreign)
        return properties
