"""What every service's client must do about failures, time and keys."""

import itertools
import logging
import socket
import subprocess
import sys
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from email.utils import formatdate
from threading import Event
from urllib.parse import quote

import pytest
from mock_engines import MOCKS, DeepL, LibreTranslate, OpenAI, Response, in_turn

import mmtm
from mmtm.engines import client
from mmtm.engines.address import scrubbed
from mmtm.engines.engine import Brief, Cancelled, EngineError, Service
from mmtm.text.segment import Segment

KEY = "sk-test/0123456789+abcdef"
BRIEF = Brief(Segment("Save it."), "en", "hu")
every = pytest.mark.parametrize("name", MOCKS)


@pytest.fixture(autouse=True)
def no_backoff(monkeypatch):
    monkeypatch.setattr(client, "BACKOFF", 0)


def failure(name, url, **settings):
    with pytest.raises(EngineError) as caught:
        mmtm.engine(name, url=url, **settings).ask(BRIEF, Event())
    assert str(caught.value).isprintable()
    return caught.value


class Clock(Event):
    """A `cancel` whose waits take no time, but move the client's clock on."""

    def __init__(self, monkeypatch):
        super().__init__()
        self.waits, self.time = [], time.time
        monkeypatch.setattr(client, "time", self)

    def monotonic(self):
        return time.monotonic() + sum(self.waits)

    def wait(self, seconds):
        self.waits.append(seconds)


@every
def test_it_translates_for_several_threads(name):
    texts = [f"a < b & c {n}" for n in range(8)]
    with MOCKS[name](lambda request: f"ő {request.text}", key=KEY) as mock, ThreadPoolExecutor(4) as pool:
        engine = mmtm.engine(name, url=mock.url + "/", key=KEY)
        assert isinstance(engine, Service)
        assert list(pool.map(lambda text: engine.translate(text, "EN", "hu"), texts)) == [
            f"ő {t}" for t in texts
        ]


@pytest.mark.parametrize(
    ("name", "retried", "final"),
    [
        ("openai", (408, 409, 429, 500, 503), (400, 401, 403, 404, 501)),
        ("deepl", (429, 500, 504, 529), (400, 403, 413, 456)),
        ("libretranslate", (502, 503), (400, 403, 429, 500)),
    ],
)
def test_only_what_may_succeed_is_retried(name, retried, final):
    with MOCKS[name]() as mock:
        for status in retried + final:
            mock.answer, mock.requests = in_turn(mock.error(status, "Not\nnow \x1b[2J")), []
            assert f"HTTP {status}: Not now" in str(failure(name, mock.url))
            assert len(mock.requests) == (client.TRIES if status in retried else 1)


@pytest.mark.parametrize(
    ("headers", "least", "most"),
    [
        ({"Retry-After": "7.5"}, 7, 7.5),
        ({"retry-after-ms": "9000", "Retry-After": "20"}, 8, 9),
        ({"Retry-After": "date"}, 10, 20),
        *(({"Retry-After": wrong}, 2, 4) for wrong in ("soon", "nan", "-3", "Mon, 01 Jan 2001 00:00:00 GMT")),
    ],
)
def test_it_waits_as_long_as_it_is_asked_to(headers, least, most, monkeypatch):
    monkeypatch.setattr(client, "BACKOFF", 4)
    if "date" in headers.values():
        headers = {"Retry-After": formatdate(time.time() + 20, usegmt=True)}
    with OpenAI(in_turn(OpenAI.error(429, "Slow down", headers), "Mentse.")) as mock:
        assert mmtm.engine("openai", url=mock.url).ask(BRIEF, clock := Clock(monkeypatch)).markup == "Mentse."
    assert least < sum(clock.waits) <= most


def test_a_wait_beyond_the_time_limit_is_kept_but_not_sat_out():
    with OpenAI(in_turn(OpenAI.error(429, "Slow down.", {"Retry-After": 3600}))) as mock:
        engine = mmtm.engine("openai", url=mock.url)
        for words in ("HTTP 429: Slow down; the service", "^the service"):
            with pytest.raises(EngineError, match=rf"{words} is not to be asked for 3\d+ s"):
                engine.translate("a", "en", "hu")
    assert len(mock.requests) == 1


def test_libretranslate_is_left_alone_after_a_429():
    with LibreTranslate(in_turn(LibreTranslate.error(429, "Slowdown"))) as mock:
        engine = mmtm.engine("libretranslate", url=mock.url)
        for _ in range(3):
            with pytest.raises(EngineError):
                engine.translate("a", "en", "hu")
    assert len(mock.requests) == 1


def test_a_dropped_connection_is_retried():
    with DeepL(in_turn(None, "Mentse.")) as mock:
        assert mmtm.engine("deepl", url=mock.url).translate("Save.", "en", "hu") == "Mentse."


def test_a_server_that_is_not_running_is_down():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{held.getsockname()[1]}"
        error = failure("openai", url)
    assert error.down and str(error).startswith(f"{url}: cannot connect")


def dripping(mock, dropped):
    try:
        while not mock.closing.wait(0.005):
            yield b" "
    finally:
        dropped.set()


def test_the_time_limit_holds_against_an_answer_that_drips():
    with OpenAI(lambda _: Response(200, dripping(mock, Event()))) as mock:
        assert str(failure("openai", mock.url, timeout=0.1)) == "no answer in 0.1 s"


def test_cancelling_ends_a_call_and_closes_its_connection():
    cancel, dropped = Event(), Event()
    with OpenAI(lambda _: cancel.set() or Response(200, dripping(mock, dropped))) as mock:
        with pytest.raises(Cancelled):
            mmtm.engine("openai", url=mock.url).ask(BRIEF, cancel)
        assert dropped.wait(20)


def test_cancelling_ends_a_wait(monkeypatch):
    cancel = Event()
    monkeypatch.setattr(cancel, "wait", lambda _: cancel.set())
    with OpenAI(in_turn(OpenAI.error(503, "Busy", {"Retry-After": 20}))) as mock, pytest.raises(Cancelled):
        mmtm.engine("openai", url=mock.url).ask(BRIEF, cancel)
    assert len(mock.requests) == 1


@every
def test_no_redirect_is_followed(name):
    with MOCKS[name]() as other, MOCKS[name]() as mock:
        mock.answer = in_turn(Response(307, headers={"Location": f"{other.url}{other.route}?token=abc"}))
        error = failure(name, mock.url, key=KEY)
    assert f"a redirect to {other.url}{other.route}; mmtm follows no redirect" in str(error)
    assert not other.requests


@every
def test_an_answer_of_the_wrong_shape_is_one_line(name):
    wrong = [b"", b"<html>", b"[" * 10**5, [], {}, {"choices": [], "translations": [], "translatedText": 3}]
    with MOCKS[name]() as mock:
        for body in wrong:
            mock.answer = in_turn(Response(200, body))
            assert "check the URL" in str(failure(name, mock.url))
        mock.answer = in_turn(Response(200, itertools.repeat(b" " * 2**16)))
        assert "larger than 1 MB" in str(failure(name, mock.url))
        mock.answer = in_turn(Response(502, b"<html><body>Sorry</body></html>"))
        assert str(failure(name, mock.url)) == "HTTP 502: Bad Gateway"
        mock.answer = in_turn(mock.error(400, "word " * 5000))
        assert len(str(failure(name, mock.url))) < 400


@every
def test_a_refused_text_does_not_mean_that_the_service_is_down(name):
    with MOCKS[name](in_turn(MOCKS[name].error(400, "request (900) exceeds text limit (500)"))) as mock:
        assert not failure(name, mock.url).down
        mock.answer = in_turn(mock.error(400, "xx is not supported"))
        assert failure(name, mock.url).down


def test_loopback_goes_by_no_proxy(monkeypatch):
    with DeepL() as proxy, DeepL() as mock:
        for variable in ("http_proxy", "all_proxy"):
            monkeypatch.setenv(variable, proxy.url)
        monkeypatch.setenv("no_proxy", "")
        assert mmtm.engine("deepl", url=mock.url).translate("a", "en", "hu") == "a"
    assert not proxy.requests


@every
def test_a_key_that_is_echoed_is_shown_nowhere(name, caplog):
    caplog.set_level(logging.DEBUG)
    echo = f"Bad {KEY}, {quote(KEY, safe='')}, {KEY[:12]}***cdef, in-query"
    with MOCKS[name](in_turn(MOCKS[name].error(401, echo, {"X-Key": KEY}), f"It is {KEY}")) as mock:
        engine = mmtm.engine(name, url=f"{mock.url}?token=in-query", key=KEY)
        with pytest.raises(EngineError, match="Bad") as caught:
            engine.ask(BRIEF, Event())
        reply = engine.ask(BRIEF, Event())
    told = traceback.TracebackException.from_exception(caught.value, capture_locals=True)
    del told.stack[0]  # this test's own frame
    shown = f"{list(told.format())} {engine!r} {engine.identity} {engine.address} {reply} {caplog.text}"
    assert "sk-test" not in shown and "in-query" not in shown
    assert mock.requests[0].path.endswith(f"{mock.route}?token=in-query")


def test_a_password_in_the_url_is_sent_and_not_shown():
    with OpenAI(key=KEY) as mock:
        url = mock.url.replace("//", "//ann:p%40ss@")
        assert mmtm.engine("openai", url=url).address == mock.url
        assert "provided: Basic [hidden]" in str(failure("openai", url))
    assert mock.requests[0].headers["authorization"] == "Basic YW5uOnBAc3M="


def test_a_key_with_marks_in_it_is_hidden_whole():
    assert scrubbed("Bad 12345678;a.b:fx!", ["12345678;a.b:fx"]) == "Bad [hidden]!"


def test_a_stand_in_key_may_be_a_word_of_a_translation():
    with OpenAI() as mock:
        engine = mmtm.engine("openai", url=mock.url, key="ollama")
        assert engine.translate("Run ollama.", "en", "hu") == "Run ollama."


def test_httpx_is_not_loaded_before_a_call():
    code = "import sys, mmtm; mmtm.engine('libretranslate'); sys.exit('httpx' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
