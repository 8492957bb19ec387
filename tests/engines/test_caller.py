import os
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from threading import Event, Semaphore

import pytest

from mmtm.engines import cache
from mmtm.engines.caller import AT_ONCE, Caller
from mmtm.engines.command import CommandEngine
from mmtm.engines.engine import Brief, Cancelled, EngineError, Reply
from mmtm.text.markup import parse_markup

PATIENCE = 30  # seconds, spent only when a test fails


def brief(text="a", **more):
    return Brief(parse_markup(text), "en", "hu", **more)


class Plain:
    """Gives `answer`, or raises it, once its gate is open."""

    name = "mock"

    def __init__(self, answer="A"):
        self.answer, self.asked = answer, []
        self.entered, self.gate = Semaphore(0), Event()
        self.gate.set()

    def translate(self, text, source, target, cancel=None):
        self.asked.append(text)
        self.entered.release()
        for _ in range(PATIENCE * 100):
            if self.gate.wait(0.01):
                break
            if cancel and cancel.is_set():
                raise Cancelled
        if isinstance(self.answer, Exception):
            raise self.answer
        return self.answer


class Served(Plain):
    """A service that contacts nothing."""

    address, identity, learns = "http://127.0.0.1:1/v1", "model", True

    def ask(self, brief, cancel):
        return Reply(self.translate(brief.text.text, "", "", cancel), repr(brief.examples))


@pytest.fixture
def pool():
    with ThreadPoolExecutor(8) as threads:
        yield threads


def failure(caller, text="a"):
    with pytest.raises(EngineError) as caught:
        caller.ask(brief(text))
    return str(caught.value)


def test_a_plain_engine_gets_text_and_its_answer_stays_text(tmp_path):
    caller = Caller(engine := Plain('<x id="1"/> & b'), tmp_path / "cache")
    for asked in (brief('<g id="1">a</g> &lt; b'), brief("a &lt; b", terms=(("a", "A"),))):
        answer = parse_markup(caller.ask(asked).markup)
        assert (answer.text, answer.tags) == (engine.answer, ())
    assert (engine.asked, caller.learns, caller.name) == (["a < b"], False, "mock")
    assert not (tmp_path / "cache").exists()


@pytest.mark.parametrize("kind", [Plain, Served])
@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (" \n", "it returned nothing"),
        ("a\ud800", "its answer is not valid Unicode"),
        (ValueError("two\nlines"), "two lines"),
        (KeyError(), "KeyError"),
        (Cancelled("by nobody"), "by nobody"),
    ],
)
def test_every_fault_is_an_engine_error(kind, answer, cause):
    assert failure(Caller(kind(answer), None)) == f"the engine mock failed: {cause}"


def test_an_answer_that_is_not_text():
    assert failure(Caller(Plain(b"a"), None)).endswith("it returned bytes, not text")
    assert failure(Caller(Plain(None), None)).endswith("it returned nothing")


@pytest.mark.parametrize(("kind", "limit"), [(Plain, 1), (Served, AT_ONCE)])
def test_calls_are_few_at_a_time_and_waiting_ends_on_cancel(pool, kind, limit):
    caller, cancel = Caller(engine := kind(), None), Event()
    engine.gate.clear()
    calls = [pool.submit(caller.ask, brief(str(n))) for n in range(limit)]
    assert all(engine.entered.acquire(timeout=PATIENCE) for _ in calls)
    waiting = [pool.submit(caller.ask, brief(text), cancel) for text in ("0", "another")]
    calls += [pool.submit(caller.ask, brief("0")), pool.submit(caller.ask, brief("0"))]
    assert not engine.entered.acquire(timeout=0.1)
    cancel.set()
    assert all(isinstance(call.exception(PATIENCE), Cancelled) for call in waiting)
    engine.gate.set()
    assert {call.result(PATIENCE).markup for call in calls} == {"A"}
    assert len(engine.asked) == limit


def test_a_cancelled_call_is_taken_over_by_one_who_still_waits(pool, caplog):
    caller, cancel = Caller(engine := Served(), None), Event()
    engine.gate.clear()
    first = pool.submit(caller.ask, brief(), cancel)
    assert engine.entered.acquire(timeout=PATIENCE)
    second = pool.submit(caller.ask, brief())
    assert not engine.entered.acquire(timeout=0.1)
    cancel.set()
    assert isinstance(first.exception(PATIENCE), Cancelled)
    engine.gate.set()
    assert (second.result(PATIENCE).markup, caplog.messages) == ("A", [])


def test_a_cause_is_told_once_until_a_call_succeeds(caplog):
    caller = Caller(engine := Served(), None)
    for n, cause in enumerate("xxyxxx"):  # faults of one sentence, which bring no pause
        engine.answer = EngineError(cause, down=False)
        failure(caller, str(n))
    engine.answer = "A"
    caller.ask(brief("fine"))
    engine.answer = EngineError("x")
    failure(caller)
    assert caplog.messages == [f"the engine mock failed: {cause}" for cause in "xyx"]


@pytest.mark.parametrize("kind", [Plain, Served])
def test_an_engine_that_is_down_is_left_alone_for_a_growing_while(kind, caplog):
    now = 0
    caller = Caller(engine := kind(), None, clock=lambda: now)
    caller.ask(brief("kept"))
    engine.answer = EngineError("down")
    for now, calls in [(0, 2), (0, 3), (0, 4), (29, 4), (30, 5), (89, 5), (90, 6), (209, 6)]:  # noqa: B007
        assert (failure(caller), len(engine.asked)) == ("the engine mock failed: down", calls)
    assert caller.ask(brief("kept")).markup == "A" and len(caplog.messages) == 1
    now, engine.answer = 210, "B"
    assert [caller.ask(brief(text)).markup for text in "ab"] == ["B", "B"]


def test_one_call_probes_and_a_cancelled_probe_leaves_room_for_another(pool):
    now, cancel = 0, Event()
    caller = Caller(engine := Served(EngineError("down")), None, clock=lambda: now)
    assert all(failure(caller) and engine.entered.acquire() for _ in range(3))
    now, engine.answer = 30, "A"
    engine.gate.clear()
    probe = pool.submit(caller.ask, brief(), cancel)
    assert engine.entered.acquire(timeout=PATIENCE)
    assert failure(caller, "b").endswith("down")
    cancel.set()
    assert isinstance(probe.exception(PATIENCE), Cancelled)
    engine.gate.set()
    assert caller.ask(brief("b")).markup == "A"


@pytest.mark.parametrize(
    ("address", "host"),
    [
        ("http://LocalHost:1", None),
        ("http://127.8.0.1", None),
        ("http://[::1]:1/v1", None),
        ("http://[::ffff:127.0.0.1]", None),
        ("https://mt.example/v1", "mt.example"),
        ("http://127.0.0.1.example", "127.0.0.1.example"),
        ("http://localhost:key@mt.example", "mt.example"),
        ("http://192.0.2.1:8080", "192.0.2.1"),
        ("http://[", "an unknown address"),
    ],
)
def test_leaving_the_machine_is_said_once_before_the_first_call(address, host, caplog):
    engine = Served()
    engine.address, engine.translate = address, lambda *_: str(len(caplog.messages))
    caller = Caller(engine, None)
    assert not caplog.messages
    assert [caller.ask(brief(text)).markup for text in "ab"] == [str(int(bool(host)))] * 2
    assert all("leave this machine" in said and said.endswith(f" {host}") for said in caplog.messages)


PAIR = (("b", "B"),)


@pytest.mark.parametrize(
    ("change", "learns", "calls"),
    [
        ({"examples": PAIR, "phrases": PAIR, "previous": PAIR}, True, 1),
        ({"examples": PAIR, "near": True}, True, 2),
        ({"examples": PAIR, "near": True}, False, 1),
        ({"terms": PAIR}, False, 2),
        ({"forbidden": PAIR}, True, 2),
        ({"target": "de"}, True, 2),
        ({"text": parse_markup('a<x id="1"/>')}, True, 2),
        ({"answered": "A", "lacking": ("A term is missing.",)}, True, 2),
    ],
)
def test_what_makes_a_question_new(tmp_path, change, learns, calls):
    engine = Served()
    engine.learns = learns
    first = Caller(engine, tmp_path).ask(brief())
    second = Caller(engine, tmp_path).ask(replace(brief(), **change))
    assert len(engine.asked) == calls
    assert calls == 2 or second == first


def test_answers_and_values_belong_to_one_identity(tmp_path):
    caller = Caller(engine := Served(), tmp_path)
    caller.remember("trial", {"ratio": 0.5})
    caller.ask(brief())
    engine.answer = "B"
    assert [caller.ask(brief(), fresh=fresh).markup for fresh in (False, True, False)] == ["A", "B", "B"]
    assert Caller(engine, tmp_path).recall("trial") == {"ratio": 0.5}
    engine.identity, engine.answer = "another model", "C"
    other = Caller(engine, tmp_path)
    assert (other.recall("trial"), other.ask(brief()).markup) == (None, "C")


@pytest.mark.parametrize("damage", [b"", b"\xff", b'["A", "', b"[1, 2, 3]", b"[" * 100_000], ids=len)
def test_a_damaged_file_costs_one_call(tmp_path, damage):
    Caller(engine := Served(), tmp_path / "cache").ask(brief())
    (path,) = (tmp_path / "cache").iterdir()
    assert sys.platform == "win32" or not (path.stat().st_mode | path.parent.stat().st_mode) & 0o077
    path.write_bytes(damage)
    assert [Caller(engine, path.parent).ask(brief()).markup for _ in range(2)] == ["A", "A"]
    assert len(engine.asked) == 2


def test_a_folder_that_cannot_be_written(file):
    caller = Caller(engine := Served(), file("taken", "") / "cache")
    assert caller.ask(brief()) == caller.ask(brief()) and len(engine.asked) == 1


def test_the_cache_is_bounded_and_keeps_what_is_used(tmp_path, monkeypatch):
    for name, value in {"IN_MEMORY": 2, "ON_DISK": 3, "SWEEP": 1}.items():
        monkeypatch.setattr(cache, name, value)
    (folder := tmp_path / "cache").mkdir()
    (folder / "notes.txt").touch()
    held, filed = cache.Cache("", None), cache.Cache("", folder)
    for n in range(3):
        held.put(n, n)
        filed.put(n, n)
    assert [held.get(n) for n in range(3)] == [None, 1, 2]
    for path in folder.iterdir():
        os.utime(path, (0, 0))
    assert filed.get(0) == 0
    filed.put(3, 3)
    assert len(list(folder.iterdir())) == 4 and (folder / "notes.txt").exists()
    assert cache.Cache("", folder).get(0) == 0


def test_a_command_is_asked_again_when_its_script_changes(file, tmp_path):
    script = file("engine.py", "import os; print(os.urandom(8).hex())")

    def answer(*more):
        return Caller(CommandEngine([sys.executable, script, *more]), tmp_path / "cache").ask(brief())

    assert answer() == (first := answer()) != answer("--key=secret")
    assert not any("secret" in path.read_text() for path in (tmp_path / "cache").iterdir())
    os.utime(script, (0, 0))
    assert answer() != first


def test_a_cancelled_command_is_stopped(pool):
    cancel = Event()
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        code = f"import socket; socket.create_connection({server.getsockname()}).recv(1)"
        call = pool.submit(Caller(CommandEngine([sys.executable, "-c", code], 99), None).ask, brief(), cancel)
        with server.accept()[0] as line:
            line.settimeout(PATIENCE)
            cancel.set()
            assert isinstance(call.exception(PATIENCE), Cancelled)
            with suppress(ConnectionResetError):
                assert line.recv(1) == b""


def test_a_slow_command_gets_all_of_a_long_text():
    engine = CommandEngine([sys.executable, "-c", "import time; time.sleep(0.1); print(len(input()))"])
    assert engine.translate("a" * 500_000, "en", "hu") == "500000"
