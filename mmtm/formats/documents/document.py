"""What every document format offers: passages to translate, and a way to write them back."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.extensions import check_extension, check_folder
from mmtm.text.segment import Segment
from mmtm.text.usage import ANYWHERE, Usage

# The other extensions that are true of a translated copy, beside the document's own.
ALSO = {
    ".html": (".htm",),
    ".htm": (".html",),
    ".xhtml": (".html", ".htm", ".xml"),
    ".md": (".markdown",),
    ".markdown": (".md",),
    ".pot": (".po",),
    ".sdlppx": (".sdlrpx",),
    ".arb": (".json",),
    **dict.fromkeys((".xlf", ".xliff", ".sdlxliff", ".mqxliff", ".mxliff"), (".xlf", ".xliff", ".xml")),
}
BECOMES = {".pot": ".po", ".sdlppx": ".sdlrpx"}  # what a file is once it is translated
PACKED = {".po", ".xlf"}  # these, and the formats that may be named so, are packed under a further .gz


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one is much slower to make
class Passage:
    """A sentence, or a segment of a bilingual file. Its tags are numbered from 1 and well nested."""

    source: Segment
    target: Segment | None = None  # a translation that the file already holds
    reviewed: bool = False  # the file says that `target` is final
    locked: bool = False  # the file says that it must not change
    paragraph: int = 0  # equal for the passages of one paragraph, and rising
    style: str = ""  # a paragraph style or element name
    in_progress: bool = False  # the unfinished `target` may be a person's work, so no match replaces it
    usage: Usage = ANYWHERE  # of a software string
    approved: bool = False  # the file says that a reviewer has passed `target`
    notes: tuple[str, ...] = ()
    limit: int | None = None  # the most characters that the file allows its target
    file: str = ""  # where a document has several files, the relative path of its own
    bilingual: bool = False  # its file keeps the source, and takes a note or a lock without a target
    leftover: Segment | None = None  # text in the target that is no translation: a copy of the source


@dataclass(frozen=True, slots=True)
class Translation:
    """What is to be written in the place of a passage, how sure it is, and where it came from."""

    segment: Segment  # its tags stand for the passage's tags of the same kind and id; it may be empty
    review: bool = False
    score: int = 0  # of the suggestion that it began as
    # Or that suggestion's kind; "assisted" by predictions; "repeated" from elsewhere; "file" as its target.
    kind: str = "typed"
    edited: bool = False  # a person has changed the suggestion
    confirmed: bool = False  # by a person; an exact match that nobody has read is not
    approved: bool | None = None  # by a reviewer; None leaves the approval that the file's own target has
    locked: bool = False
    note: str = ""


@dataclass(frozen=True, slots=True)
class Settings:
    """How to read a document. Languages are normalised."""

    source: str | None = None
    target: str | None = None
    encoding: str | None = None
    srx: Path | None = None
    segmented: bool = False


class Document(ABC):
    """A file's passages, and the means to write a copy with their translations."""

    def __init__(self, path: Path, passages: Sequence[Passage]) -> None:
        self.path = path
        self.passages = passages  # in reading order

    def write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        """Save a copy with these translations, by passage index. The other passages stay as they were."""
        self.check_output(path)
        if stray := [n for n in translations if not 0 <= n < len(self.passages)]:
            raise MmtmError(f"{self.path} has no passage {stray[0] + 1}")
        self._write(path, translations)

    def check_output(self, path: Path) -> None:
        """Refuse the document's own file, and a name of another format, before any work is spent."""
        self.protect(path)
        own = self.path.suffix.lower()
        fitting = list(dict.fromkeys([own, *ALSO.get(own, ())]))
        check_extension(path, f"a {own} document", fitting, packs=not PACKED.isdisjoint(fitting))
        check_folder(path)

    def protect(self, path: Path) -> None:
        """Refuse to let anything be written in the place of the document, or of one of its files."""
        own = [self.path, *{self.path / passage.file for passage in self.passages if passage.file}]
        if os.path.exists(path) and any(os.path.exists(each) and path.samefile(each) for each in own):
            raise FileError(path, "is the document being translated; write to another file")

    @abstractmethod
    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        """Write atomically, and leave the document as it was read, so that this can be repeated."""
