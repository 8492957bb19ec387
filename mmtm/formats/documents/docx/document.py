"""Word documents. Parts without a translation are copied as they are."""

import io
import shutil
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.docx.bindings import STORE, Binding, Stores, binding, changes, holds_text
from mmtm.formats.documents.docx.properties import Script, switched_on
from mmtm.formats.documents.docx.runs import Runs, attribute
from mmtm.formats.documents.docx.writer import Writer
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.files import faults, write_bytes
from mmtm.formats.reading import log
from mmtm.formats.xml_stream import Element, name_of

LARGEST = 1_000_000_000  # bytes, packed or unpacked
LARGEST_TEXT = 200_000_000  # of the XML that is read
STORIES = ("main", "footnotes", "endnotes", "header", "footer")  # the ends of content types, in reading order
LEFT_OUT = {"comments": "comments", "chart": "charts", "diagramData": "SmartArt"}


class Word(Document):
    """A DOCX file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.path, self._settings = path, settings
        self._styles: str | None = None  # the name of that part
        self._data = _read(path)
        self._parts: dict[str, tuple[Element, dict[Element, Paragraph]]] = {}
        passages = Passages(path, settings)
        originals: dict[object, list[Paragraph]] = {}
        with self._archive() as archive:
            for name in self._stories(archive):
                root = self._parse(archive, name)
                self._parts[name] = root, _paragraphs(root, passages, originals)
        if any(next(root.iter("{*}ins", "{*}del"), None) is not None for root, _ in self._parts.values()):
            log.warning(f"{path} has tracked changes: insertions are translated, and deletions are not")
        super().__init__(path, passages.found)

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(io.BytesIO(self._data)) as archive:
                yield archive
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError) as error:
            raise FileError(self.path, f"is not a DOCX file, or is damaged: {error}") from None

    def _stories(self, archive: zipfile.ZipFile) -> list[str]:
        """The parts that hold text. No member unpacks to more than the size that it declares."""
        members = {member.filename.lower(): member for member in archive.infolist()}
        if sum(member.file_size for member in archive.infolist()) > LARGEST:
            raise FileError(self.path, f"unpacks to more than {LARGEST // 10**6:,} MB")
        if any(member.flag_bits & 1 for member in members.values()):
            raise FileError(self.path, "is protected by a password; save it without one")
        if not (index := members.get("[content_types].xml")):
            raise FileError(self.path, "is a ZIP archive, but not a Word document")
        self._check_size([index])
        kinds: dict[str, list[zipfile.ZipInfo]] = {}
        for part in self._parse(archive, index.filename):
            # Some writers give the main part its type through the extension .xml.
            name = part.get("PartName") or ("word/document.xml" if part.get("Extension") == "xml" else "")
            kind = part.get("ContentType", "").removesuffix("+xml").rpartition(".")[2]
            if (member := members.get(name.lstrip("/").lower())) and "glossary/" not in name:
                kinds.setdefault(kind, []).append(member)
        stories = [m for kind in STORIES for m in sorted(kinds.get(kind, []), key=lambda m: m.filename)]
        self._check_size(stories + kinds.get("styles", []))
        self._styles = next((member.filename for member in kinds.get("styles", [])), None)
        if "main" not in kinds or "workbook" in stories[0].filename or "presentation" in stories[0].filename:
            raise FileError(self.path, "is a ZIP archive, but not a Word document")
        if others := [label for kind, label in LEFT_OUT.items() if kind in kinds]:
            log.warning(f"{self.path}: its {' and '.join(others)} are left untranslated")
        return list(dict.fromkeys(member.filename for member in stories))

    def _check_size(self, members: list[zipfile.ZipInfo]) -> None:
        if sum(member.file_size for member in members) > LARGEST_TEXT:
            raise FileError(self.path, f"its text unpacks to more than {LARGEST_TEXT // 10**6} MB of XML")

    def _parse(self, archive: zipfile.ZipFile, name: str) -> Element:
        parser = etree.XMLParser(
            resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            with archive.open(name) as file:
                tree = etree.parse(file, parser)
        except etree.XMLSyntaxError as error:
            cause = "is nested more than 256 deep" if "depth" in error.msg else f"is damaged: {error.msg}"
            raise FileError(self.path, f"{name} {' '.join(cause.split())}") from None
        if tree.docinfo.internalDTD is not None:
            raise FileError(self.path, f"{name} has a DTD, which DOCX does not allow")
        return tree.getroot()

    def _rewritten(
        self, archive: zipfile.ZipFile, translations: Mapping[int, Translation]
    ) -> dict[str, Element]:
        source, target = self._settings.source, self._settings.target
        styles = self._parse(archive, self._styles) if self._styles else None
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
        return parts | self._stores(archive, bound) if bound else parts

    def _stores(
        self, archive: zipfile.ZipFile, bound: list[tuple[Binding, str, str | None]]
    ) -> dict[str, Element]:
        """The parts that get the translations of the content controls that are bound to them."""
        self._check_size(
            [m for m in archive.infolist() if STORE.fullmatch(m.filename.replace("itemProps", "item"))]
        )
        stores = Stores(archive.namelist(), lambda name: self._parse(archive, name))
        if left := [old for each, old, new in bound if new is None or not stores.replace(each, old, new)]:
            log.warning(
                f"{self.path}: Word may refill {len(left)} of the translated content controls from bound "
                f"data that could not be translated; the first holds {left[0][:60]!r}"
            )
        return stores.changed

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        with self._archive() as archive:
            parts = self._rewritten(archive, translations) if translations else {}
        rewritten = {
            name: etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
            for name, root in parts.items()
        }
        with write_bytes(path) as file, self._archive() as old, zipfile.ZipFile(file, "w") as new:
            for member in old.infolist():
                entry = zipfile.ZipInfo(member.filename, member.date_time)
                entry.compress_type = zipfile.ZIP_DEFLATED
                if member.filename in rewritten:
                    new.writestr(entry, rewritten[member.filename])
                    continue
                with old.open(member) as source, new.open(entry, "w") as target:
                    shutil.copyfileobj(source, target)


def read_document(path: Path, settings: Settings) -> Document:
    return Word(path, settings)


def _read(path: Path) -> bytes:
    with faults(path):
        if path.stat().st_size > LARGEST:
            raise FileError(path, f"is larger than {LARGEST // 10**6:,} MB")
        data = path.read_bytes()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(path, "is an old .doc file or has a password; save it as .docx without one")
    return data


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
    for element in root.iter(f"{w}p", f"{w}sdtContent"):
        control = next(element.iterancestors(f"{w}sdt"), None)
        is_bound = control is not None and holds_text(control)
        if name_of(element) != "p" and not (is_bound and element.find(f"{w}r") is not None):
            continue
        if next(element.iterancestors(f"{w}del", f"{w}moveFrom"), None) is not None:
            continue
        paragraph = passages.cut(runs.pieces(element))
        if not paragraph.sentences:
            continue
        found[element] = paragraph
        branch = next(element.iterancestors("{*}Choice", "{*}Fallback"), None)
        sources = tuple(sentence.source for sentence in paragraph.sentences)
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
        passages.number(paragraph, attribute(element.find(f"{w}pPr/{w}pStyle")))
    return found
