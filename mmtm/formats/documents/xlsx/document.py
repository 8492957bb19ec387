"""Excel workbooks. Parts without a translation are copied as they are."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.archive import xml_bytes
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.ooxml.drawings import Drawings, Place
from mmtm.formats.documents.ooxml.package import EXCEL, Package, reference
from mmtm.formats.documents.paragraphs import Passages
from mmtm.formats.documents.xlsx import formulas
from mmtm.formats.documents.xlsx.sheets import Sheet, Sheets
from mmtm.formats.documents.xlsx.writer import Writer
from mmtm.formats.reading import log

MOST_LISTED = 100
COMPARED = "A formula, a validation list or a filter looks for this text, and will not find a translation."
NOTICES = {
    "pivotTable": "its pivot tables name fields by the source text; check them in Excel",
    "threadedcomments": "its threaded comments are left untranslated",
}


class Workbook(Document):
    """An XLSX file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._package = package = Package(path, EXCEL)
        passages = Passages(path, settings)
        reader, self._drawings = Sheets(package, passages), Drawings(package, passages, settings)
        book, relations = package.parse(package.main), package.relations(package.main)
        self._sheets: list[Sheet] = []
        for entry in book.iterfind("{*}sheets/{*}sheet"):
            if not (sheet := relations.get(reference(entry))):
                raise FileError(path, f"is damaged: the sheet {entry.get('name')!r} is missing")
            self._sheets.append(reader.read(entry.get("name", ""), sheet.part))
            for drawing in package.related(sheet.part, "drawing"):
                self._drawings.read(drawing, lambda _: Place("shape", "l"))
        self._compared = set(formulas.compared(book)).union(*(sheet.compared for sheet in self._sheets))
        found = passages.found
        for text in (text for sheet in self._sheets for text in sheet.cells.values()):
            for n in text.passages if self._is_compared(text.plain) else ():
                found[n] = replace(found[n], notes=(COMPARED,))
        for kind in filter(package.of_kind, NOTICES):
            log.warning(f"{path}: {NOTICES[kind]}")
        super().__init__(path, found)

    def _is_compared(self, text: str) -> bool:
        return text.strip().casefold() in self._compared

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        writer = Writer(self._package, translations, self._drawings.rewritten(translations))
        self._package.write(
            path, {name: xml_bytes(root) for name, root in writer.parts(self._sheets).items()}
        )
        drafts = (
            sheet.cite(address)
            for sheet in self._sheets
            for address, text in sheet.texts()
            if any(n in translations and translations[n].review for n in text.passages)
        )
        sought = (cell for cell, old in writer.changed if self._is_compared(old))
        _notice(path, "cells have no review marks; check", drafts)
        _notice(path, "formulas, validation lists or filters still look for the source text of", sought)
        _notice(
            path, "a table's headers must differ and have 1 to 255 characters, so mmtm changed", writer.mended
        )


def read_document(path: Path, settings: Settings) -> Document:
    return Workbook(path, settings)


def _notice(path: Path, words: str, cells: Iterable[str]) -> None:
    if listed := list(dict.fromkeys(cells)):
        more = f" and {len(listed) - MOST_LISTED:,} more" if len(listed) > MOST_LISTED else ""
        log.warning(f"{path}: {words} {', '.join(listed[:MOST_LISTED])}{more}")
