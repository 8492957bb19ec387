"""A Hungarian noun takes the form that its place demands."""

import pytest

DELETE = "Delete the file. | Törölje a fájlt."
FROM = [
    "Read from the disk. | Olvasson a lemezről.",
    "Read from the list. | Olvasson a listáról.",
    "Start from the page. | Induljon az oldalról.",
]


def best(memory, text):
    return memory.suggest(text).suggestions[0]


@pytest.mark.parametrize(
    ("pairs", "text", "expected"),
    [
        ([DELETE], "Delete the files.", "Törölje a fájlokat."),
        ([DELETE], "Delete the three files.", "Törölje a három fájlt."),
        ([DELETE], "Delete the two windows.", "Törölje a két ablakot."),
        ([DELETE], "Delete the PDF.", "Törölje a PDF-et."),
        ([DELETE], "Delete the 5.", "Törölje az 5-öt."),
        ([DELETE], "Delete the %s.", "Törölje a(z) %s-t."),
        (["Save it as text. | Mentse szövegként."], "Save it as PDF.", "Mentse PDF-ként."),
        (
            ['Open the "file" now. | Most nyissa meg a „fájl”-t.'],
            'Open the "window" now.',
            "Most nyissa meg az „ablak”-ot.",
        ),
        (
            ["Enter the name of the file. | Írja be a fájl nevét."],
            "Enter the size of the window.",
            "Írja be az ablak méretét.",
        ),
        (
            [*FROM, "Copy the text to the desk. | Másolja a szöveget az asztalra."],
            "Copy the text from the desk.",
            "Másolja a szöveget az asztalról.",
        ),
    ],
)
def test_forms(stored, pairs, text, expected):
    assert best(stored(*pairs), text).target == expected


def test_a_frequent_bare_form_does_not_outvote_the_case(stored):
    bare = [
        f"The valve is {en}. | A szelep {hu}."
        for en, hu in [("new", "új"), ("old", "régi"), ("red", "piros"), ("open", "nyitott")]
    ]
    found = best(
        stored(*bare, "valve | szelep", "Replace the worn pump. | Cserélje ki a kopott szivattyút."),
        "Replace the worn valve.",
    )
    assert found.target == "Cserélje ki a kopott szelepet."
    assert [part.reason for part in found.trace.parts if part.reason] == ["accusative, as szivattyút was"]


def test_an_approved_term_is_declined_and_trusted(stored):
    memory = stored("Put the key in the drawer. | Tegye a kulcsot a fiókba.")
    memory.lexicon.add("crate", "rekesz")
    found = best(memory, "Put the key in the crate.")
    assert found.target == "Tegye a kulcsot a rekeszbe."
    assert not any("rekesz" in found.target[start:end] for start, end in found.doubts)


def test_a_form_that_nothing_confirms_is_in_doubt_and_costs_points(stored):
    memory = stored("Put the old key in the drawer now. | Most tegye a régi kulcsot a fiókba.")
    memory.lexicon.add("crate", "rekesz")
    sure, unsure = (best(memory, f"Put the old key {word} the crate now.") for word in ("in", "beneath"))
    assert any("rekesz" in unsure.target[start:end] for start, end in unsure.doubts)
    assert unsure.score < sure.score


def test_the_lexicon_gives_the_case_that_a_verb_governs(stored):
    memory = stored("Now open the old window. | Most nyissa meg a régi ablakot.")
    memory.lexicon.add("trust", "bízik", pos="VERB", governs="inessive")
    found = best(memory, "Now trust the old window.")
    assert "a régi ablakban" in found.target
    assert "inessive, as the lexicon has it for “trust”" in [part.reason for part in found.trace.parts]


def test_a_longer_phrase_inherits_the_case_of_the_noun_that_it_replaces(stored):
    memory = stored("Now stand on the chair. | Most álljon a székre.")
    memory.lexicon.add("foot stool", "zsámoly")
    found = best(memory, "Now stand on the foot stool.")
    assert found.target == "Most álljon a zsámolyra."
    assert [part.reason for part in found.trace.parts if part.reason] == ["sublative, as székre was"]
