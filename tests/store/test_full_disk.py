"""The system refuses more room: by a file size limit, or on the small disk that MMTM_TEST_DISK names."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from mmtm_tui.settings import Settings

import mmtm
from mmtm.corpus import phrase_index

resource = pytest.importorskip("resource")

DISK = os.environ.get("MMTM_TEST_DISK")
ROWS = "xx\tyy\n" + "".join(f"row {n} here\tsor {n} itt\n" for n in range(100))
NO_ROOM = "full|No space left|File too large"


@pytest.fixture
def folder(tmp_path):
    with tempfile.TemporaryDirectory(dir=DISK or tmp_path) as made:
        yield Path(made)


@pytest.fixture
def memory(folder, file):
    with mmtm.open(folder / "m.db", source="xx", target="yy") as opened:
        opened.import_file(file("a.tsv", ROWS), annotate=False)
        yield opened


@contextmanager
def full():
    if DISK:
        with tempfile.TemporaryFile(dir=DISK, buffering=0) as filler:
            filler.write(bytes(shutil.disk_usage(DISK).free))
            yield
        return
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


def refused(work):
    with pytest.raises(mmtm.MmtmError, match=NO_ROOM), full():
        work()


def test_import_annotation_and_the_index(memory, file, monkeypatch):
    more = file("b.tsv", ROWS.replace("row", "line"))
    refused(lambda: memory.import_file(more))
    refused(memory.annotate)
    assert memory.units.statistics().units == 100
    assert memory.annotate() == mmtm.AnnotationReport(200, 100)
    notices = []
    monkeypatch.setattr(phrase_index, "WORTH_SAVING", 1)
    monkeypatch.setattr(phrase_index.log, "warning", notices.append)
    with full():
        assert memory.search("here").occurrences == 100
    assert "the index could not be saved" in notices[0]
    assert memory.import_file(more, annotate=False).added == 100


@pytest.mark.parametrize("name", ["out.tmx", "out.xlsx", "workbench.json"])
def test_a_file_stays_as_it_was(memory, folder, name):
    (path := folder / name).write_text("old")
    before = set(folder.iterdir())
    refused(lambda: Settings().save(path) if name == "workbench.json" else memory.export(path))
    assert path.read_text() == "old" and set(folder.iterdir()) == before


def test_a_backup_is_whole_or_absent(memory, folder):
    before = set(folder.iterdir())
    refused(lambda: memory.team.backup(folder / "backup.db"))
    assert set(folder.iterdir()) == before
    memory.team.backup(folder / "backup.db")
    assert set(folder.iterdir()) == before | {folder / "backup.db"}


def test_a_database_opens_on_a_full_disk_and_writes_once_there_is_room(memory, folder):
    memory.close()
    with full(), mmtm.open(folder / "m.db") as reopened:
        assert reopened.units.statistics().units == 100
        with pytest.raises(mmtm.MmtmError, match=NO_ROOM):
            reopened.team.create("new")
        reopened.team.memories()
    reopened.team.create("new")
    assert len(reopened.team.memories()) == 2
    reopened.close()


def test_a_job_keeps_what_was_typed(memory, folder, file):
    document, typed = file("a.txt", "One thing.\n\nAnother.\n"), "szó " * 2000
    with memory.open_job(document, drafts=folder) as job:
        refused(lambda: job.edit(0, typed))
        refused(lambda: job.save(folder / "out.txt"))
        assert job.segments[0].target == typed and not (folder / "out.txt").exists()
        job.edit(1, "Más.")
    with memory.open_job(document, drafts=folder) as job:
        assert [each.target for each in job.segments] == [typed, "Más."]
