import json
from typing import NamedTuple

import pytest

import mmtm
from mmtm.cli import main


@pytest.fixture(autouse=True)
def no_user_files(tmp_path, monkeypatch):
    """Keep every test away from the developer's own grammars and memory."""
    monkeypatch.setenv("MMTM_CONFIG", str(tmp_path / "config"))
    monkeypatch.setenv("MMTM_DB", str(tmp_path / "default.db"))


@pytest.fixture
def database(tmp_path):
    return str(tmp_path / "memory.db")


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
