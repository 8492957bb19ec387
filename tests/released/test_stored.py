"""What each release wrote opens whole. `write_stored.py` wrote it."""

import hashlib
import json
import shutil
from dataclasses import asdict

import pytest
from mmtm_tui.settings import Settings, default_path
from released.write_stored import STORED, alignment_contents, database_contents, job_contents, open_memory

import mmtm


@pytest.fixture(params=sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def then(request, tmp_path, monkeypatch):
    """What the release itself read in its files. The test runs in a copy of them."""
    monkeypatch.chdir(shutil.copytree(request.param, tmp_path / "stored"))
    monkeypatch.setenv("LOGNAME", "translator")
    return json.loads((request.param / "contents.json").read_text("utf-8"))


def known(now, then):
    """`now`, without the fields that have been added since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {name: known(now[name], then[name]) for name in then if name in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(known, now, then))
    return now


def test_the_database_holds_all_that_it_held(then):
    assert all(then["database"].values())
    with open_memory() as memory:
        assert known(database_contents(memory), then["database"]) == then["database"]
        memory.annotate()
        assert known(database_contents(memory), then["database"]) == then["database"]


def test_the_database_answers_without_being_annotated_again(then):
    with open_memory() as memory:
        assert memory.suggest("The pump is quiet.").suggestions[0].target == "A szivattyú halk."
        (composed, *_) = memory.suggest("The tank holds 75 litres.").suggestions
        assert composed.target == "A tartályba 75 liter fér."
        assert "szelep" in memory.search("valve").translations[0].target
    with mmtm.open("memory.db", source="en", target="de") as memory:
        (exact,) = memory.suggest('Press <g id="1">Start</g>.', markup=True, only="exact").suggestions
        assert exact.target == 'Drücken Sie <g id="1">Start</g>.'


def test_a_correction_stays_when_its_unit_is_aligned_again(then):
    with open_memory() as memory:
        memory.aligner.select("links")
        assert memory.annotate().aligned
        (phrase,) = memory.units.links(1).noun_phrases
    assert (phrase.source_text, phrase.target_text) == ("the valve", "szelepet")


def test_a_rejected_term_is_not_proposed_again(then):
    with open_memory() as memory:
        memory.aligner.select("links")
        memory.annotate()
        proposed = {found.entry.source for found in memory.lexicon.mine(min_count=1, dry_run=True)}
    assert proposed and "pressure gauge" not in proposed


def test_the_profile_chooses_as_it_did(then):
    with open_memory(profile="waterworks") as memory:
        assert memory.team.choices.memories == (("default", 0), ("shared", 5))
        assert {row.document for row in memory.units.browse().rows} == {"manual"}


def test_a_deletion_can_still_be_undone(then):
    with open_memory() as memory:
        assert memory.units.undo() == [12]
        assert memory.units.row(12).target == "A szűrő piszkos."


def test_the_job_goes_on_where_it_was_left(then, tmp_path):
    document = (tmp_path / "stored/document.md").resolve()
    # Drafts are found by this name, so it is a part of their format.
    name = hashlib.sha256(repr((str(document), ("en", "hu"))).encode()).hexdigest()[:24]
    shutil.move("job.jsonl", f"{name}.jsonl")
    with open_memory() as memory, memory.open_job(document, drafts=".") as job:
        assert known(job_contents(job), then["job"]) == then["job"]
        assert job.store() == [3]  # the first segment was stored already
        job.save("out.md")
    assert "Ürítse ki a **tartályt**." in document.with_name("out.md").read_text("utf-8")


def test_the_alignment_opens_with_its_corrections(then):
    with open_memory(memory="shared") as memory:
        alignment = memory.open_alignment("alignment.json")
        assert known(alignment_contents(alignment), then["alignment"]) == then["alignment"]
        assert alignment.rows[1].target == "Ellenőrizze a tömlőt, majd húzza meg a bilincset."
        assert alignment.store().added == len(alignment.rows)
        (first, *_) = memory.units.browse(document="draining", markup=True).rows
        assert first.target == 'Ürítse ki a <g id="1">tartályt</g>.'


def test_the_preferences_are_found_and_kept(then, tmp_path, monkeypatch):
    monkeypatch.setenv("MMTM_CONFIG", str(tmp_path / "stored"))
    assert known(asdict(Settings.load(default_path())), then["preferences"]) == then["preferences"]
