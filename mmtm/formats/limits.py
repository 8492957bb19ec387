"""Bounds on what is read, well above real use."""

from pathlib import Path

from mmtm.errors import FileError

LONGEST_SEGMENT = 100_000  # characters
DEEPEST = 256  # elements inside one another
MOST_UNPACKED = 8_000_000_000  # bytes
TIGHTEST_PACKING = 500  # real memories shrink by a factor of 5 to 50
ALWAYS_UNPACKED = 10_000_000  # bytes; up to here, any factor will do


def check_segment(path: Path, text: str, line: int | None = None) -> None:
    if len(text) > LONGEST_SEGMENT:
        cause = f"a segment is longer than {LONGEST_SEGMENT:,} characters: {text[:30]!r}..."
        raise FileError(path, cause, line)


def check_unpacked(path: Path, packed: int, unpacked: int) -> None:
    if unpacked > MOST_UNPACKED:
        raise FileError(path, f"unpacks to more than {MOST_UNPACKED // 10**9} GB; unpack it yourself")
    if unpacked > max(ALWAYS_UNPACKED, TIGHTEST_PACKING * packed):
        raise FileError(path, f"unpacks to more than {TIGHTEST_PACKING} times its size; unpack it yourself")
