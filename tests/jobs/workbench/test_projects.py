import random
import shutil
from contextlib import suppress

import pytest

import mmtm


@pytest.fixture
def write(tmp_path):
    def write(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")

    return write


@pytest.fixture
def job(memory, tmp_path):
    def open_job(*names, previous=None):
        paths = [tmp_path / name for name in names]
        return memory.open_job(paths, previous=previous and tmp_path / previous, drafts=tmp_path / "drafts")

    return open_job


def translate(job, targets):
    for n, target in targets.items():
        job.edit(n, target)
        job.confirm(n)


def work(job):
    return [(each.target, each.status) for each in job.segments]


def test_a_folder_is_one_job(job, write, memory, tmp_path):
    write({"p/a.txt": "One. Two.", "p/x/b.md": "Three. One.", "p/y/b.md": "Four."})
    with job("p") as whole:
        assert whole.files == [("a.txt", range(2)), ("x/b.md", range(2, 4)), ("y/b.md", range(4, 5))]
        assert (whole.neighbours(1), whole.neighbours(2)) == (("One.", None), (None, "One."))
        translate(whole, {0: "Egy.", 2: "Három.", 4: "Négy."})
        with pytest.raises(mmtm.MmtmError, match="cannot be joined"):
            whole.join(1)
        whole.store()
        whole.save(whole.offered_output)
    assert (tmp_path / "p.hu/x/b.md").read_text("utf-8") == "Három. Egy."
    rows = memory.units.browse().rows
    assert {row.source: row.document for row in rows} == {
        "One.": "a.txt",
        "Three.": "x/b.md",
        "Four.": "y/b.md",
    }


def test_a_file_has_the_same_work_alone_and_in_any_job(job, write):
    write({"p/a.txt": "One. Two.", "p/b.txt": "Three. Four."})
    with job("p/b.txt") as alone:
        translate(alone, {0: "Három."})
        with pytest.raises(mmtm.MmtmError, match=r"b\.txt: is open in another"):
            job("p")
    with job("p") as whole:
        whole.join(0)
        whole.edit(2, "Négy")
        whole.position = 2
    with job("p") as whole:
        assert (whole.position, whole.changes) == (2, None)
    with job("p/b.txt", "p/a.txt") as both:
        assert work(both) == [("Három.", "confirmed"), ("Négy", "draft"), ("", "new")]


def test_random_work_on_several_files_is_all_on_disk(job, write):
    write({f"p/{k}.txt": "One two. Three four. Five six." for k in range(3)})
    chance = random.Random(1)
    for _ in range(4):
        with job("p") as whole:
            for step in range(40):
                n = chance.randrange(len(whole.segments))
                action, *arguments = chance.choice(
                    [
                        ("edit", n, f"t{step}"),
                        ("confirm", n),
                        ("split", n, 4),
                        ("join", n),
                        ("undo",),
                        ("redo",),
                    ]
                )
                with suppress(mmtm.MmtmError):
                    getattr(whole, action)(*arguments)
        with job("p") as again:
            assert (work(again), again.files) == (work(whole), whole.files)


def test_what_is_no_source_is_left_out_and_named(job, write, tmp_path, caplog):
    german = 'msgid ""\nmsgstr "Language: de\\n"\n\nmsgid "One."\nmsgstr ""\n'
    write({"p/a.txt": "One.", "p/a.hu.txt": "Egy.", "p/hu/a.txt": "Egy.", "p/de.po": german})
    write({"p/bad.docx": "no archive", "p/c.pdf": "", "p/~$a.docx": "", "p/.git/d.txt": "Two."})
    with job("p") as whole:
        whole.save(tmp_path / "p/done")
    with job("p") as whole:
        assert [each.name for each in whole.files] == ["a.txt"]
        assert list(whole.left_out) == ["a.hu.txt", "bad.docx", "c.pdf", "de.po", "done/a.txt", "hu/a.txt"]
        assert all(name in caplog.text for name in whole.left_out)


def test_files_come_go_and_are_renamed(job, write, tmp_path, caplog):
    write({"p/a.txt": "One. Two.", "p/b.txt": "Three."})
    with job("p") as whole:
        translate(whole, {0: "Egy.", 2: "Három."})
    (tmp_path / "p/a.txt").rename(tmp_path / "p/a2.txt")
    (tmp_path / "p/b.txt").unlink()
    write({"p/c.txt": "Five."})
    with job("p") as whole:
        assert work(whole) == [("Egy.", "confirmed"), ("", "new"), ("", "new")]
        assert str(whole.changes) == "2 kept, 0 changed, 1 new, 1 removed"
    assert "their return: b.txt" in caplog.text
    write({"p/b.txt": "Three."})
    with job("p") as whole:
        assert work(whole)[2] == ("Három.", "confirmed")


def test_saving_names_what_it_did_not_write(job, write, tmp_path):
    write({"p/a.txt": "One.", "p/b.txt": "Two.", "out/a.txt/in the way": ""})
    with (
        job("p") as whole,
        pytest.raises(mmtm.MmtmError, match=r"wrote 1 of 2 files, and not a\.txt \(is a f"),
    ):
        whole.save(tmp_path / "out")
    assert (tmp_path / "out/b.txt").read_text() == "Two."


def test_repetitions_count_across_files(cli, write, tmp_path):
    write({"p/a.txt": "Zorbles gyre.", "p/b.txt": "Zorbles gyre. Wabes gimble."})
    for given in ([tmp_path / "p"], [tmp_path / "p/a.txt", tmp_path / "p/b.txt"]):
        records = cli("analyze", *given, "--source", "en", "--target", "hu", "--json").records
        assert [(each["file"], each["words"], each["bands"][3]["words"]) for each in records] == [
            (str(tmp_path / "p/a.txt"), 2, 0),
            (str(tmp_path / "p/b.txt"), 4, 2),
        ]


def test_pretranslation_spares_what_is_typed_and_is_one_step(job, write, stored):
    memory = stored("One. | Egy.", "Two. | Kettő.", "Three. | Három.")
    write({"p/a.txt": "One. Two. Three.", "p/b.txt": "One."})

    def cancel(*_):
        raise InterruptedError

    with job("p") as whole:
        whole.edit(1, "Két")
        with pytest.raises(InterruptedError):
            memory.pretranslate(whole, progress=cancel)
        assert memory.pretranslate(whole, progress=lambda *_: whole.edit(2, "Hár")) == 2
        assert work(whole) == [("Egy.", "draft"), ("Két", "draft"), ("Hár", "draft"), ("Egy.", "draft")]
        assert whole.segments[0].origin == mmtm.Origin("exact", 100, "One.", "Egy.")
        whole.undo()
        assert [each.target for each in whole.segments] == ["", "Két", "Hár", ""]
        whole.redo()
        translate(whole, {0: "Egyes."})
        assert work(whole)[3] == ("Egyes.", "repeated")
        assert [each.bands[0].segments for each in memory.analyze(whole).files] == [1, 1]


OLD = "Keep the lid closed. Wait 5 minutes before use. Zorbles gyre. Call us today."
NEW = "Welcome! Keep the lid closed. Wait 10 minutes before use. Call us today."


@pytest.mark.parametrize("way", ["replaced", "beside", "renamed", "folder", "renamed folder"])
def test_a_revised_source_takes_the_work(job, write, tmp_path, way):
    old, new = ("1", "2") if "folder" in way else ("1/a.txt", "1/a.txt" if way == "replaced" else "2/b.txt")
    write({"1/a.txt": OLD})
    with job(old) as first:
        translate(first, {0: "Tartsa zárva.", 1: "Várjon 5 percet.", 2: "Zorblik.", 3: "Hívjon."})
        first.annotate(1, "Ask.")
        first.lock(3)
    if "renamed" in way:
        shutil.rmtree(tmp_path / "1")
    write({"1/a.txt" if way == "replaced" else "2/b.txt": NEW})
    with job(new, previous=f"drafts/../{old}") as second:
        assert str(second.changes) == "2 kept, 1 changed, 1 new, 1 removed"
    with job(new) as second:
        assert [(s.target, s.status, s.note, s.former) for s in second.segments] == [
            ("", "new", "", ""),
            ("Tartsa zárva.", "confirmed", "", None),
            ("Várjon 5 percet.", "draft", "Ask.", "Wait 5 minutes before use."),
            ("Hívjon.", "locked", "", None),
        ]
    assert any("Zorblik" in file.read_text() for file in (tmp_path / "drafts").iterdir())


def test_work_on_the_revised_source_is_not_overwritten(job, write):
    write({"a.txt": OLD, "b.txt": NEW})
    for name, n, target in (("a.txt", 0, "Régi."), ("b.txt", 1, "Új.")):
        with job(name) as each:
            translate(each, {n: target})
    with job("b.txt", previous="a.txt") as revised:
        assert revised.segments[1].target == "Új."


def test_no_translation_is_confirmed_for_another_source(job, write):
    chance = random.Random(2)
    for trial in range(20):
        old = [f"Turn knob {chance.randrange(15)} now." for _ in range(12)]
        cut = chance.randrange(12)
        new = [
            each.replace("now", "later") if chance.random() < 0.2 else each for each in old[cut:] + old[:cut]
        ]
        write({f"{trial}.txt": " ".join(old)})
        with job(f"{trial}.txt") as first:
            translate(first, {n: each.upper() for n, each in enumerate(old)})
        write({f"{trial}.txt": " ".join(new)})
        with job(f"{trial}.txt") as second:
            for each in second.segments:
                assert each.target
                assert (each.target == each.source.upper()) if each.done else each.former


def test_the_segments_of_a_bilingual_member_are_not_joined(job, write):
    unit = f'<unit id="1">{"<segment><source>One.</source></segment>" * 2}</unit>'
    head = '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="hu">'
    write({"p/a.xlf": f'{head}<file id="f">{unit}</file></xliff>'})
    with job("p") as whole, pytest.raises(mmtm.MmtmError, match="bilingual file cannot be joined"):
        whole.join(0)
