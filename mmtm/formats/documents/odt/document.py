"""OpenDocument text, as LibreOffice writes it. Parts without a translation are copied as they are."""

from collections.abc import Mapping
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.archive import Archive, xml_bytes
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.odt.spans import Spans
from mmtm.formats.documents.odt.styles import OFFICE, STYLE_NAME, TABLE, TEXT, NewStyles, Styles
from mmtm.formats.documents.odt.writer import Writer
from mmtm.formats.documents.paragraphs import Paragraph, Passages
from mmtm.formats.reading import log
from mmtm.formats.xml_stream import Element

MANIFEST = "META-INF/manifest.xml"
LEFT_OUT = {f"{TEXT}tracked-changes", f"{OFFICE}annotation"}
NOTICES = {
    f"{TEXT}changed-region": " has tracked changes: insertions are translated, and deletions are not",
    f"{OFFICE}annotation": ": its comments are left untranslated",
    "{*}object": ": its charts and other embedded objects are left untranslated",
}


class OpenText(Document):
    """An ODT file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._settings = settings
        self._archive = archive = Archive(path, "an ODT file")
        if archive.find(MANIFEST) and b"encryption-data" in archive.read(MANIFEST):
            raise FileError(path, "is protected by a password; save it without one")
        # The second holds the headers and footers.
        roots = [
            (name, archive.parse(name)) for name in ("content.xml", "styles.xml") if name in archive.names
        ]
        if not roots or roots[0][1].find(f"{OFFICE}body/{OFFICE}text") is None:
            raise FileError(path, "is a ZIP archive, but not an OpenDocument text")
        passages = Passages(path, settings)
        self._parts: dict[str, tuple[Element, Styles, dict[Element, Paragraph]]] = {}
        for name, root in roots:
            styles = Styles(root, dict(roots).get("styles.xml"))
            self._parts[name] = root, styles, _paragraphs(root, styles, passages)
        for tag, notice in NOTICES.items():
            if any(next(root.iter(tag), None) is not None for _, root in roots):
                log.warning(f"{path}{notice}")
        super().__init__(path, passages.found)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        parts: dict[str, bytes] = {}
        for name, (root, styles, paragraphs) in self._parts.items():
            new = {element: paragraph.translated(translations) for element, paragraph in paragraphs.items()}
            if changed := {element: pieces for element, pieces in new.items() if pieces is not None}:
                new_styles = NewStyles(styles, self._settings.source, self._settings.target)
                parts[name] = xml_bytes(Writer(root, changed, new_styles).part())
        self._archive.write(path, parts, label="mimetype")


def read_document(path: Path, settings: Settings) -> Document:
    return OpenText(path, settings)


def _paragraphs(root: Element, styles: Styles, passages: Passages) -> dict[Element, Paragraph]:
    spans = Spans(styles)
    return {
        element: passages.add(spans.pieces(element), styles.common("paragraph", element.get(STYLE_NAME, "")))
        for element in root.iter(f"{TEXT}p", f"{TEXT}h")
        if not any(holder.tag in LEFT_OUT for holder in element.iterancestors()) and not _is_value(element)
    }


def _is_value(paragraph: Element) -> bool:
    """Whether it only shows the number, the date or the result of a formula that its cell holds."""
    cell = paragraph.getparent()
    return cell is not None and (
        cell.get(f"{OFFICE}value-type", "string") != "string" or bool(cell.get(f"{TABLE}formula"))
    )
