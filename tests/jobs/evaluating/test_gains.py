"""What an outside engine adds."""

import sys
from dataclasses import astuple
from threading import Barrier

from mock_engines import OpenAI

import mmtm
from mmtm.jobs.evaluating.report import Answer, Trial, summarise

STORED = "Open the file. | Nyissa meg a fájlt."
NEW = {"Nobody came today.": "Ma senki sem jött.", "Birds sing loudly.": "A madarak hangosan énekelnek."}
TEST = "en\thu\n" + "".join(f"{s}\t{t}\n" for s, t in [STORED.split(" | "), *NEW.items()])


def test_gains_by_hand():
    good = Answer("aaaaaaaaax", "machine")
    trials = [
        Trial("s", "a" * 10, 0, {"first": good, "machine": good}, None, "aaaaxxxxxx", True),
        Trial("s", "a" * 10, 0, {"first": Answer("aaaaaaaaxx")}, None, "aaaaaaaaxx"),
    ]
    gains = summarise("t", ("en", "hu"), False, trials, 1, 0, "e").gains
    assert list(map(astuple, gains)) == [(band, 2, 40, 15, 50, 50, 10, 60) for band in ("0-49", "all")]
    assert not summarise("t", ("en", "hu"), False, trials, 1, 0).gains


def test_calls_overlap_and_each_source_is_sent_once(stored, file, tmp_path):
    memory, test, both = stored(STORED), file("test.tsv", TEST), Barrier(2, timeout=60)
    alone = {
        row.band: row.edit_rate for row in memory.evaluate(test, typing=0).figures if row.system == "first"
    }
    with OpenAI(lambda request: (both.wait(), NEW[request.text])[1]) as mock:
        memory.engine = mmtm.engine("openai", url=mock.url)
        report = memory.evaluate(test, typing=0)
    assert sorted(request.text for request in mock.requests) == sorted(NEW)
    assert not any(reference in request.prompt for request in mock.requests for reference in NEW.values())
    exact, new, _ = report.gains
    assert astuple(exact) == ("100", 1, 0, 0, 0, 0, None, None)
    assert astuple(new) == ("0-49", 2, alone["0-49"], 0, 100, 100, 0, alone["0-49"]) and alone["0-49"] > 50
    report.save(tmp_path / "report.html")
    assert "Came first" in (tmp_path / "report.html").read_text()


def test_a_failing_engine_changes_nothing_in_a_replay(stored, file):
    memory = stored(STORED)
    memory.engine = mmtm.CommandEngine([sys.executable, "-c", "raise SystemExit(1)"])
    every = memory.evaluate(file("test.tsv", TEST), typing=0, replay=True).gains[-1]
    assert (every.with_edit_rate, every.answered, every.first) == (every.without_edit_rate, 0, 0)


def test_the_command(cli, file):
    cli("import", file("old.tsv", "en\thu\n" + STORED.replace(" | ", "\t")))
    with OpenAI(lambda request: NEW[request.text]) as mock:
        out = cli("evaluate", file("test.tsv", TEST), "--engine", "openai", "--engine-url", mock.url).out
    assert "engine segments without with came first%" in " ".join(out.split())
