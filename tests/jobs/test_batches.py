"""Batch commands give the same on all cores as on one."""

import logging
from pathlib import Path

import pytest

import mmtm
from mmtm.corpus import workers
from mmtm.jobs.linking import pairs as linking

PAIRS = [
    ("Open the window.", "Nyissa meg az ablakot."),
    ("The file is empty.", "A fájl üres."),
    ("Open the box.", "Nyissa meg a dobozt."),
    ("Open the list.", "Nyissa meg a listát."),
    ("The box is empty.", "A doboz üres."),
]
ROWS = "".join(f"{source}\t{target}\n" for source, target in PAIRS)


@pytest.fixture
def known(stored):
    return stored("Open the file. | Nyissa meg a fájlt.", "The window is empty. | Az ablak üres.")


def test_evaluating(known, file, hand_over):
    test = file("test.tsv", "en\thu\n" + ROWS)
    expected = known.evaluate(test)
    hand_over()
    assert known.evaluate(test) == expected


def test_workers_keep_to_the_filters(known, database, hand_over):
    known.add("Secret", "Titok", attributes=mmtm.DocumentAttributes(client="Rival"))
    hand_over()
    with mmtm.open(database, filters=mmtm.Filters(exclude_client=["Rival"])) as memory:
        found = memory.suggest_all(["Secret", "Open the file."] * 3, only="exact")
        assert [len(lookup.suggestions) for lookup in found] == [0, 1] * 3


def test_linking_and_annotating(known, hand_over, monkeypatch):
    sources = [source for source, _ in PAIRS]
    linkages, conllu = [known.link(*pair) for pair in PAIRS], mmtm.to_conllu(sources, "en")
    assert list(known.link_all(PAIRS)) == linkages
    monkeypatch.setattr(linking, "BATCH", 1)
    hand_over()
    assert (list(known.link_all(PAIRS)), mmtm.to_conllu(sources, "en")) == (linkages, conllu)


@pytest.mark.parametrize(("line", "cause"), [("no tab", "no tab between"), ("<g\tx", "broken tag")])
def test_a_fault_among_pairs_names_its_line(cli, file, line, cause):
    pairs = file("pairs.tsv", f"{ROWS}{line}\n{ROWS}")
    result = cli("link", "--source", "en", "--target", "hu", "--markup", "--json", "--input", pairs)
    assert (result.status, len(result.out.splitlines())) == (1, 5)
    assert f"{pairs}, line 6: " in result.err and cause in result.err


def test_aligning_folders(memory, tmp_path, file, hand_over):
    for side, language in enumerate(("en", "hu")):
        (tmp_path / language).mkdir()
        for n in range(4):
            file(f"{language}/{n}.txt", " ".join(pair[side] for pair in PAIRS[n:]))

    def rows():
        return [each.rows for each in memory.align_all(tmp_path / "en", tmp_path / "hu").alignments]

    expected = rows()
    hand_over()
    assert rows() == expected and [*map(len, expected)] == [5, 4, 3, 2]


def test_a_batch_that_ends_early_leaves_no_warning(known, hand_over, recwarn):
    hand_over()
    with pytest.raises(mmtm.MmtmError, match="broken tag"):
        list(known.suggest_all(["a", "b", "<c", *["Open the window."] * 3000], markup=True))
    assert not [warning for warning in recwarn if "task" in str(warning.message)]


def test_idle_workers_do_not_keep_the_database_open(known, database, hand_over):
    """Or SQLite would leave its log beside the file, for the next process to read through."""
    hand_over()
    list(known.suggest_all(["Open the file."] * 4))
    known.close()
    assert not Path(f"{database}-wal").exists()


def test_a_workers_error_stays_an_error(caplog):
    """Measurements tell a broken stage from a notice by its level."""
    list(workers.spread(logging.getLogger("mmtm").error, ["it failed"]))
    assert [(record.levelname, record.message) for record in caplog.records] == [("ERROR", "it failed")]
