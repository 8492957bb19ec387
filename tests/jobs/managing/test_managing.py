from contextlib import closing

import pytest
from sqlalchemy import select

import mmtm
from mmtm import DocumentAttributes, Filters
from mmtm.store import changes, schema
from mmtm.store.database import Database


@pytest.fixture
def memory(database, file):
    """Two documents, which share the unit "b"."""
    with mmtm.open(database, source="xx", target="yy") as opened:
        for name, rows in {"one": "a\tA\nb\tB\nÁrvíz 5%\tC\n", "two": "d\tD\nb\tB\na\tE\n"}.items():
            attributes = DocumentAttributes(document=name, client="Acme", translator=name)
            opened.import_file(file("a.tsv", f"xx\tyy\n{rows}"), attributes=attributes)
        yield opened


def targets(memory, *arguments, **options):
    return "".join(row.target for row in memory.units.browse(*arguments, **options).rows)


def contents(database):
    with closing(Database(database)) as opened, opened.read() as connection:
        tables = [table for table in schema.metadata.sorted_tables if table is not schema.claims]
        queries = {table.name: select(table) for table in tables}
        queries["tallies"] = select(
            *schema.tallies.c["unit_id", "memory_id", "units", "members"]
        )  # recounted
        return {name: sorted(map(repr, connection.execute(query))) for name, query in queries.items()}


def test_browsing(memory):
    assert (targets(memory), targets(memory, document="two"), targets(memory, offset=3, limit=1)) == (
        "ABCDE",
        "DBE",
        "D",
    )
    assert (targets(memory, "áRVÍZ"), targets(memory, "%"), targets(memory, "_")) == ("C", "C", "")
    assert memory.units.browse(limit=2).total == 5
    assert memory.units.statistics() == mmtm.Statistics(5, 5, 0, 2, 1)
    assert memory.units.layers(3).source[0].chars == (0, 5)


def test_an_edit_keeps_a_history_and_can_be_undone(memory):
    before = memory.units.get(1)
    after = memory.units.edit(1, "new text", attributes=DocumentAttributes(client=""))
    assert (after.client, after.variants[0].segment.text, after.variants[1]) == (
        None,
        "new text",
        before.variants[1],
    )
    assert memory.suggest("new texts", only="fuzzy", threshold=30).suggestions[0].target == "A"
    assert memory.units.statistics().annotated == 5
    memory.units.delete(1)
    assert [memory.units.undo(), memory.units.undo(), memory.units.undo()] == [[1], [1], []]
    assert memory.units.get(1) == before
    assert [(each.action, each.before) for each in memory.units.history(1)] == [
        ("edited", before),
        ("deleted", after),
        ("restored", None),
        ("restored", after),
    ]


def test_a_correction_comes_back_with_its_unit(database):
    with mmtm.open(database, source="en", target="hu") as memory:
        memory.add("Open the file.", "Nyissa meg a fájlt.")
        memory.units.correct(1, (1, 3), (3, 4))
        memory.units.delete(1)
        memory.units.undo()
        assert memory.units.links(1).noun_phrases[0].target_text == "fájlt"


def test_inventories(memory):
    memory.units.edit(4, attributes=DocumentAttributes(year=1998))
    one, two = memory.documents.inventory()
    assert (one.name, one.units, one.languages) == ("one", 3, {"xx": (), "yy": ("one",)})
    assert (two.units, two.year, two.client) == (3, (1998, None), ("Acme",))
    counts = {(each.attribute, each.value): each.units for each in memory.documents.values()}
    assert (counts["document", "two"], counts["year", None], counts["translator", "two"]) == (3, 4, 2)


def test_bulk_changes_name_each_unit_in_the_log(memory, database):
    with closing(Database(database)) as opened:
        with opened.read() as connection:
            seen = changes.revision(connection)
        assert (
            memory.documents.change(Filters(document="two"), DocumentAttributes(document="2", domain="law"))
            == 3
        )
        with opened.read() as connection:
            assert [change[1:] for change in changes.since(connection, seen)] == [
                ("unit", n) for n in (2, 4, 5)
            ]
    assert (targets(memory, document="2"), targets(memory, document="one")) == ("DBE", "ABC")
    assert memory.units.undo() == [2, 4, 5] and targets(memory, document="two") == "DBE"


def test_deleting_a_document_spares_what_another_shares(memory):
    assert memory.documents.delete(Filters(document="one")) == 3
    assert (targets(memory), targets(memory, document="two")) == ("BDE", "DBE")
    memory.units.undo()
    assert targets(memory, document="one") == "ABC"
    with pytest.raises(mmtm.MmtmError, match="every unit"):
        memory.documents.delete(Filters())


def test_duplicates_and_conflicts(memory):
    memory.add("d", "D")
    assert [[row.id for row in rows] for rows in memory.documents.duplicates()] == [[4, 6]]
    assert [[row.target for row in rows] for rows in memory.documents.conflicts()] == [["A", "E"]]


def test_a_document_is_exported_in_its_order(memory, tmp_path):
    memory.team.choose(filters=Filters(document="two"))
    memory.export(out := tmp_path / "two.tsv")
    assert [line.split("\t")[1] for line in out.read_text().splitlines()[1:]] == ["D", "B", "E"]


def test_a_document_corrected_in_the_editor_replaces_itself(memory):
    editor = memory.documents.open("two")
    editor.edit(1, "target", "F")
    editor.delete(0)
    assert editor.store().added == 1
    assert [(row.id, row.target) for row in memory.units.browse(document="two").rows] == [(6, "F"), (5, "E")]
    assert (targets(memory, document="one"), editor.store().added, targets(memory)) == ("ABC", 0, "ABCEF")


def test_harvesting_leaves_out_the_unconfirmed(memory, file):
    memory.align(
        file("a.txt", "First one.\nSecond one.\n"), file("b.txt", "Elso egy.\nMasodik egy.\n")
    ).store()
    memory.import_file(file("mt.tsv", "xx\tyy\nm\tM\n"), attributes=DocumentAttributes(translator="MT!"))
    memory.team.create("unit", level="group")
    assert memory.team.harvest("unit", Filters(document="one")) == mmtm.HarvestReport(3, 0, 0)
    assert memory.team.harvest("unit") == mmtm.HarvestReport(2, 3, 3)
    memory.units.edit(6)
    assert memory.team.harvest("unit") == mmtm.HarvestReport(1, 5, 2)
    memory.team.choose(memory="unit")
    assert (targets(memory, document="two"), memory.units.statistics().annotated) == ("DBE", 6)


def test_backup_and_restore(memory, database, backend, request, tmp_path):
    memory.units.delete(5)
    memory.team.backup(backup := tmp_path / "backup.db")
    assert contents(backup) == contents(database)
    for attempt in (lambda: memory.team.backup(backup), lambda: memory.team.restore(backup)):
        with pytest.raises(mmtm.MmtmError, match="is not empty"):
            attempt()
    assert contents(backup) == contents(database)

    def restore(fresh):
        with mmtm.open(fresh) as restored:
            with pytest.raises(mmtm.MmtmError, match="no such backup"):
                restored.team.restore(tmp_path / "missing.db")
            restored.team.restore(backup)
            assert contents(fresh) == contents(database)
            restored.team.create("more")
            assert restored.add("f", "F") == 6 and restored.units.undo() == [5]
        assert not any(row.startswith(("(9,", "(10,")) for row in contents(fresh)["variants"])

    if backend == "sqlite":
        restore(tmp_path / "fresh.db")
    else:
        with request.getfixturevalue("server").database() as url:
            restore(url)
