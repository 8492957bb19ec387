"""Arrays kept in files beside the database and mapped into memory. All can be rebuilt from the database."""

import json
import logging
import mmap
import os
import re
import stat
import sys
import tempfile
import time
import zlib
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from mmtm.store import changes
from mmtm.store.database import Database

Arrays = dict[str, NDArray[Any]]

FORMAT = 8  # raise it when a change to the code changes what any file holds
ALIGNMENT, BLOCK = 64, 1 << 22
OURS = re.compile(r"[\w-]+-[0-9a-f]{12}")
SCRATCH, ABANDONED = "tmp", 600  # seconds after which its writer is taken for dead
# Windows lets nobody replace or delete a file while it is mapped, so there it is read and let go.
MAPS_FILES = sys.platform != "win32"
KEPT = 12  # files for one database; the least recently used go

log = logging.getLogger("mmtm")


class Snapshot(NamedTuple):
    """The arrays of an index, as they were at one moment."""

    revision: int  # of the database when it was taken
    arrays: Arrays


def _digest(value: object) -> str:
    return blake2b(ascii(value).encode(), digest_size=6).hexdigest()


def folder_of(database: Database) -> Path:
    folder = Path(f"{database.name}.index")
    if database.shared or not os.access(folder if folder.exists() else folder.parent, os.W_OK):
        folder = user_cache_path("mmtm") / _digest(database.name)
    return folder


def path_of(database: Database, name: str, *depends_on: object) -> Path:
    return folder_of(database) / f"{name}-{_digest(depends_on)}.{FORMAT}"


def save(database: Database, path: Path, snapshot: Snapshot) -> None:
    """Replaces the file at once, so that other processes see the old one or the new."""
    arrays = {name: np.ascontiguousarray(array) for name, array in snapshot.arrays.items()}
    with database.read() as connection:
        mark = changes.mark(connection, snapshot.revision)
    layout = {name: (array.dtype.str, array.shape) for name, array in arrays.items()}
    header = _title(path) + json.dumps([snapshot.revision, mark, layout]).encode() + b"\n"
    scratch = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=SCRATCH, delete=False) as scratch:
            checksum = 0
            for block in (
                memoryview(header),
                *(array.reshape(-1).view(np.uint8).data for array in arrays.values()),
            ):
                for part in (block, memoryview(bytes(-len(block) % ALIGNMENT))):
                    scratch.write(part)
                    checksum = zlib.crc32(part, checksum)
            scratch.write(checksum.to_bytes(4))
        if not database.shared:  # whoever may read the database may use its index
            mode = stat.S_IMODE(os.stat(database.name).st_mode)
            os.chmod(scratch.name, mode | stat.S_IWUSR)  # Windows replaces no read-only file
        os.replace(scratch.name, path)
    except OSError as error:
        log.warning(
            f"{path.parent}: the index could not be saved ({error.strerror}), and will be built again"
        )
        if scratch:
            with suppress(OSError):
                os.unlink(scratch.name)
    with suppress(OSError):  # another process may be at it too
        _tidy(path.parent)


def _title(path: Path) -> bytes:
    """A file's first line is its name, so one that was made for other filters is never taken for it."""
    return f"{path.name}\n".encode()


def _intact(mapped: mmap.mmap) -> bool:
    """What is read is let go again, so that only the pages that look-ups touch stay in memory."""
    checksum, end = 0, len(mapped) - 4
    for start in range(0, end, BLOCK):
        checksum = zlib.crc32(memoryview(mapped)[start : min(start + BLOCK, end)], checksum)
        if MAPS_FILES:
            mapped.madvise(mmap.MADV_DONTNEED, start, BLOCK)
    return checksum.to_bytes(4) == mapped[-4:]


def _tidy(folder: Path) -> None:
    files = sorted(folder.iterdir(), key=lambda file: -file.stat().st_mtime)
    outdated = [file for file in files if OURS.fullmatch(file.stem) and file.suffix != f".{FORMAT}"]
    long_ago = time.time() - ABANDONED
    outdated += [file for file in files if file.name.startswith(SCRATCH) and file.stat().st_mtime < long_ago]
    for file in outdated + [file for file in files if file not in outdated][KEPT:]:
        with suppress(OSError):  # one that is in use must not keep the rest
            file.unlink()


def _in_memory(path: Path) -> mmap.mmap:
    """Writes to it stay in this process."""
    with path.open("rb") as file:
        if MAPS_FILES:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
        copy = mmap.mmap(-1, os.fstat(file.fileno()).st_size)
        file.readinto(copy)
        return copy


def load(database: Database, path: Path) -> Snapshot | None:
    """None where the file is missing, is damaged, or belongs to another state of the database."""
    try:
        mapped = _in_memory(path)
    except FileNotFoundError:
        return None
    except (OSError, ValueError):
        mapped = None
    if mapped is None or mapped.readline() != _title(path) or not _intact(mapped):
        log.warning(f"{path}: the index is damaged; rebuilding it from the database")
        return None
    revision, mark, layout = json.loads(mapped.readline())
    with database.read() as connection:
        if changes.mark(connection, revision) != mark:
            log.warning(f"{path}: the index does not fit the database; rebuilding it")
            return None
    with suppress(OSError):
        path.touch()
    arrays, offset = {}, mapped.tell()
    for name, (dtype, shape) in layout.items():
        offset += -offset % ALIGNMENT
        arrays[name] = np.frombuffer(mapped, dtype, int(np.prod(shape)), offset).reshape(shape)
        offset += arrays[name].nbytes
    return Snapshot(revision, arrays)


def packed(value: object) -> NDArray[np.uint8]:
    """Plain values, compressed. A long text skips JSON, which would take longer to read than all the rest."""
    text = f"'{value}" if isinstance(value, str) else json.dumps(value)
    return np.frombuffer(zlib.compress(text.encode(), 3), np.uint8)


def unpacked(array: NDArray[np.uint8]) -> Any:
    text = zlib.decompress(array.data).decode()
    return text[1:] if text[0] == "'" else json.loads(text)


def named(prefix: str, arrays: Arrays) -> Arrays:
    return {prefix + name: array for name, array in arrays.items()}


def within(arrays: Arrays, prefix: str) -> Arrays:
    return {name.removeprefix(prefix): array for name, array in arrays.items() if name.startswith(prefix)}
