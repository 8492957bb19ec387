"""Runs Stanza on a tiny pipeline that is trained here, since no model may be downloaded."""

import json
import os
import shutil
from importlib.util import find_spec

import pytest

from mmtm.analysis.builder import Builder
from mmtm.errors import FileError

pytestmark = pytest.mark.skipif(
    not find_spec("stanza") and not os.environ.get("MMTM_REQUIRE_STANZA"), reason="needs the stanza extra"
)

SENTENCES = [
    "Abra/abrir/VERB el/el/DET archivo/archivo/NOUN ././PUNCT",
    "Cierre/cerrar/VERB las/el/DET ventanas/ventana/NOUN ././PUNCT",
    "Abra/abrir/VERB las/el/DET ventanas/ventana/NOUN del=de/de/ADP+el/el/DET archivo/archivo/NOUN ././PUNCT",
    "Cierre/cerrar/VERB el/el/DET archivo/archivo/NOUN nuevo/nuevo/ADJ ././PUNCT",
]


def training_data(sentence):
    """The text, the tokenizer's label for each character, and the CoNLL-U block."""
    text, labels, rows, number = "", "", [], 0
    for token in sentence.split():
        contraction, _, words = token.rpartition("=")
        form = contraction or words.split("/")[0]
        space = " " if text and form != "." else ""
        text += space + form
        labels += "0" * (len(space + form) - 1) + ("3" if contraction else "2" if form == "." else "1")
        if contraction:
            rows.append([f"{number + 1}-{number + 2}", form, *"________"])
        for word in words.split("+"):
            number += 1
            form, lemma, pos = word.split("/")
            features = f"Number={'Plur' if form.endswith('s') else 'Sing'}" if pos == "NOUN" else "_"
            rows.append([str(number), form, lemma, pos, pos, features, str(number - 1), "dep", "_", "_"])
    return text, labels, "".join("\t".join(row) + "\n" for row in rows)


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    from stanza.models import lemmatizer, mwt_expander, tagger, tokenizer

    folder = tmp_path_factory.mktemp("stanza")
    text, labels, treebank, mwt = (folder / name for name in ("a.txt", "a.labels", "a.conllu", "mwt.json"))
    texts, marks, blocks = zip(*map(training_data, SENTENCES * 10), strict=True)
    text.write_text("\n\n".join(texts) + "\n\n")
    labels.write_text("\n\n".join(marks) + "\n\n")
    treebank.write_text("\n".join(blocks) + "\n")
    mwt.write_text(json.dumps([[["del", ["de", "el"]], 10]]))

    def train(module, step, options, **files):
        files |= {"save_dir": folder / "es" / step, "save_name": "tiny.pt", "shorthand": "es_tiny"}
        module.main(
            [*options.split(), *(str(x) for key, value in files.items() for x in (f"--{key}", value))]
        )

    data = {"train_file": treebank, "eval_file": treebank, "output_file": folder / "out.conllu"}
    train(
        tokenizer,
        "tokenize",
        "--lang es --steps 150 --eval_steps 150 --batch_size 8 --lr0 0.01 --max_seqlen 100",
        txt_file=text,
        label_file=labels,
        dev_txt_file=text,
        dev_label_file=labels,
        mwt_json_file=mwt,
        conll_file=folder / "out.conllu",
    )
    train(mwt_expander, "mwt", "--lang es --dict_only", gold_file=treebank, **data)
    small = "--hidden_dim 32 --deep_biaff_hidden_dim 16 --composite_deep_biaff_hidden_dim 16 --num_layers 1"
    steps = "--max_steps 60 --eval_interval 60 --lr 0.02 --dropout 0 --word_dropout 0"
    train(tagger, "pos", f"--lang es --no_pretrain --no_char {small} {steps}", **data)
    train(lemmatizer, "lemma", "--dict_only", **data)
    names = ("tokenize", "mwt", "pos", "lemma")
    entry = {name: {"tiny": {}} for name in names} | {"packages": {"default": dict.fromkeys(names, "tiny")}}
    (folder / "resources.json").write_text(json.dumps({"es": entry}))
    return folder


@pytest.fixture
def builder(models, monkeypatch):
    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(models))
    monkeypatch.setattr("mmtm.analysis.spacy.installed", dict)
    return Builder("es")


def test_layers_phrases_and_contractions(builder):
    assert builder.name.startswith("stanza-")
    empty, tela = builder.build(["", "Abra las ventanas del archivo."])
    assert empty.tokens == ()
    assert [token.text for token in tela.tokens] == ["Abra", "las", "ventanas", "del", "archivo", "."]
    assert tela.tokens[2].readings[0][:3] == ("ventana", "NOUN", "Number=Plur")
    assert [reading[:2] for reading in tela.tokens[3].readings] == [("de", "ADP"), ("el", "DET")]
    assert tela.noun_phrases == ((1, 3, 2), (4, 5, 4))


def test_given_tokens_are_kept(builder):
    _, tela = builder.build_tokenized([[], ["Cierre", "el", "archivo", "del", "a b"]])
    assert [token.text for token in tela.tokens] == ["Cierre", "el", "archivo", "del", "a b"]
    assert tela.tokens[0].lemma == "cerrar"


def test_odd_text_is_covered_by_its_tokens(builder):
    texts = [
        " \n",
        "Abra\x00 el\n\narchivo.  Cierre\tlas",
        "e\u0301 👍🏽\ud800\x1f%s",
        "a" * 3000,
        "\u200b",
        "\x85a",
    ]
    for text, tela in zip(texts, builder.build(texts), strict=True):
        assert "".join(token.text for token in tela.tokens) == "".join(text.split())
        assert all(text[token.start : token.end] == token.text for token in tela.tokens)


def test_a_damaged_model_is_named(builder, models, tmp_path, monkeypatch):
    copy = shutil.copytree(models, tmp_path / "damaged")
    (copy / "es" / "pos" / "tiny.pt").write_bytes(b"cut short")
    monkeypatch.setenv("STANZA_RESOURCES_DIR", str(copy))
    with pytest.raises(FileError, match="does not load"):
        Builder("es").build(["Abra el archivo."])
