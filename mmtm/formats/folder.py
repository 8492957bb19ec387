"""A folder or a ZIP archive: every memory in it, at any depth, in the order of their names."""

import logging
import re
import shutil
import sys
import tempfile
import traceback
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats import parallel
from mmtm.formats.files import faults
from mmtm.formats.limits import check_unpacked
from mmtm.formats.reading import Options, Skipped, log
from mmtm.text.unit import Unit

Reader = Callable[[Sequence[Path], Options], Iterator[Unit | Skipped]]

MOST_MEMBERS = 100_000
# What Windows allows in no name: some characters, a last dot or space, and the name of a device.
NOT_ON_WINDOWS = re.compile(
    r'[<>"|?*\x00-\x1f]|[. ]$|^(?=(con|prn|aux|nul|com\d|lpt\d) *(\.|$))', re.IGNORECASE
)


def read_units(
    path: Path, options: Options, read: Reader, formats: Collection[str]
) -> Iterator[Unit | Skipped]:
    if path.is_dir():
        yield from _folder(path, options, read, {*formats, ".zip", ".mqxlz"})
        return
    with unpacked(path) as scratch:
        for item in _folder(scratch, options, read, formats):  # an archive inside one is not opened
            if isinstance(item, Skipped):
                item = replace(item, file=(item.file or str(scratch)).replace(str(scratch), str(path)))
            yield item


@contextmanager
def unpacked(path: Path) -> Iterator[Path]:
    """An archive's files in a scratch folder."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, called(scratch, str(path)):
        _unpack(path, Path(scratch))
        yield Path(scratch)


def _folder(
    folder: Path, options: Options, read: Reader, formats: Collection[str]
) -> Iterator[Unit | Skipped]:
    others, found = [], False
    for paths in parallel.group(visible_files(folder), set(formats) - {".txt"}, across_stems=False):
        path = paths[0]
        suffix = Path(path.name.lower().removesuffix(".gz")).suffix
        if len(paths) == 1 and suffix not in formats:
            others.append(str(path.relative_to(folder)))
            continue
        begun = False
        try:
            for item in read(paths, options):
                begun = found = True
                yield replace(item, file=item.file or str(path)) if isinstance(item, Skipped) else item
        except FileError as error:
            if begun or suffix != ".txt" or len(paths) > 1:
                raise
            log.warning(f"passed over {error}")  # most likely a text that came with the memories
    listed = ", ".join(others[:5]) + (", ..." if len(others) > 5 else "")
    if not found:
        raise FileError(folder, "holds no memory" + (f", only {listed}" if others else ""))
    if others:
        log.warning(f"{folder}: passed over {len(others)} files of other kinds: {listed}")


def visible_files(folder: Path) -> list[Path]:
    """At any depth, in the order of their names."""
    with faults(folder):
        return sorted(
            p for p in folder.rglob("*") if not _hidden(p.relative_to(folder).parts) and p.is_file()
        )


def _hidden(parts: Sequence[str]) -> bool:
    return any(part.startswith((".", "~$", "__MACOSX")) for part in parts)


def _unpack(path: Path, folder: Path) -> None:
    try:
        with faults(path), zipfile.ZipFile(path) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if len(members) > MOST_MEMBERS:
                raise FileError(path, f"holds more than {MOST_MEMBERS:,} files; unpack it yourself")
            check_unpacked(path, path.stat().st_size, sum(member.file_size for member in members))
            for member in members:
                if member.flag_bits & 1:
                    raise FileError(path, "is locked by a password; unpack it yourself")
                file = folder.joinpath(*member_parts(member.filename))
                if file.exists():
                    raise FileError(path, f"holds {member.filename!r} twice")
                file.parent.mkdir(parents=True, exist_ok=True)
                with archive.open(member) as packed, file.open("xb") as copy:
                    shutil.copyfileobj(packed, copy)
    except (zipfile.BadZipFile, zlib.error, NotImplementedError, UnicodeError) as error:
        raise FileError(path, f"not a ZIP archive, or damaged: {error}") from None


def member_parts(name: str) -> list[str]:
    """A member's path, as one that can be made here and cannot lead out of the folder."""
    parts = [part for part in re.split(r"[/\\]", name.replace(":", "_")) if part not in ("", ".", "..")]
    return [NOT_ON_WINDOWS.sub("_", part) for part in parts] if sys.platform == "win32" else parts


@contextmanager
def called(scratch: str, name: str) -> Iterator[None]:
    """Makes notices and errors name the archive, and not the place where it was unpacked."""

    def rename(record: logging.LogRecord) -> bool:
        record.msg = str(record.msg).replace(scratch, name)
        return True

    log.addFilter(rename)
    try:
        yield
    except FileError as error:
        traceback.clear_frames(
            error.__traceback__
        )  # closes the reader's file, or Windows would not delete it
        where, cause = (str(text).replace(scratch, name) for text in (error.path, error.cause))
        raise FileError(where, cause, error.line) from None
    finally:
        log.removeFilter(rename)
