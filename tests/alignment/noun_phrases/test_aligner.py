import json
import random
from dataclasses import asdict, replace

import pytest
from handmade import tela

from mmtm.alignment.noun_phrases.aligner import PAPER, Coefficients, align_noun_phrases
from mmtm.alignment.noun_phrases.fitting import Example, fit_coefficients
from mmtm.alignment.words.model import Link, WordModel
from mmtm.errors import MmtmError
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon

TERMS = {
    "book": "könyv",
    "hard disk drive": "merevlemez",
    "hard": "kemény",
    "file": "fájl",
    "new": "új",
    "window": "ablak",
    "Europe": "európai",
}
LEXICON = Lexicon(Entry(*pair) for pair in TERMS.items())


def aligned(source, target, *evidence, lexicon=LEXICON, chunked=True):
    source, target = tela(source), tela(target, chunked)
    pairs = align_noun_phrases(source, target, lexicon, *evidence)
    return [pair.target and target.phrase(*pair.target[:2]) for pair in pairs]


@pytest.mark.parametrize(
    ("source", "target", "score"),
    [
        ("[ my//PRON book//NOUN ]", "[ a//DET könyvem/könyv/NOUN ]", (2 - 0.1 * 2) / (4 - 2)),
        ("[ hard//ADJ disk//NOUN drives/drive/NOUN ]", "[ merevlemezek/merevlemez/NOUN ] kemény//ADJ", 1),
        ("[ Microsoft Windows 2000 ]", "[ Microsoft Windows 2000-et ]", 0.5),
        ("[ old//ADJ book//NOUN ]", "[ régi//ADJ könyv//NOUN ]", (2 + 0.25 * 2) / 4),
    ],
)
def test_the_papers_score(source, target, score):
    (pair,) = align_noun_phrases(tela(source), tela(target), LEXICON)
    assert (pair.target, pair.score) == (tela(target).noun_phrases[0], pytest.approx(score))


def test_a_word_translated_elsewhere_is_penalised():
    source, target = (
        tela("[ new//ADJ book//NOUN ]"),
        tela("[ könyv//NOUN ] van//VERB itt//ADV ma//ADV új//ADJ"),
    )
    (pair,) = align_noun_phrases(source, target, LEXICON, coefficients=replace(PAPER, elsewhere=0.3))
    assert (pair.target[:2], pair.score) == ((0, 1), pytest.approx((2 - 0.3) / 3))


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("[ cat//NOUN ]", "[ kutya//NOUN ]"),
        ("[ 10000//NUM ]", "[ 10005//NUM ]"),
        ("[ file//NOUN ]", "[ fájl//NOUN ] és//CCONJ [ fájl//NOUN ]"),
        ("[ file//NOUN ] or//CCONJ [ file//NOUN ]", "[ fájl//NOUN ]"),
        (
            "[ Europe//PROPN ]",
            "[ európai//ADJ zászló//NOUN ] európai//ADJ [ x//NOUN ] [ európai//ADJ nap//NOUN ]",
        ),
    ],
)
def test_weak_and_ambiguous_pairs_are_left_out(source, target):
    assert set(aligned(source, target)) == {None}


@pytest.mark.parametrize("status", ["forbidden", "candidate"])
def test_only_approved_entries_pair_phrases(status):
    assert aligned("[ file ]", "[ fájl ]", lexicon=Lexicon([Entry("file", "fájl", status=status)])) == [None]


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("[ file//NOUN ]", "nyisd//VERB a//DET fájlt/fájl/NOUN", "a fájlt"),
        ("[ old//ADJ file//NOUN ]", "egy//DET régi//ADJ fájl//NOUN kész//ADJ", "egy régi fájl"),
        ("[ old//ADJ file//NOUN ]", "itt//ADV fájl//NOUN régi//ADJ", "fájl régi"),
        ("[ new//ADJ folder//NOUN ]", "ablak//NOUN új//ADJ mappa//NOUN", "új mappa"),
        ("[ new//ADJ file//NOUN ]", "új//ADJ x//VERB új//ADJ fájl//NOUN", "új fájl"),
    ],
)
def test_the_source_guides_extraction_without_a_chunker(source, target, expected):
    assert aligned(source, target, chunked=False) == [expected]


def test_a_chunk_that_holds_two_phrases_is_cut():
    source, target = (
        "[ the//DET size//NOUN file//NOUN ] [ window//NOUN ]",
        "[ az//DET ablak//NOUN fájl//NOUN ]",
    )
    assert aligned(source, target) == ["fájl", "az ablak"]


def test_the_head_carries_the_ending():
    source = tela("[ Windows//PROPN 2000//NUM ]")
    source = replace(source, noun_phrases=(source.noun_phrases[0]._replace(head=0),))
    target = tela("a//DET Windows//PROPN/Case=Nom 2000-ben/2000/NUM/Case=Ine", chunked=False)
    assert align_noun_phrases(source, target, LEXICON)[0].target == (0, 3, 2)


def test_links_pair_unknown_words_and_tell_repeats_apart():
    source, target = (
        "[ cat//NOUN ] [ file//NOUN ] [ file//NOUN ]",
        "[ Fájl//NOUN ] [ fájl//NOUN ] [ macska//NOUN ]",
    )
    links = [Link(0, 2, 1.0), Link(1, 0, 1.0), Link(2, 1, 1.0)]
    assert aligned(source, target, links) == ["macska", "Fájl", "fájl"]


def test_a_link_that_leaves_the_pair_vetoes_it():
    source, target = "[ disk//NOUN ] is//AUX hard//ADJ", "[ merevlemez//NOUN ]"
    assert aligned(source, target, [Link(0, 0, 1.0)]) == ["merevlemez"]
    assert aligned(source, target, [Link(0, 0, 1.0), Link(2, 0, 0.9)]) == [None]


def test_a_quantifier_is_not_dropped_like_an_article():
    source, target = "[ all//DET files/file/NOUN ]", "[ fájlok/fájl/NOUN ] vannak//VERB mind//PRON"
    assert aligned(source, target, [Link(0, 2, 1.0), Link(1, 0, 1.0)]) != ["fájlok"]


def test_a_learned_translation_tips_a_doubtful_link():
    source, target, model = "[ cat//NOUN ]", "[ macska//NOUN ]", WordModel()
    for _ in range(10):
        model.add(tela(source), tela(target), [Link(0, 0, 1.0)])
    assert aligned(source, target, [Link(0, 0, 0.6)], WordModel()) == [None]
    assert aligned(source, target, [Link(0, 0, 0.6)], model) == ["macska"]


def random_sentence(rng, words):
    def word():
        return f"{rng.choice(words)}//{rng.choice(['NOUN', 'NOUN', 'ADJ', 'DET', 'VERB', 'X', 'PUNCT'])}"

    groups = [" ".join(word() for _ in range(rng.randint(1, 3))) for _ in range(rng.randint(0, 5))]
    return " ".join(f"[ {group} ]" if rng.random() < 0.7 else group for group in groups)


@pytest.mark.parametrize("seed", range(10))
def test_every_source_phrase_is_listed_and_targets_do_not_overlap(seed):
    rng, paired = random.Random(seed), 0
    for _ in range(60):
        source = tela(random_sentence(rng, [*TERMS, "OK", "x"]))
        target = tela(random_sentence(rng, [*TERMS.values(), "OK", "(", ")"]), rng.random() < 0.5)
        links = rng.choice([None, WordModel().align(source, target, LEXICON)])
        pairs = align_noun_phrases(source, target, LEXICON, links)
        assert tuple(pair.source for pair in pairs) == source.noun_phrases
        found = [pair.target for pair in pairs if pair.target]
        covered = [j for start, end, _ in found for j in range(start, end)]
        assert len(covered) == len(set(covered))
        assert all(0 <= start <= head < end <= len(target.tokens) for start, end, head in found)
        paired += len(found)
    assert paired


@pytest.mark.parametrize("links", [None, [Link(0, 0, 1.0)]])
def test_fitting_learns_from_corrections(links):
    right = Example(tela("[ file//NOUN ]"), tela("[ fájl//NOUN ]"), {(0, 1): (0, 1)}, links)
    false_friend = Example(tela("[ Most//NOUN ]"), tela("[ Most//NOUN ]"), {(0, 1): None}, links)
    fit = fit_coefficients([right, false_friend], LEXICON)
    assert (fit.before, fit.after) == ((0.5, 1), (1, 1))
    stored = Coefficients(**json.loads(json.dumps(asdict(fit.coefficients))))
    for example, target in ((right, (0, 1, 0)), (false_friend, None)):
        assert align_noun_phrases(*example[:2], LEXICON, links, None, stored)[0].target == target


def test_fitting_needs_pairs_of_one_method():
    example = Example(tela("[ file ]"), tela("[ fájl ]"), {(0, 1): (0, 1)})
    with pytest.raises(MmtmError, match="no corrected"):
        fit_coefficients([], LEXICON)
    with pytest.raises(MmtmError, match="one method"):
        fit_coefficients([example, example._replace(links=[])], LEXICON)
