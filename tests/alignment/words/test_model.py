import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from handmade import tela

from mmtm.alignment.words import model as words
from mmtm.alignment.words.corpus import pack
from mmtm.alignment.words.model import Link, WordModel
from mmtm.errors import MmtmError
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon

NONE = Lexicon()


def cells(links):
    return {link[:2] for link in links}


def learned(pairs):
    return WordModel.learn([pack(pairs, NONE)])


def invented(seed, size):
    """Pairs in two invented languages with no letter in common, and their right links. Neighbours swap."""
    rng = random.Random(seed)
    vocabulary = [
        ("".join(rng.choices("abdefg", k=6)), "".join(rng.choices("lmnopr", k=6))) for _ in range(40)
    ]
    for _ in range(size):
        chosen = rng.sample(vocabulary, rng.randint(3, 8))
        order, at = list(range(len(chosen))), rng.randrange(len(chosen) - 1)
        order[at : at + 2] = order[at + 1], order[at]
        pair = tela(" ".join(s for s, _ in chosen)), tela(" ".join(chosen[i][1] for i in order))
        yield pair, {(i, j) for j, i in enumerate(order)}


@pytest.mark.parametrize("seed", range(5))
def test_fifty_pairs_teach_their_own_links_and_those_of_new_pairs(seed):
    pairs, right = zip(*invented(seed, 70), strict=True)
    model = learned(pairs[:50])
    links = [model.align(*pair, NONE) for pair in pairs]
    for part in (slice(50), slice(50, 70)):
        both = [(cells(a), b) for a, b in zip(links[part], right[part], strict=True)]
        assert 2 * sum(len(a & b) for a, b in both) / sum(len(a) + len(b) for a, b in both) > 0.9
    assert all(0 < link.strength <= 1 for found in links for link in found)


def test_a_stored_model_is_the_same_model():
    pairs = [pair for pair, _ in invented(0, 60)]
    model = learned(pairs[:50])
    loaded = WordModel.from_bytes(model.to_bytes())
    for pair in pairs[50:]:
        links = model.align(*pair, NONE)
        assert loaded.align(*pair, NONE) == links
        model.add(*pair, links)
        loaded.add(*pair, links)
    assert loaded.to_bytes() == model.to_bytes()


def test_results_do_not_depend_on_the_process(monkeypatch):
    script = """
import hashlib, sys
sys.path[:0] = sys.argv[1:]
from test_model import NONE, invented, learned
pairs = [pair for pair, _ in invented(0, 30)]
model = learned(pairs)
links = [model.align(*pair, NONE) for pair in pairs]
print(hashlib.sha256(model.to_bytes()).hexdigest(), links)
"""
    outputs = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(
            subprocess.check_output([sys.executable, "-c", script, str(Path(__file__).parent), *sys.path])
        )
    assert len(outputs) == 1


def test_a_damaged_or_outdated_model_is_refused(monkeypatch):
    data = WordModel().to_bytes()
    for bad in (b"", b"text", data[:-40], data[:200] + bytes(20) + data[220:]):
        with pytest.raises(MmtmError, match="train it again"):
            WordModel.from_bytes(bad)
    monkeypatch.setattr(words, "VERSION", "later")
    with pytest.raises(MmtmError, match="another release"):
        WordModel.from_bytes(data)


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("1974 1975 1976", "1976-ban 1975 1974", {(0, 2), (1, 1), (2, 0)}),
        ("monographic curator", "kurátor monografikus", {(0, 1), (1, 0)}),
        (
            "A1 -//PUNCT B1 -//PUNCT C1 -//PUNCT D1",
            "A1 –//PUNCT B1 –//PUNCT C1 –//PUNCT D1",
            {(i, i) for i in range(7)},
        ),
        ("OK and//CCONJ Esc OK", "Esc OK", {(2, 0), (3, 1)}),
        ("", "szó", set()),
        ("word", "", set()),
    ],
)
def test_an_empty_model_aligns_by_priors(source, target, expected):
    pair = tela(source), tela(target)
    assert cells(WordModel().align(*pair, NONE)) == expected
    assert cells(learned([pair]).align(*pair, NONE)) == expected


def test_an_empty_memory_trains():
    assert learned([]).to_bytes() == WordModel().to_bytes()


def test_a_compound_links_through_its_parts():
    source, target = tela("hard//ADJ disk//NOUN size//NOUN"), tela("méret//NOUN merevlemez//NOUN")
    word = target.tokens[1]
    word = word._replace(readings=(word.readings[0]._replace(parts=("merev", "lemez")),))
    target, model = replace(target, tokens=(target.tokens[0], word)), WordModel()
    for _ in range(5):
        for left, right in (
            ("hard//ADJ", "merev//ADJ"),
            ("disk//NOUN", "lemez//NOUN"),
            ("size//NOUN", "méret//NOUN"),
        ):
            model.add(tela(left), tela(right), [Link(0, 0, 1.0)])
    assert cells(model.align(source, target, NONE)) == {(0, 1), (1, 1), (2, 0)}


@pytest.mark.parametrize(
    ("english", "hungarian", "expected"),
    [
        (
            "in//ADP the//DET table//NOUN",
            "a//DET táblázatban/táblázat/NOUN/Case=Ine",
            {(0, 1), (1, 0), (2, 1)},
        ),
        ("my//PRON/Poss=Yes table//NOUN", "táblázatom/táblázat/NOUN/Person[psor]=1", {(0, 0), (1, 0)}),
        ("we//PRON/Case=Nom|PronType=Prs can//AUX see//VERB", "láthatjuk/lát/VERB", {(0, 0), (1, 0), (2, 0)}),
        ("under//ADP table//NOUN", "táblázat//NOUN/Case=Nom alatt//ADP", {(0, 1), (1, 0)}),
    ],
)
def test_function_words_link_to_endings_in_either_direction(english, hungarian, expected):
    entries = [("table", "táblázat"), ("see", "lát"), ("the", "a"), ("under", "alatt")]
    english, hungarian = tela(english), tela(hungarian)
    assert cells(WordModel().align(english, hungarian, Lexicon(Entry(*e) for e in entries))) == expected
    mirrored = WordModel().align(hungarian, english, Lexicon(Entry(*e[::-1]) for e in entries))
    assert {(i, j) for j, i in cells(mirrored)} == expected


@pytest.mark.parametrize(("status", "partner"), [("approved", 2), ("candidate", 0), ("forbidden", 0)])
def test_only_an_approved_entry_outranks_statistics(status, partner):
    pairs = [pair for pair, _ in invented(0, 50)] + [(tela("record//NOUN"), tela("akta//NOUN"))] * 50
    model = learned(pairs)
    lexicon = Lexicon([Entry("record", "bejegyzés", status=status)])
    links = model.align(tela("record//NOUN 7"), tela("akta//NOUN 7 bejegyzés//NOUN"), lexicon)
    assert max((link for link in links if link.source == 0), key=lambda link: link.strength).target == partner


def test_an_added_pair_counts_at_once():
    model = learned((pair for pair, _ in invented(0, 50)))
    question = tela("cat dog"), tela("eb macska")
    assert (0, 1) not in cells(model.align(*question, NONE))
    model.add(tela("cat dog"), tela("macska eb"), [Link(0, 0, 1.0), Link(1, 1, 1.0)])
    assert cells(model.align(*question, NONE)) == {(0, 1), (1, 0)}


@pytest.mark.parametrize("link", [Link(1, 0, 1.0), Link(0, -1, 1.0), Link(0, 0, 2.0)])
def test_a_link_that_does_not_fit_is_refused(link):
    with pytest.raises(MmtmError, match="does not fit"):
        WordModel().add(tela("cat"), tela("macska"), [link])


def test_a_very_long_pair_is_linked_from_end_to_end():
    source = tela(" ".join(f"{at}//NUM" for at in range(3000)))
    target = tela(" ".join([*["szó//ADV"] * 200, *(f"{at}//NUM" for at in range(3000))]))
    model = learned([(source, target)])
    links = model.align(source, target, NONE)
    expected = {(at, at + 200) for at in range(3000)}
    assert cells(links) >= expected
    model.add(source, target, links)
    assert cells(model.align(source, target, NONE)) >= expected


@pytest.mark.parametrize(("n", "m"), [(1, 3000), (3000, 1), (2, 50000)])
def test_lopsided_pairs_give_valid_links(n, m):
    pair = tela("OK " + "x " * (n - 1)), tela("OK " + "y " * (m - 1))
    links = learned([pair]).align(*pair, NONE)
    assert (0, 0) in cells(links)
    assert all(0 <= i < n and 0 <= j < m and 0 < strength <= 1 for i, j, strength in links)


def test_a_string_links_firmly_however_it_was_cut():
    links = WordModel().align(tela("Ctrl+Shift+F9"), tela("Ctrl +//SYM Shift +//SYM F9"), NONE)
    assert cells(link for link in links if link.strength > 0.8) >= {(0, 0), (0, 2), (0, 4)}


def test_pairs_that_are_packed_apart_give_the_same_model():
    pairs = [pair for pair, _ in invented(0, 50)]
    parts = [pack(some, NONE) for some in (pairs[:7], [], pairs[7:])]
    assert WordModel.learn(parts).to_bytes() == learned(pairs).to_bytes()
