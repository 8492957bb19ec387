import random

import pytest
from handmade import tela
from rapidfuzz.distance import Levenshtein

from mmtm.matching.distance import character_distance, distance_vector
from mmtm.matching.score import compare

STORED = tela("Open//VERB the//DET file//NOUN .//PUNCT")


@pytest.mark.parametrize(
    ("a", "b", "distance"),
    [
        ("loves", "hates", 12),
        ("File", "file", 1),
        ("fajl", "fájl", 2),
        ("Ő", "ö", 2),
        ("", "ab", 8),
        ("가", "각", 4),
    ],
)
def test_character_distance(a, b, distance):
    assert character_distance(a, b) == character_distance(b, a) == distance


def test_character_distance_without_case_or_accents_is_levenshtein():
    rng = random.Random(1)
    for _ in range(300):
        a, b = ("".join(rng.choices("abc", k=rng.randint(0, 7))) for _ in range(2))
        assert character_distance(a, b) == 4 * Levenshtein.distance(a, b)


def test_distance_vector_is_over_the_length_of_the_new_segment():
    new = tela("Close//VERB the//DET old//ADJ files/file/NOUN .//PUNCT")
    assert distance_vector(*([t.layers for t in s.tokens] for s in (new, STORED))) == (3 / 5, 2 / 5, 1 / 5)


def test_case_costs_less_than_an_ending_and_an_ending_less_than_a_word():
    words = ["file//NOUN", "File//NOUN", "files/file/NOUN", "door//NOUN", "quickly//ADV"]
    scores = [compare(tela(f"Open//VERB the//DET {word} .//PUNCT"), STORED).score for word in words]
    assert scores == [100, 98, 94, 75, 75]
