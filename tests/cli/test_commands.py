import subprocess
import sys

import pytest

PAIR = ("--source", "en", "--target", "hu")
TSV = "en\thu\nOpen the file.\tNyissa meg a fájlt.\nThe window is empty.\tAz ablak üres.\n"


@pytest.fixture
def filled(cli, file):
    path = file("memory.tsv", TSV)
    assert cli("import", path, "--json").records == [
        {"file": str(path), "added": 2, "duplicates": 0, "skipped": 0}
    ]
    return cli


def test_suggest_gives_a_record_for_each_line_in_order(filled, file):
    lines = file("in.txt", "\ufeffOpen the window.\r\n\r\nOpen the file.\r\n")
    composed, blank, exact = filled("suggest", "--input", lines, "--json").records
    assert (composed["source"], blank["suggestions"]) == ("Open the window.", [])
    best = composed["suggestions"][0]
    assert (best["kind"], best["target"]) == ("composed", "Nyissa meg az ablakot.")
    assert [(stage["stage"], stage["passed"]) for stage in best["trace"]["stages"]] == [
        ("exact", False),
        ("composed", True),
    ]
    assert [(s["kind"], s["score"]) for s in exact["suggestions"]] == [("exact", 100)]


def test_all_runs_every_stage(filled):
    (record,) = filled("suggest", "Open the window.", "--all", "--json").records
    assert list(dict.fromkeys(s["kind"] for s in record["suggestions"])) == ["composed", "fuzzy", "machine"]
    assert [s["matched_source"] for s in record["suggestions"] if s["kind"] == "fuzzy"] == ["Open the file."]


def test_link_lists_every_source_noun_phrase(filled, file):
    pairs = file("pairs.tsv", "Open the file .\tNyissa meg a fájlt .\nThe zorble is empty .\tÜres .\n")
    found, lacking = filled("link", "--input", pairs, "--tokenized", "--json").records
    assert [2, 3] in found["links"]
    assert [(p["source"], p["target"]) for p in found["noun_phrases"]] == [([1, 3], [2, 4])]
    assert [(p["source"], p["target"]) for p in lacking["noun_phrases"]] == [([0, 2], None)]


def test_annotate_writes_conllu(cli, file):
    result = cli("annotate", "--lang", "hu", "--tokenized", "--input", file("in.txt", "Az ablakot .\n"))
    rows = [line.split("\t")[:4] for line in result.out.splitlines() if line[:1].isdigit()]
    assert rows == [["1", "Az", "az", "DET"], ["2", "ablakot", "ablak", "NOUN"], ["3", ".", ".", "PUNCT"]]


def test_lexicon_work(cli, file, tmp_path):
    assert (
        cli("lexicon", "import", file("l.tsv", "en\thu\nzorble\tbigyó\n"), "--json").records[0]["added"] == 1
    )
    (added,) = cli("lexicon", "add", "hard disk", "winchester", "--pos", "noun", "--json").records
    cli("lexicon", "edit", added["id"], "--status", "forbidden")
    assert [e["target"] for e in cli("lexicon", "list", "--status", "forbidden", "--json").records] == [
        "winchester"
    ]
    assert cli("lexicon", "lookup", "two zorbles", "--json").records[-1]["target"] == "bigyó"
    assert cli("lexicon", "lookup", "bigyót", "--source", "hu", "--json").records[0]["target"] == "zorble"
    cli("lexicon", "remove", 1)
    cli("lexicon", "export", tmp_path / "out.tsv")
    assert (tmp_path / "out.tsv").read_text().splitlines()[1:] == [
        "hard disk\twinchester\tNOUN\t\t\tforbidden"
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["import", "absent.tsv"], "absent.tsv"),
        (["suggest", "Hello"], "--source and --target"),
        (["suggest", "Hello", "--source", "English!"], "not a language code"),
        (["suggest", "--input", "absent.txt", *PAIR], "absent.txt"),
        (["memory", "delete", "7"], "no unit 7"),
        (["tui"], "needs a terminal"),
    ],
)
def test_a_fault_is_one_line(cli, arguments, cause):
    result = cli(*arguments)
    assert (result.status, result.out, result.err.count("\n")) == (1, "", 1)
    assert cause in result.err


@pytest.mark.parametrize(
    "arguments", [["suggest"], ["suggest", "a", "--only", "best"], ["annotate", "--lang", "en"]]
)
def test_wrong_usage(cli, arguments):
    assert cli(*arguments, *PAIR).status == 2


def test_text_stays_text_in_the_terminal(cli):
    text = "[bold]Red\x1b[31m\x9b"
    cli("add", text, text, *PAIR)
    assert "[bold]Red␛[31m\ufffd" in cli("suggest", text).out
    result = cli("suggest", text, "--json")
    assert result.out.isascii()
    assert result.records[0]["suggestions"][0]["target"] == text


def test_demo_prints_its_suggestions_where_there_is_no_terminal(cli, tmp_path):
    result = cli("demo")
    assert "Nyissa meg az ablakot." in result.out
    assert not (tmp_path / "default.db").exists()


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], {"sqlalchemy", "numpy", "textual"}),
        (["suggest", "Open the file."], {"spacy", "numba", "numpy", "alembic", "lxml"}),
    ],
)
def test_a_quick_command_loads_nothing_heavy(filled, arguments, absent):
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "mmtm", *arguments],
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "typer" in imported
    assert "is a bug in mmtm" not in run.stderr
    assert not absent & imported
