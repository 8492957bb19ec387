"""Reads the typed words one by one, and keeps what they have made of the search."""

from typing import NamedTuple

import numpy as np

from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT
from mmtm.suggest.prediction.coverage import Coverage
from mmtm.suggest.prediction.pointers import Place
from mmtm.suggest.prediction.pool import KIND, LEMMA
from mmtm.suggest.prediction.search import BY_LEMMA, DRAFTED, Search

STRAY, STRAY_MINOR = 0.004, 0.06  # the weight of a word as none of a text's: a content word, and any other
OTHER_FORM, SYNONYM = 0.6, 0.3  # how like a word these are


class Prefix(NamedTuple):
    """Where some typed words have led."""

    words: tuple[int, ...]
    texts: tuple[str, ...]
    place: Place
    coverage: Coverage
    unused: Array  # the weight that is left to each word of each text
    expected: Array  # and its chance of being the next there
    voices: Array  # the weight of each text, in each voice: as it was, and then by its fit to the typed words
    views: Array  # weights for the source words, of which the last is what the drafts expect


def begin(search: Search) -> Prefix:
    return _prefix(search, (), (), search.pointers.start, search.order.start)


def extended(search: Search, prefix: Prefix, text: str) -> Prefix:
    pool = search.pool
    n = pool.add_text(text)
    major, ties = pool.traits[n, KIND] == CONTENT, ties_of(search, np.array([n]))[BY_LEMMA, 0]
    inside = {i for stem, i in search.stems.items() if stem in pool.keys[n] and len(text) > len(stem) + 2}
    expected = prefix.views[1] + prefix.views[2] + 2 * prefix.views[-1]
    coverage = search.order.after(prefix.coverage, ties, expected, inside if len(inside) > 1 else (), major)
    likeness = SYNONYM * major * (search.sources @ (coverage.done - prefix.coverage.done))
    likeness[pool.traits[: pool.size, LEMMA] == pool.traits[n, LEMMA]] = OTHER_FORM
    likeness[n : n + 1] = 1
    place = search.pointers.after(prefix.place, prefix.expected, likeness, STRAY if major else STRAY_MINOR)
    return _prefix(search, (*prefix.words, n), (*prefix.texts, text), place, coverage)


def ties_of(search: Search, words: Array) -> Array:
    """A word that the search did not find is tied to the source by its lemma alone."""
    pool, ties = search.pool, search.ties[:, np.where(words < search.pool.size, words, 0)]
    lemmas = pool.traits[: pool.size, LEMMA]
    for at in np.flatnonzero(words >= pool.size).tolist():
        ties[BY_LEMMA, at] = search.ties[BY_LEMMA, (lemmas == pool.traits[words[at], LEMMA]).argmax()]
    return ties


def _prefix(
    search: Search, words: tuple[int, ...], texts: tuple[str, ...], place: Place, coverage: Coverage
) -> Prefix:
    unused = search.pointers.unused(place, 1 - 0.85 * (search.sources @ coverage.done))
    expected = search.pointers.expected(place, unused)
    voices = np.concatenate([search.priors, search.priors[DRAFTED:] * np.exp(place.fit - place.fit.max())])
    voices /= voices.sum(axis=1, keepdims=True) + 1e-30
    drafted = (expected * voices[len(search.priors), :, None]).ravel()
    due = np.bincount(search.pointers.words.ravel(), drafted, search.pool.size) @ search.sources
    views = np.vstack([search.order.views(coverage), due * (1 - coverage.done)])
    return Prefix(words, texts, place, coverage, unused, expected, voices, views)
