"""Finds the segments nearest to a text by word edit distance, and misses none.

Three filters stand before the distance. Each only sets aside segments that cannot reach the floor:

- Length. Segments lie in order of length, and one far longer or shorter is too many edits away.
- Count. No edition keeps more words than two segments share. Shared words are counted from inverted lists,
  except the 64 commonest, whose lists would be long: each segment has a bit for each of those.
- Prefix. Where the common words alone cannot reach the floor, only segments with a rare one are looked at.

Hashes that collide make a count too high, never too low. The floor rises as better segments are found.
"""

from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.matching.keys import SLOTS, Array, Keys
from mmtm.matching.myers import places_of, word_distance

COMMON = 64
SPREAD = 0.15  # how far the number of letters may differ on the route by trigrams
RADIUS = 0.5  # and the distance between fuzzy keys, for each trigram


class Index(NamedTuple):
    """Segments' words and inverted lists, as arrays that compiled code can read."""

    ids: Array  # of the segments, in order of length
    starts: Array  # where each segment's words begin
    words: Array
    by_length: Array  # the first segment of each length
    common: Array  # the commonest terms, sorted
    bits: Array  # which of them each segment has
    bounds: Array  # where each inverted list begins
    postings: Array
    trigram_ids: Array  # of the segments, in order of their number of trigrams
    trigram_counts: Array
    trigrams: Array

    @classmethod
    def of(cls, keys: Keys) -> "Index":
        order = np.argsort(keys.lengths, kind="stable")
        lengths = keys.lengths[order]
        starts = np.concatenate([[0], np.cumsum(lengths, dtype=np.int64)])
        words = _gather(keys.words, (np.cumsum(keys.lengths, dtype=np.int64) - keys.lengths)[order], starts)
        terms = _terms(words, starts)
        distinct, counts = np.unique(terms[:: 1 + len(terms) // 1_000_000], return_counts=True)
        common = np.sort(distinct[np.argsort(-counts, kind="stable")[:COMMON]])
        lists = _invert(terms, starts, common, 1 << min(22, max(12, (len(terms) // 4).bit_length())))
        by_length = np.searchsorted(lengths, np.arange(lengths.max(initial=0) + 2))
        totals = keys.trigrams.sum(axis=1, dtype=np.int32)
        by_total = np.argsort(totals, kind="stable")
        trigrams = keys.ids[by_total], totals[by_total], keys.trigrams[by_total]
        return cls(keys.ids[order], starts, words, by_length, common, *lists, *trigrams)

    def keys(self) -> Keys:
        """What it was built from, so that it can be built again with more."""
        trigrams = np.empty_like(self.trigrams)
        trigrams[np.argsort(self.ids)] = self.trigrams[np.argsort(self.trigram_ids)]
        return Keys(self.ids, np.diff(self.starts).astype(np.int32), self.words, trigrams)

    def nearest(self, query: Keys, limit: int, floor: float, hidden: Array) -> list[tuple[float, int]]:
        """Similarities and ids, best first and the higher id on a tie. `hidden` marks ids to leave out.

        The query and an id may each have several segments; the nearest two count.
        """
        scores, ids = np.full(limit, max(floor, 1e-6) - 1e-9), np.full(limit, -1)
        for start, end in pairwise([0, *accumulate(query.lengths.tolist())]):
            if start < end:
                _search(self, query.words[start:end], hidden, scores, ids)
        return [
            (score, found) for score, found in zip(scores.tolist(), ids.tolist(), strict=True) if found >= 0
        ]

    def alike(self, query: Keys, limit: int, hidden: Array) -> list[tuple[float, int]]:
        """The nearest fuzzy keys, by their negated distance. Unlike `nearest`, this may miss a segment."""
        total = int(query.trigrams[0].sum())
        edges = np.array([total * (1 - SPREAD) - 1, total * (1 + SPREAD) + 2], np.int32)
        first, last = np.searchsorted(self.trigram_counts, edges)
        scores, ids = np.full(limit, -RADIUS * total - 4), np.full(limit, -1)
        if total:
            _scan(
                self.trigrams[first:last],
                self.trigram_ids[first:last],
                query.trigrams[0],
                hidden,
                scores,
                ids,
            )
        return [
            (score, found) for score, found in zip(scores.tolist(), ids.tolist(), strict=True) if found >= 0
        ]

    def knows(self, query: Keys) -> Array:
        """For each word, whether some segment may have it."""
        lists = query.words & (len(self.bounds) - 2)
        known: Array = (self.bounds[lists + 1] > self.bounds[lists]) | (
            query.words[:, None] == self.common
        ).any(axis=1)
        return known


@compiled
def _gather(words: Array, sources: Array, starts: Array) -> Array:
    gathered = np.empty(len(words), np.uint32)
    for row in range(len(sources)):
        for at in range(starts[row + 1] - starts[row]):
            gathered[starts[row] + at] = words[sources[row] + at]
    return gathered


@compiled
def _terms(words: Array, starts: Array) -> Array:
    """A repeated word is a new term each time, so that counting terms counts shared words."""
    terms = np.empty(len(words), np.uint32)
    for row in range(len(starts) - 1):
        for at in range(starts[row], starts[row + 1]):
            earlier = 0
            for before in range(starts[row], at):
                earlier += words[before] == words[at]
            terms[at] = (np.int64(words[at]) + earlier * 0x9E3779B1) & 0xFFFFFFFF
    return terms


@in_place
def _below(values: Array, limit: int) -> int:
    """How many of the sorted values are below the limit."""
    low, high = 0, len(values)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if values[middle] < limit else (low, middle)
    return low


@in_place
def _bit(common: Array, term: int) -> Any:
    """The bit of a common term, or 0."""
    at = _below(common, term)
    return np.int64(1) << at if at < len(common) and common[at] == term else 0


@compiled
def _invert(terms: Array, starts: Array, common: Array, lists: int) -> tuple[Array, Array, Array]:
    bits, bounds = np.zeros(len(starts) - 1, np.int64), np.zeros(lists + 2, np.int32)
    for term in terms:
        bounds[(term & (lists - 1)) + 2] += not _bit(common, term)
    for at in range(lists + 1):
        bounds[at + 1] += bounds[at]
    postings = np.empty(bounds[-1], np.int32)
    for row in range(len(bits)):
        for term in terms[starts[row] : starts[row + 1]]:
            bit, at = _bit(common, term), (term & (lists - 1)) + 1
            bits[row] |= bit
            if not bit:
                postings[bounds[at]] = row
                bounds[at] += 1
    return bits, bounds[:-1], postings


@in_place
def _ones(bits: int) -> int:
    bits -= (bits >> 1) & 0x5555555555555555
    bits = (bits & 0x3333333333333333) + ((bits >> 2) & 0x3333333333333333)
    return (((bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101 >> 56) & 0x7F


@in_place
def _offer(scores: Array, ids: Array, score: float, found: int) -> None:
    """Puts an id in its place among the best, once."""
    at = 0
    while at + 1 < len(ids) and ids[at] != found:
        at += 1
    if score < scores[at] or (score == scores[at] and found <= ids[at]):
        return
    while at and (score > scores[at - 1] or (score == scores[at - 1] and found > ids[at - 1])):
        scores[at], ids[at], at = scores[at - 1], ids[at - 1], at - 1
    scores[at], ids[at] = score, found


@compiled
def _search(index: Index, query: Array, hidden: Array, scores: Array, ids: Array) -> None:
    size, longest, lists = len(query), len(index.by_length) - 2, len(index.bounds) - 1
    own, spare, cursors = 0, 0, np.zeros((size, 2), np.int64)
    for n, term in enumerate(_terms(query, np.array([0, size]))):
        bit = _bit(index.common, term)
        own, spare = own | bit, spare + (own & bit != 0)
        if not bit:
            cursors[n, 0], cursors[n, 1] = (
                index.bounds[term & (lists - 1)],
                index.bounds[(term & (lists - 1)) + 1],
            )
    shared, touched = (
        np.zeros(_widest(index.by_length), np.int32),
        np.empty(_widest(index.by_length), np.int32),
    )
    state, places = np.empty((2, (size + 61) // 62), np.int64), places_of(query)
    for step in range(2 * max(size, longest) + 1):  # outwards from the text's own length
        length = size + (step + 1) // 2 * (1 if step % 2 else -1)
        longer = max(size, length)
        if not 0 < length <= longest or min(size, length) / longer < scores[-1]:
            continue
        first, last, count = index.by_length[length], index.by_length[length + 1], 0
        for n in range(size):
            postings = index.postings[cursors[n, 0] : cursors[n, 1]]
            for row in postings[_below(postings, first) : _below(postings, last)]:
                touched[count] = row
                count += shared[row - first] == 0
                shared[row - first] += 1
        needed = scores[-1] * longer - spare - 1e-6
        everything = _ones(own) >= needed
        for n in range(last - first if everything else count):
            row = first + n if everything else touched[n]
            rare, shared[row - first] = shared[row - first], 0
            # The first test spares reading the segment's bits, which are seldom in the processor's cache.
            if rare + _ones(own) < needed or rare + _ones(index.bits[row] & own) < needed:
                continue
            if not (index.ids[row] < len(hidden) and hidden[index.ids[row]]):
                distance = word_distance(
                    size, places, index.words[index.starts[row] : index.starts[row + 1]], state
                )
                _offer(scores, ids, (longer - distance) / longer, index.ids[row])
                needed = scores[-1] * longer - spare - 1e-6


@in_place
def _widest(by_length: Array) -> int:
    widest = 0
    for length in range(len(by_length) - 1):
        widest = max(widest, by_length[length + 1] - by_length[length])
    return widest + 1


@in_place
def _scan(keys: Array, owners: Array, key: Array, hidden: Array, scores: Array, ids: Array) -> None:
    for row in range(len(keys)):
        distance = np.int32(0)
        for slot in range(SLOTS):
            distance += abs(np.int32(keys[row, slot]) - np.int32(key[slot]))
        if -distance >= scores[-1] and not (owners[row] < len(hidden) and hidden[owners[row]]):
            _offer(scores, ids, -float(distance), owners[row])
