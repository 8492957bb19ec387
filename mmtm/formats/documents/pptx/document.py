"""PowerPoint presentations. Parts without a translation are copied as they are."""

from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.archive import xml_bytes
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.ooxml.drawings import Drawings, Place
from mmtm.formats.documents.ooxml.package import POWERPOINT, Package, reference
from mmtm.formats.documents.paragraphs import Passages
from mmtm.formats.documents.pptx.placeholders import place_of, placeholder
from mmtm.formats.reading import log
from mmtm.formats.xml_stream import Element

LEFT_OUT = {"comments": "comments", "chart": "charts' series and categories"}


class Presentation(Document):
    """A PPTX file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._package = package = Package(path, POWERPOINT)
        passages = Passages(path, settings)
        self._drawings = Drawings(package, passages, settings)
        relations, parse = package.relations(package.main), cache(package.parse)
        used: list[str] = []
        for number, entry in enumerate(package.parse(package.main).iterfind("{*}sldIdLst/{*}sldId"), 1):
            if not (slide := relations.get(reference(entry))):
                raise FileError(path, f"is damaged: slide {number} is missing")
            layouts = package.related(slide.part, "slideLayout")
            models = layouts + [name for layout in layouts for name in package.related(layout, "slideMaster")]
            used += models
            self._drawings.read(slide.part, partial(place_of, models=[parse(name) for name in models]))
            for notes in package.related(slide.part, "notesSlide"):
                self._drawings.read(notes, lambda _: Place("notes", "l"))
        for model in used:
            self._drawings.read(model, _shown_on_slides)
        others = [label for kind, label in LEFT_OUT.items() if package.of_kind(kind)]
        if others:
            log.warning(f"{path}: its {' and its '.join(others)} are left untranslated")
        super().__init__(path, passages.found)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        parts = self._drawings.rewritten(translations)
        self._package.write(path, {name: xml_bytes(root) for name, root in parts})


def read_document(path: Path, settings: Settings) -> Document:
    return Presentation(path, settings)


def _shown_on_slides(paragraph: Element) -> Place | None:
    """A layout's or master's placeholders hold prompts for the author. Its other text shows on slides."""
    return place_of(paragraph, ()) if placeholder(paragraph) is None else None
