"""The mark that keeps a memory's units from engines."""

from contextlib import closing

import pytest

import mmtm
from mmtm.store import memories
from mmtm.store.database import Database


def marked(location):
    with closing(Database(location)) as opened, opened.read() as connection:
        return memories.private(connection)


def test_the_mark_follows_a_rename_a_backup_and_a_restore(memory, database, tmp_path):
    memory.team.create("open")
    memory.team.create("acme", private=True)
    memory.team.create("law")
    memory.team.change("law", name="legal", private=True)
    memory.team.change("acme", level="group")
    assert [info.name for info in memory.team.memories() if info.private] == ["acme", "legal"]
    memory.team.backup(tmp_path / "backup.db")
    with mmtm.open(tmp_path / "new.db") as new:
        new.team.restore(tmp_path / "backup.db")
    memory.team.change("acme", private=False)
    assert (marked(database), marked(tmp_path / "new.db")) == ({"legal"}, {"acme", "legal"})


def test_marking_a_virtual_group_marks_its_members(memory, database, caplog):
    for name in "abc":
        memory.team.create(name)
    memory.team.set_group("unit", ["a", "b"])
    memory.team.set_group("empty", ["nobody"])
    with pytest.raises(mmtm.MmtmError, match="stands for no memory"):
        memory.team.change("empty", private=True)
    memory.team.change("unit", private=True)
    assert marked(database) == {"a", "b"} and "joins unit later" in caplog.text
    memory.team.change("unit", private=False)
    assert marked(database) == set()


@pytest.mark.parametrize(("source", "target"), [(True, False), (True, True), (False, False)])
def test_a_harvest_out_of_a_private_memory_is_warned_of(memory, file, caplog, source, target):
    memory.team.create("acme", private=source)
    memory.team.create("unit", level="group", private=target)
    memory.team.choose(memory="acme")
    memory.import_file(file("a.tsv", "en\thu\nYes.\tIgen.\n"), annotate=False)
    assert memory.team.harvest("unit", annotate=False).added == 1
    assert ("unit is not private" in caplog.text) == (source and not target)


def test_the_commands(cli, database):
    def run(*arguments):
        return cli("memory", *arguments, "--db", database)

    assert run("create", "acme", "--private").status == 0
    assert "private)" in run("list").out
    assert run("set", "acme", "--no-private").status == 0
    assert [record["private"] for record in run("list", "--json").records] == [False]
