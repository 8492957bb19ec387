import random
from itertools import product

import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein

from mmtm.matching.index import Index
from mmtm.matching.keys import Keys, fuzzy_keys
from mmtm.text.words import letters

NONE = np.zeros(0, bool)


def index_of(texts):
    return Index.of(Keys.of(range(len(texts)), texts))


@pytest.mark.parametrize(("vocabulary", "longest"), [(3, 6), (40, 12), (300, 12), (90, 150)])
def test_the_index_finds_what_an_exhaustive_scan_finds(vocabulary, longest):
    rng, found = random.Random(vocabulary), 0
    words, weights = [f"w{n}" for n in range(vocabulary)], [1 / (n + 1) ** 0.5 for n in range(vocabulary)]

    def varied(sentence):
        kept = [rng.choice([[word]] * 6 + [[], [rng.choice(words)], [word, "new"]]) for word in sentence]
        return [word for group in kept for word in group]

    stored = [rng.choices(words, weights, k=rng.randint(0, longest)) for _ in range(100)]
    stored += [varied(rng.choice(stored)) for _ in range(200)]
    texts = [" ".join(sentence) for sentence in stored]
    # Built in two steps, as when the newest texts are merged into the file.
    index = Index.of(Keys.joined([index_of(texts[:120]).keys(), Keys.of(range(120, 300), texts[120:])]))
    for _ in range(150):
        query, limit, floor = (
            varied(rng.choice(stored)),
            rng.choice([1, 5, 400]),
            rng.choice([0, 0.3, 0.5, 0.7]),
        )
        hidden = np.array([rng.random() < 0.2 for _ in range(rng.choice([0, 150, 300]))], bool)
        scan = [
            (1 - Levenshtein.distance(query, sentence) / max(len(query), len(sentence), 1), row)
            for row, sentence in enumerate(stored)
            if query and not hidden[row : row + 1].any()
        ]
        expected = [row for score, row in sorted(scan, reverse=True) if score > 0 and score >= floor - 1e-9]
        assert [
            row for _, row in index.nearest(Keys.of([0], [" ".join(query)]), limit, floor, hidden)
        ] == expected[:limit]
        found += bool(expected)
    assert found > 75


def test_an_id_or_a_query_with_several_segments_counts_by_the_nearest():
    rng = random.Random(1)

    def texts(count):
        return [" ".join(rng.choices("abcde", k=rng.randint(1, 6))) for _ in range(count)]

    ids, stored = rng.choices(range(30), k=60), texts(60)
    index = Index.of(Keys.of(ids, stored))
    for _ in range(100):
        queries, limit, best = texts(2), rng.choice([1, 4, 40]), {}
        for (number, text), query in product(zip(ids, stored, strict=True), queries):
            similarity = round(Levenshtein.normalized_similarity(text.split(), query.split()), 6)
            best[number] = max(similarity, best.get(number, 0))
        expected = sorted(((score, number) for number, score in best.items() if score), reverse=True)
        found = index.nearest(Keys.of([0, 0], queries), limit, 0, NONE)
        assert [(round(score, 6), number) for score, number in found] == expected[:limit]


def test_the_fuzzy_key_of_euramis():
    sentence = "Le règlement (CE) n° 1626/94 du Conseil du 27 juin 1994 fixant..."
    assert letters(sentence) == "lereglementcenduconseildujuinfixant"
    first, empty, whole = fuzzy_keys(["ler", "C (3)", sentence])
    assert (np.flatnonzero(first).tolist(), empty.sum(), whole.sum()) == ([44], 0, 33)


@pytest.mark.parametrize(
    ("text", "row"), [("Data base colours", 1), ("FELHASZNALOI-FELULET", 2), ("設定を開きます", 3)]
)
def test_trigrams_find_what_words_miss(text, row):
    index = index_of(["Print preview pane", "Database colors", "felhasználói felület", "設定を開きません"])
    assert index.alike(Keys.of([0], [text]), 1, NONE)[0][1] == row


def test_an_empty_index():
    query = Keys.of([0], ["Some words"])
    assert index_of([]).nearest(query, 3, 0, NONE) == index_of([]).alike(query, 3, NONE) == []
