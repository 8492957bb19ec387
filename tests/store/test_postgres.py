"""What PostgreSQL alone does."""

import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import pytest
from alembic import command
from alembic.config import Config
from sqlalchemy import make_url

import mmtm
from mmtm.corpus import annotation, batches
from mmtm.store import postgres, rejections, schema
from mmtm.store.claims import claim
from mmtm.store.database import Database

ROWS = "xx\tyy\n" + "".join(f"row {n} here\tsor {n} itt\n" for n in range(30))


@pytest.fixture
def url(server):
    with server.database() as made:
        mmtm.open(made).close()
        yield made


@pytest.fixture
def person(server, url):
    with ExitStack() as stack:
        yield lambda name, **more: stack.enter_context(
            mmtm.open(server.url(url, name), **{"source": "xx", "target": "yy", **more})
        )


def test_every_table_has_a_policy():
    assert postgres.RULES.keys() == schema.metadata.tables.keys()


def test_a_pair_is_in_a_colleagues_next_look_up(person, server, file):
    anna, bela = person("anna"), person("bela")
    bela.team.set_group("unit", [server.role("anna")])
    bela.team.choose(memory="unit")
    assert not bela.suggest("one two three five", only="fuzzy", threshold=50).suggestions
    anna.add("one two three four", "egy")
    (found,) = bela.suggest("one two three five", only="fuzzy", threshold=50).suggestions
    assert (found.trace.units[0].memory, found.trace.units[0].translator) == (server.role("anna"),) * 2
    anna.import_file(file("a.tsv", ROWS), annotate=False)
    assert bela.annotate() == mmtm.AnnotationReport(0, 0)
    assert bela.suggest("row 99 here").suggestions[0].target == "sor 99 itt"
    bela.add("own", "sajat")
    assert bela.annotate() == mmtm.AnnotationReport(0, 1)
    assert anna.annotate() == mmtm.AnnotationReport(60, 31)


def test_only_those_whom_the_manager_names_write(person, server):
    anna, bela = person("anna", memory="unit"), person("bela", memory="unit")
    anna.team.create("unit", level="group")
    anna.add("a", "A")
    entry = anna.lexicon.add("a", "A")
    for attempt, message in [
        (lambda: bela.add("b", "B"), "may not write"),
        (lambda: bela.units.edit(1, "b"), "may not write"),
        (lambda: bela.units.delete(1), "may not write"),
        (lambda: bela.team.harvest("unit"), "may not write"),
        (lambda: bela.team.change("unit", writers=[server.role("bela")]), "only the owner"),
        (lambda: bela.team.create(server.role("cili")), "kept for that person"),
        (lambda: bela.lexicon.remove(entry.id), "only whoever added"),
    ]:
        with pytest.raises(mmtm.MmtmError, match=message):
            attempt()
    anna.team.change("unit", writers=[server.role("bela")])
    bela.units.edit(bela.add("b", "B"), "c")
    bela.units.delete(1)
    assert bela.units.undo() == [1]
    anna.team.change("unit", writers=[])
    with pytest.raises(mmtm.MmtmError, match="may not write"):
        bela.units.undo()


def test_plain_sql_cannot_write_either(person, server, url):
    import psycopg

    anna = person("anna", source="en", target="hu")
    anna.add("Open the file.", "Nyissa meg a fájlt.", document="a")
    anna.add("Open the file.", "Nyissa meg a fájlt.", document="b")
    anna.units.edit(1, attributes=mmtm.DocumentAttributes(year=2000))
    anna.units.correct(1, (1, 3), (3, 4))
    anna.lexicon.add("file", "fájl")
    anna.annotate()
    anna.team.create("unit", level="group")
    anna.team.change("unit", writers=[server.role("bela")])
    anna.team.set_group("all", ["unit"])
    anna.team.save_profile("mine")
    tables = [table for table in schema.metadata.sorted_tables if table is not schema.claims]

    def contents(connection):
        return [sorted(map(repr, connection.execute(f"SELECT * FROM {table.name}"))) for table in tables]

    with psycopg.connect(server.url(url, "cili"), autocommit=True) as reader:
        before = contents(reader)
        assert all(rows for rows in before)
        for table in tables:
            name, first = table.name, table.c.keys()[0]
            for sql in (f"DELETE FROM {name}", f'UPDATE {name} SET "{first}" = "{first}"'):
                with suppress(psycopg.errors.InsufficientPrivilege):
                    assert reader.execute(sql).rowcount == 0, sql
            refused = [f"TRUNCATE {name} CASCADE", f"ALTER TABLE {name} DISABLE ROW LEVEL SECURITY"]
            for sql in refused + [f"INSERT INTO {name} SELECT * FROM {name}"] * (table is not schema.changes):
                with pytest.raises(psycopg.errors.InsufficientPrivilege):
                    reader.execute(sql)
        assert contents(reader) == before

    person("bela", memory="unit").add("b", "B")
    with psycopg.connect(server.url(url, "bela"), autocommit=True) as writer:
        assert writer.execute("UPDATE variants SET text = 'x' WHERE unit_id = 1").rowcount == 0
        assert writer.execute("DELETE FROM memories").rowcount == 0
        for sql in ("UPDATE units SET memory_id = 1", "INSERT INTO writers VALUES (1, current_user)"):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                writer.execute(sql)


@pytest.mark.parametrize(("other_finishes", "analysed"), [(True, 50), (False, 60)])
def test_a_locked_batch_is_left_to_its_worker_unless_that_dies(
    person, url, file, monkeypatch, other_finishes, analysed
):
    monkeypatch.setattr(batches, "BATCH", 10)
    memory, reports, passed_over = person("admin"), [], threading.Event()
    memory.import_file(file("a.tsv", ROWS), annotate=False)

    def progress(task, done, total):
        if (task, done) == ("Analysing xx", 20):
            passed_over.set()

    worker = threading.Thread(target=lambda: reports.append(memory.annotate(progress=progress)))
    with closing(Database(url)) as other, claim(other, "Analysing xx xx xx", 0, wait=False) as held:
        worker.start()
        assert held and passed_over.wait(60) and not reports
        if other_finishes:
            annotation._analyse(annotation.Corpus(other, annotation.Scope("xx", "xx")), list(range(1, 21)))
    worker.join()
    assert reports == [mmtm.AnnotationReport(analysed, 30)]


def test_work_goes_on_once_the_connection_is_back(person, server, url, file):
    anna, name = person("anna"), make_url(url).database
    anna.add("a", "A")

    def drop(*_):
        server.sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        server.sql("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s", [name])

    with pytest.raises(mmtm.MmtmError, match="connection to the server was lost"):
        anna.import_file(file("a.tsv", ROWS), progress=drop)
    with pytest.raises(mmtm.MmtmError, match="no connection to the server") as caught:
        anna.suggest("a")
    assert "\n" not in str(caught.value)
    assert server.password not in "".join(traceback.format_exception(caught.value))
    server.sql(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert anna.add("b", "B") == 2 and anna.suggest("a").suggestions[0].target == "A"


def test_a_wrong_password_is_not_shown(url, server, cli):
    in_query = make_url(url)._replace(password=None).set(query={"password": "wrong-secret"})
    for wrong in (url.replace(server.password, "wrong-secret"), str(in_query)):
        status, out, err = cli("memory", "list", "--db", wrong)
        assert (status, err.count("\n")) == (1, 1) and "password" in err and "secret" not in out + err


def test_the_owner_opens_a_new_database_first(server):
    with server.database() as url, pytest.raises(mmtm.MmtmError, match="owner must open it first"):
        mmtm.open(server.url(url, "anna"))


def test_an_old_server_is_refused(url, monkeypatch):
    monkeypatch.setattr(postgres, "OLDEST", 99)
    with pytest.raises(mmtm.MmtmError, match=r"runs PostgreSQL [\d.]+, and mmtm needs 99 or later"):
        mmtm.open(url)


@pytest.mark.parametrize("isolation", ["repeatable read", "serializable"])
def test_writers_take_turns_whatever_the_default_isolation(person, server, url, isolation):
    server.sql(f"ALTER DATABASE {make_url(url).database} SET default_transaction_isolation = '{isolation}'")
    people = [person(name) for name in ("admin", "anna", "bela")]
    with ThreadPoolExecutor() as pool:
        added = pool.map(lambda memory: [memory.add(f"row {n}", f"sor {n}") for n in range(4)], people)
        assert sorted(unit for units in added for unit in units) == list(range(1, 13))


def test_the_word_model_and_the_settings_are_the_owners(person, server, url, file):
    import psycopg

    admin, anna = person("admin"), person("anna")
    admin.import_file(file("a.tsv", "xx\tyy\nyes\tigen\n"))
    admin.aligner.select("links")
    with psycopg.connect(server.url(url, "anna"), autocommit=True) as writer:
        shared = "SELECT * FROM models WHERE target = 'yy'"
        before = writer.execute(shared).fetchall()
        anna.import_file(file("b.tsv", ROWS))
        assert anna.search("here").translations[0].target == "itt"
        assert anna.annotate() == mmtm.AnnotationReport(0, 0)
        with pytest.raises(mmtm.MmtmError, match="only the database's owner may change it"):
            anna.aligner.select("dictionary")
        for sql in (
            "DELETE FROM models WHERE target = 'yy'",
            "UPDATE settings SET value = '1' WHERE name NOT LIKE '%@%'",
        ):
            assert writer.execute(sql).rowcount == 0
        for sql in (
            "UPDATE models SET target = 'zz'",
            "UPDATE alignments SET learned = false",
            "INSERT INTO settings VALUES ('aligner a b', '1')",
            f"INSERT INTO settings VALUES ('rejected xx yy@{server.role('bela')}', '1')",
        ):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                writer.execute(sql)
        assert before and writer.execute(shared).fetchall() == before
    assert admin.annotate() == mmtm.AnnotationReport(0, 31)
    assert anna.annotate() == mmtm.AnnotationReport(0, 0)


def test_a_writers_rejections_are_their_own(person, server, url):
    for name in ("admin", "anna"):
        lexicon = person(name).lexicon
        lexicon.reject(lexicon.add(name, "x", status="candidate").id)
    for name, rejected in (("anna", {"admin", "anna"}), ("bela", {"admin"})):
        with closing(Database(server.url(url, name))) as opened, opened.read() as connection:
            assert {term for term, _ in rejections.load(connection, annotation.Scope("xx", "yy"))} == rejected


def test_a_database_of_the_last_release_gets_the_owners_rule(server):
    import psycopg

    any_writer = "EXISTS (SELECT FROM writable_memories)"
    with server.database() as url:
        engine = postgres.engine(make_url(url))
        with engine.begin() as connection:
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", str(Path(postgres.__file__).parent / "migrations"))
            command.upgrade(config, "0002")
            schema.tallies.create(connection)  # today's rules name it
            postgres.secure(connection, schema.VERSION_TABLE)
            schema.tallies.drop(connection)
            connection.exec_driver_sql(f"""
                ALTER POLICY writes ON models USING ({any_writer});
                ALTER POLICY writes ON settings USING ({any_writer});
                GRANT UPDATE (learned) ON alignments TO PUBLIC;
                INSERT INTO settings VALUES ('shared', '1');
                INSERT INTO models VALUES ('a', 'b', '', '', 0, '')""")
        engine.dispose()
        with mmtm.open(server.url(url, "anna"), source="xx", target="yy") as anna:
            anna.add("yes", "igen")
        with psycopg.connect(server.url(url, "anna"), autocommit=True) as writer:
            attempts = (
                "UPDATE settings SET value = '2' WHERE name = 'shared'",
                "UPDATE models SET data = ''",
                "SELECT WHERE has_column_privilege('alignments', 'learned', 'UPDATE')",
            )
            assert [writer.execute(sql).rowcount for sql in attempts] == [1, 1, 1]
            mmtm.open(url).close()
            assert [writer.execute(sql).rowcount for sql in attempts] == [0, 0, 0]


def test_only_its_manager_marks_a_memory(person, server, url):
    import psycopg

    anna, bela = person("anna"), person("bela")
    anna.team.create("unit", level="group", private=True)
    anna.team.change("unit", writers=[server.role("bela")])
    bela.team.create("own", private=True)
    bela.team.set_group("both", ["own", "unit"])
    for name in ("unit", "both"):
        with pytest.raises(mmtm.MmtmError, match="only the owner"):
            bela.team.change(name, private=False)
    with psycopg.connect(server.url(url, "bela"), autocommit=True) as writer:
        assert writer.execute("UPDATE memories SET private = false WHERE name = 'unit'").rowcount == 0
    assert [info.private for info in bela.team.memories()] == [True, True]
