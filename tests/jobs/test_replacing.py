import random

import pytest

import mmtm
from mmtm.jobs.workbench import replacing
from mmtm.jobs.workbench.segments import JobSegment
from mmtm.text import placeholders
from mmtm.text.casing import casing_for
from mmtm.text.markup import parse_markup


def replaced(target, find, new, whole_word=False, match_case=False, regex=False, language="hu"):
    segments = [JobSegment("", target)]
    found = replacing.Search(find, new, whole_word, match_case, regex).preview(segments, casing_for(language))
    return replacing.applied(segments, found.changes).get(0, segments[0]).target, found.protected


@pytest.mark.parametrize(
    ("target", "find", "new", "options", "result", "protected"),
    [
        ("Kábel, kábel, KÁBEL", "kábel", "drót", {}, "Drót, drót, DRÓT", 0),
        ("Kábel, kábel", "kábel", "drót", {"match_case": True}, "Kábel, drót", 0),
        ("Iphone", "iphone", "iPhone", {}, "iPhone", 0),
        ("Kablo", "kablo", "ip", {"language": "tr"}, "İp", 0),
        ('ár árú ár<x id="1"/>ár', "ár", "díj", {"whole_word": True}, 'díj árú díj<x id="1"/>díj', 0),
        ("a.c abc", "a.c", r"<\1&", {}, r"&lt;\1&amp; abc", 0),
        ("5 kg", r"(\d) (kg)", r"\1\u00a0\2", {"regex": True}, "5\xa0kg", 0),
        ("Kész", "$", ".", {"regex": True}, "Kész.", 0),
        ('<g id="1">id</g> g', "id", "azon id", {}, '<g id="1">azon id</g> g', 0),
        ('<g id="1">ár</g>!', "ár", "árak", {}, '<g id="1">árak</g>!', 0),
        ('a <g id="1">kábel</g>', "a kábel", "a drót", {}, 'a <g id="1">drót</g>', 0),
        ('a <g id="1">kábel</g>', "a kábel", "egy drót", {}, 'a <g id="1">kábel</g>', 1),
        ("%s s {name} &lt;s&gt;", "s|name", "x", {"regex": True}, "%s x {name} &lt;s&gt;", 3),
        ("%d fájl", "%d fájl", "%d állomány", {}, "%d állomány", 0),
    ],
)
def test_replacing(target, find, new, options, result, protected):
    assert replaced(target, find, new, **options) == (result, protected)


def test_no_replacement_loses_a_tag_or_placeholder():
    chance = random.Random(1)
    pieces = ["a", "s", " ", "ab", "%s ", "{a}", '<x id="1"/>', '<g id="2">a s</g>', "&amp; "]
    for _ in range(500):
        old = "".join(chance.choices(pieces, k=8))
        find = chance.choice(["a", "s", "a s", ".", r"\w+", "a*", r"\b", ".+", "s.?.?a"])
        new, _ = replaced(old, find, chance.choice(["", "é", "á á", r"\g<0>é"]), regex=True)
        before, after = parse_markup(old), parse_markup(new)
        assert [(t.kind, t.id) for t in before.tags] == [(t.kind, t.id) for t in after.tags]
        assert placeholders.found(before.text) == placeholders.found(after.text)


@pytest.mark.parametrize(
    ("find", "new", "message"),
    [
        ("", "", "nothing to find"),
        ("a)(b", "", "is not a regular expression"),
        ("a", r"\2", "is not a replacement"),
        ("(a|aa)+$", "", "simplify it"),
    ],
)
def test_a_bad_pattern_is_named(monkeypatch, find, new, message):
    monkeypatch.setattr(replacing, "TIME_LIMIT", 0.05)
    with pytest.raises(mmtm.MmtmError, match=message):
        replaced("a" * 60 + "!", find, new, regex=True)


def test_chosen_changes_are_one_step_and_leave_the_memory_true(memory, file, tmp_path):
    def stored():
        job.store()
        return [each.target for each in memory.suggest("One cable.").suggestions if each.kind == "exact"]

    with memory.open_job(file("a.txt", "One cable. Two. Three."), drafts=tmp_path / "drafts") as job:
        job.edit(0, "Egy kábel.", origin=mmtm.Origin("fuzzy", 90, "One cable.", "Egy kábel."))
        job.confirm(0)
        job.edit(1, "kábel, kábel")
        job.edit(2, "kábel")
        job.lock(2)
        before, (drafts,) = list(job.segments), (tmp_path / "drafts").glob("*.jsonl")
        assert stored() == ["Egy kábel."]
        found, lines = job.replacements("kábel", "drót"), drafts.read_text().count("\n")
        assert (len(found.changes), found.locked) == (3, 1)

        assert job.replace(found.changes[::2]) == 2
        assert drafts.read_text().count("\n") == lines + 1
        assert [each.target for each in job.segments] == ["Egy drót.", "kábel, drót", "kábel"]
        assert job.segments[0].status == "draft" and job.segments[0].revised and stored() == []
        with pytest.raises(mmtm.MmtmError, match="segment 2 has changed since the search"):
            job.replace(found.changes[1:2])

        job.undo()
        assert job.segments == before and stored() == ["Egy kábel."]
        job.redo()
        after = list(job.segments)
    with memory.open_job(job.path, drafts=tmp_path / "drafts") as job:
        assert job.segments == after and stored() == []  # though the job was closed before it could store
