"""Spaces and capitals where the pieces of a draft meet."""

import pytest

from mmtm.analysis.morphology import Listed, Morphology
from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.words import Word, lift
from mmtm.compose.pieces import Piece
from mmtm.compose.rendering import Style, render


def written(words, language, style):
    """Each word is a piece of its own, and has the space before it that it is given with."""
    made = [Word(word.strip(), " " * word.startswith(" "), Reading(word.strip(), "X")) for word in words]
    morphology = Morphology(language, lambda _: 0, lambda _: [], lambda _: Listed())
    return render([Piece((word,), "phrase") for word in made], style, morphology)[0]


@pytest.mark.parametrize(
    ("language", "words", "expected"),
    [
        ("fr", [" voulez", "-vous", " quitter"], "Voulez-vous quitter"),
        ("fr", [" a", "-t-il", " fini"], "A-t-il fini"),
        ("ca", [" desa", "'l", " ara"], "Desa'l ara"),
        ("pt", [" abra", "-o"], "Abra-o"),
        ("fr", [" taper", " -v"], "Taper -v"),
        ("tr", [" izin", " verin"], "İzin verin"),
        ("nl", [" ijs"], "IJs"),
        ("zh", ["好", "。", " PDF"], "好。PDF"),
    ],
)
def test_seams(language, words, expected):
    assert written(words, language, Style(capital=True)) == expected


@pytest.mark.parametrize(("language", "word", "expected"), [("az", "işıq", "İŞIQ"), ("el", "κάρτα", "ΚΑΡΤΑ")])
def test_capitals_are_the_languages_own(language, word, expected):
    assert written([word], language, Style(capital=True, shouted=True)) == expected


@pytest.mark.parametrize(
    ("text", "lemma", "expected"), [("Işığı", "ışık", "ışığı"), ("İzin", "izin", "izin")]
)
def test_a_first_word_loses_its_capital_by_its_lemma(text, lemma, expected):
    assert lift(Token(text, 0, (Reading(lemma, "X"),)), "", False, first=True).text == expected
