import pytest

from mmtm.analysis.builder import analyse
from mmtm.checks.terms import check_terms
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.terminology import Terminology


@pytest.mark.parametrize(
    ("language", "term", "text", "found"),
    [
        ("tr", "ışık", "IŞIK AÇIK", True),
        ("tr", "ışık", "Işığı açın.", True),
        ("tr", "İzin", "izin verin", True),
        ("tr", "izin", "İZİN VERİN", True),
        ("tr", "kir", "KIR EVİ", False),
        ("az", "işıq", "İŞIQ YANIR", True),
        ("az", "şəbəkə kartı", "Şəbəkə kartını dəyişin.", True),
        ("ko", "파일", "파일을 저장하세요.", True),
        ("el", "κάρτα δικτύου", "ΚΑΡΤΑ ΔΙΚΤΥΟΥ", True),
        ("el", "σκληρή θήκη", "το χρώμα της σκληρής θήκης", True),
        ("en", "Straße", "HAUPT STRASSE", True),
        ("en", "Maße", "Die Masse", False),
        ("en", "IT", "Save it now.", False),
        ("en", "IT", "It works.", False),
        ("en", "IT", "Ask IT now.", True),
        ("en", "IT staff", "Give it staff.", False),
        ("en", "PDF file", "Open the PDF Files.", True),
        ("en", "saved file", "You can save files.", False),
        ("ru", "сетевая карта", "Замените сетевую карту.", True),
        ("ru", "сетевая карта", "С СЕТЕВЫМИ КАРТАМИ", True),
        ("ru", "сетевая карта", "Замените сетчатую карту.", False),
    ],
)
def test_a_term_is_found_on_either_side(language, term, text, found):
    tela, name = analyse(text, language), analyse("x", "und")
    assert bool(Lexicon([Entry(term, "x", id=1)], (language, "und")).matches(tela.tokens)) == found
    for status, kinds in (
        ("approved", ["missing_term"] * (not found)),
        ("forbidden", ["forbidden_term"] * found),
    ):
        lexicon = Lexicon([Entry("x", term, status=status, id=1)], ("und", language))
        cautions = check_terms(Terminology(lexicon, name, language), tela.tokens)
        assert [caution.kind for caution in cautions] == kinds
