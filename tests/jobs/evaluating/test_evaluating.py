from dataclasses import astuple

import pytest
from lxml import html
from sacrebleu.metrics import CHRF, TER

import mmtm
from mmtm.jobs.evaluating.keystrokes import Keys
from mmtm.jobs.evaluating.report import Answer, Trial, summarise
from mmtm.jobs.predicting import Predictions
from mmtm.suggest.chain import LONGEST

STORED = "Open the file. | Nyissa meg a fájlt.", "The window is empty. | Az ablak üres."


def rows(report):
    return {(row.band, row.system): row for row in report.figures}


def trial(reference, score, fuzzy=None, composed=None, confidence=None):
    answers = {"fuzzy": Answer(fuzzy, "fuzzy", None, frozenset({1}))} if fuzzy else {}
    if composed:
        answers["composed"] = answers["first"] = Answer(composed, "composed", confidence, frozenset({1, 2}))
    return Trial("source", reference, score, answers)


def test_figures_by_hand():
    trials = [
        trial("aaaa bbbbb", 85, "aaaa bbbxx", "aaaa bbbbb", 0.9),
        trial("cc dd eeee", 99, "cc dd eeex", "cc dd xxxx", 1.0),
        trial("ffffffffff", 90, "fffffxxxxx"),
        trial("gg", 0),
        trial("hh", 100, "hh", "hh", 0.9),
    ]
    report = summarise("t", ("en", "hu"), False, trials, 8, 5)
    composed, first = rows(report)["85-99", "composed"], rows(report)["85-99", "first"]
    assert (composed.segments, composed.coverage, composed.edit_rate) == (2, 66.7, 20)
    assert (composed.fuzzy_edit_rate, composed.perfect, composed.worse) == (15, 50, 50)
    texts, references = ["aaaa bbbbb", "cc dd xxxx"], [["aaaa bbbbb", "cc dd eeee"]]
    assert composed.chrf == round(CHRF().corpus_score(texts, references).score, 1)
    assert composed.ter == round(TER().corpus_score(texts, references).score, 1)
    assert (first.segments, first.edit_rate, first.fuzzy_edit_rate) == (3, 46.7, 26.7)
    assert (rows(report)["0-49", "first"].coverage, rows(report)["0-49", "first"].edit_rate) == (0, 100)
    assert [(b.low, b.suggestions, b.stated, b.actual) for b in report.calibration] == [(90, 2, 95, 80)]
    assert [(r.units, r.share) for r in report.reuse] == [(2, 25), (2, 25), (1, 12.5), (0, 0)]
    assert [case.reference for case in report.best] == ["aaaa bbbbb"]
    assert [case.reference for case in report.worst] == ["ffffffffff", "cc dd eeee"]


def test_a_score_is_set_beside_plain_matches_and_harm_is_counted(tmp_path):
    def scored(length, match, fuzzy_edits, score, edits):
        fuzzy, first = ("x" * n + "a" * (length - n) for n in (fuzzy_edits, edits))
        answers = {"fuzzy": Answer(fuzzy, "fuzzy"), "first": Answer(first, "composed", score=score)}
        return Trial("source", "a" * length, match, answers)

    trials = [
        scored(20, 90, 2, 95, 7),  # harmed
        scored(20, 85, 2, 99, 6),  # worse by under 5 characters
        scored(60, 94, 6, 85, 11),  # worse by under a tenth
        scored(60, 72, 30, 40, 36),  # harmed
        scored(20, 100, 0, 100, 0),
    ]
    report = summarise("t", ("en", "hu"), False, trials, 8, 0)
    assert (rows(report)["all", "first"].worse, rows(report)["all", "first"].harmed) == (80, 40)
    assert list(map(astuple, report.scores)) == [
        ("95-99", 2, 32.5, 50, 0, None),
        ("85-94", 1, 18.3, 0, 3, 10),
        ("50-74", 0, None, None, 1, 50),
        ("0-49", 1, 60, 100, 0, None),
    ]
    report.save(path := tmp_path / "report.html")
    assert html.parse(path).xpath("//tr[td='95-99']/td/text()") == ["95-99", "2", "32.5", "50.0", "0", "-"]


def test_keystrokes_are_summed_by_band(tmp_path):
    typed = [(90, Keys(10, 2, 2, 3, 1)), (85, Keys(30, 20, 1, 1, 0)), (0, Keys(10, 10)), (60, None)]
    trials = [trial("a", score, "a")._replace(keys=keys) for score, keys in typed]
    report = summarise("t", ("en", "hu"), False, trials, 8, 0)
    assert list(map(astuple, report.keystrokes)) == [
        ("85-99", 2, 40, 22, 3, 37.5, 4, 25),
        ("0-49", 1, 10, 10, 0, 0, 0, None),
        ("all", 3, 50, 32, 3, 30, 4, 25),
    ]
    report.save(path := tmp_path / "report.html")
    page = html.parse(path)
    assert (
        " ".join(page.xpath("//table[tr/th='Saved %']/tr[last()]/td/text()")) == "all 3 50 32 3 30.0 4 25.0"
    )
    assert "typed 3 of 4 segments, evenly spread" in path.read_text()


def test_a_sample_is_typed_with_what_is_likely(cli, file, monkeypatch):
    def predict(self, source, typed, *_):
        return mmtm.Prediction(source, typed, "Nyissa ki", "" if typed else "Nyissa")

    monkeypatch.setattr(Predictions, "predict", predict)
    cli("import", test := file("test.tsv", "en\thu\nClose\tZárja\nOpen\tNyissa ki\nWait\tVárjon\n"))
    out = " ".join(cli("evaluate", test, "--typing", "1").out.split())
    assert "all 1 9 3 1 55.6 1 100.0 typed 1 of 3 segments, evenly spread" in out
    assert "keystrokes" not in cli("evaluate", test, "--typing", "0").out
    assert cli("evaluate", test, "--typing", "-1").status == 2


def test_an_overlong_segment_is_typed_without_help(stored, file, caplog):
    memory, test = stored(*STORED), file("test.tsv", f"en\thu\n{'file ' * LONGEST}file\tNyissa meg\n")
    assert astuple(memory.evaluate(test).keystrokes[-1]) == ("all", 1, 10, 10, 0, 0, 0, None)
    assert "no prediction" not in caplog.text
    with pytest.raises(mmtm.MmtmError, match="segments to type"):
        memory.evaluate(test, typing=-1)


def test_fuzzy_answers_below_the_threshold_and_composition_beats_it(stored, file):
    test = file("test.tsv", "hu\ten\nNyissa meg az ablakot.\tOpen the window.\n")
    found = rows(stored(*STORED).evaluate(test, threshold=80))
    assert (found["all", "first"].perfect, found["all", "fuzzy"].perfect) == (100, 0)
    assert found["all", "fuzzy"].coverage == 100


def test_replay_learns_in_a_copy(stored, file):
    memory = stored(*STORED)
    test = file("test.tsv", "en\thu\n" + "Nobody came today.\tMa senki sem jött.\n" * 2)
    assert ("100", "first") not in rows(memory.evaluate(test))
    report = memory.evaluate(test, replay=True)
    assert (rows(report)["100", "first"].segments, rows(report)["100", "first"].perfect) == (1, 100)
    assert (report.stored, memory.team.memories()[0].units) == (3, 2)


def test_replay_can_start_from_nothing(cli, file):
    test = file("test.tsv", "en\thu\n" + "Nobody came.\tSenki sem jött.\n" * 2)
    (record,) = cli("evaluate", test, "--replay", "--json").records
    assert (record["languages"], record["stored"]) == (["en", "hu"], 1)
    new, repeated = ({row["band"]: row for row in record["keystrokes"]}[band] for band in ("0-49", "100"))
    assert new["saved"] < repeated["saved"]  # typed before it is learned, and after


def test_the_page_keeps_text_as_text(tmp_path):
    text = '<script src="x">&amp;</script>'
    report = summarise(text, ("en", "hu"), False, [trial(text, 80, "<b>", text, 0.5)], 2, 5)
    report.save(path := tmp_path / "report.html")
    page = html.parse(path)
    assert not page.xpath("//script | //b | //*[@src or @href]")
    assert [cell.text_content() for cell in page.xpath("//table[@class='case']//td")][1:] == [
        text,
        text,
        "<b>",
    ]
    assert page.xpath("//svg//rect/title/text()")[:3] == ["first: 0.0", "composed: 0.0", "fuzzy: 93.3"]
    with pytest.raises(mmtm.MmtmError, match="HTML"):
        report.save(tmp_path / "memory.db")


def test_the_command(cli, file, tmp_path):
    cli("import", test := file("test.tsv", "en\thu\nOpen the file.\tNyissa meg a fájlt.\n"))
    result = cli("evaluate", test, "-o", tmp_path / "report.html")
    assert "100 first 1 100.0 100.0 0.0 0.0 0.0 100.0 0.0" in " ".join(result.out.split())
    assert "holds every source already" in result.err
    assert "chrF: nrefs:1" in result.out
    assert "<svg" in (tmp_path / "report.html").read_text()
    assert cli("evaluate", test, "-o", test).status == 2
    assert cli("evaluate", file("empty.tsv", "en\thu\n")).status == 1
