"""A SQLite file beside which nothing can be written."""

import os
import shutil
import subprocess
import sys

import pytest

import mmtm
from mmtm.corpus import snapshots
from mmtm.store import sqlite

ROWS = "xx\tyy\nkept\tmarad\n"
READER = """
import sys, mmtm
with mmtm.open(sys.argv[1], source="xx", target="yy") as memory:
    print(memory.suggest("kept").suggestions[0].target, memory.export(sys.argv[2] + ".tmx"))
    memory.team.backup(sys.argv[2])
    try:
        memory.team.create("new")
    except mmtm.MmtmError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a folder's permissions")
@pytest.mark.parametrize("beside", [(), ("-wal",), ("-wal", "-shm")])
def test_a_read_only_folder_serves_look_ups_export_and_backup(tmp_path, file, beside):
    (folder := tmp_path / "50% új?").mkdir()
    with mmtm.open(tmp_path / "m.db", source="xx", target="yy") as memory:
        memory.import_file(file("a.tsv", ROWS), annotate=False)
        if not beside:
            memory.close()
        for suffix in ("", *beside):  # while it is open, all its rows are in the log
            os.chmod(shutil.copy(tmp_path / f"m.db{suffix}", folder), 0o444 if beside else 0o644)
    before = {each: each.read_bytes() for each in folder.iterdir()}
    folder.chmod(0o555)
    bound = [] if os.geteuid() else ["setpriv", "--bounding-set=-dac_override"]  # no permission binds root
    command = [*bound, sys.executable, "-c", READER, folder / "m.db", tmp_path / "backup.db"]
    done = subprocess.run(command, capture_output=True, text=True)
    folder.chmod(0o755)
    assert done.stdout.splitlines() == ["marad 1", f"{folder / 'm.db'}: {sqlite.READ_ONLY}"], done.stderr
    assert {each: each.read_bytes() for each in folder.iterdir()} == before
    with mmtm.open(tmp_path / "backup.db", source="xx", target="yy") as backup:
        assert [row.target for row in backup.units.browse().rows] == ["marad"]


def test_nothing_is_made_in_a_read_only_folder(tmp_path, monkeypatch):
    (memory := mmtm.open(tmp_path / "m.db")).close()
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert snapshots.path_of(memory._workspace.database, "words").is_relative_to(tmp_path / "cache")
    with pytest.raises(
        mmtm.MmtmError, match=r"backup\.db: there is no such file, and its folder is read-only"
    ):
        memory.team.backup(tmp_path / "backup.db")


def test_a_reader_without_locks_follows_a_writer(tmp_path, monkeypatch):
    def create(name):
        with monkeypatch.context() as allowed:
            allowed.setattr(os, "access", lambda *_: True)
            with mmtm.open(path) as writer:
                writer.team.create(name)

    path = tmp_path / "m.db"
    create("a")
    monkeypatch.setattr(os, "access", lambda *_: False)
    with mmtm.open(path) as reader:
        assert len(reader.team.memories()) == 1
        create("b" * 9000)
        assert len(reader.team.memories()) == 2
        with pytest.raises(mmtm.MmtmError, match="changed while"), reader._workspace.database.read():
            create("c" * 9000)
