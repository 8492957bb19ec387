import random

import pytest

from mmtm.analysis.orthography import glued, mend
from mmtm.errors import FileError

GENDERS = {
    "fichier": "Masc",
    "fenêtre": "Fem",
    "objet": "Masc",
    "image": "Fem",
    "groupe": "Masc",
    "tabla": "Fem",
}


@pytest.mark.parametrize(
    ("language", "article", "words"),
    [
        (
            "hu",
            "az",
            "ablak Érték 5 50 512 1 1000 1848 1000000 1,5 XML SQL RGB F1 x FTP-n xml I. V. MSZP „Érték” =A1",
        ),
        (
            "hu",
            "a",
            "fájl 100 10 12 15000 2 0 PDF NATO SZUM STYLE RAM II. IV. mm Stílus Nyomtatás (sor) szó Sor",
        ),
        ("en", "an", "object hour 8 11 18000 XML HTML MP3 x-axis unknown update uninstalled Excel"),
        ("en", "a", "file user unit URL European one-way 1 110 PDF RAM house Sheet"),
    ],
)
def test_article_follows_the_spoken_form(language, article, words):
    for start in {"hu": ("a", "az"), "en": ("a", "an")}[language]:
        assert {word: mend([start, word], language)[0] for word in words.split()} == dict.fromkeys(
            words.split(), article
        )


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        ("hu", "A|„|Érték|”", "Az|„|Érték|”"),
        ("hu", "AZ|FÁJL", "A|FÁJL"),
        ("hu", "a||ablak", "az||ablak"),
        ("hu", "az|,|amely", "az|,|amely"),
        ("en-GB", "A|icon", "An|icon"),
        ("en", "column|A|appears", "column|A|appears"),
        ("fr", "Le|objet", "L'|objet"),
        ("fr", "la|heure|d’|été", "l’|heure|d’|été"),
        ("fr", "la|hauteur", "la|hauteur"),
        ("fr", "de|le|fichier", "du||fichier"),
        ("fr", "À|les|fichiers", "Aux||fichiers"),
        ("fr", "de|le|objet", "de|l'|objet"),
        ("fr", "du|objet", "de l'|objet"),
        ("fr", "de|le|modifier", "de|le|modifier"),
        ("fr", "de|Le|Havre", "de|Le|Havre"),
        ("fr", "de|A|à|Z", "de|A|à|Z"),
        ("fr", "d'|fichiers", "de|fichiers"),
        ("fr", "l'|sélection", "la|sélection"),
        ("fr", "ce|objet", "cet|objet"),
        ("es", "de|el|archivo", "del||archivo"),
        ("es", "a|El|Salvador", "a|El|Salvador"),
        ("es", "texto|y|imagen", "texto|e|imagen"),
        ("xx", "a|ablak", "a|ablak"),
    ],
)
def test_mend(language, before, after):
    assert mend(before.split("|"), language) == after.split("|")


@pytest.mark.parametrize(
    ("language", "before", "after"),
    [
        ("fr", "l'|fenêtre", "la|fenêtre"),
        ("fr", "de|la|fichier", "du||fichier"),
        ("fr", "du|fenêtre", "de la|fenêtre"),
        ("fr", "un|image", "une|image"),
        ("fr", "Cette|objet", "Cet|objet"),
        ("fr", "cet|groupe", "ce|groupe"),
        ("fr", "une|chose", "une|chose"),
        ("es", "del|tabla", "de la|tabla"),
    ],
)
def test_articles_agree_in_gender(language, before, after):
    assert mend(before.split("|"), language, gender=GENDERS.get) == after.split("|")


def test_only_the_named_junctions_change():
    assert mend(["a", "ablak", "a", "ikon"], "hu", at={2}) == ["a", "ablak", "az", "ikon"]


def test_a_changed_article_still_contracts():
    assert mend(["de", "l'", "fichier"], "fr", at={1}) == ["du", "", "fichier"]


def test_mending_keeps_the_length_and_respects_the_junctions():
    rng = random.Random(1)
    pool = ["de", "le", "la", "l'", "les", "à", "du", "objet", "fichier", "", ",", "a", "az", "(", "5"]
    for _ in range(500):
        words, language = rng.choices(pool, k=rng.randrange(7)), rng.choice(["fr", "hu", "en", "es"])
        assert len(mend(words, language)) == len(words)
        assert mend(words, language, at=()) == words


@pytest.mark.parametrize(
    ("language", "left", "right", "expected"),
    [
        ("hu", "fájl", ":", True),
        ("hu", "„", "Érték", True),
        ("hu", "”", "-t", True),
        ("hu", "a", "(", False),
        ("en", "user", "'s", True),
        ("fr", "fichier", ":", False),
        ("fr", "«", "mot", False),
        ("fr", "de l'", "objet", True),
        ("de", "Wort", "“", True),
        ("es", "¿", "Qué", True),
        ("ja", "設", "定", True),
        ("xx", "a", "b", False),
    ],
)
def test_glued(language, left, right, expected):
    assert glued(left, right, language) is expected


def test_a_bad_rule_names_its_file(tmp_path):
    folder = tmp_path / "config" / "grammars" / "qaa"
    folder.mkdir(parents=True)
    (folder / "orthography.toml").write_text("[[rules]]\nbefore = '('\nchange = { a = 'b' }")
    with pytest.raises(FileError, match=r"orthography\.toml: bad pattern"):
        mend(["a", "b"], "qaa")
