import random
import re

import pytest

import mmtm
from mmtm.text.markup import parse_markup


def best(memory, text, **options):
    return memory.suggest(text, **options).suggestions[0]


@pytest.mark.parametrize(
    ("languages", "source", "target", "new", "expected"),
    [
        (
            "pl en",
            "Egzamin jest zaplanowany na 02.03.2007, na godzinę 13:00.",
            "The exam is planned for 2 March 2007, at 1 PM.",
            "Egzamin jest zaplanowany na 12.05.2008, na godzinę 15:15.",
            "The exam is planned for 12 May 2008, at 3:15 PM.",
        ),
        (
            "en hu",
            "OJ L 40, 9.2.2011, p. 7.",
            "HL L 40., 2011.2.9., 7. o.",
            "OJ L 212, 30.11.2016, p. 15.",
            "HL L 212., 2016.11.30., 15. o.",
        ),
        (
            "en hu",
            "Take bus 3.",
            "Szálljon fel a 3-as buszra.",
            "Take bus 5.",
            "Szálljon fel az 5-ös buszra.",
        ),
    ],
)
def test_a_match_made_whole_by_replacement(database, languages, source, target, new, expected):
    with mmtm.open(database, source=languages[:2], target=languages[3:]) as memory:
        memory.add(source, target)
        found = best(memory, new)
        assert (found.target, found.kind, found.score, found.warnings) == (expected, "composed", 99, ())
        assert any(part.origin == "value" and part.stored_as for part in found.trace.parts)
        assert all(found.target[slice(*part.chars)] == part.text for part in found.trace.parts)
        assert memory.team.memories()[0].units == 1


def test_the_score_is_taken_after_replacement(stored):
    memory = stored("Print 20 red pages on 3 May 2020. | Nyomtasson 20 piros oldalt 2020. május 3-án.")
    same, other = (
        best(memory, f"Print {n} blue pages on {day} 2020.", only="fuzzy")
        for n, day in [(20, "3 May"), (35, "4 June")]
    )
    assert other.score == same.score
    assert other.target == "Nyomtasson 35 piros oldalt 2020. június 4-én."


def test_an_unclear_number_is_left_and_flagged(stored):
    found = best(
        stored("Move row 2 to column 2. | A 2. oszlopba vigye a 2. sort."), "Move row 4 to column 7."
    )
    assert (found.kind, found.target) == ("fuzzy", "A 2. oszlopba vigye a 2. sort.")
    assert "number" in [warning.kind for warning in found.warnings]


def test_no_suggestion_has_an_old_value_without_a_warning(stored):
    templates = [
        ("Copy {} files to {} folders.", "Másoljon {} fájlt {} mappába."),
        ("The table has {} rows and {} columns.", "A táblázatnak {} sora és {} oszlopa van."),
    ]
    memory, rng = (
        stored(*(f"{s.format(12, 34)} | {t.format(12, 34)}" for s, t in templates)),
        random.Random(1),
    )
    for _ in range(25):
        numbers = [rng.choice([12, 34, rng.randint(2, 999)]) for _ in range(2)]
        text = rng.choice(templates)[0].format(*numbers).replace(" ", rng.choice([" ", " new "]), 1)
        for suggestion in memory.suggest(text, all_stages=True).suggestions:
            right = set(map(int, re.findall(r"\d+", suggestion.target))) == set(numbers)
            assert right or "number" in [warning.kind for warning in suggestion.warnings], text


def test_a_change_of_case_or_spaces_scores_just_under_100(stored):
    found = best(stored("Save file | Fájl mentése"), "save file ")
    assert (found.kind, found.target) == ("fuzzy", "Fájl mentése")
    assert 95 <= found.score < 100


def test_a_code_is_copied(memory):
    assert best(memory, "4410-0021").target == "4410-0021"


def test_words_between_marks_and_tags_match(stored):
    text = "<b>red;green</b><b>blue;grey</b>"
    assert best(stored(f"{text} | {text}"), text.replace("grey", "black"), only="fuzzy").score >= 70


def test_terms_are_found_in_any_script_and_variant(database):
    with mmtm.open(database, source="en-GB", target="hu") as memory:
        memory.lexicon.add("e-mail", "villámlevél")
    with mmtm.open(database, source="en", target="hu") as memory:
        assert "villámlevél" in [entry.target for entry in memory.lexicon.look_up("Send an e-mail.")]
    with mmtm.open(database, source="ja", target="en") as memory:
        memory.lexicon.add("設定", "settings")
        assert [entry.target for entry in memory.lexicon.look_up("設定を開く")] == ["settings"]


@pytest.mark.parametrize(
    ("stored_as", "asked", "scores"),
    [
        ("en-GB hu", "en hu", [100]),
        ("en-GB hu", "en-US hu", [98]),
        ("en sr-Latn", "en sr-Cyrl", []),
        ("en-US en-GB", "en-US en-GB", [100]),
        ("en-US en-GB", "en-GB en-US", []),
        ("rhg-MM en", "rhg en", [100]),
    ],
)
def test_variants_of_a_language(database, stored_as, asked, scores):
    with mmtm.open(database, source=stored_as.split()[0], target=stored_as.split()[1]) as memory:
        memory.add("One color", "One colour")
    with mmtm.open(database, source=asked.split()[0], target=asked.split()[1]) as memory:
        assert [s.score for s in memory.suggest("One color", only="exact").suggestions] == scores


@pytest.mark.parametrize(
    ("text", "expected", "score"),
    [
        ('Open the <g id="7">file</g>.', 'Nyissa meg a <g id="7">fájlt</g>.', 100),
        ("Open the file.", "Nyissa meg a fájlt.", 100),
        ('Open <g id="2">the file</g>.<x id="3"/>', 'Nyissa meg <g id="2">a fájlt</g>.<x id="3"/>', 99),
        ('Open the <g id="1">window</g>.', 'Nyissa meg az <g id="1">ablakot</g>.', None),
    ],
)
def test_the_new_tags_are_carried_over(memory, text, expected, score):
    memory.add('Open the <g id="1">file</g>.', 'Nyissa meg a <g id="1">fájlt</g>.', markup=True)
    memory.add("The window is empty.", "Az ablak üres.")
    found = best(memory, text, markup=True)
    assert (found.target, found.score, found.warnings) == (expected, score or found.score, ())
    assert len(parse_markup(found.target).tags) == len(parse_markup(text).tags)


def test_a_confirmed_translation_is_checked(cli):
    result = cli(
        "add", "Copy 3 files to %s.", "Másoljon 4 fájlt.", "--source", "en", "--target", "hu", "--json"
    )
    assert {warning["kind"] for warning in result.records[0]["warnings"]} == {"number", "placeholder"}
    assert "warning" in result.err


def test_workers_answer_as_one_process_does(stored, hand_over):
    memory = stored("Open the file. | Nyissa meg a fájlt.", "The window is empty. | Az ablak üres.")
    texts = [
        "Close it.",
        "Close it.",
        "Open the file.",
        "Open the window.",
        "The window is empty.",
        "<broken",
    ]
    expected = [memory.suggest(text, markup=True) for text in texts[:-1]]
    hand_over()
    lookups = memory.suggest_all(texts, markup=True)
    assert [next(lookups) for _ in expected] == expected
    with pytest.raises(mmtm.MmtmError, match="broken tag"):
        next(lookups)


def test_of_equal_matches_the_most_typical_translation_comes_first(stored):
    memory = stored(
        "Enter a name for the link. | Itt egy nevet kell megadnia a hivatkozás számára.",
        "Enter a name for the layer. | Írja be a réteg nevét.",
        "Enter a name for the picture. | Írja be a kép nevét.",
    )
    assert best(memory, "Enter a name for the script.", only="fuzzy").target.startswith("Írja be")


def test_a_replaced_acronym_may_bring_a_contraction(database):
    with mmtm.open(database, source="en", target="fr") as memory:
        memory.add("Add it to the URL.", "Ajoutez-le à l'URL.")
        assert best(memory, "Add it to the PDF.").target == "Ajoutez-le au PDF."


def test_the_chain_goes_on_past_a_broken_stage(stored, monkeypatch, caplog):
    memory = stored("Open the file. | Nyissa meg a fájlt.")
    monkeypatch.setattr("mmtm.suggest.stages.composed.composed", lambda *_: 1 / 0)
    assert best(memory, "Open the window.").kind == "fuzzy"
    assert "ZeroDivisionError" in caplog.text
    caplog.clear()
