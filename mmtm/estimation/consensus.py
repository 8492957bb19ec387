"""What the drafts of a sentence and the nearest stored translations agree on.

The drafts stand in for the unknown right translation, each as likely as its merit makes it. A text's risk is
its mean edit distance from them (minimum Bayes risk). The translations of the nearest units vote likewise, as
they show the translator's own wording.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from mmtm.compose.drafts import Draft
from mmtm.decoding.ngrams import Array
from mmtm.text.words import words

STEM = 5  # letters


def ballot(draft: Draft, expansion: float) -> str:
    """A draft as it votes. It knows no more of an untranslated word than how long it is likely to be."""
    text, origins = draft.text, [option.piece.origin for option in draft.path for _ in option.piece.words]
    if "untranslated" not in origins:
        return text
    for (start, end), origin in reversed(list(zip(draft.spans, origins, strict=True))):
        if origin == "untranslated":
            text = text[:start] + "_" * round(expansion * (end - start)) + text[end:]
    return text


class Jury:
    """Texts that vote, each with its share of the vote."""

    def __init__(self, texts: Sequence[str], weights: Array) -> None:
        self._texts, self._shares = list(texts), weights / max(weights.sum(), 1e-12)
        self._support: defaultdict[object, float] = defaultdict(float)
        self.support = cache(self._votes_for)  # the drafts differ in few words
        for text, share in zip(texts, self._shares.tolist(), strict=True):
            if share > 1e-3:
                own = ["", *words(text.lower()), ""]
                for key in {*own, *pairwise(own), *((word[:STEM],) for word in own)}:
                    self._support[key] += share

    def risks(self, texts: Sequence[str]) -> Array:
        distances = process.cdist(texts, self._texts, scorer=Levenshtein.distance)
        return np.asarray(distances.reshape(len(texts), -1) @ self._shares)

    def _votes_for(self, before: str, word: tuple[str, ...], after: str) -> tuple[float, ...]:
        """The vote for a word, for its stem, and for it beside each neighbour. It may be several `words`."""
        get = self._support.get
        return (
            min(get(part, 0.0) for part in word),
            get((word[0][:STEM],), 0.0),
            get((before, word[0]), 0.0),
            get((word[-1], after), 0.0),
        )
