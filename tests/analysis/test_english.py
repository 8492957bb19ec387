import pytest

from mmtm.analysis.builder import builder_for


def build(text):
    return builder_for("en").build([text])[0]


@pytest.mark.parametrize(
    ("text", "phrases"),
    [
        ("Open file", ["file"]),
        ("Click OK", ["OK"]),
        ("Displays the list.", ["the list"]),
        ("Delete selected rows", ["selected rows"]),
        ("Print preview", ["Print preview"]),
        ("Page style", ["Page style"]),
        ("Open files are listed here.", ["Open files"]),
        ("Check boxes can be hidden.", ["Check boxes"]),
        ("Microsoft Windows 2000 supports hard disk drives.", ["Microsoft Windows 2000", "hard disk drives"]),
        ("You can clear the selected cell from the Format menu.", ["the selected cell", "the Format menu"]),
        ("Right-click the user's e-mail address.", ["the user's e-mail address"]),
        ("Install an add-on from the drop-down list.", ["an add-on", "the drop-down list"]),
        ("Names are case-sensitive.", ["Names"]),
        ("Select one or more rows.", ["one or more rows"]),
        ("Copy %s to {folder}.", ["%s", "{folder}"]),
        ("It is yours.", []),
    ],
)
def test_noun_phrases(text, phrases):
    tela = build(text)
    assert [tela.phrase(start, end) for start, end, _ in tela.noun_phrases] == phrases


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("Open file", "open"),
        ("Format the text.", "format"),
        ("Lists the files", "list"),
        ("Specifies the margin.", "specify"),
        ("Wraps text around the object.", "wrap"),
        ("Choose Format - Cells.", "choose"),
    ],
)
def test_sentence_without_a_subject_begins_with_a_verb(text, lemma):
    assert build(text).tokens[0].readings[0][:2] == (lemma, "VERB")


def test_a_noun_before_a_relative_clause_stays_a_noun():
    assert build("Files the user opened are lost.").tokens[0].pos == "NOUN"


def test_an_ambiguous_word_has_both_readings():
    assert [reading.pos for reading in build("Print preview").tokens[0].readings] == ["NOUN", "VERB"]


def test_the_head_of_a_name_is_not_its_number():
    tela = build("Install Microsoft Windows 2000.")
    assert tela.tokens[tela.noun_phrases[0].head].text == "Windows"
