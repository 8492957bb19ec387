import pytest


@pytest.fixture
def run(cli, database):
    return lambda *arguments: cli(*arguments, "--db", database, "--source", "xx", "--target", "yy", "--json")


def test_a_team_at_work(run, file, tmp_path):
    def offered(*options):
        (record,) = run("suggest", "a", "--only", "exact", *options).records
        return [(s["target"], s["score"], s["direction"]) for s in record["suggestions"]]

    rows = file("a.tsv", "xx\tyy\na\tA\nb\tB\n")
    assert run(
        "import", rows, "--memory", "anna", "--client", "Acme", "--document", "d", "--year", 2020
    ).records
    assert run("add", "a", "C", "--memory", "x:y").records
    assert offered("--memory", "anna:4", "--memory", "x:y") == [("C", 100, "direct"), ("A", 96, "direct")]
    assert run("memory", "group", "all", "anna", "x:y").records == [
        {"name": "all", "members": ["anna", "x:y"]}
    ]
    assert run("memory", "profile", "p", "--memory", "all:1", "--exclude-client", "Acme").records
    assert offered("--profile", "p") == [("C", 99, "direct")]
    assert run("export", tmp_path / "out.tmx", "--year-from", 2020).records[0]["units"] == 2
    assert len(run("memory", "conflicts").records) == 1
    assert run("memory", "create", "unit", "--level", "group").records
    assert run("memory", "set", "unit", "--grant", "bela", "--no-directional").records
    assert run("memory", "harvest", "unit", "--document", "d").records[0]["added"] == 2
    assert len(run("memory", "duplicates").records) == 2
    assert run("memory", "change", "domain=law", "year=", "--memory", "unit").records == [{"changed": 2}]
    assert [(r["domain"], r["year"]) for r in run("memory", "documents", "--memory", "unit").records] == [
        (["law"], [None])
    ]
    assert {"attribute": "domain", "value": "law", "units": 2} in run("memory", "values").records
    assert run("memory", "edit", 1, "--target-text", "Z").records
    assert run("memory", "history", 1).records[0]["action"] == "edited"
    assert run("memory", "delete", "--client", "Acme").records == [{"deleted": 4}]
    assert run("memory", "undo").records == [{"restored": [1, 2, 4, 5]}]
    assert [row["id"] for row in run("memory", "browse", "z").records] == [1]
    assert run("memory", "copy", tmp_path / "copy.db").records == [{"units": 5}]
    assert run("memory", "list").records[1]["writers"] == ["bela"]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["memory", "delete"], 1),
        (["memory", "delete", "--memory", ""], 2),
        (["memory", "delete", 1, "--client", "A"], 2),
        (["memory", "change", "colour=red"], 2),
        (["memory", "change", "year=soon"], 1),
        (["memory", "create", "a:5"], 1),
        (["suggest", "a", "--memory", "a:-1"], 1),
        (["suggest", "a", "--year-from", 2001, "--year-until", 2000], 1),
    ],
)
def test_bad_arguments(cli, arguments, status):
    assert cli(*arguments).status == status


def test_everyday_help_leaves_the_filters_out(cli):
    assert "--exclude-client" not in cli("suggest", "--help").out
    assert "--exclude-client" in cli("memory", "profile", "--help").out


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://anna:top@secret@127.0.0.1/tm",
        "postgresql:/anna:secret@127.0.0.1/tm",
        "postgresql://anna:secret/tm",
        "postgresql://127.0.0.1/tm?password=top@secret",
        "mysql://anna:secret@127.0.0.1/tm",
    ],
)
def test_a_malformed_url_is_not_quoted(cli, url):
    status, out, err = cli("memory", "list", "--db", url)
    assert status == 1 and "secret" not in out + err and "connection" not in err
