"""Hot loops give the same results as plain Python as they do compiled."""

from dataclasses import asdict
from pathlib import Path

import pytest

import mmtm
from mmtm import compiled
from mmtm.compiled import background, machine_code
from mmtm.matching import index

DEMO = Path(mmtm.__file__).parent / "cli/demo"
SENTENCES = [
    "Open the paper tray.",
    "Insert the new cartridge.",
    "The tray holds 500 big sheets.",
    "Opne it.",
]


@pytest.fixture
def ordered(monkeypatch):
    """As on a machine that has compiled nothing. The list is of what the other process is asked for."""
    orders = []
    monkeypatch.delenv(compiled.WAIT)
    monkeypatch.setattr(compiled, "_small", None)
    monkeypatch.setattr(machine_code, "exists", lambda _: False)
    monkeypatch.setattr(background, "order", lambda function, _: not orders.append(function.__name__))
    return orders


def answers(path):
    with mmtm.open(path) as memory:
        memory.import_file(DEMO / "memory.tsv")
        links = [memory.units.links(unit) for unit in range(1, 26)]
        return links, [asdict(memory.suggest(each)) for each in SENTENCES]


def test_a_small_memory_answers_alike_before_anything_is_compiled(tmp_path, request):
    expected = answers(tmp_path / "compiled.db")
    ordered = request.getfixturevalue("ordered")
    assert answers(tmp_path / "plain.db") == expected
    assert {"align", "search", "extract", "_search", "_cheapest"} <= set(ordered)


def test_a_large_job_waits_for_the_compiler(ordered):
    compiled.expect(small=False)
    compiled.expect(small=True)
    assert index.Index.of(index.Keys.of([1], ["one text"])).ids.tolist() == [1] and not ordered


def test_another_process_fills_the_cache(tmp_path, monkeypatch):
    source = "from mmtm.compiled import compiled\n@compiled\ndef twice(n):\n    return 2 * n\n"
    (tmp_path / "doubling.py").write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(compiled, "_small", True)
    monkeypatch.setattr(background, "_process", None)
    from doubling import twice

    assert twice(4) == 8 and not twice.dispatcher.overloads
    background._process.communicate(timeout=120)
    assert twice(5) == 10 and twice.dispatcher.stats.cache_hits
