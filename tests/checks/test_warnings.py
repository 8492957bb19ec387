import pytest

import mmtm
from mmtm.checks.symbols import differing


@pytest.mark.parametrize(
    ("source", "target", "kinds"),
    [
        ("Open the C# file.", "Nyissa meg a C fájlt.", ["symbol"]),
        ("Open the 😀.", "Nyissa meg a.", ["symbol"]),
        ("Set it to five.", "Állítsa -ötre.", ["symbol"]),
        ("Add ½ cup.", "Adjon ¼ csészét.", ["symbol", "symbol"]),
        ("Delete 3-4 files.", "Töröljön 3 4 fájlt.", ["number"]),
        ("Set it to −7, or 5%.", "Állítsa -7-re vagy 5%-ra.", []),
        ("Input - and output, 1 2", "Be- és kimenet, 1 2", []),
    ],
)
def test_symbols_and_signs_are_compared(source, target, kinds):
    assert [caution.kind for caution in differing(source, target)] == kinds


@pytest.mark.parametrize("text", ["Set the value to five.", "Set the value to +5.", "Set the value → 😀."])
def test_no_symbol_is_lost_or_gained_in_silence(stored, text):
    found = stored("Set the value to -5. | Állítsa az értéket -5-re.").suggest(text, all_stages=True)
    generated = [each for each in found.suggestions if each.kind != "fuzzy"]
    assert generated
    for each in generated:
        same = all((sign in text) == (sign in each.target) for sign in (" -", "+", "→", "😀"))
        assert same or "symbol" in [warning.kind for warning in each.warnings]


def test_replacing_values_composes_no_forbidden_term(stored):
    memory = stored("Delete 3 files. | Töröljön 3 fájlt.")
    memory.lexicon.add("file", "fájl", status="forbidden")
    (found,) = memory.suggest("Delete 15 files.").suggestions
    assert (found.kind, found.target) == ("fuzzy", "Töröljön 15 fájlt.")
    assert [warning.kind for warning in found.warnings] == ["forbidden_term"]


@pytest.mark.parametrize("word", ["閉", "किताब"])
def test_a_word_of_any_script_is_marked_when_left_untranslated(database, word):
    with mmtm.open(database, source="xx", target="yy", engine="gloss") as memory:
        memory.lexicon.add("one", "egy")
        (found,) = memory.suggest(f"one {word}").suggestions
    assert [part.text for part in found.trace.parts if part.origin == "untranslated"] == [word]
