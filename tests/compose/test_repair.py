"""Repair does no harm: it changes what the source has changed, and says where it is unsure."""

import random

import pytest

import mmtm
from mmtm.compose.options import TranslationOption, features
from mmtm.compose.pieces import Piece
from mmtm.compose.repair.changes import applied, changes_in, partial_repairs


def best(memory, text, **options):
    return memory.suggest(text, **options).suggestions[0]


def doubted(suggestion):
    return [suggestion.target[start:end] for start, end in suggestion.doubts]


def test_a_name_is_replaced_in_its_place_and_not_translated(stored):
    memory = stored(
        "This page lists the menus that are offered in Acme Painter. | "
        "Ez az oldal az Acme Painterben elérhető menüket sorolja fel.",
        "Draw a line. | Rajzoljon egy vonalat.",
    )
    found = best(memory, "This page lists the menus that are offered in Acme Draw.")
    assert found.target.replace("-", "") == "Ez az oldal az Acme Drawban elérhető menüket sorolja fel."


def test_the_words_of_a_near_match_stay_whatever_the_rest_of_the_memory_says(stored):
    memory = stored(
        "Before you begin, remove the cover and check the red cable. | "
        "A munka megkezdése előtt emelje le a fedelet, és vizsgálja meg a piros kábelt.",
        *(
            f"Check the {noun}. | Ellenőrizze a {hu}."
            for noun, hu in [("pump", "szivattyút"), ("valve", "szelepet")]
        ),
        "Remove the cover. | Távolítsa el a burkolatot.",
        "The green cable is long. | A zöld kábel hosszú.",
    )
    found = best(memory, "Before you begin, remove the cover and check the green cable.")
    assert found.target == "A munka megkezdése előtt emelje le a fedelet, és vizsgálja meg a zöld kábelt."


def test_a_word_that_cannot_be_translated_is_in_doubt_and_costs_points(stored):
    memory = stored(
        "Open the old file in the main window. | Nyissa meg a régi fájlt a főablakban.",
        "The new file is empty. | Az új fájl üres.",
    )
    sure, unsure = (best(memory, f"Open the {word} file in the main window.") for word in ("new", "zorbly"))
    assert (sure.target, doubted(sure)) == ("Nyissa meg az új fájlt a főablakban.", [])
    assert any(word in each for each in doubted(unsure) for word in ("régi", "zorbly"))
    assert unsure.score < sure.score
    assert sure.trace.match == 89


def test_a_fuzzy_match_doubts_the_words_whose_source_has_changed(stored):
    memory = stored("Copy 3 pages to the old folder. | Másoljon 3 oldalt a régi mappába.")
    found = best(memory, "Copy 120 pages to the new folder.", only="fuzzy")
    assert (found.target, doubted(found)) == ("Másoljon 120 oldalt a régi mappába.", ["régi"])


def test_a_unit_that_is_not_annotated_doubts_a_copied_word(memory, file):
    memory.import_file(file("m.tsv", "en\thu\nSend it to Anna now.\tKüldje el most: Anna.\n"), annotate=False)
    assert doubted(best(memory, "Send it to Bob now.", only="fuzzy")) == ["Anna"]


@pytest.mark.parametrize(
    ("target", "pairs", "text", "expected"),
    [
        (
            "hu",
            [
                "The function TABLE.ROW.NAME gives a text. | A TÁBLA.SOR.NÉV függvény szöveget ad.",
                "the column | az oszlop",
            ],
            "The function TABLE.COLUMN.NAME gives a text.",
            "A TÁBLA.OSZLOP.NÉV függvény szöveget ad.",
        ),
        (
            "hu",
            ["Use the option --keep-going to go on. | A folytatáshoz használja a --keep-going kapcsolót."],
            "Use the option --open-file to go on.",
            "A folytatáshoz használja a --open-file kapcsolót.",
        ),
        (
            "de",
            [
                "Now select the text colour here. | Wählen Sie jetzt hier die Textfarbe.",
                "the colour | die Farbe",
                "the frame | der Rahmen",
            ],
            "Now select the frame colour here.",
            "Wählen Sie jetzt hier die Rahmenfarbe.",
        ),
        (
            "ja",
            [
                "channel | チャンネル",
                "layer | レイヤー",
                "delete | 削除",
                "selected | 選択した",
                "Delete the selected layer | 選択したレイヤーを削除します",
            ],
            "Delete the selected channel",
            "選択したチャンネルを削除します",
        ),
        # Spacing and capitals are the translator's.
        (
            "fr",
            [
                "green | vert",
                "red | rouge",
                "do you want to keep the red file? | Voulez-vous garder le fichier rouge ?",
            ],
            "do you want to keep the green file?",
            "Voulez-vous garder le fichier vert ?",
        ),
    ],
)
def test_only_the_part_that_differs_is_changed(database, target, pairs, text, expected):
    with mmtm.open(database, source="en", target=target) as memory:
        for pair in pairs:
            memory.add(*pair.split(" | "))
        assert best(memory, text).target == expected


@pytest.mark.parametrize("seed", range(30))
def test_the_changes_of_a_repair_make_it_again(seed):
    chance = random.Random(seed)

    def option(name, position=None):
        return TranslationOption((0, 0), Piece((name,), "example", position=position), features({}))

    def names(path):
        return [each.piece.words[0] for each in path]

    stored, path = [option(f"old {n}", n) for n in range(chance.randrange(8))], []
    for n, word in enumerate([*stored, None]):
        path += [option(f"new {n}")] * (chance.random() < 0.3) + [word] * bool(word and chance.random() < 0.7)
    changes = changes_in(path, len(stored))
    assert names(applied(changes, stored)) == names(path)
    for partial in partial_repairs(path, stored):
        assert 0 < len(changes_in(partial, len(stored))) < len(changes)


def test_long_translations_of_single_words_are_kept_whole(stored):
    names = ["ROW.SUM", "ROW.FIRST.NAME", "PAGE.LAST.SIZE", "LIST.NEW.ITEM"]
    ours = ["SOR.ÖSSZEG", "SOR.ELSŐ.NÉV", "OLDAL.UTOLSÓ.MÉRET", "LISTA.ÚJ.ELEM"]
    memory = stored(f"See also: {', '.join(names)} | Lásd még: {', '.join(ours)}", "the column | az oszlop")
    found = best(memory, f"See also: {', '.join(['COLUMN.SUM', *names[1:]])}")
    assert found.target == f"Lásd még: {', '.join(['OSZLOP.ÖSSZEG', *ours[1:]])}"
