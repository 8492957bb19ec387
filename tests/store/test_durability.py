"""Real processes, which share a database, die, and run out of space."""

import json
import re
import subprocess
import sys
from contextlib import closing

import pytest

import mmtm
from mmtm.store.database import Database

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and resource limits")

OPEN = """
import json, os, signal, sys, time
import mmtm
from mmtm.corpus import batches
from sqlalchemy import Engine, event

batches.BATCH = 10
memory = mmtm.open(sys.argv[1], source="xx", target="yy")

def die_after(statement, times):
    "As by kill -9, inside the transaction."
    left = iter(range(times - 1, -1, -1))

    @event.listens_for(Engine, "after_cursor_execute")
    def count(connection, cursor, sql, *_):
        if sql.startswith(statement) and not next(left):
            os.kill(os.getpid(), signal.SIGKILL)
"""


def start(database, code, *arguments):
    command = [sys.executable, "-c", OPEN + code, database, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finish(process, status=0):
    out, err = process.communicate()
    assert process.returncode == status, err
    assert "is a bug in mmtm" not in err
    return out.splitlines()


def rows(file, count):
    return file("rows.tsv", "xx\tyy\n" + "".join(f"row {n} here\tsor {n} itt\n" for n in range(count)))


def sources(database):
    """Of a database that passes its own checks, and has no half unit."""
    with closing(Database(database)) as opened, opened.read() as connection:
        if not opened.shared:
            assert connection.exec_driver_sql("PRAGMA integrity_check").scalar() == "ok"
            assert not connection.exec_driver_sql("PRAGMA foreign_key_check").all()
    with mmtm.open(database, source="xx", target="yy") as memory:
        page = memory.units.browse(limit=10_000)
        assert page.total == sum(info.units for info in memory.team.memories())
    return sorted(row.source for row in page.rows)


def test_four_processes_store_and_search_at_once(database):
    code = """
for n in range(12):
    text = f"worker {sys.argv[2]} says {n}"
    memory.add(text, text.upper())
    assert memory.suggest(text).suggestions[0].target == text.upper()
    assert memory.search(text).occurrences == 1
while memory.units.statistics().units < 48 and n < 2000:
    n += 1
    time.sleep(0.05)
print(memory.units.statistics().units)
while (found := memory.search("says").occurrences) < 48 and n < 2000:
    n += 1
    time.sleep(0.05)
print(found)
"""
    workers = [start(database, code, name) for name in "abcd"]  # they race to create the tables, too
    assert [finish(worker) for worker in workers] == [["48", "48"]] * 4
    assert sources(database) == sorted(f"worker {name} says {n}" for name in "abcd" for n in range(12))


def test_a_kill_during_import(database, file):
    with mmtm.open(database, source="xx", target="yy") as memory:
        memory.import_file(file("a.tsv", "xx\tyy\nkept\tmarad\n"), annotate=False)
        code = "die_after('INSERT INTO units', 2)\nmemory.import_file(sys.argv[2])"
        finish(start(database, code, path := rows(file, 2100)), -9)
        assert sources(database) == ["kept"]
        assert memory.import_file(path, annotate=False).added == 2100


def test_a_kill_during_annotation(database, file):
    with mmtm.open(database, source="xx", target="yy") as memory:
        memory.import_file(rows(file, 30), annotate=False)
        finish(start(database, "die_after('INSERT INTO analyses', 2)\nmemory.annotate()"), -9)
        assert len(sources(database)) == 30
        assert memory.annotate() == mmtm.AnnotationReport(analysed=50, aligned=30)


def test_a_kill_during_confirmation(database):
    code = """
die_after("INSERT INTO variants", 3)
for n in range(9):
    memory.add(f"pair {n}", f"par {n}")
    print(json.dumps(f"pair {n}"), flush=True)
"""
    acknowledged = [*map(json.loads, finish(start(database, code), -9))]
    assert sources(database) == acknowledged == ["pair 0", "pair 1"]


FULL = """
CREATE FUNCTION full_disk() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device'; END $$;
CREATE TRIGGER full_disk BEFORE INSERT ON variants FOR EACH ROW WHEN (NEW.id > 3000)
    EXECUTE FUNCTION full_disk()
"""


def test_a_full_disk(database, backend, file):
    """A file is refused more room by the system. A server is made to raise what it raises then."""
    code = """
import resource
resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))
try:
    memory.import_file(sys.argv[2], annotate=False)
except mmtm.MmtmError as error:
    print(error)
"""
    with mmtm.open(database, source="xx", target="yy") as memory:
        memory.import_file(file("a.tsv", "xx\tyy\nkept\tmarad\n"), annotate=False)
    if backend == "postgresql":
        with closing(Database(database)) as opened, opened.write() as connection:
            connection.exec_driver_sql(FULL)
    (message,) = finish(start(database, code, rows(file, 3000)))
    assert re.search("disk (is|may be) full", message)
    assert sources(database) == ["kept"]
