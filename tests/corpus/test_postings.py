import random

import numpy as np

import mmtm
from mmtm.corpus import columns, postings
from mmtm.corpus.columns import Column, Layer


def test_a_growing_layer_finds_what_a_scan_finds(monkeypatch):
    monkeypatch.setattr(columns, "UNSORTED", 12)
    monkeypatch.setattr(columns, "AT_ONCE", 7)
    rng, forms = random.Random(1), Column(np.int32)
    layer = Layer(forms)
    for _ in range(60):
        layer.of_form.extend([rng.randrange(len(layer.of_form.values) + 1)])
        forms.extend(rng.choices(range(len(layer.of_form.values)), k=rng.randrange(20)))
        ids = layer.of_form.values[forms.values]
        for wanted in range(-1, 9):
            assert layer.positions(wanted).tolist() == np.flatnonzero(ids == wanted).tolist()
        assert layer.counts(70).tolist() == np.bincount(ids, minlength=70).tolist()


def test_a_common_word_is_sampled_but_read_in_the_pair_that_rare_words_point_to(tmp_path, file, monkeypatch):
    rows = ["the zork valve\tzork szelep", *(f"the valve {n}\tcsap {n}" for n in range(40))]
    memory = mmtm.open(tmp_path / "a.db", source="xx", target="yy")
    memory.import_file(file("a.tsv", "\n".join(["xx\tyy", *rows])))
    for name, value in {"BUDGET": 5, "NEWEST": 4, "SIMILAR": 1}.items():
        monkeypatch.setattr(postings, name, value)
    with memory, memory._workspace.corpus() as corpus:
        table, side = corpus.phrases.table, corpus.phrases.bitext.source
        spans = table.look_up(corpus.layers.of("the zork valve", "xx"))[0].spans
        source, ids = table.text(side), np.array([side.id("zork"), side.id("valve")])
        found = postings.postings_of(table.bitext, source, source._replace(word=ids, lemma=ids, kind=ids * 0))
    assert source.row[found.positions].tolist() == [0, 0, 37, 38, 39, 40]
    assert found.scales.tolist() == [1, 41 / 5]
    assert [0, 3] in spans[:, :2].tolist()
