"""An outside engine adds to the list, and never holds up or surprises the translator."""

import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest
from at_the_keys import working
from mmtm_tui.translate import glance

import mmtm
from mmtm.jobs.workbench.segments import translations
from mmtm.suggest.suggestion import Lookup, Part, Stage, Suggestion, Trace

STAGES = tuple(Stage(kind, True, "") for kind in ("composed", "fuzzy", "machine"))
OURS = (
    Suggestion("Első.", "composed", 80, Trace(STAGES)),
    Suggestion("Második.", "fuzzy", 75, Trace(STAGES)),
    Suggestion("Saját.", "machine", 0, Trace(STAGES), engine="memory phrases"),
)
TRACE = Trace(STAGES, parts=(Part("Gépi.", (0, 5), "engine"),), sent="Translate [b]this[/b]")
THEIRS = Suggestion("Gépi.", "machine", 100, TRACE, engine="slow")
TEXT = " ".join(f"Line {n}." for n in range(1, 13))


@pytest.fixture
def engine(memory, monkeypatch):
    """It answers when `gate` opens. The clock of the user's reaction stands at `now`."""
    engine = SimpleNamespace(name="slow", gate=threading.Event(), calls=[], now=1.0, ours={})

    def suggest(text, ask_engine=True, previous=(), cancel=None, **_):
        ours = engine.ours.get(text, OURS)
        if not ask_engine:
            return Lookup(text, ours, STAGES)
        engine.calls.append(SimpleNamespace(text=text, previous=previous, cancel=cancel))
        engine.gate.wait()
        return Lookup(text, (THEIRS, *ours), STAGES)

    memory.engine = engine
    monkeypatch.setattr(memory, "suggest", suggest)
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun))
    monkeypatch.setattr(glance, "time", SimpleNamespace(monotonic=lambda: engine.now))
    yield engine
    engine.gate.set()


def waited_for(engine):
    return {call.text for call in engine.calls if not call.cancel.is_set()}


async def test_work_goes_on_while_the_engine_hangs(engine, memory, tmp_path, file):
    engine.ours["Line 10."] = (replace(OURS[0], kind="exact", score=100),)
    async with working(memory, tmp_path, file("a.txt", TEXT), settle=False) as user:
        await user.sees("Első.", "asking slow…")
        await user.until(lambda: waited_for(engine) == {"Line 1.", "Line 2.", "Line 3."}, 20)
        await user.press(*"a", "enter", "b", "enter", "c", "enter", settle=False)
        await user.until(lambda: user.desk.adviser.saved and "Line 6." in waited_for(engine), 20)
        assert memory.team.memories()[0].units == 3
        await user.press("ctrl+g", "9", "enter", settle=False)
        await user.until(lambda: waited_for(engine) == {"Line 9.", "Line 11.", "Line 12."}, 20)
        assert engine.calls[-1].previous == [("Line 2.", "b"), ("Line 3.", "c")]
        await user.press("f8", settle=False)
        await user.sees("Compare")
        user.send("ctrl+q")
        await user.until(lambda: user.app._exit, 20)
    assert not waited_for(engine)
    asked = [call.text for call in engine.calls]
    assert len(asked) == len(set(asked)) and "Line 10." not in asked


@pytest.mark.parametrize(
    ("before", "seconds", "key", "taken"),
    [
        ((), 0, "enter", "Első."),
        ((), 0, "alt+1", "Első."),
        ((), 0, "ctrl+d", "Első."),
        ((), 1, "enter", "Gépi."),
        (("tab",), 0, "2", "Második."),
        (("tab", "down"), 0, "enter", "Második."),
        (("ctrl+down",), 1, "enter", "Második."),
        (("x", "backspace"), 1, "enter", "Első."),
    ],
)
async def test_a_key_takes_what_the_user_saw(engine, memory, tmp_path, file, before, seconds, key, taken):
    async with working(memory, tmp_path, file("a.txt", "One. Two."), settle=False) as user:
        await user.press("down", settle=False)  # to a segment on which no key has been pressed
        await user.sees("Első.", "asking slow…")
        await user.press(*before, settle=False)
        engine.gate.set()
        await user.sees("1 engine 100 Gépi. slow")
        assert user.target == "" and "asking" not in user.screen
        engine.now += seconds
        await user.press(key)
        assert user.target == taken


async def test_its_text_is_marked_and_waits_for_confirmation(engine, memory, tmp_path, file):
    engine.gate.set()
    async with working(memory, tmp_path, file("a.txt", "One. Two.")) as user:
        engine.now += 1
        await user.press("f8")
        await user.sees("3 machine", "4 engine 100", "Saját.")
        await user.press("4", "f7")
        await user.sees("Sent to slow", "Translate [b]this[/b]")
        await user.press("escape", "down")
        job = user.desk.job
        exported = translations(job.segments, job.languages)[0]
        assert "MT" in user.screen and (exported.kind, exported.score) == ("machine", 0)
        assert not any(each.units for each in memory.team.memories())


async def test_it_is_asked_again_only_for_a_new_nearest_match(engine, memory, tmp_path, file):
    engine.gate.set()
    async with working(memory, tmp_path, file("a.txt", "One. Two. Three.")) as user:
        engine.ours["Three."] = (replace(OURS[1], target="Közelebbi."),)
        await user.press("x", "enter")
        assert sorted(call.text for call in engine.calls) == ["One.", "Three.", "Three.", "Two."]
        await user.sees("1 engine 100 Gépi.")
