import random
from contextlib import closing

import pytest
from sqlalchemy import delete, select

import mmtm
from mmtm.store import analyses, paging, schema, tallies, units
from mmtm.store.database import Database
from mmtm.store.memories import find_or_create
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant

DOCUMENTS = (None, "a", "a", "a", "b")
CHOICES = (
    {},
    {"memory": "two", "direction": "any"},
    {"filters": mmtm.Filters(exclude_document="b", exclude_client="nobody"), "direction": "either"},
    {"filters": mmtm.Filters(translator="Ann")},
    {"filters": mmtm.Filters(client="Acme", year_from=2001)},
)


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(tallies, "BLOCK", 32)
    monkeypatch.setattr(paging, "FEW", 40)


def some_unit(rng):
    """Mostly alike, so that tallies have many members. Some give two pairs, and some none."""

    def mostly(usual, *others):
        return usual if rng.random() < 0.9 else rng.choice(others)

    number = rng.randrange(150)
    languages = mostly(("xx", "yy"), ("xx", "yy-AT", "yy-CH"), ("xx", "zz"))
    variants = tuple(
        Variant(code, Segment(f"{code} {number}"), mostly(None, "Ann"), origin=mostly("imported", "aligned"))
        for code in languages
    )
    place = rng.choice(DOCUMENTS), mostly(rng.randint(-5, 60), None)
    return Unit(
        variants, mostly("xx", "yy", None), *place, client=mostly(None, "Acme"), year=mostly(2005, 2000)
    )


def answers(memory, seed):
    rng, found = random.Random(seed), []
    memory.team.choose(**CHOICES[seed % len(CHOICES)])
    found += [memory.units.statistics(), memory.documents.inventory(), memory.documents.values()]
    for document in (None, "a", "b"):
        total = memory.units.browse(document=document, limit=1).total
        found.append(memory.units.browse(rng.choice(["1", "AT"]), document, rng.randrange(3), 9))
        found += [memory.units.browse("", document, rng.randint(0, total), limit) for limit in (1, 3, 20)]
    with memory._workspace.database.read() as connection:
        found.append(analyses.any_lacking(connection, memory._workspace.scope))
    memory.team.choose()
    return found, memory.team.memories()


def counted(connection):
    return sorted(row[:5] for row in connection.execute(select(schema.tallies)))


def test_tallies_answer_as_a_scan_does_after_every_kind_of_write(database, monkeypatch):
    rng = random.Random(1)
    with mmtm.open(database, source="xx", target="yy") as memory:
        opened = memory._workspace.database

        def store():
            for name in ("one", "two", "one"):
                with opened.write() as connection:
                    incoming = [some_unit(rng) for _ in range(40)]
                    units.store(connection, find_or_create(connection, name), incoming)

        def any_id():
            return rng.choice(memory.units.browse().rows).id

        writes = (
            store,
            lambda: [memory.add("xx 1", "yy 1", document=name) for name in "ab"],
            memory.annotate,
            lambda: memory.units.edit(any_id(), target="other"),
            lambda: [memory.units.delete(any_id()) for _ in range(5)],
            lambda: memory.documents.change(
                mmtm.Filters(document="b"), mmtm.DocumentAttributes(client="Acme")
            ),
            lambda: memory.documents.delete(mmtm.Filters(document="b")),
            lambda: memory.units.undo(annotate=False),
            lambda: memory.team.harvest("two", annotate=False),
        )
        for seed, write in enumerate(writes):
            write()
            quick = answers(memory, seed)
            with monkeypatch.context() as patched:
                patched.setattr(tallies, "kept", lambda _: False)
                assert quick == answers(memory, seed)
            with opened.write() as connection:
                kept = counted(connection)
                tallies.rebuild(connection)
                assert kept == counted(connection)
        assert max(row[3] for row in kept) > 3


def test_a_page_may_begin_among_the_pairs_of_one_unit(database):
    sides = [[Variant(code, Segment(f"{code} {n}")) for code in ("xx", "yy-CH", "yy-AT")] for n in range(3)]
    with mmtm.open(database, source="xx", target="yy") as memory:
        with memory._workspace.database.write() as connection:
            units.store(connection, find_or_create(connection, "one"), [Unit(tuple(s), "xx") for s in sides])
        listed = [row.target for n in range(8) for row in memory.units.browse(offset=n, limit=1).rows]
        assert listed == [f"yy-{region} {n}" for n in range(3) for region in ("CH", "AT")]
        assert memory.units.statistics().units == 3
        assert [len(found) for found in memory.documents.conflicts()] == [2, 2, 2]


def test_a_copy_is_counted_afresh(database, file, tmp_path):
    with mmtm.open(database, source="xx", target="yy") as memory:
        memory.import_file(file("a.tsv", "xx\tyy\na\tb\nc\td\n"), annotate=False)
        with closing(Database(database)) as opened, opened.write() as connection:
            connection.execute(delete(schema.tallies))
        memory.team.backup(tmp_path / "copy.db")
    with mmtm.open(tmp_path / "copy.db") as copy:
        assert copy.units.browse().total == 2
