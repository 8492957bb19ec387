"""Chooses among drafts, and says how far the choice can be trusted.

The drafts stand in for the unknown right translation, each as likely as its score makes it. So do the
translations of the nearest units, which show the translator's own wording. The draft that is the fewest edits
from them all is chosen (minimum Bayes risk), and how far the drafts disagree sets the confidence.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from mmtm.compose.drafts import Draft
from mmtm.decoding.features import TUNED, Feature
from mmtm.decoding.ngrams import Array

PREDICTORS = ("constant", "risk", "similarity", "length", "score", "kept", "untranslated")
GAIN_PREDICTORS = ("constant", "saving", "departure", "similarity", "untranslated")


class Ranked(NamedTuple):
    """A draft, with what its confidence and its chance against the match are worked out from."""

    draft: Draft
    predictors: Array
    gain_predictors: Array

    @property
    def confidence(self) -> float:
        """The share of the text that the translator is expected to leave as it is."""
        return _logistic(self.predictors, "confidence", PREDICTORS)

    @property
    def chance(self) -> float:
        """The probability that it needs no more edits than the best match as it stands."""
        return _logistic(self.gain_predictors, "gain", GAIN_PREDICTORS)


def _logistic(predictors: Array, table: str, names: Sequence[str]) -> float:
    return float(1 / (1 + np.exp(-np.clip(predictors @ [TUNED[table][name] for name in names], -30, 30))))


def rank(drafts: Sequence[Draft], matches: Sequence[tuple[str, float]], words: int) -> list[Ranked]:
    """`matches` are the best fuzzy matches' targets and similarities, and `words` the source's length."""
    distinct: dict[str, Draft] = {}
    for draft in sorted(drafts, key=lambda draft: -draft.score):
        distinct.setdefault(draft.text, draft)
    if not distinct:
        return []
    texts, scores = list(distinct), np.array([draft.score for draft in distinct.values()])
    shares = np.exp((scores - scores[0]) / TUNED["consensus"])
    targets, similarities = zip(*(matches or [("", 0.0)]), strict=True)
    distances = process.cdist([*texts, *targets], texts, scorer=Levenshtein.distance)
    risks, from_matches = distances @ (shares / shares.sum()), distances[len(texts) :]
    similarity, match_risk, votes = similarities[0], risks[len(texts)], np.array(similarities) ** 6
    precedent = TUNED["precedent"] * similarity * (votes / max(votes.sum(), 1e-9)) @ from_matches
    ranked = []
    for n in np.argsort(risks[: len(texts)] + precedent, kind="stable").tolist():
        draft, size = distinct[texts[n]], len(texts[n]) + 5
        kept = draft.features[Feature.KEPT] / words
        untranslated = draft.features[Feature.UNTRANSLATED] / words
        predictors = (1, risks[n] / size, similarity, np.log(words), draft.score / words, kept, untranslated)
        gain_predictors = (
            1,
            (match_risk - risks[n]) / size,
            from_matches[0, n] / size,
            similarity,
            untranslated,
        )
        ranked.append(Ranked(draft, np.array(predictors), np.array(gain_predictors)))
    return ranked
