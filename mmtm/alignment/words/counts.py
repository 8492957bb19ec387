"""All that the word model knows: counts of words, of linked pairs and of jumps between links."""

import io
import zipfile
import zlib
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mmtm.alignment.words.forms import TAGS
from mmtm.errors import MmtmError

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

UNIT = (
    250  # a link's weight is a whole number of 1 / UNIT, so that it fits a byte and comes out again exactly
)
REACH = 5  # longer jumps share one weight a direction, which keeps the time linear in the possible links
JUMPS = 2 * REACH + 1
EDGE = len(TAGS)  # the tag before and after a sentence


class Counts(NamedTuple):
    """The word model's counts, as arrays that compiled code can read."""

    table: Ints  # an open-addressed hash table of (key, count), for lemmas, stems and pairs of them
    used: Ints  # one number: the table's rows in use
    tags: Floats  # [side, tag] holds (seen, linked)
    tag_pairs: Floats  # [source tag, target tag]
    jumps: Floats  # [side, previous word's tag, this word's tag, jump]


def empty() -> Counts:
    return Counts(
        np.zeros((1, 2), np.int64),
        np.zeros(1, np.int64),
        np.zeros((2, EDGE, 2)),
        np.zeros((EDGE, EDGE)),
        np.zeros((2, EDGE + 1, EDGE + 1, JUMPS)),
    )


def rebuilt(counts: Counts, room: int = 0, least: int = 1) -> Counts:
    """The counts of at least `least`, in a table with room for so many more."""
    from mmtm.alignment.words.table import insert

    rows = counts.table[counts.table[:, 1] >= least]
    table = np.zeros((1 << (5 * (len(rows) + room) // 2).bit_length(), 2), np.int64)
    insert(table, rows)
    return counts._replace(table=table, used=np.array([len(rows)], np.int64))


def to_bytes(counts: Counts, version: str) -> bytes:
    rows = counts.table[counts.table[:, 1] > 0]
    keys, values = rows[rows[:, 0].argsort()].T
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for at, array in enumerate((keys, values, counts.tags, counts.tag_pairs, counts.jumps)):
            data = array.astype(array.dtype.newbyteorder("<")).tobytes()
            # A bare ZipInfo has a fixed date, so that equal models are equal bytes.
            archive.writestr(zipfile.ZipInfo(f"{version}/{at}"), data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return file.getvalue()


def from_bytes(data: bytes, version: str) -> Counts:
    blank = empty()
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = [archive.read(f"{version}/{at}") for at in range(5)]
        table = np.column_stack([np.frombuffer(part, "<i8") for part in parts[:2]]).astype(np.int64)
        tags, tag_pairs, jumps = (
            np.frombuffer(part, "<f8").reshape(like.shape).astype(np.float64)
            for part, like in zip(parts[2:], blank[2:], strict=True)
        )
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, RuntimeError):
        raise MmtmError("the word model is damaged or from another release; train it again") from None
    return rebuilt(Counts(table, blank.used, tags, tag_pairs, jumps))
