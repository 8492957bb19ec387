import itertools
import random

import numpy as np
import pytest

from mmtm.decoding import lattice, ngrams, problem, search
from mmtm.decoding.features import FEATURES, Feature
from mmtm.decoding.ngrams import EDGE, NGrams, frequency, log_probability


def model_of(*batches):
    model = NGrams()
    for sentences in batches:
        model.add(np.array([w for s in sentences for w in s], np.int64), np.cumsum([0, *map(len, sentences)]))
    return model


def sentences_of(rng, count):
    return [rng.choices(range(6), k=rng.randint(1, 8)) for _ in range(count)]


def test_probabilities_sum_to_one_and_do_not_depend_on_batches():
    rng = random.Random(1)
    sentences = sentences_of(rng, 400)
    whole, parts = model_of(sentences), model_of(sentences[:7], sentences[7:])
    for _ in range(50):
        history = rng.choices([EDGE, *range(7)], k=3)
        known = [np.exp(log_probability(whole.table, *history, word)) for word in (EDGE, *range(6))]
        unknown = np.exp(log_probability(whole.table, *history, 99)) * (ngrams.VOCABULARY - len(known))
        assert sum(known) + unknown == pytest.approx(1)
        assert log_probability(parts.table, *history, 3) == log_probability(whole.table, *history, 3)
        phrase = rng.choices(range(6), k=rng.randint(1, 4))
        count = sum(s[i : i + len(phrase)] == phrase for s in sentences for i in range(len(s)))
        assert frequency(whole.table, np.array(phrase)) == count


def test_a_wide_search_finds_the_best_cover_in_the_best_order():
    rng = random.Random(2)
    table = model_of(sentences_of(rng, 60)).table
    weights = np.zeros(FEATURES)
    weights[Feature.WORD_MODEL] = 0.3

    for _ in range(30):
        length = rng.randint(1, 4)
        spans = [
            (i, j)
            for i in range(length)
            for j in range(i + 1, length + 1)
            if j == i + 1 or rng.random() < 0.5
        ]
        words = [rng.choices(range(6), k=3) for _ in spans]
        scores = np.array([-rng.random() for _ in spans])

        def value(path, words=words, scores=scores):
            padded = [EDGE] * 3 + [word for piece in path for word in words[piece]] + [EDGE]
            fluency = sum(log_probability(table, *padded[i : i + 4]) for i in range(len(padded) - 3))
            return 0.3 * fluency + scores[list(path)].sum()

        covers = [
            path
            for size in range(1, length + 1)
            for path in itertools.permutations(range(len(spans)), size)
            if sorted(i for piece in path for i in range(*spans[piece])) == list(range(length))
        ]
        columns = np.repeat(np.array(words).reshape(-1, 1), problem.MODELS, axis=1)
        bounds, models = np.arange(len(spans) + 1) * 3, problem.Models.of(table, table, table)
        pieces = problem.Pieces(
            *np.array(spans).T.copy(), scores, np.zeros((len(spans), 2, 4)), bounds, columns
        )
        none = np.zeros(length, bool)
        guide = problem.Guide(np.zeros((0, length), bool), np.zeros((1, length), np.int64), none, none)
        sentence = problem.Sentence(np.zeros(length + 1, np.int64), none, np.zeros((length, length)))
        estimate = scores + problem.context_free(models, weights, bounds, columns)
        found = search.search(models, weights, sentence, pieces, estimate, guide, 100)
        drawn = [tuple(path[path >= 0][::-1]) for path in lattice.paths(found, 10, length, 1.0)[0]]
        assert set(drawn) <= set(covers)
        assert value(drawn[0]) == pytest.approx(max(map(value, covers)))


def test_counts_too_large_for_their_slot_go_on_exactly():
    rng = random.Random(3)
    sentences = [rng.choices(range(200), range(200, 0, -1), k=2) + [0] * 3 for _ in range(3000)]
    model = model_of(sentences)
    model.resize()
    for word in range(200):
        assert frequency(model.table, np.array([word])) == sum(each.count(word) for each in sentences)
    known = [np.exp(log_probability(model.table, EDGE, EDGE, EDGE, word)) for word in range(-1, 200)]
    unknown = np.exp(log_probability(model.table, EDGE, EDGE, EDGE, 999)) * (ngrams.VOCABULARY - len(known))
    assert sum(known) + unknown == pytest.approx(1)
