import random
import subprocess
import sys
from contextlib import suppress

import pytest
from mmtm_tui import tags

import mmtm
from mmtm.jobs.workbench.segments import joined, split, translations
from mmtm.text.markup import parse_markup


@pytest.fixture
def job(memory, tmp_path, file):
    return lambda text, name="a.txt": memory.open_job(file(name, text), drafts=tmp_path / "drafts")


def targets(job):
    return [segment.target for segment in job.segments]


def test_drafts_survive_a_kill_in_the_middle_of_a_line(job, database, tmp_path, file):
    script = """import mmtm, os, sys
job = mmtm.open(sys.argv[1], source="en", target="hu").open_job(sys.argv[2], drafts=sys.argv[3])
job.edit(1, "Két"); job.position = 1; os._exit(9)"""
    run = subprocess.run(
        [sys.executable, "-c", script, database, file("a.txt", "One. Two."), tmp_path / "drafts"]
    )
    assert run.returncode == 9
    with next((tmp_path / "drafts").glob("*.jsonl")).open("a") as drafts:
        drafts.write('{"replace": [0, 1], "segm')
    with job("One. Two.") as again:
        assert (targets(again), again.position) == (["", "Két"], 1)


@pytest.mark.parametrize(
    "line", ["[]", "7", "{", '{"replace": [0, 1], "segments": [["One.", "x", "draft", [1, 0], true, null]]}']
)
def test_a_damaged_line_costs_only_itself(job, tmp_path, caplog, line):
    with job("One. Two.") as first:
        with next((tmp_path / "drafts").glob("*.jsonl")).open("a") as drafts:
            drafts.write(line + "\n")
        first.edit(1, "Két")
    with job("One. Two.") as again:
        assert targets(again) == ["", "Két"] and "damaged" in caplog.text


def test_newer_drafts_and_a_second_workbench_are_refused(job, memory, tmp_path):
    with job("One."), pytest.raises(mmtm.MmtmError, match="another workbench"):
        job("One.")
    (drafts,) = (tmp_path / "drafts").glob("*.jsonl")
    drafts.write_text('{"version": 2}\n')
    with pytest.raises(mmtm.MmtmError, match="newer release"):
        job("One.")
    assert drafts.read_text() == '{"version": 2}\n'
    with memory.open_job(drafts=tmp_path) as first, memory.open_job(drafts=tmp_path) as second:
        first.retype(0, "One.")
        assert second.segments[0].source == ""


def test_a_changed_source_keeps_each_translation_with_its_sentence(job, memory, tmp_path, file, caplog):
    with job("One. Two. Three. Four.") as first:
        for n, target in enumerate(["Egy.", "Kettő.", "Három.", "Négy."]):
            first.edit(n, target)
            first.confirm(n)
        first.store()
        first.position = 2
        file("a.txt", "Changed.")
        with pytest.raises(mmtm.MmtmError, match="has changed"):
            first.save(tmp_path / "out.txt")
    with job("Zero. New. Three. Four. One.") as second:
        second.store()
        assert (targets(second), second.position) == (["", "", "Három.", "Négy.", "Egy."], 2)
        assert [each.status for each in second.segments[3:]] == ["confirmed", "draft"]
    assert "1 translations no longer fit" in caplog.text
    assert "Kett" in next((tmp_path / "drafts").glob("*.old")).read_text()
    assert memory.units.browse().total == 4


def test_a_correction_replaces_only_what_the_job_added(job, stored):
    memory = stored("One. | Egy.")
    with job("One. One.") as opened:
        for target in ("Egy.", "Eggy.", "Egyes."):
            opened.edit(0, target)
            opened.confirm(0)
            opened.store()
        assert targets(opened) == ["Egyes.", "Egyes."]
        assert [row.target for row in memory.units.browse().rows] == ["Egy.", "Egyes."]
        opened.undo()
        opened.store()
        assert [row.target for row in memory.units.browse().rows] == ["Egy.", "Eggy."]


def test_split_and_joined_segments_are_saved_in_place(job, tmp_path):
    with job("<p>Go <b>on now</b>, then stop. Wait. See <i>it</i>.</p><p>End.</p>", "a.html") as opened:
        for refused, cause in [
            (lambda: opened.split(0, 5), "inside a pair"),
            (lambda: opened.split(0, 0), "both sides"),
            (lambda: opened.join(1), "has tags"),
            (lambda: opened.join(2), "different paragraphs"),
            (lambda: opened.save(opened.path), "another file"),
        ]:
            with pytest.raises(mmtm.MmtmError, match=cause):
                refused()
        opened.split(0, 10)
        opened.join(1)
        assert opened.segments[1].source == "then stop. Wait."
        for n, target in enumerate(['<g id="1">Tovább</g>,', "állj és várj."]):
            opened.edit(n, target)
            opened.confirm(n)
        opened.save(tmp_path / "out.html")
    assert (
        tmp_path / "out.html"
    ).read_text() == "<p><b>Tovább</b>, állj és várj. See <i>it</i>.</p><p>End.</p>"


@pytest.mark.parametrize("seed", range(10))
def test_any_work_resumes_and_can_be_undone(job, seed):
    chance, text = random.Random(seed), "Aa bb cc. Dd ee. Aa bb cc. Ff gg hh.\n\nAa bb cc."
    with job(text) as opened:
        start = list(opened.segments)
        for _ in range(40):
            n = chance.randrange(len(opened.segments))
            name, *arguments = chance.choice(
                [("edit", n, f"t{n}"), ("confirm", n), ("split", n, 2), ("join", n), ("undo",), ("redo",)]
            )
            try:
                getattr(opened, name)(*arguments)
            except mmtm.MmtmError:
                assert name in ("confirm", "split", "join")
        end, undone = list(opened.segments), sum(iter(opened.undo, False))
        assert opened.segments == start
        assert all(opened.redo() for _ in range(undone)) and opened.segments == end
    with job(text) as again:
        assert again.segments == end


@pytest.mark.parametrize("seed", range(10))
def test_markup_comes_back_from_the_editor(seed):
    chance = random.Random(seed)
    bits = [
        "a",
        " ",
        "&amp;",
        "&lt;",
        "&amp;lt;",
        "\n",
        "&#13;",
        "\t",
        "\x1b",
        "\u2028",
        "設",
        "⌜¹",
        "¹⌝",
        "7",
        "\ufdd0\ufdd7",
        "\ufde1\ufdd2",
    ]
    text = lambda: "".join(chance.choices(bits, k=6))  # noqa: E731
    markup = (
        f'{text()}<g id="1">{text()}<x id="2"/><g id="10"></g><g id="3">{text()}</g></g>{text()}<bx id="4"/>'
    )
    assert tags.to_markup(tags.pasted(tags.to_editor(markup))) == markup
    assert tags.text_of(markup) == parse_markup(markup).text == tags.without_tags(tags.to_editor(markup))


@pytest.mark.parametrize(
    ("typed", "rest"),
    [
        ("Nyissa m", "eg a"),
        ("Nyissa meg a f", "ájlt"),
        ("Zárja be a f", "edelet"),
        ("x f", ""),
        ("Nyissa ", ""),
    ],
)
def test_completion_goes_as_far_as_the_memory_agrees(stored, typed, rest):
    memory = stored(
        "Open the file. | Nyissa meg a fájlt.",
        "Open the box. | Nyissa meg a dobozt.",
        "Close the lid. | Zárja be a fedelet.",
    )
    assert memory.complete(typed) == rest


def test_joining_the_parts_of_a_split_gives_back_the_segment():
    chance, splits = random.Random(1), 0
    bits = [
        "ab",
        "c",
        " ",
        "  ",
        "\xa0",
        "\u3000",
        "\n",
        "&#13;",
        "設定。",
        "ไทย",
        "&amp;",
        '<x id="9"/>',
        ",",
    ]
    for _ in range(400):
        a, b, c, d = ("".join(chance.choices(bits, k=chance.randint(0, 4))) for _ in range(4))
        source = f'{a}<g id="1">{b}</g>{c}<g id="2"></g>{d}'
        languages = chance.choice(["en", "ja", "th"]), chance.choice(["hu", "zh"])
        whole = mmtm.JobSegment(source).drafted(chance.choice(["", "x y "]), mmtm.Origin("fuzzy", 80))
        parts = [whole]
        for _ in range(6):
            n = chance.randrange(len(parts))
            with suppress(mmtm.MmtmError):
                parts[n : n + 1] = split(parts[n], chance.randint(0, len(parse_markup(parts[n].source).text)))
                splits += 1
        copied = [each.drafted(each.source) for each in parts]
        assert translations(copied, languages)[0].segment == parse_markup(source)
        while len(parts) > 1:
            n = chance.randrange(len(parts) - 1)
            parts[n : n + 2] = [joined(parts[n], parts[n + 1], languages)]
        assert parts == [whole]
    assert splits > 300


@pytest.mark.parametrize(
    ("languages", "source", "at", "halves", "target"),
    [
        (("en", "hu"), "Printer", 5, ("Nyomta", "tó"), "Nyomtató"),
        (("en", "hu"), "5\xa0days", 1, ("5", "nap"), "5\xa0nap"),
        (("en", "hu"), "Go on", 2, ("Menj ", "el"), "Menj el"),
        (("en", "ja"), "Open, close", 5, ("開く、", "閉じる"), "開く、閉じる"),
        (("en", "ko"), "Open, close", 5, ("開", "닫기"), "開 닫기"),
        (("ja", "en"), "開く、閉じる", 3, ("Open,", "close"), "Open, close"),
        (("th", "en"), "เปิดปิด", 4, ("Open", "close"), "Open close"),
    ],
)
def test_the_target_language_joins_the_halves(languages, source, at, halves, target):
    parts = [
        each.drafted(text) for each, text in zip(split(mmtm.JobSegment(source), at), halves, strict=True)
    ]
    assert joined(*parts, languages).pair == (source, target)
    assert translations(parts, languages)[0].segment.text == target
