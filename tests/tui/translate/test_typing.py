"""No sequence of keys loses typed text."""

import os
import random

import pytest
from at_the_keys import working
from textual.events import Paste, Resize
from textual.geometry import Size

import mmtm
from mmtm.suggest.suggestion import Lookup, Suggestion, Trace

SEEDS = range(int(os.environ.get("MMTM_KEY_SEEDS", "2")))  # raise it after a change to how keys are handled
LETTERS = 6 if len(SEEDS) <= 2 else 20
TEXT = "One red cat. Two dogs bark. Three birds sing.\n\nFour fish swim."
# None of these asks for text to go. A tuple is a visit to another screen or dialog, and the way back.
HARMLESS = [
    *["tab", "shift+tab", "escape", "up", "down", "pageup", "pagedown", "home", "end", "left", "right"],
    *["ctrl+down", "ctrl+n", "ctrl+t", "ctrl+j", "alt+s", "alt+j", "f2", "resize", "reload"],
    *["ctrl+@", ("ctrl+@", "down", "enter")],
    *(
        (key, "escape")
        for key in [
            "f1",
            "f3",
            "f7",
            "f8",
            "f9",
            "alt+t",
            "alt+i",
            "alt+o",
            "alt+q",
            "ctrl+f",
            "ctrl+g",
            "ctrl+l",
            "ctrl+o",
            "ctrl+p",
            "ctrl+s",
        ]
    ),
    *((key, "f2") for key in ("f3", "f4", "f5")),
    ("shift+tab", "ctrl+shift+right", "f3", "escape"),
    ("shift+tab", "ctrl+shift+right", "alt+t", "escape"),
    ("escape", "alt+s", "home", "ctrl+right", "alt+s"),
    ("escape", "enter"),
    ("ctrl+z", "ctrl+y"),
    ("alt+o", "enter"),
]


@pytest.fixture
def fuzzy(memory, monkeypatch):
    found = (Suggestion("Egy macska.", "fuzzy", 80, Trace()),)
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, found, ()))
    monkeypatch.setattr(memory, "search", lambda *_, **__: refuse())
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(
        memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun, " a b", " a b", (" c",))
    )
    monkeypatch.setattr("mmtm.jobs.checking.runner.run", lambda *_: [])
    return memory


def refuse(*_):
    raise mmtm.MmtmError("no space left")


@pytest.mark.parametrize("seed", SEEDS)
async def test_random_keys_lose_nothing(fuzzy, tmp_path, file, seed):
    """Each letter is typed once. Half of the runs have no document; most keys do not wait for the last."""
    chance, typed = random.Random(seed), [chr(0x4E00 + n) for n in range(LETTERS)]
    document = file("a.txt", TEXT) if seed % 2 else None
    async with working(fuzzy, tmp_path, document) as user:
        for letter in typed:
            user.send(letter)
            for step in chance.choices(HARMLESS, k=2):
                if step == "resize":
                    size = Size(chance.randint(40, 160), chance.randint(15, 50))
                    user.app.post_message(Resize(size, size))
                elif step == "reload":
                    user.app.call_later(user.app.memory_changed)
                else:
                    user.send(*([step] if isinstance(step, str) else step))
            if chance.random() < 0.2:
                await user.press("shift")
        await user.press("shift")
        segment = user.desk.job.segments[user.desk.job.position]
        assert user.target == segment.target
        user.send("ctrl+q")
        await user.until(lambda: user.app.return_code == 0, 20)
    with fuzzy.open_job(document, drafts=tmp_path / "drafts") as job:
        kept = [each.pair for each in job.segments]
    if not document:  # a typed sentence leaves the drafts once it is stored
        kept += [(row.source, row.target) for row in fuzzy.units.browse().rows]
    assert [letter for letter in typed if letter not in str(kept)] == []


@pytest.mark.parametrize("way", ["f3 escape", "alt+t escape", "shift"])
async def test_typing_goes_on_in_the_target_after_a_visit_to_the_source(fuzzy, tmp_path, file, way):
    async with working(fuzzy, tmp_path, file("a.txt", TEXT)) as user:
        user.send(*"Van", "shift+tab", "ctrl+shift+right", *way.split(), *"1 macska")
        await user.press("shift+tab")
        user.app.post_message(Paste("!"))
        await user.press("shift")
        assert user.target == "Van1 macska!"


async def test_keys_wait_for_the_document_and_for_each_other(fuzzy, tmp_path):
    async with working(fuzzy, tmp_path, settle=False) as user:
        user.send(*"One", "enter", *"Egy", "enter", *"Two", "enter", *"Két", "backspace", "ctrl+z")
        await user.press("shift")
        assert [each.pair for each in user.desk.job.segments] == [("One", "Egy"), ("Two", "Két")]


async def test_a_form_is_not_left_unawares(fuzzy, tmp_path):
    async with working(fuzzy, tmp_path) as user:
        await user.press("alt+t", "x", "ctrl+q")
        await user.sees("Quit without saving?")
        await user.press("n", "escape")
        await user.sees("Discard it?")
        await user.press("y")
        assert user.app.screen is user.desk


async def test_a_full_disk_loses_no_text(fuzzy, tmp_path, file, monkeypatch):
    document = file("a.txt", TEXT)
    async with working(fuzzy, tmp_path, document) as user:
        with monkeypatch.context() as full:
            full.setattr("mmtm.jobs.workbench.drafts.Drafts.note", lambda *_, **__: refuse())
            full.setattr("mmtm.jobs.workbench.drafts.Drafts.start", refuse)
            user.send("A", "down", "B", "up", "alt+j", "C", "alt+o", "down", "enter")
            await user.press("ctrl+q")
            await user.sees("Quit without saving?", "no space left")
            await user.press("n")
            assert (user.target, user.desk.job.path) == ("A BC", document)
    with fuzzy.open_job(document, drafts=tmp_path / "drafts") as job:
        assert job.segments[0].target == "A BC"
