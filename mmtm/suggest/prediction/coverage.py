"""Works out which source words the typed text has translated, and which are likely to come next."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from mmtm.decoding.ngrams import Array

UNEXPLAINED = 0.02  # a word that is tied to the source more weakly than this is taken for a new translation
AGAIN = 0.08  # the weight of a source word that is already covered


class Coverage(NamedTuple):
    """For each source word, the chance that it has been translated, and that it was the last to be."""

    done: Array
    last: Array


class Order:
    """What the memory's model of word order says about the words of one source."""

    def __init__(self, swaps: Array, content: Array) -> None:
        self.content, size = content, len(content)
        self.weight = np.where(content, 1, 0.25)
        self.gap = np.arange(size) - np.arange(size)[:, None]
        odds = swaps - swaps.T - 3 * np.sign(self.gap) * ((swaps == 0) & (swaps.T == 0))
        self._regret = np.logaddexp(0, odds) * (self.gap != 0) * self.weight  # of taking i while j is open
        self._onward = np.where(self.gap > 0, 0.5 ** self.gap.clip(0), 0)
        self.start = Coverage(np.zeros(size), np.zeros(size))

    def regret(self, coverage: Coverage) -> Array:
        """The odds against each word's coming before all those that are still open."""
        return np.asarray(self._regret @ (1 - coverage.done))

    def views(self, coverage: Coverage) -> Array:
        """Weights for the source words: open, next by the model, after the last, before it, and done."""
        due, regret = 1 - coverage.done, self.regret(coverage)
        by_model = due * np.exp((regret + 9 * coverage.done).min() - regret.clip(None, 50)).clip(0, 1)
        onward = coverage.last @ self._onward if coverage.last.any() else self._onward[0] + (self.gap[0] == 0)
        return np.array([due, by_model, due * onward, due * (self._onward @ coverage.last), coverage.done])

    def after(
        self, coverage: Coverage, ties: Array, expected: Array, inside: Iterable[int], major: bool
    ) -> Coverage:
        """Takes in a word, given how it is tied to each source word and which of those were expected.

        It is a compound of the translations of those `inside`. A `major` word must translate something.
        """
        claims = ties * (1 - coverage.done + AGAIN) * (0.1 + expected)
        if major:
            guess = expected * self.content
            claims = claims + UNEXPLAINED * 0.3 * guess / (guess.sum() + 1e-6)
        shares = claims / (claims.sum() + (0.002 if major else 0.05))
        for i in inside:
            shares[i] = max(shares[i], 0.8 * (1 - coverage.done[i]))
        moved = min(1, shares @ self.weight)
        last = (1 - moved) * coverage.last + moved * shares / (shares.sum() + 1e-9)
        return Coverage(np.minimum(1, coverage.done + shares), last)
