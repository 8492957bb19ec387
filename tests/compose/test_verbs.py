import pytest

import mmtm
from mmtm.analysis.inflection.conjugator import conjugator_for
from mmtm.analysis.morphology import Listed, Morphology
from mmtm.analysis.tela import Reading
from mmtm.analysis.words import Word

FORMS = {
    "Definite=Def|Mood=Imp": "nyit nyissa, ment mentse, választ válassza, fest fesse, "
    "olvas olvassa, tesz tegye, frissít frissítse, lát lássa, másol másolja, ellenőriz ellenőrizze",
    "Mood=Imp": "ír írjon, keres keressen, küld küldjön, ugrik ugorjon, megy menjen, játszik játsszon",
    "Definite=Def": "töröl törli, ír írja, jelez jelzi, cserél cseréli, hoz hozza, indít indítja, kér kéri",
    "Number=Plur": "mond mondanak, áll állnak, tesz tesznek, jelenik jelennek",
    "Definite=Def|Tense=Past": "nyit nyitotta, zár zárta, küld küldte, vesz vette, mutat mutatta",
    "Definite=Def|Mood=Cnd|Number=Plur|Person=1": "ad adnánk, tölt töltenénk",
    "Definite=Def|Mood=Pot": "töröl törölheti, nyit nyithatja, tesz teheti",
    "Mood=Pot": "ír írhat, változik változhat",
    "VerbForm=Inf": "ment menteni, ír írni, vesz venni, bezár bezárni",
    "VerbForm=Vnoun": "töröl törlés, megnyit megnyitás, ír írás",
    "VerbForm=PartPast": "kijelöl kijelölt, ment mentett",
    "VerbForm=PartFut": "töröl törlendő, másol másolandó",
}


@pytest.mark.parametrize("features", FORMS)
def test_forms_are_made_and_confirmed(features):
    wanted = dict(pair.split() for pair in FORMS[features].split(", "))
    made = {lemma: conjugator_for("hu").conjugate(lemma, features) for lemma in wanted}
    assert {lemma: form.text for lemma, form in made.items() if form.confirmed} == wanted


def test_only_a_real_prefix_is_split():
    verbs = ["létrehoz", "felülír", "felejt", "beszél", "lebeg"]
    assert [conjugator_for("hu").split(verb)[0] for verb in verbs] == ["létre", "felül", "", "", ""]


def test_a_listed_form_comes_first():
    listed = Listed(forms=(("Definite=Def|Mood=Ind", "töröli"),))
    morphology = Morphology("hu", lambda _: 0, lambda _: (), lambda _: listed)
    word = Word("töröl", " ", Reading("töröl", "VERB"))
    assert morphology.inflected(word, {"Definite": "Def"}).text == "töröli"
    assert morphology.inflected(word, {"Definite": "Def", "Mood": "Imp"}).text == "törölje"


OPEN = "Open the file. | Nyissa meg a fájlt."
COPIES = "Copies the current row. | Másolja az aktuális sort."


@pytest.mark.parametrize(
    ("pair", "term", "source", "target"),
    [
        (OPEN, "close bezár", "Close the file.", "Zárja be a fájlt."),
        (OPEN, "print nyomtat", "Print the file.", "Nyomtassa a fájlt."),
        (OPEN, "publish közzétesz", "Publish the file.", "Tegye közzé a fájlt."),
        (OPEN, "close bezár", "Closes the file.", "Bezárja a fájlt."),
        ("Delete the file. | Törölje a fájlt.", "send elküld", "Send the file.", "Küldje el a fájlt."),
        (
            "Open a file. | Nyisson meg egy fájlt.",
            "create létrehoz",
            "Create a file.",
            "Hozzon létre egy fájlt.",
        ),
        (COPIES, "remove eltávolít", "Removes the current row.", "Eltávolítja az aktuális sort."),
        (
            "It does not delete the file. | Nem törli a fájlt.",
            "close bezár",
            "It does not close the file.",
            "Nem zárja be a fájlt.",
        ),
        (
            "You can delete the file. | Törölheti a fájlt.",
            "send elküld",
            "You can send the file.",
            "Elküldheti a fájlt.",
        ),
        (
            "You must open the file. | Meg kell nyitnia a fájlt.",
            "close bezár",
            "You must close the file.",
            "Be kell zárnia a fájlt.",
        ),
        ("Open the file | A fájl megnyitása", "close bezár", "Close the file", "A fájl bezárása"),
        ("Open the file | A fájl megnyitása", "delete töröl", "Delete the file", "A fájl törlése"),
    ],
)
def test_a_new_verb_takes_the_form_of_its_place(stored, pair, term, source, target):
    memory = stored(pair)
    memory.lexicon.add(*term.split(), pos="VERB")
    found = memory.suggest(source).suggestions[0]
    assert found.target == target
    assert not [warning for warning in found.warnings if "term" in str(warning)]


def test_a_stored_verb_takes_the_form_too(stored):
    memory = stored(
        "Open the new file now. | Nyissa meg most az új fájlt.",
        "Deletes a row. | Töröl egy sort.",
        "Delete | Töröl",
    )
    assert memory.suggest("Delete the new file now.").suggestions[0].target == "Törölje most az új fájlt."


def test_a_kept_verb_follows_its_object(stored):
    memory = stored(
        "Then carefully open the file. | Ezután óvatosan nyissa meg a fájlt.",
        "A table | Egy táblázat",
        "Insert a table. | Szúrjon be egy táblázatot.",
    )
    found = {
        each.matched_source: each.target
        for each in memory.suggest("Then carefully open a table.").suggestions
    }
    assert found["Then carefully open the file."] == "Ezután óvatosan nyisson meg egy táblázatot."


def test_a_german_prefix_goes_with_its_verb(tmp_path):
    with mmtm.open(tmp_path / "de.db", source="en", target="de") as memory:
        memory.add("Select the file.", "Wählen Sie die Datei aus.")
        memory.lexicon.add("delete", "löschen", pos="VERB")
        assert memory.suggest("Delete the file.").suggestions[0].target == "Löschen Sie die Datei."
