"""The text of parts that are drawn, such as slides, with the diagrams and charts in them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from mmtm.formats.documents.document import Settings, Translation
from mmtm.formats.documents.ooxml.drawing_text import UNSEEN, Writer, read_pieces
from mmtm.formats.documents.ooxml.package import Package, Relation, reference
from mmtm.formats.documents.ooxml.runs import Formats
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.xml_stream import Element, name_of

PARAGRAPHS = (
    "{http://schemas.openxmlformats.org/drawingml/2006/main}p",
    "{http://purl.oclc.org/ooxml/drawingml/main}p",
)


class Place(NamedTuple):
    """What a paragraph has from its surroundings."""

    style: str
    alignment: str = ""  # where that is known


Placing = Callable[[Element], Place | None]  # None leaves the paragraph untranslated


class Drawings:
    """Gathers the passages of drawn parts, and rewrites those parts."""

    def __init__(self, package: Package, passages: Passages, settings: Settings) -> None:
        self._package, self._passages = package, passages
        self._formats, self._writer = Formats(UNSEEN), Writer(settings.source, settings.target)
        self._parts: dict[str, dict[int, tuple[Paragraph, str]]] = {}  # by position, with their alignment

    def read(self, part: str, placing: Placing) -> None:
        """Diagrams and charts are read where they stand. A part is read once."""
        if part in self._parts:
            return
        self._parts[part] = {}
        root, relations = self._package.parse(part), self._package.relations(part)
        positions = {element: n for n, element in enumerate(root.iter(*PARAGRAPHS))}
        choices: dict[Element | None, list[Paragraph]] = defaultdict(list)
        for element in root.iter(*PARAGRAPHS, "{*}relIds", "{*}chart", "{*}userShapes"):
            if element not in positions:
                self._follow(element, relations)
            elif place := placing(element):
                # What new programs alone can show is stored again for old ones.
                branch = next(element.iterancestors("{*}Choice", "{*}Fallback"), None)
                twins = [] if branch is None else choices[branch.getparent()]
                is_copy = branch is not None and name_of(branch) == "Fallback"
                paragraph = self._add(part, positions[element], element, place, twins if is_copy else [])
                if not is_copy:
                    twins.append(paragraph)

    def _follow(self, element: Element, relations: Mapping[str, Relation]) -> None:
        if data := relations.get(reference(element, "dm")):
            self._diagram(data.part, relations)
        elif chart := relations.get(reference(element)):
            self.read(chart.part, lambda _: Place("chart"))

    def _diagram(self, part: str, relations: Mapping[str, Relation]) -> None:
        """Its text is in its data, and again in a drawing that is shown until the diagram is edited."""
        if part in self._parts:
            return
        self._parts[part] = {}
        data = self._package.parse(part)
        points: dict[str, list[Paragraph]] = defaultdict(list)
        for n, element in enumerate(data.iter(*PARAGRAPHS)):
            points[_model(element)].append(self._add(part, n, element, Place("diagram"), []))
        shown: dict[str, list[Paragraph]] = defaultdict(list)
        links = [link for link in data.iter("{*}cxn") if link.get("type") == "presOf"]
        for link in sorted(links, key=lambda link: link.get("destOrd", "").zfill(9)):
            shown[link.get("destId", "")] += points.get(link.get("srcId", ""), [])
        everything = [paragraph for point in points.values() for paragraph in point]
        for extension in data.iter("{*}dataModelExt"):
            if (drawing := relations.get(extension.get("relId", ""))) and drawing.part not in self._parts:
                self._parts[drawing.part] = {}
                for n, element in enumerate(self._package.parse(drawing.part).iter(*PARAGRAPHS)):
                    twins = shown.get(_model(element)) or list(everything)
                    self._add(drawing.part, n, element, Place("diagram"), twins)

    def _add(self, part: str, n: int, element: Element, place: Place, twins: list[Paragraph]) -> Paragraph:
        """It shares the passages of the first of `twins` with the same text, which is then used up."""
        paragraph = self._passages.cut(read_pieces(element, self._formats))
        twin = next((k for k, other in enumerate(twins) if _texts(other) == _texts(paragraph)), None)
        if twin is None:
            self._passages.number(paragraph, place.style)
        else:
            paragraph.first = twins.pop(twin).first
        self._parts[part][n] = paragraph, place.alignment
        return paragraph

    def rewritten(self, translations: Mapping[int, Translation]) -> Iterator[tuple[str, Element]]:
        for part, paragraphs in self._parts.items():
            new = {n: paragraph.translated(translations) for n, (paragraph, _) in paragraphs.items()}
            if changed := {n: pieces for n, pieces in new.items() if pieces is not None}:
                root = self._package.parse(part)
                elements = list(root.iter(*PARAGRAPHS))
                for n, pieces in changed.items():
                    self._writer.fill(elements[n], pieces, paragraphs[n][1])
                yield part, root


def _model(paragraph: Element) -> str:
    """The id of the diagram's point or shape that holds it."""
    return next((id for holder in paragraph.iterancestors() if (id := holder.get("modelId"))), "")


def _texts(paragraph: Paragraph) -> list[str]:
    return [sentence.source.text for sentence in paragraph.sentences]
