"""Finds where the words and phrases of a sentence stand in the corpus, and which pairs are most like it."""

from typing import NamedTuple

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.ngrams import Array

LONGEST = 7  # words in a phrase, but a stored sentence's opening is one at any length

# Kinds of word.
CONTENT, FUNCTION, MARK = range(3)


class Text(NamedTuple):
    """One side of the corpus, or the new sentence, whose tokens each count as a form."""

    # For each distinct form.
    word: Array
    lemma: Array
    kind: Array
    digits: Array  # a hash of its numbers, which adds up over a phrase
    role: Array  # its class: a function word or mark itself, and otherwise its part of speech and form
    part: Array  # what it does in a noun phrase
    # For each token.
    form: Array
    shape: Array  # of a word its capitals, and of a mark its spaces
    row: Array
    low: Array
    high: Array
    strength: Array
    starts: Array  # for each pair


class Postings(NamedTuple):
    """Where the sentence's distinct words stand in the corpus: each one itself, then its other forms."""

    positions: Array
    bounds: Array  # for each list, where it starts, where the other forms start, and where it ends
    lists: Array  # the list of each word of the sentence
    scales: Array  # for each list, how many occurrences one position stands for; 1 unless it is a sample


@compiled
def similarities(source: Text, postings: Postings) -> Array:
    """For each pair of the corpus, its share of the sentence's rare words, less for its excess."""
    rows, total, size = len(source.starts) - 1, 0.0, 0
    shared, hits, last = np.zeros(rows), np.zeros(rows, np.int16), np.zeros(rows, np.int16)
    touched = np.empty(min(rows, len(postings.positions)) + 1, np.int32)
    for n, (start, _, end) in enumerate(postings.bounds):
        repeats = 0
        for each in postings.lists:
            repeats += each == n
        weight = repeats * np.log(1 + rows / (1 + (end - start) * postings.scales[n]))
        total += weight
        for at in postings.positions[start:end]:
            row = touched[size] = source.row[at]
            size += last[row] == 0  # branches here would be mispredicted half of the time
            new, last[row] = last[row] != n + 1, n + 1
            shared[row] += weight * new
            hits[row] += repeats * new
    for row in touched[:size]:
        length = max(1, source.starts[row + 1] - source.starts[row])
        shared[row] *= (0.5 + 0.5 * min(1, hits[row] / length)) / total
    return shared


def most_similar(similarity: Array, limit: int) -> Array:
    """The rows with the highest similarity above 0, best first and the earlier on a tie."""
    rows = np.flatnonzero(similarity > 0)
    if len(rows) > limit:
        rows = rows[(values := similarity[rows]) >= np.partition(values, -limit)[-limit]]
    return rows[np.argsort(-similarity[rows], kind="stable")[:limit]]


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
    new: Text, source: Text, postings: Postings, start: int, end: int, shorter: Array, scale: float
) -> tuple[Array, int, float]:
    """Where the phrase [start, end) begins: as it is, then in other forms; how often as it is; the scale.

    `shorter` is where it begins without its last word. That list or the last word's is read, whichever is
    the rarer, so "the file" costs no more than "file".
    """
    anchors, offset, own = shorter, 0, postings.lists[end - 1]
    first, _, last = postings.bounds[own]
    if len(shorter) * scale > (last - first) * postings.scales[own]:
        anchors, offset, scale = postings.positions[first:last], end - start - 1, postings.scales[own]
    found = np.empty(len(anchors), np.int32)
    same, other = _sift(new, source, start, end, anchors, offset, found)
    return np.concatenate((found[:same], found[other:][::-1])), same, scale


@in_place
def _sift(
    new: Text, source: Text, start: int, end: int, anchors: Array, offset: int, found: Array
) -> tuple[int, int]:
    """Fills `found` with exact occurrences from its front, and with other forms from its back."""
    same, other, length = 0, len(found), end - start
    for anchor in anchors:
        first, exact, i = anchor - offset, True, 0
        while i < length and first >= 0 and first + length <= len(source.form):
            form = source.form[first + i]
            if source.word[form] != new.word[start + i]:
                if new.kind[start + i] != CONTENT or source.lemma[form] != new.lemma[start + i]:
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
