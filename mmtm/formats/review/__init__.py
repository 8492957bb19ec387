"""The files that go to a reviewer and come back. Each format has `write_rows` and `read_rows`."""

from collections.abc import Mapping, Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType

from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents.document import ALSO, Document, Translation
from mmtm.formats.extensions import check_folder
from mmtm.formats.review.rows import Returned, Row, of_document, rows_of

XLIFF = (".xlf", ".xliff")
FORMATS = {".docx": "table_writer", **dict.fromkeys(XLIFF, "xliff")}
READERS = FORMATS | {".docx": "table_reader"}


class Bilingual(Document):
    """Any document, to be written as XLIFF."""

    def __init__(self, document: Document, languages: tuple[str, str]) -> None:
        super().__init__(document.path, document.passages)
        self._languages = languages

    def check_output(self, path: Path) -> None:
        self.protect(path)
        check_folder(path)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        rows = rows_of(self.passages, of_document(self.passages, translations), self._languages)
        write_rows(path, rows, self.path.name, self._languages)


def asks_for_xliff(document: Document, out: Path) -> bool:
    """Whether `out` is a name for XLIFF, and the document is none."""
    return out.suffix.lower() in XLIFF and XLIFF[0] not in ALSO.get(document.path.suffix.lower(), ())


def write_rows(path: Path, rows: Sequence[Row], name: str, languages: tuple[str, str]) -> None:
    """`name` is that of the job."""
    module = _module(path, FORMATS)
    check_folder(path)
    if not rows:
        raise MmtmError(f"{name} has no text to export")
    module.write_rows(path, rows, name, languages)


def read_rows(path: Path) -> list[Returned]:
    return list(_module(path, READERS).read_rows(path))


def _module(path: Path, modules: dict[str, str]) -> ModuleType:
    if module := modules.get(path.suffix.lower()):
        return import_module(f"{__name__}.{module}")
    raise FileError(path, "a reviewer's file is a Word table or XLIFF, and its name ends in .docx or .xlf")
