"""What the pairs most like a sentence say: how its words are translated, and what follows what."""

from typing import NamedTuple

import numpy as np

from mmtm.alignment.words.counts import UNIT
from mmtm.analysis.tela import Tela
from mmtm.corpus.bitext import Bitext
from mmtm.corpus.side import Side
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT, most_similar
from mmtm.suggest.prediction.pool import END, Pool

SIGHTINGS, TRANSLATIONS = 150, 24  # of each source word
READ = 50_000  # places of a word, among which those are chosen
ROWS = 200
CONTEXT = 3  # words
UNLINKED, ABSENT = (
    -1,
    -2,
)  # in place of a source word: a stored word has no link, or one to a word that is gone


class Neighbours(NamedTuple):
    """The words of their translations in a row, each translation ended by END."""

    words: Array
    before: Array  # the CONTEXT words before each, the nearest first
    sources: Array  # the word of the new sentence that each translates
    similarity: Array  # of its pair


def best(values: Array, limit: int) -> Array:
    """The indexes of the greatest values, in order."""
    top = np.argpartition(-values, limit)[:limit] if len(values) > limit else np.arange(len(values))
    return np.asarray(top[np.argsort(-values[top], kind="stable")])


def _pooled(pool: Pool, side: Side, places: Array) -> Array:
    _, firsts, inverse = np.unique(side.word[places], return_index=True, return_inverse=True)
    return np.array([pool.add_stored(at) for at in places[firsts].tolist()], np.int64)[inverse]


def linked(pool: Pool, bitext: Bitext, tela: Tela, similarity: Array) -> list[tuple[int, int, float]]:
    """Words with a source word and their share of its translations, those in similar pairs counting most."""
    source, target, found = bitext.source, bitext.target, []
    for i, token in enumerate(tela.tokens):
        places = source.lemma.positions(source.id(token.lemma))
        places = places if len(places) else source.word.positions(source.id(token.text))
        places = bitext.newest(source, places, READ)
        places = places[best(similarity[source.row.values[places]], SIGHTINGS)]
        rows, same = source.row.values[places], source.word[places] == source.id(token.text)
        weights = (0.1 + similarity[rows]) ** 3 * np.where(same, 1, 0.4)
        shares = weights * source.strength.values[places] / UNIT / (weights.sum() + 0.002)
        low, high = source.low.values[places], source.high.values[places]
        ends = np.concatenate([low, high]) + np.tile(target.starts.values[rows], 2)
        real = np.concatenate([high >= 0, high > low])
        ends, shares = ends[real], np.tile(shares, 2)[real]
        _, firsts, inverse = np.unique(target.word[ends], return_index=True, return_inverse=True)
        totals = np.bincount(inverse, shares)
        found += [(pool.add_stored(ends.item(firsts[n])), i, totals[n]) for n in best(totals, TRANSLATIONS)]
    return found


def neighbours(pool: Pool, bitext: Bitext, tela: Tela, kinds: Array, similarity: Array) -> Neighbours:
    """`kinds` are those of the memory's source forms."""
    source, target = bitext.source, bitext.target
    rows = most_similar(similarity, ROWS)
    starts = target.starts.values[rows]
    lengths = target.starts.values[rows + 1] - starts
    ends = lengths.cumsum()
    places = np.arange(lengths.sum()) + np.repeat(starts - ends + lengths, lengths)
    owners, high = np.repeat(rows, lengths), target.high.values[places]
    sources = np.where(high < 0, UNLINKED, ABSENT)
    for end in (target.low.values[places], high):
        at = source.starts.values[owners] + np.where(high < 0, 0, end)
        sources[(sources == ABSENT) & (kinds[source.form.values[at]] != CONTENT)] = UNLINKED
        for i, token in reversed(list(enumerate(tela.tokens))):
            sources[(source.lemma[at] == source.id(token.lemma)) & (high >= 0)] = i
    words = np.full(len(places), -1)
    words[sources != ABSENT] = _pooled(pool, target, places[sources != ABSENT])
    words = np.insert(words, ends, END)
    padded = np.concatenate([[END] * CONTEXT, words])
    before = np.array([padded[CONTEXT - n : len(padded) - n] for n in range(1, CONTEXT + 1)])
    for n in range(1, CONTEXT):
        before[n, before[n - 1] == END] = END
    kept = words >= 0
    weights = np.repeat(similarity[rows], lengths + 1)
    return Neighbours(words[kept], before[:, kept], np.insert(sources, ends, UNLINKED)[kept], weights[kept])
