"""Word documents. Parts without a translation are copied as they are."""

from collections.abc import Mapping
from pathlib import Path

from mmtm.formats.archive import xml_bytes
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.docx.bindings import STORE, Binding, Stores, binding, changes, holds_text
from mmtm.formats.documents.docx.properties import Script, switched_on
from mmtm.formats.documents.docx.runs import Runs, attribute
from mmtm.formats.documents.docx.writer import Writer
from mmtm.formats.documents.ooxml.package import WORD, Package
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.reading import log
from mmtm.formats.xml_stream import Element, child, name_of

STORIES = ("main", "footnotes", "endnotes", "header", "footer")  # the ends of content types, in reading order
LEFT_OUT = {"comments": "comments", "chart": "charts", "diagramData": "SmartArt"}


class Word(Document):
    """A DOCX file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._settings, self._package = settings, Package(path, WORD)
        stories, styles = self._named(*STORIES), self._named("styles")
        self._package.reserve(stories + styles)
        self._styles = next(iter(styles), None)  # the name of that part
        if others := [label for kind, label in LEFT_OUT.items() if self._named(kind)]:
            log.warning(f"{path}: its {' and '.join(others)} are left untranslated")
        self._parts: dict[str, tuple[Element, dict[Element, Paragraph]]] = {}
        passages = Passages(path, settings)
        originals: dict[object, list[Paragraph]] = {}
        for name in stories:
            root = self._package.parse(name)
            self._parts[name] = root, _paragraphs(root, passages, originals)
        if any(next(root.iter("{*}ins", "{*}del"), None) is not None for root, _ in self._parts.values()):
            log.warning(f"{path} has tracked changes: insertions are translated, and deletions are not")
        super().__init__(path, passages.found)

    def _named(self, *kinds: str) -> list[str]:
        """The parts of these kinds, other than those of the building blocks."""
        return [name for kind in kinds for name in self._package.of_kind(kind) if "glossary/" not in name]

    def _rewritten(self, translations: Mapping[int, Translation]) -> dict[str, Element]:
        source, target = self._settings.source, self._settings.target
        styles = self._package.parse(self._styles) if self._styles else None
        script = Script(source, target, () if styles is None else switched_on(styles)) if target else None
        parts: dict[str, Element] = {}
        bound: list[tuple[Binding, str, str | None]] = []
        for name, (root, paragraphs) in self._parts.items():
            pieces = {
                element: paragraph.translated(translations) for element, paragraph in paragraphs.items()
            }
            if changed := {element: new for element, new in pieces.items() if new is not None}:
                parts[name] = Writer(root, changed, script).part()
                bound += changes(root, parts[name])
        if script and self._styles and styles is not None and script.fit_styles(styles):
            parts[self._styles] = styles
        return parts | self._stores(bound) if bound else parts

    def _stores(self, bound: list[tuple[Binding, str, str | None]]) -> dict[str, Element]:
        """The parts that get the translations of the content controls that are bound to them."""
        names = self._package.names
        self._package.reserve(name for name in names if STORE.fullmatch(name.replace("itemProps", "item")))
        stores = Stores(names, self._package.parse)
        if left := [old for each, old, new in bound if new is None or not stores.replace(each, old, new)]:
            log.warning(
                f"{self.path}: Word may refill {len(left)} of the translated content controls from bound "
                f"data that could not be translated; the first holds {left[0][:60]!r}"
            )
        return stores.changed

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        parts = self._rewritten(translations) if translations else {}
        self._package.write(path, {name: xml_bytes(root) for name, root in parts.items()})


def read_document(path: Path, settings: Settings) -> Document:
    return Word(path, settings)


def _paragraphs(
    root: Element, passages: Passages, originals: dict[object, list[Paragraph]]
) -> dict[Element, Paragraph]:
    """Copies share the passages of their `originals`.

    Word stores a text box twice, for old readers, and controls with one binding show one value. Such a
    control inside a paragraph is one tag there, and its content is read as a paragraph of its own.
    """
    runs = Runs()
    found: dict[Element, Paragraph] = {}
    w = root.tag[: root.tag.find("}") + 1]
    last = None  # the parent of the paragraph before: siblings have the same surroundings
    for element in root.iter(f"{w}p", f"{w}sdtContent"):
        if (parent := element.getparent()) is not last:
            last = parent
            control, deletion, branch = (
                next(element.iterancestors(*tags), None)
                for tags in ([f"{w}sdt"], [f"{w}del", f"{w}moveFrom"], ["{*}Choice", "{*}Fallback"])
            )
            is_bound = control is not None and holds_text(control)
        if name_of(element) != "p" and not (is_bound and element.find(f"{w}r") is not None):
            continue
        if deletion is not None:
            continue
        paragraph = passages.cut(runs.pieces(element))
        if not (sources := tuple([sentence.source for sentence in paragraph.sentences])):
            continue
        found[element] = paragraph
        if is_bound:
            first = originals.setdefault((binding(control), sources), [paragraph])[0]
            if first is not paragraph:
                paragraph.first = first.first
                continue
        elif branch is not None:
            twins = originals.setdefault((branch.getparent(), sources), [])
            if branch.tag.endswith("Choice"):
                twins.append(paragraph)
            elif twins:
                paragraph.first = twins.pop(0).first
                continue
        passages.number(paragraph, attribute(child(child(element, f"{w}pPr"), f"{w}pStyle")))
    return found
