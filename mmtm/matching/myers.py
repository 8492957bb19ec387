"""Word edit distance from one query to many segments, by bit vectors."""

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.matching.keys import Array


@in_place
def _row(places: Array, word: int) -> int:
    row = word & (len(places) - 1)
    while places[row, 0] != word and places[row, 0] >= 0:
        row = (row + 1) & (len(places) - 1)
    return row


@compiled
def places_of(query: Array) -> Array:
    """A hash table. A row is a word, or -1, and then a bit for each of its places in the query."""
    rows = 64
    while rows < 8 * len(query):
        rows *= 2
    places = np.zeros((rows, 1 + (len(query) + 61) // 62), np.int64)
    places[:, 0] = -1
    for at in range(len(query)):
        row = _row(places, query[at])
        places[row, 0] = query[at]
        places[row, 1 + at // 62] |= 1 << at % 62
    return places


@in_place
def word_distance(size: int, places: Array, words: Array, state: Array) -> int:
    """Levenshtein distance, 62 cells of a column at a time (Myers 1999)."""
    state[0], state[1], distance = -1, 0, size
    for word in words:
        carry, row = 1, _row(places, word)
        for block in range(state.shape[1]):
            equal, up, down = places[row, 1 + block], state[0, block], state[1, block]
            vertical, equal = equal | down, equal | (carry < 0)
            horizontal = (((equal & up) + up) ^ up) | equal
            plus, minus, top = down | ~(horizontal | up), up & horizontal, min(62, size - 62 * block) - 1
            plus, minus, carry = (
                plus << 1 | (carry > 0),
                minus << 1 | (carry < 0),
                (plus >> top & 1) - (minus >> top & 1),
            )
            state[0, block], state[1, block] = minus | ~(vertical | plus), plus & vertical
        distance += carry
    return distance
