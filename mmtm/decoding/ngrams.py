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
ROOT = 0x1F3D5B79A2C4E687  # the key of the empty n-gram

# An n-gram has four counts: its own, that of its distinct predecessors (at the top order, its plain count),
# and as a context the sum of those for the words that follow it, and how many words do. Nearly all are small,
# so a slot of the hash table holds 40 bits of the key, and a count at each of these shifts.
SEEN, COUNT, TOTAL, FOLLOWERS = 0, 6, 12, 18
FULL = 63  # a count goes on from here in a slot of its own, which uses all the bits below the key
COUNTS = 24
MOST = (1 << COUNTS) - 1
SLOTS_AN_EVENT = 6 * ORDER  # the most that one can take
FULLEST, SNUG = 0.8, 0.7  # shares of the slots in use


@in_place
def mix(key: int, word: Any) -> Any:
    mixed = (np.int64(key) ^ (word + 2)) * 0x2545F4914F6CDD1D
    return (mixed ^ (mixed >> 29)) | 1


@in_place
def _slot(table: Array, tag: int) -> int:
    """The slot of a tag, or the empty one where it would go."""
    slot = ((tag >> 2) & 0xFFFFFFFF) * len(table) >> 32
    while table[slot] and table[slot] >> COUNTS != tag:
        slot = slot + 1 if slot + 1 < len(table) else 0
    return slot


@in_place
def _entry(table: Array, key: int) -> Any:
    return table[_slot(table, key >> COUNTS | 1)]


@in_place
def _overflow(key: int, field: int) -> Any:
    """The tag of the slot where a count goes on. It is even, as no n-gram's is."""
    return (mix(key, field) >> COUNTS | 3) ^ 1


@in_place
def _count(table: Array, key: int, entry: int, field: int) -> int:
    small = entry >> field & FULL
    return small if small < FULL else FULL + (table[_slot(table, _overflow(key, field))] & MOST)


@in_place
def _raise(table: Array, key: int, field: int) -> int:
    """Adds one to a count. Returns the number of slots that this took."""
    tag, most = key >> COUNTS | 1, FULL
    slot = _slot(table, tag)
    if table[slot] >> field & FULL == FULL:
        tag, field, most = _overflow(key, field), 0, MOST
        slot = _slot(table, tag)
    taken = 0 if table[slot] else 1
    if table[slot] >> field & most < most:
        table[slot] = (table[slot] | tag << COUNTS) + (1 << field)
    return taken


@compiled
def _learn(table: Array, events: Array, first: int, room: int) -> tuple[int, int]:
    """Counts 4-grams from `first` while there is room. Returns where it stopped, and the room left."""
    grams, contexts = np.empty(ORDER, np.int64), np.empty(ORDER, np.int64)
    seen, count, total, followers = np.array([SEEN, COUNT, TOTAL, FOLLOWERS])  # or each is compiled for
    for at in range(first, len(events)):
        if room < SLOTS_AN_EVENT:
            return at, room
        grams[0], contexts[0] = mix(ROOT, events[at, ORDER - 1]), ROOT
        for n in range(1, ORDER):
            word = events[at, ORDER - 1 - n]
            grams[n], contexts[n] = mix(grams[n - 1], word), mix(contexts[n - 1], word)
        new = True
        for n in range(ORDER - 1, -1, -1):
            entry = _entry(table, grams[n])
            if new:
                room -= _raise(table, contexts[n], total)
                if not entry >> COUNT & FULL:
                    room -= _raise(table, contexts[n], followers)
                room -= _raise(table, grams[n], count)
            new = not entry >> SEEN & FULL
            room -= _raise(table, grams[n], seen)
    return len(events), room


@in_place
def _move(old: Array, new: Array) -> None:
    for entry in old:
        if entry:
            new[_slot(new, entry >> COUNTS)] = entry


@in_place
def log_probability(table: Array, third: int, second: int, last: int, word: int) -> float:
    """Of a word after three others. Below EDGE, a word of the history is unknown."""
    probability, gram, context, present = 1 / VOCABULARY, mix(ROOT, word), ROOT, True
    for before in (last, second, third, third):
        entry = _entry(table, context)
        total = _count(table, context, entry, TOTAL)
        if total == 0:
            break
        count = _count(table, gram, _entry(table, gram), COUNT) if present else 0
        present, followers = count > 0, _count(table, context, entry, FOLLOWERS)
        probability = (max(count - DISCOUNT, 0) + DISCOUNT * followers * probability) / total
        gram, context = mix(gram, before), mix(context, before)
    return float(np.log(probability))


@in_place
def frequency(table: Array, words: Array) -> int:
    """How often the words stand in a row; for more than four, the count of their rarest 4-gram."""
    least = 1 << 40
    for end in range(min(ORDER, len(words)), len(words) + 1):
        key = ROOT
        for at in range(end - 1, max(end - ORDER, 0) - 1, -1):
            key = mix(key, words[at])
        least = min(least, _count(table, key, _entry(table, key), SEEN))
    return least


class NGrams:
    """A growing hash table of n-gram counts."""

    def __init__(self, slots: int = 1024) -> None:
        self.table = np.zeros(slots, np.int64)
        self.room = int(FULLEST * slots)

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
            done, self.room = map(int, _learn(self.table, events, done, self.room))
            if done == len(events):
                return
            self.resize(SNUG * 2 / 3)

    def resize(self, share: float = SNUG) -> None:
        """To a table of which this share is in use."""
        old, used = self.table, int(FULLEST * len(self.table)) - self.room
        self.table = np.zeros(int(used / share) + 256, np.int64)
        self.room = int(FULLEST * len(self.table)) - used
        _move(old, self.table)
