"""Counts a sentence pair's links, and takes them out again. Compiled by numba."""

import numpy as np

from mmtm.alignment.words.counts import EDGE, REACH, UNIT, Bytes, Counts, Ints
from mmtm.alignment.words.forms import LEMMA, STEMS, TAG, WIDTH
from mmtm.alignment.words.table import add, get
from mmtm.compiled import compiled

# A word's own counts are kept as pairs with these, plus the side.
SEEN, LINKED = 2, 4


@compiled
def count(table: Ints, word: int, other: int) -> float:
    return float(get(table, word, other)) * (1 / UNIT)


@compiled
def tally(counts: Counts, source: Ints, target: Ints, links: Bytes, sign: int) -> None:
    """Add links[source, target] to the counts, or with sign -1 take them out. The table must have room."""
    table, tag_pairs, new = counts.table, counts.tag_pairs, 0
    for i in range(len(source)):
        for j in range(len(target)):
            if links[i, j]:
                amount = sign * int(links[i, j])
                tag_pairs[source[i, TAG], target[j, TAG]] += amount / UNIT
                new += add(table, source[i, LEMMA], target[j, LEMMA], amount)
                for a in range(STEMS, WIDTH):
                    for b in range(STEMS, WIDTH):
                        if source[i, a] and target[j, b]:
                            new += add(table, source[i, a], target[j, b], amount)
    for side in range(2):
        words, others = (target, source) if side else (source, target)
        new += _tally_side(counts, side, words, len(others), links, sign)
    counts.used[0] += new


@compiled
def _tally_side(counts: Counts, side: int, words: Ints, others: int, links: Bytes, sign: int) -> int:
    """Count one side's words, how often they have a link, and the jump from each link to the next."""
    table, tags, jumps, new = counts.table, counts.tags, counts.jumps, 0
    last = np.zeros(others + 1)  # where the previous link lies; 0 is before the sentence
    last[0] = 1.0
    previous = EDGE
    for j in range(len(words)):
        tag, linked = words[j, TAG], 0
        for i in range(others):
            weight = int(links[i, j] if side else links[j, i])
            if weight:
                linked += weight
                for before in range(others + 1):
                    if last[before]:
                        jump = REACH + min(max(i + 1 - before, -REACH), REACH)
                        jumps[side, previous, tag, jump] += sign * weight * last[before] * (1 / UNIT)
        scale, linked = 1 / max(linked, UNIT), min(linked, UNIT)
        stay = 1 - linked / UNIT
        last[0] *= stay
        for i in range(others):
            here = last[i + 1] * stay + (links[i, j] if side else links[j, i]) * scale
            last[i + 1] = here if here > 0.01 else 0.0
        tags[side, tag, 0] += sign
        tags[side, tag, 1] += sign * linked / UNIT
        new += add(table, words[j, LEMMA], LINKED + side, sign * linked)
        for column in range(LEMMA, WIDTH):
            if words[j, column]:
                new += add(table, words[j, column], SEEN + side, sign * UNIT)
        previous = tag
    for before in range(others + 1):
        jumps[side, previous, EDGE, REACH + min(others + 1 - before, REACH)] += sign * last[before]
    return new
