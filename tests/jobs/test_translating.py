import pytest

from mmtm.jobs.suggesting import Suggester
from mmtm.suggest.suggestion import Lookup, Suggestion, Trace


@pytest.mark.parametrize(
    ("kind", "score", "stored", "band"),
    [
        ("composed", 99, "Wait 5 minutes.", "composed"),
        ("composed", 99, "Wait 7 minutes.", "composed"),
        ("composed", 95, "Wait 5 hours.", "95-99"),
        ("composed", 94, None, "85-94"),
        ("composed", 60, "Wait 7 hours.", "50-74"),
        ("composed", 49, "Wait 7 hours.", "no match"),
        ("fuzzy", 90, "Wait 5 minutes.", "85-94"),
        ("machine", 80, None, "no match"),
    ],
)
def test_the_first_suggestion_is_written_and_counted_by_its_score(
    memory, file, tmp_path, monkeypatch, kind, score, stored, band
):
    found = Suggestion("Várjon.", kind, score, Trace(), stored)
    monkeypatch.setattr(Suggester, "suggest", lambda _, text, *more: Lookup(text, (found,), ()))
    report = memory.translate(file("a.txt", "Wait 7 minutes."), tmp_path / "b.txt")
    assert {each.band: each.words for each in report.bands if each.segments} == {band: report.words}
    assert (report.to_review, (tmp_path / "b.txt").read_text()) == (1, "Várjon.")
