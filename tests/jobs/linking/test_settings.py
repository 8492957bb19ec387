import json

import pytest

PAIR = ("--source", "en", "--target", "hu")
TEXTS = "Open the file.", "Nyissa meg a fájlt."
UNKNOWN = "Open the zorble.", "Nyissa meg a csigát."


def target_of(linkage):
    return linkage.noun_phrases[0].target_text


def test_the_method_is_kept_and_realigns(stored):
    memory = stored(" | ".join(UNKNOWN), "Delete the zorble. | Törölje a csigát.")
    memory.annotate()
    assert target_of(memory.link(*UNKNOWN, method="dictionary")) is None
    assert target_of(memory.link(*UNKNOWN)) == "a csigát"
    memory.aligner.select("links")
    assert memory.annotate().aligned == 0
    assert memory.aligner.select("dictionary").coefficients["elsewhere"] == 0.9
    assert memory.annotate().aligned == 2
    assert target_of(memory.units.links(1)) is None
    assert target_of(memory.link(*UNKNOWN, method="links")) == "a csigát"


def test_a_fit_to_corrections_belongs_to_its_method(stored):
    memory = stored("Open the file. | Nyissa meg a fájlt.", "Open the old red file. | Nyissa meg a fájlt.")
    memory.aligner.select("dictionary")
    memory.units.correct(1, (1, 3), (2, 4))
    memory.units.correct(2, (1, 5), None)
    assert memory.aligner.fit(dry_run=True).choice.fitted
    assert not memory.aligner.current().fitted
    fit = memory.aligner.fit()
    assert (fit.phrases, fit.precision_before, fit.precision, fit.recall) == (2, 0.5, 1, 1)
    assert target_of(memory.link("Open the old red file.", "Nyissa meg a fájlt.")) is None
    assert memory.aligner.fit().precision_before == 1
    assert not memory.aligner.select("links").fitted
    assert memory.aligner.select("dictionary") == fit.choice
    assert not memory.aligner.select("dictionary", reset=True).fitted


def test_fit_reads_what_link_writes(cli, file):
    linked = cli("link", *TEXTS, *PAIR, "--method", "dictionary", "--json").out
    assert cli("aligner", "select", "dictionary", *PAIR).status == 0
    (fit,) = cli("aligner", "fit", file("a.jsonl", f"\ufeff{linked}\r\n"), *PAIR, "--json").records
    assert (fit["phrases"], fit["precision"], fit["recall"]) == (1, 1, 1)
    assert cli("aligner", *PAIR, "--json").records[0]["method"] == "dictionary"
    assert cli("aligner", *PAIR, "fit").status == 2
    assert "no corrected alignment" in cli("aligner", "fit", *PAIR).err


@pytest.mark.parametrize(
    ("phrases", "cause"),
    [
        (None, "noun_phrases must be a list"),
        ([{"source": [0, 1]}], "needs a target"),
        ([{"source": [0, 1], "target": [0, 2]}], "[0, 2] is not a span"),
        ([{"source": "0:1", "target": None}], '"0:1" is not a span'),
    ],
)
def test_a_bad_record_is_named_by_its_line(cli, file, phrases, cause):
    line = json.dumps({"source_tokens": ["file"], "target_tokens": ["fájl"], "noun_phrases": phrases})
    result = cli("aligner", "fit", file("a.jsonl", f"\n{line}\n"), *PAIR)
    assert result.status == 1
    assert "line 2" in result.err
    assert cause in result.err
