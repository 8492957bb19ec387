from contextlib import contextmanager

import pytest

import mmtm
from mmtm.errors import DatabaseError, FileError
from mmtm.jobs import parts, storing
from mmtm.store import units
from mmtm.store.database import Database

NOTE = "the file's first {} units are stored ({} of them new), and importing it again adds only the rest"


@pytest.fixture(autouse=True)
def small_parts(monkeypatch):
    monkeypatch.setattr(parts, "WHOLE", 5)
    monkeypatch.setattr(parts, "PART", 2)


@pytest.fixture
def memory(database):
    with mmtm.open(database, source="xx", target="yy") as opened:
        yield opened


def tmx(count):
    unit = '<tu><tuv xml:lang="xx"><seg>a {0}</seg></tuv><tuv xml:lang="yy"><seg>b {0}</seg></tuv></tu>\n'
    return (
        '<tmx version="1.4"><header srclang="xx"/><body>\n'
        + "".join(map(unit.format, range(count)))
        + "</body></tmx>"
    )


@pytest.fixture
def before_unit(monkeypatch):
    """Calls a function just before the unit of that number is read."""
    labelled = storing._labelled

    def arrange(wanted, call):
        def watched(*given):
            for number, unit in enumerate(labelled(*given)):
                if number == wanted:
                    call()
                yield unit

        monkeypatch.setattr(storing, "_labelled", watched)

    return arrange


def raising(error):
    def call():
        raise error

    return call


def test_others_read_and_write_between_the_parts(memory, database, file, before_unit):
    seen = []

    def meanwhile():
        with mmtm.open(database, source="xx", target="yy") as other:
            seen.append(other.units.browse().total)
            other.units.delete(1)

    before_unit(8, meanwhile)
    report = memory.import_file(file("a.tmx", tmx(10)), annotate=False)
    assert (seen, report.added, report.duplicates, memory.units.browse().total) == ([7], 10, 0, 9)


def test_a_small_file_is_stored_whole_or_not_at_all(memory, file, before_unit):
    before_unit(4, raising(FileError("a.tmx", "is broken", 6)))
    with pytest.raises(FileError, match=r"line 6: is broken$"):
        memory.import_file(file("a.tmx", tmx(5)), annotate=False)
    assert memory.team.memories() == []


def test_a_fault_says_what_is_stored_and_the_rest_can_follow(memory, file, before_unit):
    path, labels = file("a.tmx", tmx(10)), mmtm.DocumentAttributes(document="manual")
    before_unit(8, raising(FileError("a.tmx", "is broken", 10)))
    with pytest.raises(FileError) as raised:
        memory.import_file(path, annotate=False, attributes=labels)
    assert str(raised.value) == f"a.tmx, line 10: is broken; {NOTE.format(7, 7)}"
    before_unit(None, None)
    report = memory.import_file(path, annotate=False, attributes=labels)
    assert (report.added, report.duplicates) == (3, 7)
    assert [row.source for row in memory.units.browse(document="manual").rows] == [
        f"a {n}" for n in range(10)
    ]
    assert [(info.name, info.units) for info in memory.documents.inventory()] == [("manual", 10)]


def test_a_part_that_fails_is_not_counted(memory, file, monkeypatch):
    write, calls = Database.write, iter(range(9))

    @contextmanager
    def full(self, *given):
        with write(self, *given) as connection:
            yield connection
            if next(calls) == 2:
                raise DatabaseError("the disk is full")

    monkeypatch.setattr(Database, "write", full)
    with pytest.raises(DatabaseError) as raised:
        memory.import_file(file("a.tmx", tmx(10)), annotate=False)
    assert str(raised.value) == f"the disk is full; {NOTE.format(7, 7)}"
    assert memory.units.browse().total == 7


def test_ctrl_c_during_a_commit_counts_that_part(memory, file, monkeypatch, caplog):
    write = Database.write

    @contextmanager
    def interrupted(self, *given):
        with write(self, *given) as connection:
            yield connection
            stored = len(units.ids(connection))
        if stored == 7:
            raise KeyboardInterrupt

    memory.import_file(file("a.tmx", tmx(1)), annotate=False)
    monkeypatch.setattr(Database, "write", interrupted)
    with pytest.raises(KeyboardInterrupt):
        memory.import_file(file("a.tmx", tmx(10)), annotate=False)
    assert caplog.messages == [f"the import was stopped; {NOTE.format(7, 6)}"]
