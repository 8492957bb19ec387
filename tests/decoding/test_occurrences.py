import random

import numpy as np
import pytest

from mmtm.decoding.occurrences import (
    CONTENT,
    FUNCTION,
    LONGEST,
    Postings,
    Text,
    longer,
    nearest,
    similarities,
)


def lemma(word):
    """Words 0 and 1 are function words. The others are forms of a lemma, two by two."""
    return word if word < 2 else word // 2 * 2


def text_of(sentences):
    """With the types that the phrase table uses, so that nothing is compiled twice."""
    words = np.array([word for sentence in sentences for word in sentence], np.int64)
    lengths = [*map(len, sentences)]
    small, middling = np.zeros(len(words), np.int8), np.zeros(len(words), np.int16)
    return Text(
        words,
        np.array([*map(lemma, words)], np.int32),
        np.where(words < 2, FUNCTION, CONTENT).astype(np.int8),
        *(words, words, small, np.arange(len(words), dtype=np.int32), small),
        np.repeat(np.arange(len(sentences), dtype=np.int32), lengths),
        *(middling, middling, np.zeros(len(words), np.uint8)),
        np.cumsum([0, *lengths], dtype=np.int32),
    )


def cases(seed):
    rng = random.Random(seed)
    for _ in range(60):
        sentences = [rng.choices(range(5), (9, 1, 3, 3, 1), k=rng.randint(1, 12)) for _ in range(30)]
        new = rng.choice(sentences)[rng.randrange(2) :] + rng.choices(range(6), k=2)
        source, distinct, lists = text_of(sentences), list(dict.fromkeys(new)), []
        for word in distinct:
            lists += [source.word == word, (source.lemma == lemma(word)) & (source.word != word)]
        edges = np.cumsum([0, *map(sum, lists)])
        postings = Postings(
            np.concatenate([*map(np.flatnonzero, lists)]).astype(np.int32),
            np.stack([edges[:-2:2], edges[1::2], edges[2::2]], axis=1),
            np.array([*map(distinct.index, new)]),
            np.ones(len(distinct)),
        )
        yield sentences, new, source, postings


def test_phrases_are_found_where_a_scan_finds_them():
    for sentences, new, source, postings in cases(1):
        for start in range(len(new)):
            first, _, last = postings.bounds[postings.lists[start]]
            found = postings.positions[first:last]
            for end in range(start + 2, len(new) + 1):
                found, same, _ = longer(text_of([new]), source, postings, start, end, found, 1.0)
                phrase, expected = new[start:end], ([], [])
                for sentence, offset in zip(sentences, source.starts, strict=False):
                    for at in range(len(sentence) if len(phrase) <= LONGEST else 1):
                        stored = sentence[at : at + len(phrase)]
                        if [*map(lemma, stored)] == [*map(lemma, phrase)]:
                            expected[stored != phrase].append(offset + at)
                assert (sorted(found[:same]), sorted(found[same:])) == expected


def test_the_sample_comes_from_the_most_similar_pairs():
    for sentences, new, source, postings in cases(2):
        weights = [np.log(1 + 30 / (1 + (source.lemma == lemma(word)).sum())) for word in new]
        similarity = similarities(source, postings)
        for sentence, found in zip(sentences, similarity, strict=True):
            shared = [w for w, word in zip(weights, new, strict=True) if lemma(word) in map(lemma, sentence)]
            excess = 0.5 + 0.5 * min(1, len(shared) / len(sentence))
            assert found == pytest.approx(sum(shared) / sum(weights) * excess)
        places = np.unique(postings.positions)
        best = sorted(places, key=lambda at: (similarity[source.row[at]], at), reverse=True)
        assert list(nearest(places, source.row, similarity, 10)) == best[:10]
