import random

import pytest

import mmtm
from mmtm.analysis.builder import analyse
from mmtm.analysis.tokenizer import tokenize
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon

SENTENCE = "新しいファイルシステム設定画面を開きます"
PARTS = [SENTENCE[i:j] for i in range(len(SENTENCE)) for j in range(i + 1, len(SENTENCE) + 1)]


@pytest.mark.parametrize("language", ["ja", "zh", "th"])
def test_every_visible_character_is_in_one_token(language):
    chance = random.Random(1)
    for _ in range(300):
        text = "".join(
            chance.choices("再設定的をのしてっんーファｶﾞ\u3099々ไม่เปิด a1。\u3000", k=chance.randrange(14))
        )
        tokens = tokenize(text, language)
        assert all(word and text.startswith(word, start) for word, start in tokens)
        assert "".join(word for word, _ in tokens) == "".join(text.split())


def test_a_term_may_begin_and_end_inside_tokens():
    tela = analyse(SENTENCE, "ja")
    for part in PARTS:
        found = Lexicon([Entry(part, "x")]).matches(tela.tokens)
        at = SENTENCE.index(part)
        assert tela.covering(at, at + len(part)) in [match[:2] for match in found], part
    assert not Lexicon([Entry("ファイル設定", "x")]).matches(tela.tokens)


@pytest.mark.parametrize("by_lemma", [False, True])
def test_a_search_phrase_may_begin_and_end_inside_tokens(tmp_path, by_lemma):
    with mmtm.open(tmp_path / "a.db", source="ja", target="fi") as memory:
        memory.add(SENTENCE, "Avaa uuden tiedostojärjestelmän asetukset")
        memory.annotate()
        for part in PARTS[::5]:
            assert memory.search(part, by_lemma=by_lemma).occurrences, part
        assert not memory.search("ファイル設定", by_lemma=by_lemma).occurrences


def test_an_unknown_segmenter_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("MMTM_CONFIG", str(tmp_path))
    (tmp_path / "grammars/km").mkdir(parents=True)
    (tmp_path / "grammars/km/analysis.toml").write_text('segmenter = ["budoux:km"]')
    with pytest.raises(mmtm.MmtmError, match="segmenter must hold one of kana"):
        tokenize("a", "km")
