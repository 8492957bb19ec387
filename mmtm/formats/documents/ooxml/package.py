"""An Office file as its parts, their content types and the relationships between them."""

import posixpath
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from mmtm.errors import FileError
from mmtm.formats.archive import Archive, archive_bytes
from mmtm.formats.xml_stream import Element

COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # how the old formats begin, and the new ones once they have a password


class Application(NamedTuple):
    """How to know one program's files, and how to name them in a message."""

    extension: str
    kind: str
    noun: str
    main: str  # the usual name of the main part, which begins with its folder


WORD = Application(".docx", "a DOCX file", "a Word document", "word/document.xml")
POWERPOINT = Application(".pptx", "a PPTX file", "a PowerPoint presentation", "ppt/presentation.xml")
EXCEL = Application(".xlsx", "an XLSX file", "an Excel workbook", "xl/workbook.xml")


class Relation(NamedTuple):
    """A link from one part to another."""

    kind: str  # the last word of its type, such as "slide"
    part: str


class Package(Archive):
    """The parts of an Office file. `main` names the one from which the others are reached."""

    def __init__(self, path: Path, application: Application) -> None:
        data, extension = archive_bytes(path), application.extension
        if data.startswith(COMPOUND_FILE):
            cause = f"is an old {extension[:-1]} file or has a password; save it as {extension} without one"
            raise FileError(path, cause)
        super().__init__(path, application.kind, data)
        self._types: dict[str, str] = {}
        index = self.find("[Content_Types].xml")
        for part in self.parse(index) if index else ():
            # Some writers give the main part its type through the extension .xml.
            name = part.get("PartName") or (application.main if part.get("Extension") == "xml" else "")
            if (own := self.find(name.lstrip("/"))) and (part.get("PartName") or own not in self._types):
                self._types[own] = part.get("ContentType", "")
        mains = [name for name in self.of_kind("main") if "glossary/" not in name]
        others = [Path(other.main).stem for other in (POWERPOINT, EXCEL, WORD) if other != application]
        if not mains or any(stem in Path(mains[0]).stem for stem in others):
            raise FileError(path, f"is a ZIP archive, but not {application.noun}")
        self.main = mains[0]
        if application != WORD and "macroenabled" in self._types[self.main].lower():
            raise FileError(path, f"is macro-enabled, despite its name; save a copy as {extension}")

    def of_kind(self, kind: str) -> list[str]:
        """The parts whose content type ends in this word, such as "header", in order of name."""
        kinds = ((name, type.removesuffix("+xml").rpartition(".")[2]) for name, type in self._types.items())
        return sorted(name for name, own in kinds if own == kind)

    def relations(self, part: str) -> dict[str, Relation]:
        """By id. Links that leave the file, or lead to no part, are left out."""
        folder, name = posixpath.split(part.replace("\\", "/"))
        listed = self.find(posixpath.join(folder, "_rels", f"{name}.rels"))
        found: dict[str, Relation] = {}
        for link in self.parse(listed) if listed else ():
            target = posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/")
            own = self.find(target) or self.find(unquote(target))
            if own and link.get("TargetMode") != "External":
                found[link.get("Id", "")] = Relation(link.get("Type", "").rpartition("/")[2], own)
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [relation.part for relation in self.relations(part).values() if relation.kind == kind]


def reference(element: Element, name: str = "id") -> str:
    """The id of the relationship that an element names. Strict files have another namespace for it."""
    return next((str(v) for k, v in element.items() if str(k).endswith(f"/relationships}}{name}")), "")
