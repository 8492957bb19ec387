"""Waiting for a lock is announced, and can be ended."""

import signal
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, contextmanager

import pytest

import mmtm
from mmtm.store import waiting
from mmtm.store.claims import queueing
from mmtm.store.database import Database


@contextmanager
def locked(database, sql=None):
    with closing(Database(database)) as other, other.transaction(sql) if sql else other.write():
        yield


@pytest.fixture
def announced(monkeypatch):
    """An event that is set at the first notice of a wait, with the notices so far."""
    event = threading.Event()
    event.notices = []
    monkeypatch.setattr(waiting, "NOTICED", 0.05)
    monkeypatch.setattr(waiting.log, "warning", lambda notice: event.notices.append(notice) or event.set())
    return event


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
def test_ctrl_c_ends_the_wait(database, memory, file):
    program = "import signal, mmtm.cli; signal.signal(2, signal.default_int_handler); mmtm.cli.run()"
    command = [sys.executable, "-c", program, "memory", "create", "second", "--db", database]
    memory.team.create("first")
    with locked(database), subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr.readline().endswith(": waiting for another writer to finish\n")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130 and "Traceback" not in process.stderr.read()
    assert [info.name for info in memory.team.memories()] == ["first"]


def test_a_writer_goes_on_when_its_turn_comes(database, memory, announced):
    writer = threading.Thread(target=memory.team.create, args=["late"])
    with locked(database):
        writer.start()
        assert announced.wait(60) and memory.team.memories() == []
    writer.join()
    assert [info.name for info in memory.team.memories()] == ["late"] and len(announced.notices) == 1


def test_progress_can_cancel_the_wait(database, memory, announced, file):
    def cancel(task, done, total):
        raise InterruptedError(task)

    path = file("a.tsv", "en\thu\nyes\tigen\n")
    with locked(database), pytest.raises(InterruptedError, match="Waiting for another writer"):
        memory.import_file(path, progress=cancel)
    assert memory.import_file(path, annotate=False).added == 1


def test_a_wait_is_announced_on_behalf_of_workers(database, announced):
    with closing(Database(database)) as parent, locked(database), queueing(parent):
        assert announced.wait(60)


def test_the_wait_has_an_end(database, memory, monkeypatch):
    monkeypatch.setattr(waiting, "WAIT", 0)
    with locked(database), pytest.raises(mmtm.MmtmError, match="another writer has kept it locked"):
        memory.team.create("late")


def test_a_reader_that_another_program_locks_out_says_so(database, backend, announced):
    mmtm.open(database).close()
    found = []

    def read():
        with mmtm.open(database) as memory:
            found.append(memory.team.memories())

    if backend == "sqlite":
        lock = closing(other := sqlite3.connect(database))
        other.executescript("PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE")
    else:
        lock = locked(database, "LOCK TABLE memories")
    with lock:
        (reader := threading.Thread(target=read)).start()
        assert announced.wait(60) and "waiting for" in announced.notices[0] and not found
    reader.join()
    assert found == [[]]
