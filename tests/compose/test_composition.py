import re

import pytest

import mmtm


def best(memory, text, **options):
    return memory.suggest(text, **options).suggestions[0]


def test_a_slot_is_filled_from_another_unit_and_inflected(stored):
    memory = stored("Open the file. | Nyissa meg a fájlt.", "The window is empty. | Az ablak üres.")
    found = best(memory, "Open the window.")
    assert (found.kind, found.target, found.matched_source) == (
        "composed",
        "Nyissa meg az ablakot.",
        "Open the file.",
    )
    assert (found.trace.source_skeleton, found.trace.target_skeleton) == ("open [1] .", "nyissa meg [1] .")
    assert [unit.id for unit in found.trace.units] == [1, 2]
    (filling,) = [part for part in found.trace.parts if part.text == "ablakot"]
    assert (filling.origin, filling.slot, filling.units, filling.stored_as) == (
        "noun_phrase",
        1,
        (2,),
        "ablak",
    )
    assert [(w.word, w.stored, w.layer) for w in found.trace.words][1:3] == [
        ("the", "the", "word"),
        ("window", "file", "pos"),
    ]
    assert 70 <= found.score < 100


def test_the_sentence_of_the_metamorpho_paper(stored):
    memory = stored(
        "Linux makes it possible to configure printers in a variety of ways. | "
        "A Linux sokféle módon lehetővé teszi a nyomtatók beállítását.",
        "Install Microsoft Windows 2000. | Telepítse a Microsoft Windows 2000-et.",
        "Check the hard disk drives. | Ellenőrizze a merevlemezeket.",
    )
    found = best(
        memory, "Microsoft Windows 2000 makes it possible to configure hard disk drives in a variety of ways."
    )
    assert found.target == "A Microsoft Windows 2000 sokféle módon lehetővé teszi a merevlemezek beállítását."
    assert (found.kind, [unit.id for unit in found.trace.units]) == ("composed", [1, 2, 3])


@pytest.mark.parametrize(
    ("pairs", "text", "expected"),
    [
        # A slot gives its case and its possessor, and the new phrase its number.
        (
            ["Click in the table. | Kattintson a táblázatban."],
            "Click in the windows.",
            "Kattintson az ablakokban.",
        ),
        (["The file is empty. | A fájl üres."], "The window is empty.", "Az ablak üres."),
        (
            ["Enter the name of the file. | Írja be a fájl nevét."],
            "Enter the size of the file.",
            "Írja be a fájl méretét.",
        ),
        # A word is changed, added and taken away.
        (
            ["If the light is red, stop. | Ha a lámpa piros, álljon meg."],
            "If the light is green, stop.",
            "Ha a lámpa zöld, álljon meg.",
        ),
        (
            ["Open the file now. | Most nyissa meg a fájlt."],
            "Open the new file now.",
            "Most nyissa meg az új fájlt.",
        ),
        (
            ["Open the old file and close the window. | Nyissa meg a régi fájlt, és zárja be az ablakot."],
            "Open the file and close the window.",
            "Nyissa meg a fájlt, és zárja be az ablakot.",
        ),
        (["Wait a few seconds. | Várjon néhány másodpercet."], "Wait a few days.", "Várjon néhány napot."),
        # Coordinated phrases, two sentences joined, and a part of a stored one.
        (
            ["Delete the file and the folder. | Törölje a fájlt és a mappát."],
            "Delete the table and the picture.",
            "Törölje a táblázatot és a képet.",
        ),
        (
            ["Open the file. | Nyissa meg a fájlt.", "The window is empty. | Az ablak üres."],
            "Open the file. The window is empty.",
            "Nyissa meg a fájlt. Az ablak üres.",
        ),
        (
            ["If the light is red, close the main window. | Ha a lámpa piros, zárja be a főablakot."],
            "Close the main window.",
            "Zárja be a főablakot.",
        ),
    ],
)
def test_composition(stored, pairs, text, expected):
    found = best(stored(*pairs), text)
    assert (found.kind, found.target) == ("composed", expected)
    assert all(found.target[slice(*part.chars)] == part.text for part in found.trace.parts)
    assert 0 < found.confidence < 1


@pytest.mark.parametrize(
    ("noun", "expected"), [("image", "Fermez l'image."), ("window", "Fermez la fenêtre.")]
)
def test_french_articles_follow_the_noun(database, noun, expected):
    pytest.importorskip("fr_core_news_sm")
    with mmtm.open(database, source="en", target="fr") as memory:
        memory.add("Close the document.", "Fermez le document.")
        memory.add("There is a window.", "Il y a une fenêtre.")
        memory.lexicon.add("document", "document")
        memory.lexicon.add("image", "image")
        memory.lexicon.add("window", "fenêtre")
        assert best(memory, f"Close the {noun}.").target == expected


def test_a_term_outranks_the_memory_and_a_ban_holds(stored):
    memory = stored("Open the file. | Nyissa meg a fájlt.", "The folder is empty. | A mappa üres.")
    assert best(memory, "Open the folder.").target == "Nyissa meg a mappát."
    term = memory.lexicon.add("folder", "dosszié")
    assert best(memory, "Open the folder.").target == "Nyissa meg a dossziét."
    assert "dosszié" in best(memory, "The new folder is empty.").target
    assert [w.kind for w in best(memory, "The folder is empty.").warnings] == ["missing_term"]
    memory.lexicon.remove(term.id)
    memory.lexicon.add("folder", "mappa", status="forbidden")
    for text in ("Open the folder.", "The new folder is empty."):
        generated = [s for s in memory.suggest(text, all_stages=True).suggestions if s.kind != "fuzzy"]
        assert generated
        assert not any("mapp" in suggestion.target for suggestion in generated)
    assert [w.kind for w in memory.check("Open the folder.", "Nyissa meg a mappát.")] == ["forbidden_term"]


def test_what_cannot_be_translated_stays_and_is_marked(stored):
    memory = stored("Open the old file in the main window. | Nyissa meg a régi fájlt a főablakban.")
    found = best(memory, "Open the zorbly file in the main window.", only="machine")
    assert [part.text for part in found.trace.parts if part.origin == "untranslated"] == ["zorbly"]
    assert "untranslated" in [warning.kind for warning in found.warnings]


@pytest.mark.parametrize(
    ("text", "kind"),
    [("You can not delete the old file.", "negation"), ("You must delete the old file.", "modal")],
)
def test_a_changed_negation_or_modal_is_flagged_wherever_it_may_be_lost(stored, text, kind):
    memory = stored("You can delete the old file. | Törölheti a régi fájlt.")
    suggestions = memory.suggest(text, all_stages=True).suggestions
    carried = {"negation": r"\bnem?\b", "modal": "kell"}[kind]
    assert "fuzzy" in [suggestion.kind for suggestion in suggestions]
    for suggestion in suggestions:
        assert re.search(carried, suggestion.target.lower()) or kind in [
            warning.kind for warning in suggestion.warnings
        ]


def test_the_machine_stage_builds_a_sentence_from_stored_phrases(stored):
    memory = stored(
        "The red button is broken. | A piros gomb elromlott.",
        "Yesterday the old printer stopped. | Tegnap a régi nyomtató leállt.",
    )
    found = best(memory, "The red button stopped.", only="machine")
    assert (found.target, found.engine, found.score) == ("A piros gomb leállt.", "memory phrases", 0)
    assert {unit.id for unit in found.trace.units} == {1, 2}


def test_a_very_long_segment_is_matched_exactly_and_says_so(stored, caplog):
    text = "word " * 600
    memory = stored(f"{text} | szó")
    assert best(memory, text).target == "szó"
    assert memory.suggest(text + "more").suggestions == ()
    assert "over 500 words" in caplog.text


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Copy page 2 to page 5 and 6.", " és "),
        ("Copy page 2 to page 5 or 6.", " vagy "),
        ("Copy page 2 to page 5 + 6.", "+"),
        ("COPY PAGE 2 TO THE WINDOW.", "MÁSOLJA"),
        ("😀", "😀"),
        ('Copy<x id="1"/>page 2 to page 5.', "másolja"),
    ],
)
def test_small_things_that_matter_are_carried_over(stored, text, wanted):
    memory = stored("Copy page 2 to page 5. | Az 5. oldalra másolja a 2. oldalt.")
    assert wanted in best(memory, text, markup=True).target


def test_a_word_that_a_stored_phrase_leaves_out_is_flagged(stored):
    memory = stored("The zorbly window is empty. | Az ablak üres.", "Open the file. | Nyissa meg a fájlt.")
    found = best(memory, "Open the file if the zorbly window is empty.", only="machine")
    assert "zorbly" in found.target or any("zorbly" in warning.message for warning in found.warnings)


def test_the_sources_own_words_in_another_order_are_no_suggestion(tmp_path):
    with mmtm.open(tmp_path / "fi.db", source="en", target="fi") as memory:
        memory.add("This is a test document.", "Tämä on testiasiakirja.")
        text = "It has several paragraphs and several sentences."
        assert [each.target for each in memory.suggest(text).suggestions] == [text]
