"""Estimates the edits that drafts need, and turns that into a choice, a score and doubts."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from mmtm.decoding.ngrams import Array
from mmtm.estimation.evidence import Evidence
from mmtm.estimation.trees import Forest

FITTED = Path(__file__).with_name("estimator.json")
FITTED_FROM = 60  # pairs: the estimator has seen no smaller memory


class Estimate(NamedTuple):
    """What is expected of one draft."""

    cost: float  # its edits beside its rivals', and more where it may be worse than the match. The least wins
    edit_rate: float  # character edits, over the length of the right translation
    score: int  # the similarity of plain matches that need as many
    doubt: Array  # for each word, its chance of an edit over the chance at which it is worth marking


class Estimator:
    """Three forests: for a word's chance of an edit, a draft's cost and its edit rate."""

    def __init__(self, table: Mapping[str, Any]) -> None:
        self.words, self.costs, self.rates = (Forest(table[name]) for name in ("words", "costs", "rates"))
        self._doubt, self._scale = table["doubt"], np.array(table["scale"]).T

    def score_of(self, rate: float) -> int:
        return int(np.interp(rate, *self._scale))

    def rate_of(self, score: int) -> float:
        """The edit rate that a score promises."""
        return float(np.interp(score, *self._scale[::-1, ::-1]))

    def __call__(self, evidence: Evidence) -> list[Estimate]:
        wrong = 1 / (1 + np.exp(-self.words(evidence.words)))
        rows = evidence.draft_rows(wrong)
        rates = self.rates(rows).clip(0, 1)
        scores = map(self.score_of, rates)
        return [
            Estimate(cost, rate, score, wrong[evidence.owners == n] / self._doubt)
            for n, (cost, rate, score) in enumerate(
                zip(self.costs(rows).tolist(), rates.tolist(), scores, strict=True)
            )
        ]


@cache
def estimator() -> Estimator:
    return Estimator(json.loads(FITTED.read_text(encoding="utf-8")))
