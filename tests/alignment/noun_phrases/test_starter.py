"""One-pair memories, with the real analysers and the starter lexicon."""

import pytest

from mmtm.alignment.noun_phrases.aligner import align_noun_phrases
from mmtm.alignment.words.corpus import pack
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.builder import builder_for
from mmtm.formats import read_entries
from mmtm.lexicon.index import Lexicon
from mmtm.resources import find


@pytest.fixture
def lexicon():
    return Lexicon(read_entries(find("lexicons", "en-hu.tsv"), "en", "hu")[1])


def analysed(english, hungarian):
    return *builder_for("en").build([english]), *builder_for("hu").build([hungarian])


@pytest.mark.parametrize("with_links", [False, True])
@pytest.mark.parametrize(
    ("english", "hungarian", "expected"),
    [
        ("Open the file.", "Nyissa meg a fájlt.", ("the file", "a fájlt", "fájlt")),
        ("The window is empty.", "Az ablak üres.", ("The window", "Az ablak", "ablak")),
        ("my book", "a könyvem", ("my book", "a könyvem", "könyvem")),
        ("hard disk drives", "merevlemezek", ("hard disk drives", "merevlemezek", "merevlemezek")),
        (
            "Install Microsoft Windows 2000.",
            "Telepítse a Microsoft Windows 2000-et.",
            ("Microsoft Windows 2000", "a Microsoft Windows 2000-et", "2000-et"),
        ),
    ],
)
def test_noun_phrases_pair_up(english, hungarian, expected, with_links, lexicon):
    source, target = analysed(english, hungarian)
    model = WordModel.learn([pack([(source, target)], lexicon)])
    links = model.align(source, target, lexicon)
    ((left, right, _),) = align_noun_phrases(source, target, lexicon, links if with_links else None, model)
    assert (source.phrase(*left[:2]), target.phrase(*right[:2]), target.tokens[right.head].text) == expected


def test_compounds_and_endings_link(lexicon):
    source, target = analysed("The hard disk is in the table.", "A merevlemez a táblázatban van.")
    links = WordModel().align(source, target, lexicon)
    linked = {(source.tokens[i].text, target.tokens[j].text) for i, j, _ in links}
    assert linked >= {
        ("hard", "merevlemez"),
        ("disk", "merevlemez"),
        ("in", "táblázatban"),
        ("table", "táblázatban"),
    }
