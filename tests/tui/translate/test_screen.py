import os
import threading
from pathlib import Path

import pytest
from at_the_keys import working

import mmtm
from mmtm.checks.caution import Caution
from mmtm.jobs import storing
from mmtm.suggest.suggestion import Lookup, Part, Stage, Suggestion, Trace, UsedUnit, WordMatch

STAGES = (
    Stage("exact", False, "no unit has this source"),
    Stage("composed", True, "one slot was filled"),
    Stage("fuzzy", True, "a unit is near"),
    Stage("machine", False, "no engine"),
)
UNITS = (UsedUnit(1, "Open the file.", "Nyissa meg a fájlt.", "default", "old.docx", None, "typed"),)
WORDS = (
    WordMatch("Open", "Open", "word", (0, 4), (0, 4)),
    WordMatch("the", "the", "word", (5, 8), (5, 8)),
    WordMatch("door", "file", "pos", (9, 13), (9, 13)),
    WordMatch(".", ".", "word", (13, 14), (13, 14)),
)
PARTS = (
    Part("Nyissa meg az", (0, 13), "example", units=(1,)),
    Part("ajtót", (14, 19), "noun_phrase", "door", (2,), 1, "ajtó", ("kaput", "bejáratot")),
)
DOOR = (
    Suggestion(
        "Nyissa meg az ajtót.",
        "composed",
        95,
        Trace(STAGES, UNITS, WORDS, PARTS, source_skeleton="open [1] .", target_skeleton="nyissa meg [1] ."),
    ),
    Suggestion(
        "Nyissa meg a fájlt.",
        "fuzzy",
        80,
        Trace(STAGES, UNITS, WORDS),
        "Open the file.",
        warnings=(Caution("missing_term", "the term for “door” is “ajtó”"),),
    ),
)


@pytest.fixture
def scripted(memory, monkeypatch):
    """A real memory whose suggestions are fixed, so that the screens do not depend on the ranking."""

    def suggest(text, **_):
        return Lookup(text, DOOR if text == "Open the door." else (), STAGES)

    monkeypatch.setattr(memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun))
    monkeypatch.setattr(memory, "suggest", suggest)
    monkeypatch.setattr(
        memory.lexicon, "look_up", lambda text, **_: [mmtm.Entry("door", "ajtó", id=1)] * ("door" in text)
    )
    return memory


def pairs(memory):
    return [(row.source, row.target) for row in memory.units.browse(markup=True).rows]


def matches_snapshot(screen, name):
    """MMTM_UPDATE_SNAPSHOTS=1 writes them anew. The top bar is left out: it may show a spinner."""
    path, below = Path(__file__).parent / "snapshots" / f"{name}.txt", screen.partition("\n")[2]
    if os.environ.get("MMTM_UPDATE_SNAPSHOTS"):
        path.write_text(below, "utf-8")
    return below == path.read_text("utf-8")


async def test_a_document_is_translated_saved_and_remembered(stored, tmp_path, file):
    memory = stored("Open the file. | Nyissa meg a fájlt.")
    text = "Open the file.\n\nWait 5 minutes.\n\nWait 7 minutes.\n\nWait 5 minutes.\n"
    async with working(memory, tmp_path, file("a.txt", text)) as user:
        assert user.target == "Nyissa meg a fájlt."
        await user.press("enter")
        await user.type("Várjon 5 percet.")
        await user.press("enter")
        assert user.statuses == ["confirmed", "confirmed", "new", "repeated"]
        await user.press("alt+1")
        assert user.target == "Várjon 7 percet."  # fetched ahead, before the pair that it comes from
        await user.press("enter", "ctrl+s", "enter")
    saved = "Nyissa meg a fájlt.\n\nVárjon 5 percet.\n\nVárjon 7 percet.\n\nVárjon 5 percet.\n"
    assert (tmp_path / "a.hu.txt").read_text() == saved
    async with working(memory, tmp_path, file("b.txt", text)) as user:
        await user.press("down")
        assert user.desk.suggestion.score == 101


async def test_a_typed_sentence_is_traced_edited_and_stored(scripted, tmp_path):
    async with working(scripted, tmp_path) as user:
        await user.type("Open the door.")
        await user.press("enter")
        assert "skeleton: open [1] ." in user.screen
        await user.press("ctrl+down")
        assert "skeleton" not in user.screen
        await user.press("alt+1", "backspace", "!", "enter")
        assert pairs(scripted) == [("Open the door.", "Nyissa meg az ajtót!")]
        assert user.desk.source.has_focus and not user.desk.source.text
        await user.press("ctrl+z")
        assert (pairs(scripted), user.target) == ([], "Nyissa meg az ajtót!")


async def test_the_screens_look_as_they_did(scripted, tmp_path, file):
    document = file("a.txt", "Open the door.\n\n設定を開く [bold]x[/] \x1b[31m & <b>\n")
    async with working(scripted, tmp_path, document) as user:
        await user.press("enter")
        await user.sees("– 設定")  # the score comes after a pause
        assert matches_snapshot(user.screen, "translate")
        await user.press("f8")
        assert matches_snapshot(user.screen, "compare")
        await user.press("2")
        assert user.target == "Nyissa meg a fájlt."
        await user.press("down", "alt+c")
        assert "\x1b" not in user.screen and user.screen.count("[bold]x[/]") == 4
        assert user.desk.job.segments[1].target == user.desk.job.segments[1].source


async def test_the_trace_shows_layers_and_opens_a_slots_unit(scripted, tmp_path, file):
    scripted.add("Open the file.", "Nyissa meg a fájlt.")
    scripted.add("The door is red.", "Az ajtó piros.")
    async with working(scripted, tmp_path, file("a.txt", "Open the door."), (160, 50)) as user:
        await user.press("f7")
        await user.sees(
            "✓ composed one slot", "nyissa meg [1]", "door door NOUN ≈ pos file file NOUN", "↔ ajtót ajtó"
        )
        await user.press("down", "enter")
        await user.sees("Az ajtó piros.")


async def test_alternatives_cycle_and_terms_are_inserted(scripted, tmp_path, file):
    async with working(scripted, tmp_path, file("a.txt", "Open the door.")) as user:
        for word in ("kaput", "bejáratot", "ajtót"):
            assert f"Ctrl+R [{word}]" in user.screen
            await user.press("ctrl+r")
            assert user.target == f"Nyissa meg az {word}."
        await user.press("ctrl+z")
        assert user.target == "Nyissa meg az bejáratot."
        await user.press("ctrl+u", "A", "z", "alt+i", "enter")
        assert user.target == "Az ajtó"


async def test_tags_move_and_go_as_wholes(scripted, tmp_path, file):
    async with working(scripted, tmp_path, file("a.html", "<p>Press <b>OK</b> now.</p>")) as user:
        await user.press("ctrl+t", "O", "K", "ctrl+t", "left", "!")
        assert user.target == '<g id="1">OK!</g>'
        await user.press("delete")
        assert user.target == '<bx id="1"/>OK!'
        await user.press("home", "right", "backspace", "enter")
        assert (
            user.target == "OK!" and "tag" in user.messages and "1 ! Press" in " ".join(user.screen.split())
        )
        await user.press("home", "shift+right", "shift+right", "ctrl+t", "enter", "ctrl+s", "enter")
    assert pairs(scripted) == [('Press <g id="1">OK</g> now.', '<g id="1">OK</g>!')]
    assert (tmp_path / "a.hu.html").read_text() == "<p><b>OK</b>!</p>"


async def test_fast_typing_stays_with_its_segment_and_is_resumed(scripted, tmp_path, file):
    document = file("a.txt", "One cat. Two cats. Three cats.")
    async with working(scripted, tmp_path, document) as user:
        user.send(*"Egyy", "backspace", "enter", *"Két", "down", *"Há")
        await user.press("shift")
    async with working(scripted, tmp_path, document) as user:
        assert [each.target for each in user.desk.job.segments] == ["Egy", "Két", "Há"]
        assert (user.target, user.statuses) == ("Há", ["confirmed", "draft", "draft"])


async def test_find_filter_split_and_join(scripted, tmp_path, file):
    async with working(scripted, tmp_path, file("a.txt", "One cat. Two dogs. Red, green.")) as user:
        job = user.desk.job
        await user.press("x", "ctrl+f")
        await user.type("GREEN")
        await user.press("enter", "alt+s", "ctrl+right", "right", "alt+s")
        assert [each.source for each in job.segments[2:]] == ["Red,", "green."]
        await user.press("ctrl+g", "2", "enter", "alt+j")
        assert job.segments[1].source == "Two dogs. Red,"
        await user.press("ctrl+z", "ctrl+z")
        assert len(job.segments) == 3
        await user.press("ctrl+l", "down", "down", "down", "enter")
        assert user.target == "x" and "Two dogs" not in user.screen


async def test_a_late_answer_never_lands_on_another_segment(scripted, tmp_path, file, monkeypatch):
    gates, quick = {"Open the door.": threading.Event(), "Wait.": threading.Event()}, scripted.suggest
    monkeypatch.setattr(scripted, "suggest", lambda text, **_: gates[text].wait() and quick(text))
    async with working(scripted, tmp_path, file("a.txt", "Open the door. Wait."), settle=False) as user:
        await user.until(lambda: user.desk.job and user.desk.adviser.working and user.desk.adviser.saved)
        await user.press("down", "V", settle=False)
        gates["Open the door."].set()
        await user.until(lambda: user.desk.adviser.answers)
        await user.press("alt+1", settle=False)
        assert user.target == "V" and "ajtót" not in user.screen
        gates["Wait."].set()
        await user.press("up")
        assert "ajtót" in user.screen


async def test_a_lost_database_loses_no_text(scripted, tmp_path, file, monkeypatch):
    def refuse(*_, **__):
        raise mmtm.MmtmError("the [b]connection was lost")

    async with working(scripted, tmp_path, file("a.txt", "One. Two.")) as user:
        with monkeypatch.context() as lost:
            lost.setattr("mmtm.jobs.storing.add", refuse)
            await user.press("E", "enter")
        assert "the [b]connection was lost" in user.messages
        await user.press("K", "enter")
    assert pairs(scripted) == [("One.", "E"), ("Two.", "K")]


async def test_quitting_waits_for_the_last_confirmation(scripted, tmp_path, file, monkeypatch):
    gate, add = threading.Event(), storing.add
    monkeypatch.setattr(storing, "add", lambda *given, **named: gate.wait() and add(*given, **named))
    async with working(scripted, tmp_path, file("a.txt", "One.")) as user:
        await user.press("E", "enter", "ctrl+q", settle=False)
        assert user.app.return_code is None
        gate.set()
        await user.until(lambda: user.app.return_code == 0)
    assert pairs(scripted) == [("One.", "E")]


async def test_a_file_that_cannot_be_opened_leaves_the_last_one(scripted, tmp_path, file):
    async with working(scripted, tmp_path, file("a.txt", "One.")) as user:
        await user.press("E", "ctrl+o")
        await user.type(str(file("b.docx", "no archive")))
        await user.press("enter")
        assert "b.docx" in user.messages and user.target == "E"


async def test_search_and_a_new_term(stored, tmp_path, file):
    memory = stored("printer | nyomtató", "The printer is ready. | A nyomtató üzemkész.")
    async with working(memory, tmp_path, file("a.txt", "Printer trouble ahead")) as user:
        await user.type("A nyomtató üzemkész")
        await user.press("shift+tab", "ctrl+shift+right", "f3")
        await user.sees("100% nyomtató ×2", "The printer is ready.")
        await user.press("enter")
        assert user.target == "A nyomtató üzemkész nyomtató"
        await user.press("ctrl+shift+left", "alt+t", "enter")
        assert [(each.source.lower(), each.target) for each in memory.lexicon.entries()] == [
            ("printer", "nyomtató")
        ]
        assert "★ nyomtató" in user.screen


async def test_the_first_start_asks_for_languages_and_a_file(database, tmp_path, file):
    old = file("old.tsv", "en\thu\nOpen the file.\tNyissa meg a fájlt.\n")
    with mmtm.open(database) as memory:
        async with working(
            memory, tmp_path, file("a.txt", "Open the file."), opened={"database": database}
        ) as user:
            await user.sees("Welcome")
            await user.press("e", "n", "enter", "e", "n", "enter", "enter")
            assert "both en" in user.messages
            await user.press("up", "h", "u", "enter", "enter")
            await user.type(str(old))
            await user.press("enter")
            assert (user.app.languages, user.target) == (("en", "hu"), "Nyissa meg a fájlt.")


async def test_a_file_brings_its_own_languages(database, tmp_path, file):
    unit = '<trans-unit id="1"><source>Baum</source></trans-unit>'
    named = 'source-language="de" target-language="fr"'
    xliff = f'<xliff version="1.2"><file {named}><body>{unit}</body></file></xliff>'
    file("workbench.json", '{"source": "en", "target": "hu"}')
    with mmtm.open(database) as memory:
        async with working(memory, tmp_path, file("a.xlf", xliff), opened={"database": database}) as user:
            assert (user.app.languages, user.desk.source.text) == (("de", "fr"), "Baum")
            await user.press("alt+o", "down", "enter")
            assert (user.app.languages, user.desk.job.path) == (("en", "hu"), None)


@pytest.mark.parametrize("settings", ["{}", '{"source": "en", "target": "hu"}'])
async def test_a_project_opens_in_its_own_languages_without_a_question(database, tmp_path, file, settings):
    (tmp_path / "project/source").mkdir(parents=True)
    named = "<source_lang>de</source_lang><target_lang>fr</target_lang>"
    path = file("project/omegat.project", f"<omegat><project>{named}</project></omegat>")
    file("project/source/a.txt", "Baum")
    file("workbench.json", settings)
    with mmtm.open(database) as memory:
        async with working(memory, tmp_path, path.parent, opened={"database": database}) as user:
            await user.until(lambda: user.desk.source.text == "Baum", 30)
            assert user.app.languages == ("de", "fr")


async def test_settings_persist_and_keys_can_be_found(scripted, tmp_path, file):
    file("workbench.json", '{"limit": 0, "threshold": 60}')
    async with working(scripted, tmp_path, file("a.txt", "One.")) as user:
        assert "limit cannot be 0" in user.messages
        await user.press("f9", "down", "down", "down", "5", *["down"] * 4, " ", "ctrl+s", "f1")
        assert "ctrl+r" in user.screen
        await user.press("escape", "ctrl+p", settle=False)
        user.send(*"copy source")
        await user.until(lambda: "Copy the source" in user.screen and "Add term" not in user.screen, 30)
        await user.press("enter")
        await user.until(lambda: user.target == "One.", 30)
    async with working(scripted, tmp_path) as user:
        assert (user.app.settings.threshold, user.app.settings.limit, user.app.theme) == (
            60,
            5,
            "textual-light",
        )
