import pytest
from handmade import tela

from mmtm.alignment.noun_phrases import align_noun_phrases
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon

LEXICON = Lexicon([Entry("book", "könyv"), Entry("hard disk drive", "merevlemez")])


def test_unmatched_function_words_cost_little():
    (pair,) = align_noun_phrases(
        tela("[ my//PRON book//NOUN ]"), tela("[ a//DET könyvem/könyv/NOUN ]"), LEXICON
    )
    assert pair.target == (0, 2, 1)
    assert pair.score == pytest.approx((2 - 0.1 * 2) / (4 - 2))
