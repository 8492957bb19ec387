import random
import unicodedata

import pytest

from mmtm import resources
from mmtm.analysis.builder import builder_for
from mmtm.analysis.hunspell import dictionary, tagger
from mmtm.errors import FileError


def tag(sentence):
    return tagger.load("hu").tag(sentence.split())


@pytest.mark.parametrize(
    ("word", "lemma", "pos", "features"),
    [
        ("ablakot", "ablak", "NOUN", "Case=Acc|Number=Sing"),
        ("almát", "alma", "NOUN", "Case=Acc"),
        ("házak", "ház", "NOUN", "Case=Nom|Number=Plur"),
        ("tükröt", "tükör", "NOUN", "Case=Acc|Number=Sing"),
        ("beállításait", "beállítás", "NOUN", "Case=Acc|Number=Plur|Number[psor]=Sing|Person[psor]=3"),
        ("mentését", "mentés", "NOUN", "Case=Acc|Person[psor]=3"),
        ("eszköztáron", "eszköztár", "NOUN", "Case=Sup"),
        ("megnyitja", "megnyit", "VERB", "Definite=Def|Mood=Ind|Person=3|Tense=Pres|VerbForm=Fin"),
        ("Nyissa", "nyit", "VERB", "Mood=Imp"),
        ("használhatja", "használ", "VERB", "Mood=Pot"),
        ("nyitni", "nyit", "VERB", "VerbForm=Inf"),
        ("legnagyobb", "nagy", "ADJ", "Degree=Sup"),
        ("legkiemelkedőbb", "kiemelkedő", "ADJ", "Degree=Sup"),
        ("PDF-et", "PDF", "PROPN", "Case=Acc"),
        ("SVG-kben", "SVG", "PROPN", "Case=Ine|Number=Plur"),
        ("1996-ban", "1996", "NUM", "Case=Ine"),
        ("5%-kal", "5%", "NUM", "Case=Ins"),
        ("3-as", "3-as", "ADJ", "Case=Nom"),
        ("LibreOffice-ban", "LibreOffice", "PROPN", "Case=Ine"),
        ("Basicben", "Basic", "PROPN", "Case=Ine"),
        ("Zyxelben", "Zyxel", "PROPN", "Case=Ine"),
        ("adatbázis-táblában", "adatbázis-tábla", "NOUN", "Case=Ine"),
        (unicodedata.normalize("NFD", "fájlt"), "fájl", "NOUN", "Case=Acc"),
    ],
)
def test_likeliest_reading(word, lemma, pos, features):
    reading = tag(word)[0][0]
    assert (reading.lemma, reading.pos) == (lemma, pos)
    assert set(features.split("|")) <= set(reading.features.split("|"))


@pytest.mark.parametrize(
    ("word", "parts"),
    [
        ("megnyit", "meg nyit"),
        ("beállítás", "beállít"),
        ("cellatartományt", "cella tartomány"),
        ("merevlemez", "merev lemez"),
        ("betűtípusokat", "betű típus"),
        ("léptetőgomb", "léptető gomb"),
        ("lehetőség", ""),
        ("ablak", ""),
        ("karakter", ""),
    ],
)
def test_parts(word, parts):
    assert tag(word)[0][0].parts == tuple(parts.split())


@pytest.mark.parametrize(
    ("sentence", "tags"),
    [
        ("Törli a kijelölt cellát .", "VERB DET ADJ NOUN PUNCT"),
        ("A szerző mindent kijelölt .", "DET NOUN PRON VERB PUNCT"),
        ("Ezt az ablakot látja", "DET DET NOUN VERB"),
        ("Mindig az , ami kell", "ADV PRON PUNCT PRON VERB"),
        ("a Formátum menü", "DET PROPN NOUN"),
    ],
)
def test_context_orders_the_readings(sentence, tags):
    assert [readings[0].pos for readings in tag(sentence)] == tags.split()


def test_other_readings_are_kept():
    assert {"NOUN", "VERB"} <= {reading.pos for reading in tag("vár")[0]}


def test_any_string_gets_a_reading():
    rng = random.Random(1)
    pieces = ["ház", "-", "ban", "\0", "3", "É", "\ud800", "設", ".", "%", " ", "meg", "x" * 70, "İ", "pa:"]
    words = ["".join(rng.choices(pieces, k=rng.randrange(1, 6))) for _ in range(500)]
    assert all(readings and readings[0].lemma for readings in tagger.load("hu").tag(words))


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("Nyissa meg a Formátum menüt.", ["a Formátum menüt"]),
        ("Törli a kijelölt cellákat.", ["a kijelölt cellákat"]),
        ("Telepítse a Microsoft Windows 2000-et.", ["a Microsoft Windows 2000-et"]),
        ("Ez a két új sor a fájl végére kerül.", ["Ez a két új sor", "a fájl", "végére"]),
        ("Válassza a „Nagy betűk” elemet.", ["a „Nagy betűk” elemet"]),
    ],
)
def test_noun_phrases(text, phrases):
    (tela,) = builder_for("hu").build([text])
    assert [tela.phrase(start, end) for start, end, _ in tela.noun_phrases] == phrases


def test_no_tagger_without_a_grammar():
    assert tagger.load("en") is None


def test_a_dictionary_without_morphology_is_passed_over(tmp_path, monkeypatch):
    monkeypatch.setenv("DICPATH", str(tmp_path))
    for name, affixes in {"qaa": "SET UTF-8\n", "qab": "SET UTF-8\nSFX A Y 1\nSFX A 0 s . is:PLUR\n"}.items():
        (tmp_path / f"{name}.aff").write_text(affixes)
        (tmp_path / f"{name}.dic").write_text("1\ncat/A po:noun\n")
    assert dictionary.find("qaa") is None
    assert dictionary.find("qab").analyses("cats")[0][:3] == ("cat", "noun", ("PLUR",))


def test_a_bad_grammar_names_its_file(tmp_path):
    text = resources.read_text(resources.grammar_file("hu", "hunspell.toml"))
    folder = tmp_path / "config" / "grammars" / "hu"
    folder.mkdir(parents=True)
    (folder / "hunspell.toml").write_text(text + "\n[[context]]\nafter = '('\ngain = 1\n", encoding="utf-8")
    with pytest.raises(FileError, match=r"hunspell\.toml: bad pattern"):
        tagger.load("hu")
