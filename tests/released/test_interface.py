import importlib
import sys
from typing import Annotated, Literal

import pytest
import typer
from released import command_line, json_fields, python_names
from released.promise import broken, commands, released

import mmtm
from mmtm.cli import output


def test_no_released_python_name_has_gone():
    then = released("python")
    assert "Memory.lexicon.add() takes pos by keyword" in then
    assert broken(then, python_names.facts(mmtm, then)) == []


def test_no_released_command_flag_or_variable_has_gone():
    assert {"mmtm translate -o", "$MMTM_DB"} <= released("commands")
    assert broken(released("commands"), commands()) == []


def test_no_released_json_field_has_gone(tmp_path):
    assert "mmtm suggest: record.suggestions[].trace.parts[].origin" in released("json")
    assert broken(released("json"), json_fields.facts(tmp_path)) == []
    assert (tmp_path / "tour.db").exists()  # only MMTM_DB names it


def test_every_command_that_writes_json_is_on_the_tour():
    writing = {fact.removesuffix(" --json") for fact in commands() if fact.endswith(" --json")}
    assert writing - {f"mmtm {command}" for command, _ in json_fields.TOUR} == {"mmtm tui", "mmtm serve"}


# The rest shows that the guard fails when it should, and only then.

PACKAGE = """
from dataclasses import dataclass
from typing import NamedTuple, Protocol

__all__ = ["Engine", "Shelf", "find"]

class Span(NamedTuple):
    start: int
    end: int

@dataclass(frozen=True)
class Book:
    title: str
    spans: tuple[Span, ...]

class Engine(Protocol):
    def run(self): ...

class Shelf:
    def __init__(self):
        self.label = ""
    def __enter__(self): ...
    @property
    def books(self) -> "list[Book] | None": ...

def find(text, limit=5, *, exact=False): ...
"""


@pytest.fixture
def faults_after(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)

    def load(name, source):
        (tmp_path / f"{name}.py").write_text(source)
        importlib.invalidate_caches()
        return importlib.import_module(name)

    def compare(old, new):
        assert old in PACKAGE
        then = python_names.facts(load("shelf_then", PACKAGE))
        return broken(then, python_names.facts(load("shelf_now", PACKAGE.replace(old, new)), then))

    yield compare
    del sys.modules["shelf_then"], sys.modules["shelf_now"]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        (', "find"]', "]", "gone: find"),
        ("limit=5", "most=5", "gone: find() takes limit by keyword"),
        ("limit=5", "limit", "new: find() requires limit"),
        ("limit=5, *", "*, limit=5", "gone: find() takes limit at position 1"),
        ("text, limit", "text, /, limit", "gone: find() takes text by keyword"),
        ("limit=5", "offset=0, limit=5", "gone: find() takes limit at position 1"),
        ("exact=False", "exact=False, language", "new: find() requires language"),
        ("title: str", "name: str", "gone: Shelf.books.title"),
        ("    end: int", "", "gone: Shelf.books.spans.end"),
        ("    start: int", "    line: int\n    start: int", "gone: Shelf.books.spans[0] is start"),
        ("    @property\n", "", "gone: Shelf.books"),
        ("self.label", "self._label", "gone: Shelf.label"),
        ("__enter__", "_enter", "gone: Shelf.__enter__()"),
        ("def run(self): ...", "def run(self): ...\n    def stop(self): ...", "new: Engine requires stop"),
    ],
)
def test_a_change_that_breaks_a_program_is_a_fault(faults_after, old, new, fault):
    assert fault in faults_after(old, new)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Book", "Volume"),
        ('"find"]', '"find", "Book"]'),
        ("limit=5, *", "limit=5, offset=0, *"),
        ("*, exact", "exact"),
        ("text, limit", "text='', limit"),
        ("title: str", "title: str\n    year: int"),
    ],
)
def test_additions_and_private_changes_pass(faults_after, old, new):
    assert faults_after(old, new) == []


def test_a_changed_command_line_is_a_fault():
    then, now = typer.Typer(), typer.Typer()

    @then.command("find")
    def find(
        out: Annotated[str, typer.Option("--out", "-o", envvar="OUT")] = "", by: Literal["a", "b"] = "a"
    ): ...

    @now.command("find")
    def changed(text: str, out: str = "", by: Literal["a", "c"] = "a", more: bool = False): ...

    then.command("list")(lambda: None)
    now.command("show")(lambda: None)
    assert broken(command_line.facts(then), command_line.facts(now)) == [
        "gone: mmtm find --by accepts b",
        "gone: mmtm find --out means -o",
        "gone: mmtm find --out reads OUT",
        "gone: mmtm find -o",
        "gone: mmtm find -o reads OUT",
        "gone: mmtm find -o takes a value",
        "gone: mmtm list",
        "new: mmtm find requires <0>",
    ]


def test_a_json_field_that_goes_is_a_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(json_fields, "TOUR", [("import", "pairs.tsv --no-annotate")])
    monkeypatch.setattr(
        output, "_plain", lambda report: {k: v for k, v in vars(report).items() if k != "added"}
    )
    then = {fact for fact in released("json") if fact.startswith("mmtm import:")}
    assert broken(then, json_fields.facts(tmp_path)) == ["gone: mmtm import: record.added"]
