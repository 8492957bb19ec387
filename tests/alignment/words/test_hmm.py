from itertools import product

import numpy as np
import pytest

from mmtm.alignment.words.counts import JUMPS, REACH
from mmtm.alignment.words.hmm import posteriors


def move(weights, start, goal, n):
    """Positions run from 0, before the sentence, to n + 1. Far ones share their direction's weight."""
    if goal - start >= REACH:
        return weights[-1] / (n + 2 - start - REACH)
    if start - goal >= REACH:
        return weights[0] / (start - REACH + 1)
    return weights[REACH + goal - start]


@pytest.mark.parametrize("seed", range(20))
def test_posteriors_equal_a_sum_over_all_alignments(seed):
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 4), rng.integers(1, 13)
    emission, unlinked, jumps = rng.random((m, n)), rng.random(m), rng.random((m + 1, JUMPS))
    expected, total = np.zeros((m, n)), 0
    for path in product([None, *range(n)], repeat=m):
        weight, at = 1, 0
        for j, i in enumerate(path):
            weight *= unlinked[j] if i is None else emission[j, i] * move(jumps[j], at, i + 1, n)
            at = at if i is None else i + 1
        weight *= move(jumps[m], at, n + 1, n)
        total += weight
        for j, i in enumerate(path):
            if i is not None:
                expected[j, i] += weight
    assert posteriors(emission, unlinked, jumps) == pytest.approx(expected / total)
