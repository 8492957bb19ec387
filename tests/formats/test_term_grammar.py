from dataclasses import replace

import pytest

from mmtm import Entry, formats
from mmtm.lexicon.entry import reverse

ENTRIES = [
    Entry("souris", "Maus", "NOUN", note="Gender: common", gender="Fem", source_gender="Com"),
    Entry("œil", "Auge", forms=(("Case=Dat|Number=Plur", "A<&>n"),), source_forms=(("Number=Plur", "yeux"),)),
    Entry("aider", "helfen", forms=(("Mood=Imp", "hilf"), ("Person=3", "hilft")), governs="Dat"),
    Entry("suivre", "folgen", source_governs="Acc"),
]


def read(path, *pair):
    return list(formats.read_entries(path, *pair)[1])


@pytest.mark.parametrize("extension", ["tsv", "csv", "xlsx", "tbx"])
def test_grammar_survives_a_file_in_both_directions(tmp_path, extension):
    formats.write_entries(path := tmp_path / f"terms.{extension}", ENTRIES, ("fr", "de"))
    assert read(path, "fr", "de") == ENTRIES
    assert read(path, "de", "fr") == list(map(reverse, ENTRIES))


def test_a_table_has_only_the_grammar_columns_that_it_needs(tmp_path):
    for gender, more in (("", ""), ("Fem", "\tde gender")):
        formats.write_entries(path := tmp_path / "t.tsv", [Entry("a", "b", gender=gender)], ("fr", "de"))
        assert path.read_text().splitlines()[0] == "fr\tde\tpos\tdomain\tnote\tstatus" + more


@pytest.mark.parametrize("pair", [("fr-CA", "de-AT"), ("id", "no"), ("zh-Hant", "pt-BR"), ("de", "de-CH")])
def test_the_headings_of_any_languages_read_back(tmp_path, pair):
    formats.write_entries(path := tmp_path / "t.tsv", ENTRIES, pair)
    assert read(path, *pair) == ENTRIES


def test_a_heading_that_names_its_language_may_stand_anywhere(file):
    path = file("t.tsv", "fr_gender\tde\tfr\tGerman gender\nm\tAuge\tœil\tn\n")
    assert read(path, "fr", "de") == [Entry("œil", "Auge", gender="Neut", source_gender="Masc")]


def test_a_column_belongs_to_the_language_that_it_follows(file, caplog):
    path = file("t.tsv", "de\tGender\tPlural\tfr\tGender\nAuge\tn.\tAugen\tœil\tm\nSee\tm/f\t\tlac\t\n")
    eye = Entry("œil", "Auge", gender="Neut", forms=(("Number=Plur", "Augen"),), source_gender="Masc")
    assert read(path, "fr", "de") == [eye, Entry("lac", "See")]
    assert "line 3: 'm/f' is not a gender" in caplog.text


@pytest.mark.parametrize(
    ("note", "gender"),
    [
        ('<termNote type="grammaticalGender">feminine</termNote>', "Fem"),
        ('<descripGrp><descrip type="Gender">f.</descrip></descripGrp>', "Fem"),
        (
            '<b:grammaticalGender xmlns:b="http://www.tbxinfo.net/ns/basic">feminine</b:grammaticalGender>',
            "Fem",
        ),
        ('<termNote type="grammaticalGender">other</termNote>', ""),
        ('<termNote type="grammaticalValency">transitive</termNote>', ""),
    ],
)
def test_the_gender_notes_of_other_tools_are_read(file, note, gender, caplog):
    sides = (
        f'<langSet xml:lang="{c}"><tig>{t}</tig></langSet>'
        for c, t in (("en", "<term>mouse</term>"), ("de", f"<term>Maus</term>{note}"))
    )
    path = file(
        "t.tbx", f"<martif><text><body><termEntry>{''.join(sides)}</termEntry></body></text></martif>"
    )
    assert read(path, "en", "de") == [Entry("mouse", "Maus", gender=gender)]
    assert not caplog.text


def test_an_import_fills_in_grammar_and_overwrites_none(memory, file, caplog):
    horse = memory.lexicon.add("horse", "ló", forms="plural: lovak")
    memory.lexicon.import_file(file("t.tsv", "en\thu\tforms\tgoverns\nhorse\tló\tplural: lók\tdative\n"))
    assert memory.lexicon.entries() == [replace(horse, governs="Dat")]
    assert "1 entries keep the grammar" in caplog.text
