import random

import pytest

import mmtm
from mmtm import resources
from mmtm.analysis.builder import analyse
from mmtm.checks.meaning import changed, changes, negated_alike
from mmtm.checks.wording import wording_for


def found(new, stored, language="en"):
    a, b = analyse(new, language), analyse(stored, language)
    return [
        (caution.kind, " ".join(a.tokens[i].text for i in ours), " ".join(b.tokens[j].text for j in theirs))
        for caution, ours, theirs in changes(a, b, language)
    ]


@pytest.mark.parametrize(
    ("new", "stored", "expected"),
    [
        ("Hides the toolbar.", "Shows the toolbar.", [("antonym", "Hides", "Shows")]),
        ("Unlock the door.", "Lock the door.", [("antonym", "Unlock", "Lock")]),
        ("The name is valid.", "The name is invalid.", [("antonym", "valid", "invalid")]),
        ("Export the list", "Import the list", [("antonym", "Export", "Import")]),
        ("Dis_able sound", "En_able sound", [("antonym", "Dis_able", "En_able")]),
        ("Count non-empty cells.", "Count empty cells.", [("antonym", "non - empty", "empty")]),
        ("Count empty cells.", "Count non-empty cells.", [("antonym", "empty", "non - empty")]),
        (
            "Go left to right",
            "Go right to left",
            [("antonym", "left", "right"), ("antonym", "right", "left")],
        ),
        ("Do not close it.", "Do close it.", [("negation", "not", "")]),
        ("It is ready.", "It is not ready.", [("negation", "ready", "not")]),
        ("Do not cut it, do fold it.", "Do cut it, do not fold it.", [("negation", "not", "not")]),
        ("Pay later than May.", "Pay no later than May.", [("negation", "later", "no")]),
        ("No 3D view is open.", "The 3D view is open.", [("negation", "No", "")]),
        ("You must stop.", "You may stop.", [("modal", "must", "may")]),
        ("Take three tablets.", "Take two tablets.", [("number", "three", "two")]),
        ("Take it twice a day.", "Take it once a day.", [("number", "twice", "once")]),
        ("Add ½ cup.", "Add ¼ cup.", [("number", "½", "¼")]),
        ("Don't stop.", "Do not stop.", []),
        ("See Regulation No 123/2009.", "See Regulation 123/2009.", []),
        ("See item No. 5 here.", "See item 5 here.", []),
        ("Show or hide the bar.", "Show the bar.", []),
        ("To show or hide the long bar, click here", "Click here to show or hide the long bar", []),
        ("Open the unit.", "Open it.", []),
    ],
)
def test_changes_name_their_words(new, stored, expected):
    assert found(new, stored) == expected


@pytest.mark.parametrize(
    ("language", "new", "stored"),
    [
        ("de", "Der Name ist ungültig", "Der Name ist gültig"),
        ("ru", "Включить звук", "Выключить звук"),
        ("pt", "Desligue o aparelho", "Ligue o aparelho"),
        ("ja", "通知を無効にする", "通知を有効にする"),
    ],
)
def test_antonyms_of_other_languages(language, new, stored):
    assert [kind for kind, *_ in found(new, stored, language)] == ["antonym"]


@pytest.mark.parametrize(
    ("source", "language", "target", "warns"),
    [
        ("The file is not open.", "ja", "ファイルは開いていません。", False),
        ("The file is not open.", "ja", "ファイルは開いています。", True),
        ("You must save it.", "ja", "保存しなければなりません。", False),
        ("Unable to open it.", "ru", "Не удалось открыть.", False),
        ("Open it.", "ru", "Не открывайте.", True),
        ("The name is not valid.", "de", "Der Name ist ungültig.", False),
        ("Do not use invalid names.", "de", "Verwenden Sie ungültige Namen.", True),
        ("It is slow, however.", "es", "Sin embargo, es lento.", False),
        ("Do not take it.", "pt", "Tome-o.", True),
        ("Regulation No 123", "hu", "123. számú rendelet", False),
        ("REGULATION NO 123", "de", "VERORDNUNG 123", False),
        ("See Regulation (EU) No 1025/2012.", "es", "Véase el Reglamento (UE) No. 1025/2012.", False),
        ("Enter invoice no. A12 here.", "de", "Geben Sie hier Rechnung A12 ein.", False),
        ("Serial No", "de", "Seriennummer", False),
        ("Add a Yes/No field.", "de", "Fügen Sie ein boolesches Feld hinzu.", False),
        ("Add a Boolean field.", "de", "Fügen Sie ein Ja/Nein-Feld hinzu.", False),
        ("It is not only fast.", "de", "Es ist mehr als schnell.", False),
        ("No-one came.", "de", "Niemand kam.", False),
        ("No-one came.", "de", "Jemand kam.", True),
        ("There is no 3D view.", "de", "Es gibt eine 3D-Ansicht.", True),
        ("See Regulation No 12.", "pt", "Ver o Regulamento n.º 12.", False),
    ],
)
def test_both_sides_deny_or_neither(source, language, target, warns):
    sides = analyse(source, "en").tokens, analyse(target, language).tokens
    assert bool(negated_alike(*sides, ("en", language))) == warns


def test_changes_are_mutual_and_lie_inside_their_sentences():
    chance = random.Random(4)
    words = ["not", "No", "5", ".", "non", "-", "open", "close", "lock", "unlock", "two", "must", "it"]
    for _ in range(150):
        a, b = (analyse(" ".join(chance.choices(words, k=chance.randrange(6))), "en") for _ in "ab")
        assert not changed(a, a, "en")
        for _, ours, theirs in changes(a, b, "en"):
            assert set(ours) <= set(range(len(a.tokens))) and set(theirs) <= set(range(len(b.tokens)))
            assert ours or not a.tokens
        there, back = ({each.kind for each in changed(*pair, "en")} for pair in [(a, b), (b, a)])
        assert there & {"modal", "number"} == back & {"modal", "number"}


@pytest.mark.parametrize(
    ("source", "target", "new"),
    [
        ("Print two big pages now.", "Nyomtasson most két nagy oldalt.", "Print three big pages now."),
        ("Print two big pages now.", "Nyomtasson most két nagy oldalt.", "Print 3 big pages now."),
        ("Print 2 big pages now.", "Nyomtasson most 2 nagy oldalt.", "Print three big pages now."),
        ("Print 2 big pages now.", "Nyomtasson most két nagy oldalt.", "Print 3 big pages now."),
        ("Use the 3x5 grid now.", "Használja most a 3 × 5 rácsot.", "Use the 5x3 grid now."),
    ],
)
def test_a_fuzzy_match_with_another_number_warns(stored, source, target, new):
    (match,) = stored(f"{source} | {target}").suggest(new, only="fuzzy", threshold=50).suggestions
    assert "number" in [warning.kind for warning in match.warnings]


def test_every_shipped_list_is_read():
    paths = list(resources.folders("grammars")[1].glob("*/meaning.toml"))
    assert paths and all(wording_for(path.parent.name).knows_negations for path in paths)


@pytest.mark.parametrize(
    ("line", "cause"), [('antonyms = ["a b"]', "two sides"), ('idioms = ["("]', "pattern")]
)
def test_a_fault_in_a_list_names_the_file(tmp_path, line, cause):
    (tmp_path / "config/grammars/fi").mkdir(parents=True)
    (tmp_path / "config/grammars/fi/meaning.toml").write_text(line)
    with pytest.raises(mmtm.MmtmError, match=f"meaning.toml.*{cause}"):
        wording_for("fi")
