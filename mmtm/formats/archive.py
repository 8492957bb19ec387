"""A ZIP archive, read in memory and written again with some members changed."""

import io
import lzma
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from lxml import etree

from mmtm.errors import FileError
from mmtm.formats.files import faults, write_bytes
from mmtm.formats.xml_stream import Element

LARGEST = 1_000_000_000  # bytes, packed or unpacked
LARGEST_TEXT = 200_000_000  # of the members that are read
DAMAGE = (
    zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError, OverflowError,
)  # fmt: skip


def archive_bytes(path: Path) -> bytes:
    with faults(path):
        if path.stat().st_size > LARGEST:
            raise FileError(path, f"is larger than {LARGEST // 10**6:,} MB")
        return path.read_bytes()


def xml_bytes(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


class Archive:
    """The members of a ZIP file. `kind` names it in messages, as in "a DOCX file".

    Give `data` for an archive that is in memory already, such as one inside another.
    """

    def __init__(self, path: Path, kind: str, data: bytes | None = None) -> None:
        self.path, self._kind = path, kind
        with self._damage():
            self._zip = zipfile.ZipFile(io.BytesIO(archive_bytes(path) if data is None else data))
        members = self._zip.infolist()
        # No member unpacks to more than the size that it declares.
        if sum(member.file_size for member in members) > LARGEST:
            raise FileError(path, f"unpacks to more than {LARGEST // 10**6:,} MB")
        if any(member.flag_bits & 1 for member in members):
            raise FileError(path, "is protected by a password; save it without one")
        self.names = [member.filename for member in members if not member.is_dir()]  # in the archive's order
        self.folders = [member.filename for member in members if member.is_dir()]
        self._folded = {_folded(name): name for name in self.names}
        self._members = {member.filename: member for member in members}
        self._seen: set[str] = set()
        self._text = 0

    def find(self, name: str) -> str | None:
        """A member's own name. Windows programs mind neither case nor the direction of a slash."""
        return name if name in self._members else self._folded.get(_folded(name))

    def reserve(self, names: Iterable[str]) -> None:
        """Counts members towards the limit on text, so that too much is refused before any is read."""
        new = set(names) - self._seen
        self._seen |= new
        self._text += sum(self._members[name].file_size for name in new)
        if new and self._text > LARGEST_TEXT:
            raise FileError(self.path, f"its text unpacks to more than {LARGEST_TEXT // 10**6} MB of XML")

    def read(self, name: str) -> bytes:
        if not (own := self.find(name)):
            raise FileError(self.path, f"is not {self._kind}, or is damaged: it has no {name}")
        self.reserve([own])
        with faults(self.path), self._damage(), self._zip.open(own) as file:
            return file.read(self._members[own].file_size + 1)

    def parse(self, name: str) -> Element:
        """A new tree of a member, without its comments."""
        parser = etree.XMLParser(
            resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            tree = etree.parse(io.BytesIO(self.read(name)), parser)
        except etree.XMLSyntaxError as error:
            cause = "is nested more than 256 deep" if "depth" in error.msg else f"is damaged: {error.msg}"
            raise FileError(self.path, f"{name} {' '.join(cause.split())}") from None
        if tree.docinfo.internalDTD is not None:
            raise FileError(self.path, f"{name} has a DTD, which {self._kind} may not have")
        return tree.getroot()

    def write(self, path: Path, changed: Mapping[str, bytes | None], label: str = "") -> None:
        """Saves a copy, atomically. In `changed`, None leaves a member out, and a new name comes last.

        The others keep their content, order and date, and what was stored unpacked stays so. The member
        named `label` comes first and unpacked, where programs look for it.
        """
        added = [zipfile.ZipInfo(name) for name in changed if name not in self._members]
        with write_bytes(path) as file, zipfile.ZipFile(file, "w") as new:
            for member in sorted([*self._members.values(), *added], key=lambda m: m.filename != label):
                entry = zipfile.ZipInfo(member.filename, member.date_time)
                packed = member.compress_type != zipfile.ZIP_STORED or member in added
                if packed and member.filename != label:
                    entry.compress_type = zipfile.ZIP_DEFLATED
                if member.filename not in changed:
                    with self._damage(), self._zip.open(member) as source, new.open(entry, "w") as target:
                        shutil.copyfileobj(source, target)
                elif (data := changed[member.filename]) is not None:
                    new.writestr(entry, data)

    @contextmanager
    def _damage(self) -> Iterator[None]:
        try:
            yield
        except DAMAGE as error:
            raise FileError(self.path, f"is not {self._kind}, or is damaged: {error}") from None


def _folded(name: str) -> str:
    return name.replace("\\", "/").lower()
