import gc
import json
import os
from typing import NamedTuple

import pytest

import mmtm
from mmtm.cli import main
from mmtm.corpus import workers

gc.set_threshold(100_000)  # going over the loaded models for garbage would take much of the time
os.environ["MMTM_WAIT_FOR_COMPILER"] = "1"  # or each process would start a compiler of its own

POSTGRES = os.environ.get("MMTM_TEST_POSTGRES")  # a superuser's URL, on a server that is there for tests
ON_BOTH = (
    "tests/store/",
    "tests/jobs/managing/",
    "tests/cli/test_team",
    "tests/server/test_serve",
    "tests/corpus/test_annotation",
    "tests/jobs/test_searching",
)


def pytest_generate_tests(metafunc):
    if POSTGRES and "backend" in metafunc.fixturenames and metafunc.definition.nodeid.startswith(ON_BOTH):
        metafunc.parametrize("backend", ["sqlite", "postgresql"])


def pytest_make_parametrize_id(val, argname):
    """A packed file holds the time of its making, and every worker must arrive at the same names."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def no_user_files(tmp_path, monkeypatch):
    """Keep every test away from the developer's own grammars and memory."""
    monkeypatch.setenv("MMTM_CONFIG", str(tmp_path / "config"))
    monkeypatch.setenv("MMTM_DB", str(tmp_path / "default.db"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture(scope="session")
def server():
    if not POSTGRES:
        pytest.skip("MMTM_TEST_POSTGRES names no server")
    from servers import Server

    with Server(POSTGRES) as running:
        yield running


@pytest.fixture
def backend():
    return "sqlite"


@pytest.fixture
def database(backend, request, tmp_path):
    if backend == "sqlite":
        yield str(tmp_path / "memory.db")
    else:
        with request.getfixturevalue("server").database() as url:
            yield url


@pytest.fixture
def memory(database):
    with mmtm.open(database, source="en", target="hu") as opened:
        yield opened


@pytest.fixture
def stored(memory):
    """Stores `source | target` pairs, and gives the memory."""

    def store(*pairs):
        for pair in pairs:
            memory.add(*pair.split(" | "))
        return memory

    return store


@pytest.fixture
def hand_over(monkeypatch):
    """Once called, batches go to worker processes from their third item. The test fails if none does."""
    handed, spread = [], workers.spread

    def start():
        monkeypatch.setattr(workers, "TRIAL", 1)
        monkeypatch.setattr(workers, "WORTH_WORKERS", 0)
        monkeypatch.setattr(workers, "spread", lambda *given: handed.append(given) or spread(*given))

    yield start
    assert handed


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        path = tmp_path / name
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
        return path

    return write


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def records(self):
        assert self.status == 0, self.err
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capfd):
    """Runs a command in this process, on the default database."""

    def run(*arguments):
        capfd.readouterr()
        with pytest.raises(SystemExit) as exit:
            main([str(argument) for argument in arguments])
        return Result(exit.value.code, *capfd.readouterr())

    return run


@pytest.fixture(autouse=True)
def no_broken_stage(caplog):
    """The chain survives a bug in a stage, but a test must not."""
    yield
    records = caplog.get_records("setup") + caplog.get_records("call")
    assert not [record for record in records if "is a bug in mmtm" in record.getMessage()]
