"""The command, in processes of its own."""

import json
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import httpx
import pytest

TOKEN = "a-token-for-tests"
with_signals = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM to catch")


@pytest.fixture
def start(database):
    started = []

    def run(*options):
        command = [sys.executable, "-m", "mmtm", "serve", "--db", database, "--port", "0", "--json", *options]
        started.append(process := subprocess.Popen(command, stdout=-1, stderr=-1, text=True))
        return process, json.loads(process.stdout.readline())["url"]

    yield run
    for process in started:
        process.kill()
        process.communicate()


@with_signals
def test_two_servers_share_a_database_and_finish_their_requests(start):
    (writer, writing), (reader, reading) = start("--write", "--token", TOKEN), start("--workers", "2")
    pair = {"text": "The merger.", "source": "zu", "target": "xh"}  # these have no analyser to load
    with httpx.Client(timeout=120, trust_env=False) as client:
        assert client.get(f"{reading}/api/v1/languages").json() == []
        for translation in ("Az egyesülés.", "A fúzió."):
            client.post(f"{writing}/t/{TOKEN}/api/v1/units", json=pair | {"translation": translation})
            found = client.post(f"{reading}/api/v1/suggest", json={"text": "The merger."}).json()
            assert translation in [each["target"] for each in found["suggestions"]]

    body = b'{"text": "The merger."}'
    head = "POST /api/v1/suggest HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    with socket.create_connection(("127.0.0.1", urlsplit(reading).port), timeout=60) as connection:
        connection.sendall(f"{head}Content-Length: {len(body)}\r\nExpect: 100-continue\r\n\r\n".encode())
        assert b" 100 " in connection.recv(1000)  # it is in flight
        writer.terminate()
        reader.terminate()
        logged = "".join(writer.communicate(timeout=60))
        connection.sendall(body)
        assert b" 200 " in connection.recv(1000)
    logged += "".join(reader.communicate(timeout=60))
    assert (writer.returncode, reader.returncode) == (0, 0)
    assert not [word for word in (TOKEN, "merger", "Traceback") if word in logged]


@with_signals
def test_it_stops_while_it_warms_up(stored, start):
    stored("Open it. | Nyissa ki.")
    process, url = start()
    with pytest.raises(httpx.TimeoutException):
        httpx.get(f"{url}/health", timeout=0.3, trust_env=False)
    process.terminate()
    assert "ready" not in process.communicate(timeout=60)[1].splitlines()
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--host", "0.0.0.0"], "needs a token"),
        (["--token", ""], "a token must be"),
        (["--token-file", "missing"], "missing: No such file"),
        (["--allow-host", "http://tm.test/"], "takes a name"),
        ([], "cannot listen on 127.0.0.1, port"),
    ],
)
def test_a_bad_start_gets_one_line(cli, monkeypatch, options, cause):
    monkeypatch.delenv("MMTM_SERVER_TOKEN", raising=False)
    with socket.create_server(("127.0.0.1", 0)) as busy:
        result = cli("serve", "--port", busy.getsockname()[1], *options)
    assert (result.status, result.out, result.err.count("\n")) == (1, "", 1)
    assert cause in result.err


@with_signals
def test_a_signal_that_arrives_in_a_finaliser_is_not_lost():
    script = """
import signal
from mmtm.cli.serving import _stopping_quietly

class Dying:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

with _stopping_quietly():
    Dying()
    print("still running", flush=True)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
