"""A folder as one document: every document in it, at any depth, in the order of their names."""

from collections.abc import Callable
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats import documents
from mmtm.formats.documents.bundle import Bundle
from mmtm.formats.documents.document import Document, Settings
from mmtm.formats.folder import visible_files
from mmtm.formats.reading import log


def read_document(path: Path, settings: Settings) -> Document:
    return Bundle(path, read_members(path, settings))


def read_members(
    folder: Path, settings: Settings, excluded: Callable[[str], bool] = lambda _: False
) -> dict[str, Document]:
    files = {file.relative_to(folder).as_posix(): file for file in visible_files(folder)}
    files = {name: file for name, file in files.items() if not excluded(name)}
    others = [name for name, file in files.items() if not _is_document(file)]
    listed = ", ".join(others[:5]) + (", ..." if len(others) > 5 else "")
    if len(others) == len(files):
        raise FileError(folder, "holds no document" + (f", only {listed}" if others else ""))
    if others:
        log.warning(f"{folder}: passed over {len(others)} files of other kinds: {listed}")
    return {name: documents.read_with(file, settings) for name, file in files.items() if _is_document(file)}


def document_languages(path: Path) -> tuple[str | None, str | None]:
    """Those of the first file that names any."""
    named = map(documents.document_languages, filter(_is_document, visible_files(path)))
    return next(filter(any, named), (None, None))


def _is_document(path: Path) -> bool:
    return path.suffix.lower() in documents.DOCUMENT_FORMATS
