import random

import pytest

from mmtm import resources
from mmtm.analysis.inflection.inflector import Inflector, inflector_for
from mmtm.errors import FileError

HIS = "Number[psor]=Sing|Person[psor]=3"


def pairs(text):
    return dict(pair.replace("_", " ").split(">") for pair in text.split())


@pytest.mark.parametrize(
    ("language", "features", "forms"),
    [
        (
            "hu",
            "Case=Acc",
            "ablak>ablakot fájl>fájlt alma>almát tükör>tükröt kéz>kezet ló>lovat ház>házat szó>szót",
        ),
        (
            "hu",
            "Case=Acc",
            "könyv>könyvet híd>hidat teher>terhet fájlnév>fájlnevet Eszköztár>Eszköztárat olaj>olajat",
        ),
        (
            "hu",
            "Case=Acc",
            "3>3-at 6>6-ot 2>2-t 40>40-et 1_000>1_000-et PDF>PDF-et XML>XML-t NATO>NATO-t 5%>5%-ot",
        ),
        (
            "hu",
            "Case=Acc",
            "Windows>Windowst Windows_2000>Windows_2000-et LibreOffice>LibreOffice-t Base>Base-t",
        ),
        ("hu", "Case=Acc", "PDF-fájl>PDF-fájlt Beállítások>Beállításokat kék_ló>kék_lovat Google>Google-t"),
        (
            "hu",
            "Case=Ins",
            "ablak>ablakkal rész>résszel toll>tollal cella>cellával kulcs>kulccsal 5>5-tel 1>1-gyel",
        ),
        (
            "hu",
            "Case=Ins",
            "Windows>Windowszal Linux>Linuxszal PDF>PDF-fel 20>20-szal index>indexszel 5_km>5_km-rel",
        ),
        (
            "hu",
            "Case=Ine",
            "2000>2000-ben 100>100-ban cél>célban Basic>Basicben EU>EU-ban API>API-ban",
        ),
        ("hu", "Case=Ine", "LibreOffice>LibreOffice-ban"),
        ("hu", "Case=All", "kör>körhöz kép>képhez 5>5-höz"),
        ("hu", "Case=Abs", "cella>cellaként"),
        ("hu", "Case=Gen|Number=Sing", "kép>képnek"),
        ("hu", "Case=Nom|Number=Plur", "szó>szavak ház>házak mező>mezők Beállítások>Beállítások PDF>PDF-ek"),
        ("hu", "Case=Acc|Number=Plur", "kör>köröket cella>cellákat tükör>tükröket URL>URL-eket"),
        ("hu", HIS, "név>neve URL>URL-je fájl>fájlja idő>ideje cella>cellája ablak>ablaka"),
        ("hu", f"Case=Sup|{HIS}", "lap>lapján idő>idején eleje>elején"),
        ("hu", f"Case=Acc|Number=Plur|{HIS}", "beállítás>beállításait cella>celláit mező>mezőit"),
        ("hu", f"Number=Plur|{HIS}", "cella>cellái"),
        ("hu", "", "ablak>ablak"),
        (
            "en",
            "Case=Acc|Number=Plur",
            "file>files box>boxes entry>entries key>keys Child>Children axis>axes URL>URLs",
        ),
        ("fr", "Number=Plur", "fichier>fichiers tableau>tableaux signal>signaux choix>choix travail>travaux"),
        (
            "es",
            "Number=Plur",
            "tabla>tablas opción>opciones vez>veces valor>valores imagen>imágenes mes>meses virus>virus",
        ),
    ],
)
def test_inflect(language, features, forms):
    expected = pairs(forms)
    assert {lemma: inflector_for(language).inflect(lemma, features) for lemma in expected} == expected


@pytest.mark.parametrize(
    ("language", "lemma", "features"),
    [
        ("xx", "word", "Number=Plur"),
        ("hu", "ablak", "Case=Voc"),
        ("hu", "", "Case=Acc"),
        ("hu", "→", "Case=Acc"),
        ("fr", "disque dur", "Number=Plur"),
    ],
)
def test_no_form(language, lemma, features):
    assert inflector_for(language).inflect(lemma, features) is None


def test_vowel_harmony_serves_without_a_dictionary():
    inflector = Inflector(resources.grammar("hu", "endings.toml"))
    assert [inflector.inflect(w, "Case=All|Number=Plur") for w in ("blorg", "tömb", "csip")] == [
        "blorgokhoz",
        "tömbökhöz",
        "csipekhez",
    ]


@pytest.mark.parametrize(
    ("language", "lemma", "features", "form"),
    [
        ("hu", "hotel", "Case=Ine", "hotelban"),
        ("hu", "Zyxel", "Case=Ine", "Zyxel-ben"),
        ("en", "index", "Number=Plur", "indices"),
    ],
)
def test_the_memory_decides_between_possible_forms(language, lemma, features, form):
    inflect = inflector_for(language).inflect
    assert inflect(lemma, features) != form
    assert inflect(lemma, features, lambda word: int(word == form.lower())) == form


def test_another_word_in_the_memory_is_not_taken_for_a_form():
    assert inflector_for("hu").inflect("ár", "Case=Sup", lambda word: int(word == "áren")) == "áron"


@pytest.mark.parametrize(
    "series",
    [
        "3-as 5-ös 1-es 2-es 6-os 0-s 100-as 1000-es 2,5-ös A4-es PDF-es 10%-os",
        "3-at 5-öt 2-t 20-at 50-et 1000000-t XML-t",
        "3-mal 5-tel 2-vel 4-gyel 30-cal 100-zal 2000-rel 7%-kal",
        "2-án 4-én 1-jén 11-én 12-én 20-án 31-én",
        "2-a 1-je 5-e 23-a",
        "3-ától 1-jétől 10-étől 2-ától",
        "1-jéig 2-áig 15-éig",
        "20-ai 1-jei 4-ei",
        "3-adik 5-ödik 2-odik 12-edik",
        "3-szor 5-ször 2-szer",
        "3-szorosa 5-szöröse 2-szerese",
        "3-asban 5-ösben",
        "1999-ben 2008-ban 2020-ban EU-ban",
        "PDF-ek CD-k 6-ok",
        "PDF-eket CD-ket URL-eket",
        "3%-át 5-ét",
        "2,5-del 3,14-dal",
    ],
)
def test_reattach(series):
    values = [item.rsplit("-", 1) for item in series.split()]
    for old, ending in values:
        assert [[new, inflector_for("hu").reattach(old, ending, new)] for new, _ in values] == values, old


def test_reattach_edge_cases():
    reattach = inflector_for("hu").reattach
    assert reattach("20", "i", "4") == "i"
    assert reattach("3", "es", "5") == "ös"  # the stored ending was misspelt
    assert reattach("3", "AS", "5") == "ÖS"
    assert reattach("3", "fájl", "5") is None
    assert reattach("3", "", "5") is None
    assert reattach("3", "as", "→") is None
    assert inflector_for("xx").reattach("3", "as", "5") is None


def test_reattaching_a_case_agrees_with_inflecting():
    rng, inflector = random.Random(1), inflector_for("hu")
    for _ in range(200):
        old, new = (str(rng.randrange(200) * 10 ** rng.randrange(7)) for _ in range(2))
        case = "Case=" + rng.choice(["Acc", "Ins", "Ine", "Sup", "All", "Abl", "Dat", "Sbl", "Ter"])
        ending = inflector.inflect(old, case).partition("-")[2]
        assert f"{new}-{inflector.reattach(old, ending, new)}" == inflector.inflect(new, case)


def test_a_bad_grammar_names_its_file(tmp_path):
    folder = tmp_path / "config" / "grammars" / "qaa"
    folder.mkdir(parents=True)
    (folder / "endings.toml").write_text("[[slots]]\nfeatures = ['Number']")
    with pytest.raises(FileError, match=r"endings\.toml: the key 'endings' is missing"):
        inflector_for("qaa")
