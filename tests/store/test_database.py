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
        assert compare_metadata(context, schema.metadata) == []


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
