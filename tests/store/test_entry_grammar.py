import os
from pathlib import Path
from shutil import copy

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import MetaData, insert, make_url, select

import mmtm
from mmtm.store import copying, postgres
from mmtm.store import database as databases
from mmtm.store.database import Database
from mmtm.store.schema import REVISION, VERSION_TABLE, metadata, tallies

RELEASED = Path(__file__).parents[1] / "released/stored/0.1.0/memory.db"
TERMS = ["szelep", "harckocsi", "bilincs"]


def dump(url):
    """The revision, and the rows of every table, without the columns that are no longer stored."""
    database = Database(url, migrate=False)
    with database.read() as connection:
        (found := MetaData()).reflect(connection)
        revision, rows = connection.scalar(select(found.tables[VERSION_TABLE])), {}
        for name, table in metadata.tables.items():
            if table is tallies:  # a migration adds them
                continue
            held = connection.execute(select(*(c for c in table.c if c.name in found.tables[name].c)))
            rows[name] = sorted(([value for value in row if value is not None] for row in held), key=repr)
    database.close()
    return revision, rows


@pytest.fixture
def released(database, backend, tmp_path):
    """The released database, as it is or on a server."""
    if backend == "sqlite":
        return copy(RELEASED, database)
    engine = postgres.engine(make_url(database))
    with engine.begin() as writing:
        source = Database(copy(RELEASED, tmp_path), migrate=False)
        config = Config(attributes={"connection": writing})
        config.set_main_option("script_location", str(Path(databases.__file__).parent / "migrations"))
        command.upgrade(config, "0001")
        tallies.create(writing)  # today's rules name it
        postgres.secure(writing, VERSION_TABLE)
        tallies.drop(writing)
        with source.read() as reading:
            (old := MetaData()).reflect(reading)
            for table in (
                old.tables[each.name] for each in metadata.sorted_tables if each.name in old.tables
            ):
                writing.execute(table.delete())
                if rows := [row._asdict() for row in reading.execute(select(table))]:
                    writing.execute(insert(table), rows)
        postgres.continue_ids(writing, "entries", 10)
        postgres.continue_ids(writing, "memories", 10)
    source.close()
    engine.dispose()
    return database


def test_migrating_changes_no_row_and_makes_room_for_grammar(released):
    revision, rows = dump(released)
    assert revision == "0001" and rows["analyses"] and rows["changes"]
    with mmtm.open(released, source="en", target="hu") as memory:
        assert dump(released) == (REVISION, rows)
        assert sum(info.units for info in memory.team.memories()) == len(rows["units"])
        memory.lexicon.edit(1, forms={"plural": "szelepek"})
        assert memory.lexicon.entries()[0].forms == (("Number=Plur", "szelepek"),)


def test_migrating_makes_room_for_the_private_mark(released):
    with mmtm.open(released) as memory:
        memory.team.change("shared", private=True)
        assert [info.name for info in memory.team.memories() if info.private] == ["shared"]


def test_a_read_only_database_is_read_and_copied_as_it_is(released, backend, tmp_path, monkeypatch):
    if backend == "postgresql":
        released += "?options=-c%20default_transaction_read_only%3Don"
    else:  # no permission binds root
        monkeypatch.setattr(os, "access", lambda path, _: str(path) != released)
    with mmtm.open(released, source="en", target="hu") as memory:
        assert [entry.target for entry in memory.lexicon.entries()] == TERMS
        assert {info.private for info in memory.team.memories()} == {False}
    source, target = Database(released), Database(tmp_path / "copy.db")
    copying.copy(source, target)
    source.close()
    target.close()
    assert dump(released)[0] == "0001"
    assert dump(tmp_path / "copy.db")[1]["entries"] == dump(released)[1]["entries"]


def test_restoring_leaves_an_older_backup_as_it_was(memory, tmp_path):
    memory.team.restore(backup := copy(RELEASED, tmp_path / "backup.db"))
    assert [entry.target for entry in memory.lexicon.entries()] == TERMS
    assert dump(backup)[0] == "0001"


def test_a_teammate_works_on_until_the_owner_migrates(released, backend, request):
    if backend == "sqlite":
        pytest.skip("a file has no roles")
    url = request.getfixturevalue("server").url(released, "anna")
    with mmtm.open(url, source="en", target="hu") as memory:
        horse = memory.lexicon.edit(memory.lexicon.add("horse", "ló").id, note="an animal")
        assert [entry.target for entry in memory.lexicon.entries()] == [*TERMS, "ló"]
        with pytest.raises(mmtm.MmtmError, match="owner must first open it"):
            memory.lexicon.edit(horse.id, forms="plural: lovak")
        with pytest.raises(mmtm.MmtmError, match="owner must first open it"):
            memory.team.create("acme", private=True)
        mmtm.open(released).close()
        memory.lexicon.edit(horse.id, forms="plural: lovak")
        assert memory.lexicon.entries("horse")[0].forms == (("Number=Plur", "lovak"),)


def test_grammar_stays_with_its_language(database, tmp_path):
    with mmtm.open(database, source="fr", target="de") as memory:
        mouse = memory.lexicon.add("souris", "Maus", gender="f", forms="plural: Mäuse", source_governs="dat")
        assert (mouse.gender, mouse.forms, mouse.source_governs) == (
            "Fem",
            (("Number=Plur", "Mäuse"),),
            "Dat",
        )
        assert memory.lexicon.add("souris", "Maus") == mouse
    with mmtm.open(database, source="de", target="fr") as memory:
        back = memory.lexicon.edit(mouse.id, note="")  # which stores it the other way round
        assert (back.source_forms, back.forms, back.governs) == (mouse.forms, (), "Dat")
        assert memory.lexicon.entries() == [back]
    source, target = Database(database), Database(tmp_path / "copy.db")
    copying.copy(source, target)
    source.close()
    target.close()
    with mmtm.open(tmp_path / "copy.db", source="fr", target="de") as memory:
        assert memory.lexicon.entries() == [mouse]
        assert memory.lexicon.edit(mouse.id, forms="").forms == ()
