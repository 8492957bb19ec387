"""A job tells the truth about where each target came from."""

import json

import pytest
from at_the_keys import working

import mmtm
from mmtm.jobs.workbench.segments import translations
from mmtm.suggest.suggestion import Lookup, Part, Suggestion, Trace

FOUND = (
    Suggestion("Egy.", "exact", 100, Trace()),
    Suggestion(
        "A kapu", "composed", 85, Trace(parts=(Part("A kapu", (0, 6), "phrase", alternatives=("ajtó",)),))
    ),
    Suggestion("Gépi.", "machine", 40, Trace()),
)
XLIFF = (
    """<xliff version="1.2"><file source-language="en" target-language="hu"><body>{}</body></file></xliff>"""
)
UNIT = '<trans-unit id="{0}"><source>Go {0} <g id="1" ctype="bold">on</g></source><target>Menj <g id="1" ctype="bold">el</g></target></trans-unit>'  # noqa: E501


def reported(job):
    found = translations(job.segments, job.languages)
    return {n: (each.kind, each.score, each.edited, each.confirmed) for n, each in found.items()}


@pytest.fixture
def offering(memory, monkeypatch):
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, FOUND, ()))
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun))
    return memory


async def test_each_way_to_a_target_is_recorded_and_kept(offering, tmp_path, file):
    ways = {
        "x": ("exact", 100, True, False),
        "x backspace": ("exact", 100, False, False),
        "ctrl+u E g y .": ("typed", 0, False, False),
        "shift+home x": ("typed", 0, False, False),
        "left ctrl+u x": ("typed", 0, False, False),
        "alt+c": ("typed", 0, False, False),
        "alt+2": ("composed", 85, False, False),
        "alt+2 ctrl+r": ("composed", 85, True, False),
        "alt+3 ctrl+u x ctrl+z ctrl+z y": ("machine", 0, True, False),
        "alt+3 alt+2 ctrl+z ctrl+y": ("composed", 85, False, False),
        "enter": ("exact", 100, False, True),
    }
    document = file("a.txt", "\n\n".join(f"Go {n}." for n in [*range(len(ways)), len(ways) - 1]))
    expected = dict(enumerate([*ways.values(), ("repeated", 0, False, False)]))
    async with working(offering, tmp_path, document) as user:
        for n, way in enumerate(ways):
            user.desk.go(n)
            await user.until(lambda: user.target == "Egy.", 20)
            user.send(*way.split())
            await user.press("shift")
        assert reported(user.desk.job) == expected
    file("a.txt", "New.\n\n" + document.read_text())
    with offering.open_job(document, drafts=tmp_path / "drafts") as job:
        assert reported(job) == {n + 1: each for n, each in expected.items()}


async def test_the_files_own_targets_keep_their_origin(offering, tmp_path, file):
    document = file("a.xlf", XLIFF.format("".join(map(UNIT.format, range(4)))))
    async with working(offering, tmp_path, document) as user:
        await user.press("enter", "x")
        job = user.desk.job
        job.split(2, 2)
        job.join(2)
        job.edit(3, "Más")
        assert reported(job) == {
            0: ("file", 0, False, True),
            1: ("file", 0, True, False),
            3: ("typed", 0, False, False),
        }


def test_a_match_claims_no_more_after_a_split_or_join(memory, tmp_path, file):
    with memory.open_job(file("a.txt", "One cat. Two."), drafts=tmp_path / "drafts") as job:
        job.edit(0, "Egy.", origin=mmtm.Origin("exact", 100, "One cat.", "Egy."))
        job.split(0, 3)
        assert reported(job) == {0: ("typed", 0, False, False)}
        job.join(0)
        assert reported(job) == {0: ("exact", 100, False, False)}
        job.edit(1, "Két.", origin=mmtm.Origin("fuzzy", 70, "Two.", "Két."))
        job.join(0)
        assert reported(job)[0] == ("fuzzy", 70, True, False)


def test_drafts_without_origins_claim_no_match(memory, tmp_path, file):
    document = file("a.txt", "One.")
    with memory.open_job(document, drafts=tmp_path / "drafts") as job:
        job.edit(0, "Egy.", origin=mmtm.Origin("exact", 100, "One.", "Egy."))
    (drafts,) = (tmp_path / "drafts").glob("*.jsonl")
    records = map(json.loads, drafts.read_text().splitlines())
    drafts.write_text(
        "".join(json.dumps({k: v for k, v in r.items() if k != "origins"}) + "\n" for r in records)
    )
    with memory.open_job(document, drafts=tmp_path / "drafts") as job:
        assert (job.segments[0].target, job.segments[0].origin.kind) == ("Egy.", "unknown")
        assert reported(job) == {0: ("typed", 0, False, False)}
