import random
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

import mmtm
from mmtm.alignment.words.links import Link
from mmtm.analysis.tela import NounPhrase, Reading, Tela, Token
from mmtm.store import codec, schema
from mmtm.store.database import Database


def test_the_migrations_build_the_schema(database):
    with closing(Database(database)) as opened, opened.read() as connection:
        context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
        assert context.get_current_revision() == schema.REVISION
        differences = {(what, part.name) for what, part in compare_metadata(context, schema.metadata)}
        for_long_names = {("add_constraint", "uq_memories_name"), ("remove_index", "ix_repeats_unit_id")}
        assert differences == (for_long_names if opened.shared else set())


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("CREATE TABLE mmtm_version AS SELECT '9999' AS version_num", "newer release"),
        ("CREATE TABLE recipes (name)", "another program"),
    ],
)
def test_a_database_that_is_not_ours_is_refused_untouched(tmp_path, sql, message):
    path = tmp_path / "other.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(sql)
    before = path.read_bytes()
    with pytest.raises(mmtm.MmtmError, match=message):
        mmtm.open(path)
    assert path.read_bytes() == before


def test_a_file_that_is_no_database(file):
    with pytest.raises(mmtm.MmtmError, match=r"notes\.txt: file is not a database"):
        mmtm.open(file("notes.txt", "Some notes, which must survive.\n" * 10))


def test_a_path_may_hold_what_a_url_may_not(tmp_path):
    path = tmp_path / "50% új?" / "a#b.db"
    mmtm.open(path).close()
    assert Path(path).is_file()


def test_layers_and_links_come_back_as_they_went_in():
    rng = random.Random(1)
    for _ in range(200):
        text, tokens = "", []
        for _ in range(rng.randint(0, 6)):
            text += rng.choice(["", " ", "\n", "\u00a0", "\t "])
            word = "".join(rng.choices('aő"\\\u2028😀', k=rng.randint(1, 4)))
            readings = (Reading(word, "NOUN", "Case=Acc", ("a", "b")), Reading("x", "X"))[: rng.randint(1, 2)]
            tokens.append(Token(word, len(text), readings, (("Sing",),) * rng.randint(0, 2)))
            text += word
        tela = Tela(text, tuple(tokens), rng.choice([None, (), (NounPhrase(0, 1, 0),)]))
        assert codec.decode_tela(text, codec.encode_tokens(tela), tela.noun_phrases) == tela
    links = (Link(0, 999, 0.125), Link(3, 0, 1.0))
    assert codec.decode_links(codec.encode_links(links)) == links


def test_an_old_sqlite_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.34.1")
    with pytest.raises(mmtm.MmtmError, match=r"has SQLite 3\.34\.1, and mmtm needs 3\.35 or later"):
        mmtm.open(tmp_path / "new.db")
    assert not (tmp_path / "new.db").exists()


def test_names_of_any_length(database, file):
    rng = random.Random(1)  # a server would compress a repetitive name
    first, second, name, group, profile = (rng.randbytes(5000).hex() for _ in range(5))
    path = file("a.tsv", "xx\tyy\nkept\tmarad\n")
    with mmtm.open(database, source="xx", target="yy") as memory:
        memory.team.create(name, level="group")
        memory.team.change(name, writers=[first])
        memory.team.set_group(group, [name])
        memory.team.choose(memory=name)
        for document in (first, second, second):
            attributes = mmtm.DocumentAttributes(document=document, client=first, domain=first)
            memory.import_file(path, attributes=attributes, annotate=False)
        assert memory.lexicon.add(first, second).source == first
        memory.team.choose(memory=group, filters=mmtm.Filters(document=second))
        memory.team.save_profile(profile)
    with mmtm.open(database, source="xx", target="yy", profile=profile) as memory:
        assert [row.target for row in memory.units.browse().rows] == ["marad"]
