import pytest
from at_the_keys import working

import mmtm


@pytest.fixture
def quiet(memory, monkeypatch):
    monkeypatch.setattr(memory, "suggest", lambda text, **_: mmtm.Lookup(text, (), ()))
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(mmtm.Job, "store", lambda job: [])
    return memory


def text(user):
    return [line.strip("│ ") for line in user.screen.splitlines()[1:-3]]


async def test_the_target_runs_on_by_paragraph_and_leads_to_a_segment(quiet, tmp_path, file):
    document = file("a.html", "<p>It is red. It is big. It is <b>old</b>.</p><p>Sell [b]it.</p>")
    async with working(quiet, tmp_path, document) as user:
        await user.type("Piros.")
        await user.press("enter")
        await user.type("Nagy.")
        await user.press("alt+v")
        assert text(user)[:4] == ["Piros. ✎Nagy. □It is old.", "", "□Sell [b]it.", ""]
        await user.sees("Segment 2 of 4")
        await user.press("down", "escape")
        assert (user.desk.job.position, user.target) == (1, "Nagy.")
        await user.press("alt+v", "end", "enter")
        assert user.desk.job.position == 3
        await user.press("alt+v")
        await user.pilot.click("RunningText", offset=(16, 0))
        await user.press("shift")
        assert user.desk.job.position == 2


async def test_paging_through_one_endless_paragraph_skips_nothing(quiet, tmp_path, file):
    document = file("a.txt", " ".join(f"This is the sentence with the number n{n}n." for n in range(160)))
    async with working(quiet, tmp_path, document) as user:
        await user.press("alt+v")
        seen = ""
        for _ in range(10):
            seen += user.screen
            await user.press("pagedown")
        assert all(f"n{n}n" in seen for n in range(160))
        await user.sees("Segment 160 of 160")
