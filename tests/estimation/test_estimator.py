import json

import numpy as np
import pytest

from mmtm.estimation.consensus import Jury
from mmtm.estimation.estimator import FITTED, estimator
from mmtm.estimation.evidence import DRAFT_PREDICTORS, WORD_PREDICTORS
from mmtm.estimation.trees import Forest


def test_the_forests_were_fitted_on_the_predictors_that_the_code_gives():
    assert estimator().words.predictors == WORD_PREDICTORS
    assert estimator().costs.predictors == estimator().rates.predictors == DRAFT_PREDICTORS


def test_more_edits_never_score_higher():
    rates, scores = np.array(json.loads(FITTED.read_text())["scale"]).T
    assert (np.diff(rates) > 0).all() and (np.diff(scores) < 0).all()
    assert (scores[0], scores[-1]) == (99, 0)


@pytest.mark.parametrize("seed", range(10))
def test_a_forest_sums_the_leaves_that_a_row_falls_into(seed):
    chance = np.random.default_rng(seed)
    inner = 2 ** chance.integers(1, 5) - 1
    columns, limits = chance.integers(4, size=(3, inner)), chance.random((3, inner))
    leaves, rows = chance.random((3, inner + 1)), chance.random((5, 4))

    def walk(tree, row, node=0):
        if node >= inner:
            return leaves[tree, node - inner]
        return walk(tree, row, 2 * node + (2 if row[columns[tree, node]] > limits[tree, node] else 1))

    forest = Forest({"predictors": [], "columns": columns, "limits": limits, "leaves": leaves})
    assert forest(rows) == pytest.approx([sum(walk(tree, row) for tree in range(3)) for row in rows])


def test_a_jury_votes_by_weight():
    texts = ["open the door", "open a door"]
    jury = Jury(texts, np.array([3.0, 1.0]))
    assert jury.risks(["open the door", "open a door"]) == pytest.approx([0.75, 2.25])
    assert jury.support("open", ("the",), "window") == pytest.approx((0.75, 0.75, 0.75, 0))
