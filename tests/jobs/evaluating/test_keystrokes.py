import random
from itertools import pairwise

import pytest

from mmtm.jobs.evaluating.keystrokes import Keys, spread, total, type_out


def text(chance, letters="aáb  .\n"):
    return "".join(chance.choices(letters, k=chance.randrange(40)))


@pytest.fixture
def references():
    chance = random.Random(1)
    return [text(chance) for _ in range(300)]


@pytest.mark.parametrize(
    ("shown", "typed", "accepting", "right", "asked"),
    [
        ({"": "ab cd ef"}, 0, 1, 1, [""]),
        ({"": "ab cd", "ab cd": " ef"}, 0, 2, 2, ["", "ab cd"]),
        # Two words are taken, the space and the e only shorten the third, and the f departs from it.
        ({"": "ab cd ex"}, 3, 2, 0, [""]),
        ({"": "ax", "ab": " cd ef"}, 2, 1, 1, ["", "ab"]),
        ({"": "x", "a": "b cd ef"}, 1, 1, 1, ["", "a"]),
        # A word goes up to the next space, and so takes its comma along.
        ({"": "ab, cd", "ab ": "cd ef"}, 3, 1, 1, ["", "ab "]),
        ({"": "ab cd ef gh"}, 0, 3, 0, [""]),
        ({"ab cd": " e"}, 6, 1, 1, ["", "a", "ab", "ab ", "ab c", "ab cd", "ab cd e"]),
    ],
)
def test_keys_by_hand(shown, typed, accepting, right, asked):
    calls = []
    keys = type_out("ab cd ef", lambda text: calls.append(text) or shown.get(text, ""))
    assert keys == Keys(8, typed, accepting, len(shown), right)
    assert (keys.saved, calls) == (8 - typed - accepting, asked)


def test_an_oracle_leaves_one_key(references):
    for reference in filter(None, references):
        keys = type_out(reference, lambda typed, reference=reference: reference.removeprefix(typed))
        assert keys == Keys(len(reference), 0, 1, 1, 1)


@pytest.mark.parametrize("shown", ["", "x", " x a", "ax b"])
def test_a_silent_or_wrong_predictor_saves_nothing(references, shown):
    keys = total(type_out(reference, lambda _: shown) for reference in references)
    assert keys.typed == keys.characters == sum(map(len, references))
    assert (keys.saved, keys.accepting, keys.right, bool(keys.shown)) == (0, 0, 0, bool(shown))


def test_keys_never_exceed_the_characters(references):
    chance = random.Random(2)
    for reference in references:

        def predict(typed, reference=reference):
            assert reference.startswith(typed) and typed != reference
            return reference[len(typed) :][: chance.randrange(6)] + text(chance)[: chance.randrange(3)]

        keys = type_out(reference, predict)
        assert bool(reference) <= keys.typed + keys.accepting <= keys.characters == len(reference)
        assert keys.right <= min(keys.shown, keys.accepting)


def test_a_sample_is_evenly_spread():
    assert spread(10, 2) == {2, 7}
    for count in range(30):
        for most in range(35):
            places = sorted(spread(count, most))
            gaps = [after - before for before, after in pairwise(places)] or [0]
            assert len(places) == min(count, most) and set(places) <= set(range(count))
            assert max(gaps) - min(gaps) <= 1
