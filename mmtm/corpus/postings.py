"""Where the words of a sentence stand in the memory, in a time that does not grow with it.

The rarest words get their whole lists, as far as a budget goes. A commoner word gets a sample: its newest
places, and those in the pairs that the rare words have shown to be most like the sentence.
"""

import numpy as np

from mmtm.corpus.bitext import Bitext
from mmtm.corpus.columns import Ints
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT, Postings, Text, most_similar, similarities

BUDGET = 40_000  # places
NEWEST = 2000  # places
SIMILAR = 400  # pairs

Lists = tuple[Ints, Ints]  # of a word itself, and of its other forms


def postings_of(bitext: Bitext, source: Text, new: Text) -> Postings:
    side, numbers = bitext.source, dict[tuple[int, int], int]()
    lemmas = np.where(new.kind == CONTENT, new.lemma, -1)  # only content words have other forms
    pairs = zip(new.word.tolist(), lemmas.tolist(), strict=True)
    lists = np.array([numbers.setdefault(each, len(numbers)) for each in pairs])
    words, share = list(numbers), bitext.pairs / max(bitext.size, 1)
    counts = np.array([max(side.word.count(word), side.lemma.count(lemma)) for word, lemma in words]) * share
    found: dict[int, Lists] = {}
    scales, left, sampled = np.ones(len(words)), BUDGET, []
    for n in np.argsort(counts, kind="stable").tolist():
        word, lemma = words[n]
        fits = counts[n] <= max(left, NEWEST)
        limit = max(BUDGET, NEWEST) if fits or not found else NEWEST
        own, others = side.word.positions(word), side.lemma.positions(lemma)
        if share < 1 or not fits:
            own, others = bitext.newest(side, own, limit), bitext.newest(side, others, limit)
        found[n] = own, others[side.word[others] != word]
        left -= counts[n]
        sampled += [n] * (not fits)
    if sampled:
        # The first pass leaves the samples out, but for the rarest word's.
        first = {n: each for n, each in found.items() if n not in sampled or n == next(iter(found))}
        rows = np.sort(most_similar(similarities(source, _joined(first, lists, scales)), SIMILAR))
        starts, lengths = source.starts[rows], source.starts[rows + 1] - source.starts[rows]
        places = (np.arange(lengths.sum()) + (starts - lengths.cumsum() + lengths).repeat(lengths)).astype(
            "i4"
        )
        held, held_lemmas = side.word[places], side.lemma[places]
        for n in sampled:
            (word, lemma), (own, others) = words[n], found[n]
            same = held == word
            found[n] = _with(own, places[same]), _with(others, places[(held_lemmas == lemma) & ~same])
            scales[n] = max(1, counts[n] / max(1, sum(map(len, found[n]))))
    return _joined(found, lists, scales)


def _with(newest: Ints, more: Ints) -> Ints:
    return np.concatenate([more[more < newest[0]], newest]) if len(newest) else more


def _joined(found: dict[int, Lists], lists: Ints, scales: Array) -> Postings:
    nothing = np.zeros(0, np.int32)
    parts = [part for n in range(len(scales)) for part in found.get(n, (nothing, nothing))]
    edges = np.cumsum([0, *map(len, parts)])
    return Postings(
        np.concatenate(parts), np.stack([edges[:-2:2], edges[1::2], edges[2::2]], 1), lists, scales
    )
