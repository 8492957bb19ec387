"""Follows the typed words through whole translations, to know where in each the translator stands.

Each text is a hidden Markov model whose state is the position of the next word. The translator mostly goes
on, but may put in a word, replace one, skip some, or come back to those that were skipped.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mmtm.decoding.ngrams import Array
from mmtm.suggest.prediction.pool import END

SKIP, JUMP = 0.08, 0.02  # the weight of skipping one word, and of any other jump, beside going on
SPENT = 0.1  # what is left of a word's weight once it has been typed


class Place(NamedTuple):
    """A row for each text, and a column for each of its words."""

    belief: Array  # that the typed text has led up to the word
    used: Array  # that it has been typed
    fit: Array  # for each text: the log likelihood of the typed words, the latest counting most


class Pointers:
    """Texts as rows of words, each ended by END."""

    def __init__(self, texts: Sequence[Sequence[int]]) -> None:
        length = max(map(len, texts)) + 1
        self.words = np.array([[*text, *[END] * (length - len(text))] for text in texts])
        self._inside = (np.arange(length) <= np.array([[len(text)] for text in texts])).astype(np.float32)
        gap = np.arange(length) - np.arange(length)[:, None]
        self._moves = (JUMP / np.sqrt(np.abs(gap) + 1) + SKIP * (gap > 0) / gap.clip(1) ** 2).astype(
            np.float32
        )
        np.fill_diagonal(self._moves, 1)
        nothing = np.zeros(self.words.shape, np.float32)
        self.start = Place(nothing + (np.arange(length) == 0), nothing, np.zeros(len(texts)))

    def unused(self, place: Place, due: Array) -> Array:
        """`due` says for each word of the pool whether what it translates is still to be translated."""
        return np.asarray(self._inside * (1 - (1 - SPENT) * place.used) * due[self.words])

    def expected(self, place: Place, unused: Array) -> Array:
        """The chance that each word is the next of its text."""
        weights = place.belief @ self._moves * unused
        return np.asarray(weights / (weights.sum(axis=1, keepdims=True) + 1e-9))

    def after(self, place: Place, expected: Array, likeness: Array, stray: float) -> Place:
        """Takes in a word, given its likeness to each of the pool and its weight as none of the text's."""
        hit = expected * likeness[self.words]
        total = hit.sum(axis=1, keepdims=True) + stray
        strayed = place.belief * (stray / 2)
        passed = (hit + strayed) / total
        belief = strayed / total
        belief[:, 1:] += passed[:, :-1]
        used = np.minimum(1, place.used + (hit + strayed / 2) / total)
        return Place(belief, used, 0.7 * place.fit + np.log(total[:, 0]))
