"""The checks and the spelling, as they appear in the workbench."""

import pytest
from at_the_keys import working

import mmtm
from mmtm.suggest.suggestion import Lookup, Suggestion, Trace

XLIFF = '<xliff version="1.2"><file source-language="en" target-language="hu"><body>{}</body></file></xliff>'
PAIRS = [
    ("Open the door.", "Nyissa ki az ajtót."),
    ("Wait 5 days.", "Várjon pár napot."),
    ("Red car.", "Pirros autó."),
]


@pytest.fixture
def quiet(memory, monkeypatch):
    fuzzy = Suggestion("Piros ajtó.", "fuzzy", 80, Trace())
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, (fuzzy,), ()))
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun))
    return memory


@pytest.fixture
def delivered(file):
    unit = '<trans-unit id="{}"><source>{}</source><target state="translated">{}</target></trans-unit>'
    return file("a.xlf", XLIFF.format("".join(unit.format(n, *pair) for n, pair in enumerate(PAIRS))))


def underlined(user):
    line = user.desk.target.get_line(0)
    return [line.plain[span.start : span.end] for span in line.spans if "italic" in str(span.style)]


async def test_a_word_is_underlined_once_it_is_typed_and_can_be_corrected(quiet, tmp_path, file):
    async with working(quiet, tmp_path, file("a.txt", "The door is red.")) as user:
        await user.type("Az ajtóó")
        assert underlined(user) == []
        await user.type(" zorpos ")
        assert underlined(user) == ["ajtóó", "zorpos"]
        await user.press("alt+w", "end", "enter")
        assert underlined(user) == ["ajtóó"]
        assert quiet.checks.spelling().word_list.read_text("utf-8") == "zorpos\n"
        user.send("alt+w", "enter", *"pirros.")  # no key may overtake the list of corrections
        await user.press("shift")
        assert (user.target, user.statuses) == ("Az ajtó zorpos pirros.", ["draft"])
        assert underlined(user) == ["pirros"]
        await user.press("f9")
        user.app.screen.query_one("#spelling").value = False
        await user.press("ctrl+s")
        assert underlined(user) == []


async def test_a_file_is_checked_on_opening_and_saving(quiet, tmp_path, delivered):
    async with working(quiet, tmp_path, delivered) as user:
        await user.until(lambda: "translations: 1 error, 1 warning. Alt+Q" in user.messages, 20)
        await user.press("x", "ctrl+s", "enter")
        assert "1 error and 1 unconfirmed segment remain" in user.messages


async def test_findings_lead_to_segments_and_can_be_silenced(quiet, tmp_path, delivered):
    async with working(quiet, tmp_path, delivered) as user:
        job = user.desk.job
        await user.press("alt+q")
        await user.sees("1 error, 1 warning", "“Pirros” is not in the dictionary")
        assert [bool(job.warnings(n)) for n in range(3)] == [False, True, True]
        await user.press("d", "enter")
        assert (job.position, user.desk.target.before_cursor) == (2, "Pirros")
        assert not job.warnings(1)
        assert [each.kind for each in quiet.checks.job(job)] == ["spelling"]
        await user.press("alt+q", "c", "space", "escape")
        await user.sees("The checks find nothing.", "1 dismissed")
        assert quiet.checks.severities["spelling"] == "off"
        await user.press("s", "d")
        assert [each.kind for each in quiet.checks.job(job)] == ["number"]


async def test_confirming_an_unedited_fuzzy_match_warns(quiet, tmp_path, file):
    async with working(quiet, tmp_path, file("a.txt", "Green door.\n\nBlue doors.")) as user:
        await user.press("enter", "enter", "enter", "left", "k", "enter")
        (finding,) = quiet.checks.job(user.desk.job)
        assert (finding.segment, finding.kind) == (1, "unedited")
        assert f"Segment 1: {finding.message}" in user.messages
        assert "Segment 2" not in user.messages
