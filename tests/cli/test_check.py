import json
from pathlib import Path

import pytest

import mmtm
from mmtm.cli import main

PAIRS = [("Wait 5 minutes.", "Várjon 6 percet."), ("Stop.", ""), ("Go on.", "Tovább.")]
XLIFF = '<xliff version="1.2"><file source-language="en" target-language="hu"><body>{}</body></file></xliff>'
TUV = '<tuv xml:lang="{}"><seg>{}</seg></tuv>'
FILES = {
    "a.tsv": "en\thu\n" + "".join(f"{s}\t{t}\n" for s, t in PAIRS),
    "a.po": 'msgid ""\nmsgstr "Language: hu\\n"\n'
    + "".join(f'\nmsgid "{s}"\nmsgstr "{t}"\n' for s, t in PAIRS),
    "a.xlf": XLIFF.format(
        "".join(
            f'<trans-unit id="{s}"><source>{s}</source><target>{t}</target></trans-unit>' for s, t in PAIRS
        )
    ),
    "a.tmx": '<tmx version="1.4"><header srclang="en"/><body>{}</body></tmx>'.format(
        "".join(f"<tu>{TUV.format('en', s)}{TUV.format('hu', t) * bool(t)}</tu>" for s, t in PAIRS)
    ),
}


@pytest.fixture
def check(tmp_path, monkeypatch, capsys):
    """Writes files, and gives the exit status, the findings and the notices of a run."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mmtm.jobs.checking.files.user_data_path", lambda _: tmp_path)

    def run(*arguments, files=FILES):
        for name, text in files.items():
            Path(name).write_text(text, encoding="utf-8")
        with pytest.raises(SystemExit) as stopped:
            main(["check", "--json", "--off", "spelling", *map(str, arguments)])
        out, err = capsys.readouterr()
        return stopped.value.code, [json.loads(line) for line in out.splitlines()], err

    return run


def kinds(findings):
    return sorted({(each["segment"], each["kind"]) for each in findings})


@pytest.mark.parametrize("name", FILES)
def test_every_segment_is_checked_without_a_memory(check, name):
    status, found, _ = check(name)
    assert (status, kinds(found)) == (1, [(1, "number"), (2, "empty")])
    assert [found[1][key] for key in ("file", "severity", "source", "target", "span")] == [
        *(name, "error", *PAIRS[0], [7, 8])
    ]


def test_limits_copies_and_proposals_of_an_xliff(check):
    units = [
        '<trans-unit id="1" maxwidth="4" size-unit="char"><source>Go</source><target>Tovább</target>',
        '<trans-unit id="2" maxwidth="4"><source>End</source><target>Befejezés</target>',
        '<trans-unit id="3"><source>Close the door.</source><target state="new">Close the door.</target>',
        '<trans-unit id="4"><source>Up</source><target state-qualifier="fuzzy-match">Fel</target>',
        '<trans-unit id="5" translate="no"><source>Acme</source>',
    ]
    second = (
        '<xliff version="2.0" srcLang="en" trgLang="hu" '
        'xmlns:s="urn:oasis:names:tc:xliff:sizerestriction:2.0">'
        '<file id="f"><unit id="1" s:sizeRestriction="1,3"><segment state="final"><source>Save</source>'
        "<target>Mentés</target></segment></unit></file></xliff>"
    )
    files = {"b.xlf": XLIFF.format("".join(f"{unit}</trans-unit>" for unit in units)), "c.xlf": second}
    assert kinds(check("b.xlf", files=files)[1]) == [(1, "length"), (3, "untranslated"), (4, "unedited")]
    assert kinds(check("c.xlf")[1]) == [(1, "length")]


def test_files_must_agree_with_each_other(check):
    status, found, _ = check(
        "b.tsv", "c.tsv", files={"b.tsv": "en\thu\nGo\tIndul\n", "c.tsv": "en\thu-HU\nGo\tMehet\n"}
    )
    assert (status, found[0]["message"]) == (0, "segment 1 of c.tsv translates the same source as “Mehet”")


def test_terms_are_found_in_any_form(check):
    Path("terms.tsv").write_text("en\thu\tstatus\nvalve\tszelep\tapproved\nvalve\tcsap\tforbidden\n")
    with mmtm.open() as memory:
        memory.lexicon.import_file("terms.tsv")
    rows = "en\thu\nShut the valves.\tZárja el a szelepeket.\nOpen the valves.\tNyissa ki a csapokat.\n"
    _, found, _ = check("b.tsv", files={"b.tsv": rows})
    assert [(f["segment"], f["kind"], f["span"]) for f in found] == [
        (2, "forbidden", [12, 20]),
        (2, "term", None),
    ]


def test_a_dismissal_holds_in_every_format_until_the_text_changes(check):
    id = check("a.tsv")[1][-1]["id"]
    assert kinds(check("a.po", "--dismiss", id)[1]) == [(1, "number")]
    assert [each["dismissed"] for each in check("a.xlf", "--dismissed")[1]] == [False, False, True]
    assert kinds(check("b.tsv", files={"b.tsv": "en\thu\nStop!\t\n"})[1]) == [(1, "empty")]
    assert len(check("a.tsv", "--restore", id)[1]) == 3


def test_severities_are_saved_beside_the_users_own_rules(check, tmp_path):
    (own := tmp_path / "config" / "checks.toml").parent.mkdir()
    rules = "# mine\n[words.hu]\n'tovább' = 'előre'\n[words.fr]\npercet = ''\n"
    rules += "[[patterns]]\nsource = '^Wait'\nexpect = '!'\n"
    own.write_text(rules, encoding="utf-8")
    check("--off", "empty", "--severity", "number=note", "--save")
    status, found, _ = check("a.tsv")
    assert (status, kinds(found)) == (0, [(1, "number"), (1, "pattern"), (3, "pattern")])
    assert own.read_text(encoding="utf-8").startswith(rules)


@pytest.mark.parametrize(
    ("arguments", "text", "cause"),
    [
        (["gone.po"], "", "gone.po: no such file"),
        (["b.xlf"], "<xliff><file>", "b.xlf"),
        (["b.md"], "Hello.", "is in one language"),
        (["b.jsonl"], "{}\n", "holds no drafts"),
        (["a.po", "--off", "nothing"], "", "there is no check 'nothing'"),
        (["a.po", "--settings", "b.toml"], "[[patterns]]\ntarget = '('", "is no regular expression"),
        (["a.po", "--settings", "b.toml"], "[length]\nlongest = 'x'", "a length is a ratio"),
    ],
)
def test_unreadable_input_has_its_own_status(check, arguments, text, cause):
    status, found, err = check(*arguments, files=FILES | {arguments[-1]: text} if text else FILES)
    assert (status, found, err.count("\n")) == (2, [], 1)
    assert cause in err


def test_a_pattern_that_runs_away_is_named(check, monkeypatch):
    monkeypatch.setattr("mmtm.checks.patterns.TIME_LIMIT", 0.01)
    files = {"b.tsv": f"en\thu\nA\t{'a' * 60}!\n", "b.toml": "[[patterns]]\ntarget = '^(a|aa)+$'"}
    status, _, err = check("b.tsv", "--settings", "b.toml", files=files)
    assert status == 2 and "“^(a|aa)+$”" in err


@pytest.mark.parametrize("name", ["job/a.txt", "job"])
def test_a_job_is_checked_by_its_document_or_its_drafts_while_it_is_open(check, tmp_path, name):
    Path("job").mkdir()
    Path("job/a.txt").write_text("Wait 5 minutes. Stop now.\n")
    with mmtm.open(source="en", target="hu") as memory, memory.open_job(name, drafts="drafts") as job:
        job.edit(0, "Várjon 6 percet.")
        for named in (name, "job/a.txt", *Path("drafts").glob("*.jsonl")):
            _, found, _ = check(named)
            assert kinds(found) == [(1, "number"), (2, "empty")]
            assert Path(found[0]["file"]).resolve() == (tmp_path / "job/a.txt").resolve()
