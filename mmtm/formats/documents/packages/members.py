"""The XLIFF files inside an archive, as one document."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm.formats.archive import Archive
from mmtm.formats.documents.document import Settings, Translation
from mmtm.formats.documents.xliff.document import Xliff
from mmtm.formats.files import faults
from mmtm.formats.folder import called, member_parts


@contextmanager
def on_disk(archive: Archive, name: str) -> Iterator[Path]:
    """A member as a file, which messages call by its place in the archive. Its own name is not used."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        file = Path(scratch, "member")
        with called(str(file), str(_place(archive, name))):
            with faults(file):
                file.write_bytes(archive.read(name))
            yield file


def read_members(archive: Archive, names: Sequence[str], settings: Settings) -> dict[str, Xliff]:
    archive.reserve(names)
    members = {}
    for name in names:
        with on_disk(archive, name) as file:
            members[name] = Xliff(file, settings)
        members[name].path = _place(archive, name)
    return members


def written(member: Xliff, translations: Mapping[int, Translation]) -> bytes:
    return "".join(member.translated(translations)).encode()


def label(name: str) -> str:
    """A member's name as a relative path with slashes."""
    return "/".join(member_parts(name))


def _place(archive: Archive, name: str) -> Path:
    return archive.path / label(name)
