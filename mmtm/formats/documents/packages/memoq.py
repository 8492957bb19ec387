"""memoQ's packed XLIFF (.mqxlz). Its skeleton and version data go back as they came."""

from collections.abc import Mapping
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.archive import Archive
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.packages.members import on_disk, read_members, written
from mmtm.formats.documents.xliff import document as xliff


def read_document(path: Path, settings: Settings) -> Document:
    return PackedXliff(path, settings)


def document_languages(path: Path) -> tuple[str | None, str | None]:
    with on_disk(*_opened(path)) as file:
        return xliff.document_languages(file)


def _opened(path: Path) -> tuple[Archive, str]:
    archive = Archive(path, "a packed memoQ file")
    names = [name for name in archive.names if name.lower().endswith(".mqxliff") and "__MACOSX" not in name]
    if len(names) != 1:
        raise FileError(path, f"holds {len(names)} .mqxliff files, where memoQ packs one")
    return archive, names[0]


class PackedXliff(Document):
    """An .mqxlz file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._archive, self._name = _opened(path)
        self._member = read_members(self._archive, [self._name], settings)[self._name]
        super().__init__(path, self._member.passages)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        self._archive.write(path, {self._name: written(self._member, translations)})
