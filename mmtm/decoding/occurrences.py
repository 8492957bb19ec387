"""Finds where the words and phrases of a sentence stand in the corpus, and which pairs are most like it."""

from typing import NamedTuple

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.ngrams import Array

LONGEST = 7  # words in a phrase, but a stored sentence's opening is one at any length

# Kinds of word.
CONTENT, FUNCTION, MARK = range(3)


class Text(NamedTuple):
    """One side of the corpus, by token, or the new sentence."""

    word: Array
    lemma: Array
    kind: Array
    shape: Array  # of a word its capitals, and of a mark its spaces
    digits: Array  # a hash of its numbers, which adds up over a phrase
    role: Array  # its class: a function word or mark itself, and otherwise its part of speech and form
    part: Array  # what it does in a noun phrase
    row: Array
    starts: Array
    low: Array
    high: Array
    strength: Array


class Postings(NamedTuple):
    """Where the sentence's distinct words stand in the corpus: each one itself, then its other forms."""

    positions: Array
    bounds: Array  # for each list, where it starts, where the other forms start, and where it ends
    lists: Array  # the list of each word of the sentence


@compiled
def similarities(source: Text, postings: Postings) -> Array:
    """For each pair of the corpus, its share of the sentence's rare words, less for its excess."""
    rows, total = len(source.starts) - 1, 0.0
    shared, hits, last = np.zeros(rows), np.zeros(rows, np.int16), np.full(rows, -1, np.int16)
    for n, (start, _, end) in enumerate(postings.bounds):
        repeats = (postings.lists == n).sum()
        weight = repeats * np.log(1 + rows / (1 + end - start))
        total += weight
        for at in postings.positions[start:end]:
            row = source.row[at]
            new = last[row] != n  # a branch here would be mispredicted half of the time
            last[row] = n
            shared[row] += weight * new
            hits[row] += repeats * new
    for row in range(rows):
        length = max(1, source.starts[row + 1] - source.starts[row])
        shared[row] *= (0.5 + 0.5 * min(1, hits[row] / length)) / total
    return shared


@compiled
def nearest(found: Array, rows: Array, similarity: Array, limit: int) -> Array:
    """The positions in the most similar pairs, best first and the later on a tie."""
    best, scores, size = np.empty(limit, np.int32), np.empty(limit), 0
    for n in range(len(found) - 1, -1, -1):
        score = similarity[rows[found[n]]]
        if size < limit or score > scores[size - 1]:
            size = min(size + 1, limit)
            at = size - 1
            while at and scores[at - 1] < score:
                best[at], scores[at] = best[at - 1], scores[at - 1]
                at -= 1
            best[at], scores[at] = found[n], score
    return best[:size]


@compiled
def longer(
    new: Text, source: Text, postings: Postings, start: int, end: int, shorter: Array
) -> tuple[Array, int]:
    """Where the phrase [start, end) begins: first as it is, then in other forms. And how often as it is.

    `shorter` is where it begins without its last word. That list or the last word's is read, whichever is
    the shorter, so "the file" costs no more than "file".
    """
    first, _, last = postings.bounds[postings.lists[end - 1]]
    anchors, offset = (shorter, 0) if len(shorter) <= last - first else (postings.positions[first:last], 1)
    found = np.empty(len(anchors), np.int32)
    same, other = _sift(new, source, start, end, anchors, offset * (end - start - 1), found)
    return np.concatenate((found[:same], found[other:][::-1])), same


@in_place
def _sift(
    new: Text, source: Text, start: int, end: int, anchors: Array, offset: int, found: Array
) -> tuple[int, int]:
    """Fills `found` with exact occurrences from its front, and with other forms from its back."""
    same, other, length = 0, len(found), end - start
    for anchor in anchors:
        first, exact, i = anchor - offset, True, 0
        while i < length and first >= 0 and first + length <= len(source.word):
            if source.word[first + i] != new.word[start + i]:
                if new.kind[start + i] != CONTENT or source.lemma[first + i] != new.lemma[start + i]:
                    break
                exact = False
            i += 1
        if i < length or source.row[first] != source.row[first + length - 1]:
            continue
        if length > LONGEST and first != source.starts[source.row[first]]:
            continue
        if exact:
            found[same], same = first, same + 1
        else:
            found[other - 1], other = first, other - 1
    return same, other
