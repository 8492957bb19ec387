import random

import pytest

from mmtm.alignment.sentences import Sentence, band, faults
from mmtm.alignment.sentences.aligner import align
from mmtm.alignment.sentences.sides import Side, stems


def bitext(seed, size):
    """Two made-up languages that share no word, so that lengths and learned pairs must do."""
    chance = random.Random(seed)
    words = [
        [
            "".join(chance.choices(letters, k=chance.randint(3, 8)))
            for letters in ("abdegilmnor", "абвгдежиклм")
        ]
        for _ in range(300)
    ]
    sentences = [chance.choices(words, k=chance.randint(3, 25)) for _ in range(size)]
    return [[" ".join(word[side] for word in sentence) + "." for sentence in sentences] for side in (0, 1)]


def run(source, target, **known):
    return align([Sentence(text) for text in source], [Sentence(text) for text in target], **known)


def shapes(links):
    return [(list(link.source), list(link.target)) for link in links]


@pytest.mark.parametrize("seed", range(30))
def test_every_sentence_is_in_one_link_in_order(seed):
    chance = random.Random(seed)
    texts = ["1.", "Yes", "!", "。", "\u0301", "x" * 3000, "日本語の文。", "²", *bitext(seed, 8)[0]]
    source, target = (
        [
            Sentence(chance.choice(texts), n // chance.randint(1, 3))
            for n in range(chance.choice([0, 1, 2, 9, 90]))
        ]
        for _ in range(2)
    )
    links = align(source, target)
    assert [i for link in links for i in link.source] == list(range(len(source)))
    assert [j for link in links for j in link.target] == list(range(len(target)))
    assert all(0 <= link.confidence <= 1 and 1 <= len(link.source) + len(link.target) <= 4 for link in links)


def test_joined_split_and_omitted_sentences():
    source, target = bitext(1, 200)
    target[150:151] = []
    source[120:123] = [" ".join(source[120:123])]
    target[80:83] = [" ".join(target[80:83])]
    source[50:52] = [" ".join(source[50:52])]
    target[20:22] = [" ".join(target[20:22])]
    odd = [link for link in shapes(run(source, target)) if (len(link[0]), len(link[1])) != (1, 1)]
    assert odd == [
        ([20, 21], [20]),
        ([50], [49, 50]),
        ([79, 80, 81], [79]),
        ([119], [117, 118, 119]),
        ([147], []),
    ]


@pytest.mark.parametrize("at", [0, 350, 700])
@pytest.mark.parametrize("side", [0, 1])
def test_an_annex_shifts_nothing(side, at):
    sides = bitext(2, 1300)
    annex, sides = sides[side][700:], [texts[:700] for texts in sides]
    sides[side][at:at] = annex
    links = run(*sides)
    assert list(faults.gaps(links)) == [(side, range(at, at + 600))]
    assert sum(len(link.source) == len(link.target) == 1 for link in links) == 700
    assert not faults.unrelated(links)


@pytest.mark.parametrize("size", [30, 300])
def test_unrelated_texts_are_noticed(size):
    source, target = bitext(3, 2 * size)
    assert faults.unrelated(run(source[:size], target[size:]))
    assert not faults.unrelated(run(source[:size], target[:size]))


def test_the_length_ratio_is_estimated():
    source, target = bitext(4, 60)
    assert shapes(run(source, [f"{text} {text} {text}" for text in target])) == [
        ([n], [n]) for n in range(60)
    ]


FRUIT = ["The apple is on the table.", "The horse is in the field.", "The river is by the house."]
OBST = ["Der Apfel liegt am Tisch.", "Der Fluss ist neben dem Haus."]


@pytest.mark.parametrize(
    "known",
    [
        {"terms": [("apple", "Apfel"), ("table", "Tisch"), ("river", "Fluss"), ("house", "Haus")]},
        {"examples": [(FRUIT[0], OBST[0]), (FRUIT[2], OBST[1])]},
    ],
)
def test_the_lexicon_and_the_memory_settle_a_doubt(known):
    plain, helped = run(FRUIT, OBST), run(FRUIT, OBST, **known)
    assert shapes(helped) == [([0], [0]), ([1], []), ([2], [1])]
    assert helped[-1].confidence > plain[-1].confidence


def test_numbers_show_which_sentence_is_missing():
    source = [f"See article {n} on page {n * 7}." for n in range(11, 21)]
    target = [f"Lásd: {n}. cikk, {n * 7}. oldal." for n in range(11, 21) if n != 14]
    assert [link for link in shapes(run(source, target)) if not link[1]] == [([3], [])]


def test_paragraphs_decide_where_lengths_cannot():
    source, target = bitext(5, 30)
    paragraphs = [n // 3 for n in range(30)]
    for joined in (13, 15):  # either side of a paragraph's end; all these sentences are equally long
        source[12:18], target[12:18] = ["aaa bbb ddd."] * 6, ["ббб ввв ггг."] * 6
        right = [Sentence(*pair) for pair in zip(target, paragraphs, strict=True)]
        right[joined : joined + 2] = [Sentence("ббб ввв ггг. ббб ввв ггг.", paragraphs[joined])]
        links = align([Sentence(*pair) for pair in zip(source, paragraphs, strict=True)], right)
        assert ([joined, joined + 1], [joined]) in shapes(links)
        assert all(len({paragraphs[i] for i in link.source}) == 1 for link in links)


def test_the_band_grows_linearly_even_without_landmarks():
    small, large = (band.around([], n, n, 16).first[-1] for n in (2000, 20000))
    assert large < 11 * small


def test_landmarks_rise():
    source, target = (Side([Sentence(text) for text in texts]) for texts in bitext(6, 300))
    points = band.landmarks(source, target)
    assert len(points) > 30 and points == sorted(points) and all(i == j for i, j in points)


def test_stems_meet_across_languages():
    assert stems("Photographie, 007 «économique»") == stems('fotográfia ٧ "Economic"')
