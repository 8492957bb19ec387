import random

import pytest

import mmtm
from mmtm.analysis.builder import Builder
from mmtm.retrieval.candidates import compared
from mmtm.retrieval.revalued import revalued
from mmtm.text.segment import Segment

PAIRS = {
    "hu": "Open the {} file by {}. | Nyissa meg a 2 fájlt 2020. március 3-ig.",
    "fr": "Open the {} file by {}. | Ouvrez le fichier 2 avant le 3 mars 2020.",
}


@pytest.mark.parametrize("language", PAIRS)
def test_layers_and_links_follow_the_new_values(tmp_path, language):
    source, target = PAIRS[language].split(" | ")
    memory = mmtm.open(tmp_path / "a.db", source="en", target=language)
    memory.add(source.format(2, "3 March 2020"), target)
    rng, changed = random.Random(1), 0
    with memory, memory._workspace.corpus() as corpus:
        (old,) = corpus.pairs.examples([corpus.phrases.bitext.key(0)])
        for _ in range(25):
            number = rng.choice(["1", "5", "12", "2.5", "1,000", "25,000,000"])
            text = source.format(number, f"{rng.randint(1, 28)} {rng.choice(['May', 'August'])} 2031")
            (candidate,) = compared(corpus, Segment(text), [old.pair])
            new = revalued(old, candidate.adaptation, candidate.source, language)
            changed += len(candidate.adaptation.changes)
            for tela in new[1:3]:
                assert all(tela.text[token.start : token.end] == token.text for token in tela.tokens)
                assert "".join(token.text for token in tela.tokens) == "".join(tela.text.split())
            assert (new.source.text, new.target.text) == (text, candidate.adaptation.target)
            before, after = (
                {(e.source.tokens[i].text, e.target.tokens[j].text) for i, j, _ in e.alignment.links}
                for e in (old, new)
            )
            kept = {link for link in before if link[0] in ("Open", "file", ".") and link[1] not in "a2"}
            assert kept and kept <= after
    assert changed == 50


def test_values_inside_a_token_need_no_analyser(stored, monkeypatch):
    memory = stored("See Article 5(1) of the act. | Lásd a törvény 5. cikkének (1) bekezdését.")
    new = Segment("See Article 25(3) of the old act.")
    with memory._workspace.corpus() as corpus:
        corpus.layers.of_sources([new.text])
        monkeypatch.setattr(Builder, "build", None)
        (candidate,) = compared(corpus, new, corpus.pairs.exact("See Article 5(1) of the act."))
    assert candidate.source.text == "See Article 25(3) of the act."
