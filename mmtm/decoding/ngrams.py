"""A 4-gram language model with interpolated Kneser-Ney smoothing, to which sentences can be added."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmtm.compiled import compiled, in_place

Array = NDArray[Any]

ORDER = 4
EDGE = -1  # stands before and after every sentence
DISCOUNT = 0.8
VOCABULARY = 50_000  # an unknown word is taken for one of so many

# A row of the hash table: an n-gram, its count, its count of distinct predecessors (at the top order, its
# plain count), and as a context the sum of those for the words that follow it, and how many words do.
KEY, SEEN, COUNT, TOTAL, FOLLOWERS = range(5)
ROOT = 0x1F3D5B79A2C4E687  # the key of the empty n-gram


@compiled
def mix(key: int, word: int) -> int:
    key = (key ^ (word + 2)) * 0x2545F4914F6CDD1D
    return (key ^ (key >> 29)) | 1


@in_place
def _row(table: Array, key: int) -> int:
    """The row of a key, or the empty row where it would go."""
    row = (key >> 8) & (len(table) - 1)
    while table[row, KEY] != key and table[row, KEY] != 0:
        row = (row + 1) & (len(table) - 1)
    return row


@compiled
def _learn(table: Array, events: Array, first: int, room: int) -> tuple[int, int]:
    """Counts 4-grams from `first` while there is room. Returns where it stopped, and the room left."""
    grams, contexts = np.empty(ORDER, np.int64), np.empty(ORDER, np.int64)
    for at in range(first, len(events)):
        if room < 2 * ORDER:
            return at, room
        gram, context = mix(ROOT, events[at, ORDER - 1]), ROOT
        for n in range(ORDER):
            grams[n] = _row(table, gram)
            room, table[grams[n], KEY] = room - (table[grams[n], KEY] == 0), gram
            contexts[n] = _row(table, context)
            room, table[contexts[n], KEY] = room - (table[contexts[n], KEY] == 0), context
            gram, context = mix(gram, events[at, ORDER - 2 - n]), mix(context, events[at, ORDER - 2 - n])
        new = True
        for n in range(ORDER - 1, -1, -1):
            if new:
                table[contexts[n], TOTAL] += 1
                table[contexts[n], FOLLOWERS] += table[grams[n], COUNT] == 0
                table[grams[n], COUNT] += 1
            new = table[grams[n], SEEN] == 0
            table[grams[n], SEEN] += 1
    return len(events), room


@compiled
def _move(old: Array, new: Array) -> None:
    for row in range(len(old)):
        if old[row, KEY]:
            at = _row(new, old[row, KEY])
            for column in range(old.shape[1]):
                new[at, column] = old[row, column]


@in_place
def log_probability(table: Array, third: int, second: int, last: int, word: int) -> float:
    """Of a word after three others. Below EDGE, a word of the history is unknown."""
    probability, gram, context, present = 1 / VOCABULARY, mix(ROOT, word), ROOT, True
    for before in (last, second, third, third):
        row = _row(table, context)
        total = table[row, TOTAL]
        if total == 0:
            break
        count = table[_row(table, gram), COUNT] if present else 0
        present = count > 0
        probability = (max(count - DISCOUNT, 0) + DISCOUNT * table[row, FOLLOWERS] * probability) / total
        gram, context = mix(gram, before), mix(context, before)
    return float(np.log(probability))


@compiled
def frequency(table: Array, words: Array) -> int:
    """How often the words stand in a row; for more than four, the count of their rarest 4-gram."""
    least = 1 << 40
    for end in range(min(ORDER, len(words)), len(words) + 1):
        key = ROOT
        for at in range(end - 1, max(end - ORDER, 0) - 1, -1):
            key = mix(key, words[at])
        least = min(least, table[_row(table, key), SEEN])
    return least


class NGrams:
    """A growing hash table of n-gram counts."""

    def __init__(self) -> None:
        self.table = np.zeros((1024, 5), np.int64)
        self.room = len(self.table) * 2 // 3

    def add(self, words: Array, starts: Array) -> None:
        """Counts the sentences that run from each of `starts` to the next."""
        padded = np.insert(words, np.repeat(starts, ORDER - 1), EDGE)
        if len(padded) >= ORDER:
            events = np.lib.stride_tricks.sliding_window_view(padded, ORDER)
            events = events[(events[:, -1] != EDGE) | (events[:, -2] != EDGE)]
            self.count(events)

    def count(self, events: Array) -> None:
        """Counts each row's last value as following the three before it."""
        done = 0
        while True:
            done, self.room = _learn(self.table, events, done, self.room)
            if done == len(events):
                return
            old, self.table = self.table, np.zeros((2 * len(self.table), 5), np.int64)
            self.room += len(old) * 2 // 3
            _move(old, self.table)
