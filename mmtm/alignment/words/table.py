"""An open-addressed hash table from pairs of words to counts. Compiled by numba."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmtm.compiled import compiled

Rows = NDArray[np.int64]  # each a key and its count


@compiled
def _key(word: int, other: int) -> Any:
    mixed = (np.int64(word) * 0x2545F4914F6CDD1D + other) * 0x5851F42D4C957F2D
    return (mixed ^ (mixed >> 32)) | 1  # never 0, which marks an empty row


@compiled
def _find(table: Rows, key: int) -> int:
    """The row of a key, or the empty row where it belongs."""
    mask = len(table) - 1
    at = (key >> 1) & mask
    while table[at, 0] != key and table[at, 0] != 0:
        at = (at + 1) & mask
    return at


@compiled
def insert(table: Rows, rows: Rows) -> None:
    for row in range(len(rows)):
        at = _find(table, rows[row, 0])
        table[at, 0], table[at, 1] = rows[row, 0], rows[row, 1]


@compiled
def get(table: Rows, word: int, other: int) -> int:
    return int(table[_find(table, _key(word, other)), 1])


@compiled
def add(table: Rows, word: int, other: int, amount: int) -> int:
    """Add to a count. Returns the number of new rows."""
    key = _key(word, other)
    at = _find(table, key)
    new = table[at, 0] == 0
    table[at, 0] = key
    table[at, 1] += amount
    return 1 if new else 0
