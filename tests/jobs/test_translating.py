import re

import pytest

from mmtm.formats import read_units
from mmtm.formats.documents import read_document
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


def test_only_finished_targets_count_as_translated(stored, file, tmp_path):
    memory = stored("Open it. | Nyissa ki.", "Close it. | Zárja be.", "Wash it. | Mossa el.")
    units = [
        ("Open it.", '<target state="needs-translation">Régi.</target>'),
        ("Close it.", '<target state-qualifier="fuzzy-match">Hasonló.</target>'),
        ("Wash it.", '<target state="needs-review-translation">Vázlat.</target>'),
        ("Wash it.", ""),
        ("Done", '<target state="final">Kész</target>'),
        ("Done", ""),
    ]
    body = "".join(f"<trans-unit><source>{source}</source>{target}</trans-unit>" for source, target in units)
    path = file("a.xlf", f'<xliff><file source-language="en" target-language="hu">{body}</file></xliff>')
    report = memory.translate(path, tmp_path / "b.xlf")
    counts = {each.band: each.segments for each in report.bands}
    assert (counts["translated"], counts["100"] + counts["101"], counts["repetitions"]) == (1, 4, 1)
    assert (report.to_review, report.untranslated) == (1, 0)
    targets = re.findall(">([^<]*)</target>", (tmp_path / "b.xlf").read_text())
    assert targets == ["Nyissa ki.", "Zárja be.", "Vázlat.", "Mossa el.", "Kész", "Kész"]


@pytest.mark.parametrize(("maker", "score"), [("MT!", 85), ("ALIGN!", 97)])
@pytest.mark.parametrize("version", ["1.2", "2.0"])
def test_a_unit_that_no_person_made_is_never_passed_as_approved(
    memory, file, tmp_path, maker, score, version
):
    sides = '<tuv xml:lang="en"><seg>Go</seg></tuv><tuv xml:lang="hu"><seg>Mehet</seg></tuv>'
    tmx = f'<tmx><header srclang="en"/><body><tu creationid="{maker}">{sides}</tu></body></tmx>'
    memory.import_file(file("m.tmx", tmx))
    assert memory.suggest("Go").suggestions[0].score == score
    memory.export(tmp_path / "m.xlf", xliff_version=version)
    assert not read_document(tmp_path / "m.xlf").passages[0].reviewed
    assert [unit.variants[1].translator for unit in read_units(tmp_path / "m.xlf")] == [maker]


def test_a_repetition_does_not_inherit_a_context_match(memory, file, tmp_path):
    def xliff(*pairs):
        body = "".join(
            f"<unit><segment><source>{source}</source><target>{target}</target></segment></unit>"
            for source, target in pairs
        )
        return f'<xliff srcLang="en" trgLang="hu"><file>{body}</file></xliff>'

    memory.import_file(file("m.xlf", xliff(("Stop", "Állj"), ("Go", "Mehet"), ("Wait", "Várj"))))
    path = file("a.xlf", xliff(*((source, "") for source in ("Stop", "Go", "Wait", "Go"))))
    memory.translate(path, tmp_path / "b.xlf")
    assert re.findall('subState="mmtm:(.*?)"', (tmp_path / "b.xlf").read_text())[1::2] == [
        "exact-101",
        "exact-100",
    ]
