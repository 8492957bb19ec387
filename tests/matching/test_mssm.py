import itertools
import random

import numpy as np
import pytest
from handmade import tela

from mmtm.matching.edition import match_with_insertions
from mmtm.matching.mssm import Step, agreement, band, match


def layers(notation):
    return [token.layers for token in tela(notation).tokens]


def cell(cells, row, column):
    found = cells[row, column]
    return found and "".join(map(str, (*found.equalities, found.deletions)))


STAYED = layers("Sony//PN stayed/stay/verb stronger/strong/adj Tuesday//noun")
STAYS = layers("Sony//PN stays/stay/verb strong//adj Tuesday//PN")
REPORTED = layers(
    "Sony//PN reported/say/verb that//conj NTT//PN stayed/stay/verb stronger/strong/adj "
    "Tuesday//PN morning//noun"
)


@pytest.mark.parametrize("exhaustive", [False, True])
def test_figure_1(exhaustive):
    candidate = layers(
        "Nikkei//PN Journal//noun reported/report/verb that//conj NTT//PN really//adv "
        "stayed/stay/verb strong//adj Monday//noun"
    )
    found = match(candidate, STAYED, exhaustive)
    printed = [(s.candidate + 1, 0 if s.input is None else s.input + 1, s.layer) for s in found.trace]
    assert printed == [
        *[(1, 0, 0), (2, 0, 0), (3, 0, 0), (4, 0, 0)],
        *[(5, 1, 3), (6, 0, 0), (7, 2, 1), (8, 3, 2), (9, 4, 3)],
    ]
    assert found.similarity == pytest.approx((1 / 4, 2 / 4, 4 / 4, 1 - 1 / 4, 1 - 5 / 9))
    assert found.zone == (4, 9)


def test_figure_2_only_the_exhaustive_match_sees_that_stay_is_a_noun():
    candidate = layers("Sony//PN stay//noun ended//verb Monday//noun")
    assert agreement(candidate[1], STAYED[1]) == 2
    assert agreement(candidate[1], STAYED[1], exhaustive=True) == 0
    assert match(candidate, STAYED[:2]).trace[1] == Step(1, 1, 2)
    assert match(candidate, STAYED[:2], exhaustive=True).trace[1:3] == (Step(1, None, 0), Step(2, 1, 3))
    assert match(candidate, STAYED, exhaustive=True) is None


def test_figure_7():
    found = match(REPORTED, STAYS)
    assert (found.equalities, found.zone) == ((1, 2, 1), (3, 7))


def test_figure_9_the_lower_layer_wins_between_two_zones():
    candidate = layers(
        "Sony//PN stayed/stay/verb stronger/strong/adj Tuesday//PN and//conj "
        "NTT//PN stayed/stay/verb stronger/strong/adj Tuesday//PN morning//noun"
    )
    cells = band(candidate, STAYS)
    assert (cell(cells, 4, 4), cell(cells, 9, 4)) == ("2200", "1210")
    assert match(candidate, STAYS).zone == (0, 4)


def test_figure_10():
    cells = band(REPORTED, STAYS)
    assert len(cells) == 4 * (8 - 4 + 1)
    assert [[cell(cells, row, j) for row in range(j, j + 5)] for j in range(1, 5)] == [
        ["1000", "1001", "1002", "0010", "0011"],
        ["1010", "1011", "1012", "0110", "0111"],
        [None, None, None, "0210", "0211"],
        [None, None, None, "1210", "1211"],
    ]


def test_any_reading_may_agree():
    leaves = (frozenset(["leaves"]), frozenset(["leaf", "leave"]), frozenset(["NOUN", "VERB"]))
    assert agreement(leaves, layers("left/leave/VERB")[0], exhaustive=True) == 2


def test_nothing_to_match():
    assert match(STAYS, []) is None
    assert match(STAYS[:2], STAYS) is None


def random_segment(rng, length, depth):
    return [
        [frozenset(rng.sample("abcde", rng.choice([1, 1, 2]))) for _ in range(depth)] for _ in range(length)
    ]


@pytest.mark.parametrize("exhaustive", [False, True])
def test_match_equals_brute_force(exhaustive):
    rng, solved = random.Random(1), 0

    def level(a, b):
        agree = [bool(x & y) for x, y in zip(a, b, strict=True)]
        return next((f + 1 for f, ok in enumerate(agree) if ok and (not exhaustive or all(agree[f:]))), 0)

    for _ in range(400):
        depth = rng.randint(1, 4)
        candidate, segment = (random_segment(rng, rng.randint(1, n), depth) for n in (8, 4))
        ranks = []
        for chosen in itertools.combinations(range(len(candidate)), len(segment)):
            found = [level(candidate[i], token) for i, token in zip(chosen, segment, strict=True)]
            if all(found):
                ranks.append((chosen[0] - chosen[-1] - 1, *(found.count(f + 1) for f in range(depth))))
        result = match(candidate, segment, exhaustive)
        assert (result and (result.zone[0] - result.zone[1], *result.equalities)) == max(ranks, default=None)
        if result:
            solved += 1
            equal = [step for step in result.trace if step.layer]
            assert [step.input for step in equal] == list(range(len(segment)))
            assert all(level(candidate[i], segment[j]) == layer for i, j, layer in equal)
    assert solved > 100


def test_match_with_insertions_equals_brute_force():
    rng, prices = random.Random(2), {1: 0, 2: 0.25, 3: 0.75, 0: 1}
    for _ in range(200):
        a, b = (random_segment(rng, rng.randint(0, 5), 3) for _ in range(2))
        cheapest = min(
            len(a) + len(b) - 2 * n + sum(prices[agreement(x, y)] for x, y in zip(xs, ys, strict=True))
            for n in range(min(len(a), len(b)) + 1)
            for xs in itertools.combinations(a, n)
            for ys in itertools.combinations(b, n)
        )
        cost, trace = match_with_insertions(
            [*map(tuple, a)],
            [*map(tuple, b)],
            np.array([1, 0, 0.25, 0.75]).take,
            np.ones(len(a)),
            np.ones(len(b)),
        )
        assert cost == cheapest == sum(prices[step.layer] for step in trace)
        assert [s.candidate for s in trace if s.candidate is not None] == list(range(len(a)))
        assert [s.input for s in trace if s.input is not None] == list(range(len(b)))
