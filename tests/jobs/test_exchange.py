"""A job goes to a reviewer as a Word table or as XLIFF, and comes back."""

import random
import re
import zipfile

import pytest
from lxml import etree

import mmtm
from mmtm.formats.documents import read_document
from mmtm.formats.review import read_rows
from mmtm.formats.review.rows import from_shown, shown
from mmtm.text.segment import Segment, Tag

PAGE = "<p>Press <b>OK</b> now.</p><p>Yes.</p><p>Open it. Shut it.</p><p>Yes.</p>"
TAGGED = 'Nyomja <g id="1">OK</g> most.'
W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
ROW = re.compile(r"<w:tr>.*?</w:tr>|<trans-unit .*?</trans-unit>", re.DOTALL)


@pytest.fixture
def job(memory, file, tmp_path):
    with memory.open_job(file("a.html", PAGE), drafts=tmp_path / "drafts") as job:
        job.edit(0, TAGGED, origin=mmtm.Origin("fuzzy", 80, job.segments[0].source, "Nyomja."))
        job.edit(1, "Igen.")
        job.edit(2, "Nyisd ki.", origin=mmtm.Origin("machine", 0, "Open it.", "Nyisd ki."))
        job.confirm(0)
        job.confirm(1)
        job.annotate(2, "A door?")
        yield job


@pytest.fixture(params=["docx", "xlf"])
def sent(request, job, tmp_path):
    job.export_review(path := tmp_path / f"review.{request.param}")
    return path


def rewrite(path, change, **added):
    if path.suffix == ".xlf":
        path.write_text(change(path.read_text("utf-8")), "utf-8")
        return
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    members["word/document.xml"] = change(members["word/document.xml"])
    for name, xml in added.items():
        members[f"word/{name}.xml"] = xml
        link = f'<Relationship Id="{name}" Type="x/{name}" Target="{name}.xml"/></'
        members["word/_rels/document.xml.rels"] = members["word/_rels/document.xml.rels"].replace("</", link)
    with zipfile.ZipFile(path, "w") as archive:
        for name, xml in members.items():
            archive.writestr(name, xml)


def edit(path, old, new):
    def change(xml):
        assert old in xml
        return xml.replace(old, new, 1)

    rewrite(path, change)


def rearrange(path, order):
    def change(xml):
        rows = ROW.findall(xml)
        return xml[: xml.index(rows[0])] + "".join(order(rows)) + xml[xml.index(rows[-1]) + len(rows[-1]) :]

    rewrite(path, change)


def problems(report):
    return [(change.segment, change.problem) for change in report.changes]


def test_an_untouched_file_changes_nothing(job, sent):
    job.edit(1, "Hogyne.")
    job.annotate(2, "")
    report = job.import_review(sent)
    assert (report.changes, report.changed, report.missing, report.other_version) == ((), 0, 0, False)


def test_the_xliff_tells_origin_state_and_notes(job, tmp_path):
    job.review(1)
    job.lock(3)
    job.save(out := tmp_path / "b.xlf")
    units = list(etree.parse(out).iter("{*}trans-unit"))
    assert [[*each.attrib.values()] for unit in units for each in unit.iter("{*}target")] == [
        ["translated", "x-edited-fuzzy"],
        ["signed-off"],
        ["needs-review-translation", "mt-suggestion"],
        ["translated", "leveraged-inherited"],
    ]
    assert units[0].findtext(".//{*}context") == "edited from fuzzy 80"
    assert units[2].findtext("{*}note") == "A door?"
    assert [p.locked for p in read_document(out).passages] == [False, False, False, True, False]


def test_changes_come_back_as_one_step_and_reach_the_memory(job, sent, memory):
    before = list(job.segments)
    edit(sent, "Nyomja", "Nyomd")
    edit(sent, "Nyisd ki", "Tárd ki")
    assert job.import_review(sent, dry_run=True).changed == 2
    assert job.segments == before
    assert job.import_review(sent).changes[1] == mmtm.ReviewChange(2, "Open it.", "Nyisd ki.", "Tárd ki.")
    assert (job.segments[0].target, job.segments[0].status) == ('Nyomd <g id="1">OK</g> most.', "confirmed")
    assert (job.segments[2].status, job.segments[2].origin.kind) == ("draft", "machine")
    assert job.import_review(sent).changes == ()
    job.store()
    assert memory.suggest("Press OK now.", only="exact").suggestions[0].target == "Nyomd OK most."
    job.undo()
    assert job.segments == before


def test_states_and_notes_come_back(job, sent):
    if sent.suffix == ".xlf":
        edit(sent, "needs-review-translation", "signed-off")
        edit(sent, "</note>", "</note><note>A lid.</note>")
    else:
        edit(sent, "· draft", "· Reviewed")
        edit(sent, "A door?</w:t>", "A door?</w:t></w:r></w:p><w:p><w:r><w:t>A lid.</w:t>")
    (change,) = job.import_review(sent).changes
    assert (change.status, change.notes, job.segments[2].note) == ("reviewed", ("A lid.",), "A door?\nA lid.")


@pytest.mark.parametrize("seed", range(4))
def test_rows_are_known_after_sorting_deleting_and_splitting(job, sent, seed):
    rewrite(sent, lambda xml: "Persze.".join(xml.rsplit("Igen.", 1)))
    rearrange(
        sent, lambda rows: random.Random(seed).sample([r for r in rows if "Shut" not in r], len(rows) - 1)
    )
    job.split(0, 5)
    report = job.import_review(sent)
    assert (problems(report), report.missing) == ([(5, "")], 3)
    assert [job.segments[n].target for n in (2, 5)] == ["Igen.", "Persze."]


def test_the_translators_later_change_stays_unless_overwritten(job, sent):
    edit(sent, "Nyisd ki", "Tárd ki")
    job.edit(2, "Nyissa ki.")
    assert problems(job.import_review(sent)) == [(2, "conflict")]
    assert job.segments[2].target == "Nyissa ki."
    job.import_review(sent, overwrite=True)
    assert job.segments[2].target == "Tárd ki."


def test_an_approval_is_not_given_to_a_text_that_the_reviewer_never_saw(job, sent):
    edit(
        sent, *(("needs-review-translation", "final") if sent.suffix == ".xlf" else ("· draft", "· reviewed"))
    )
    job.edit(2, "Nyissa ki.")
    assert problems(job.import_review(sent)) == [(2, "conflict")]
    assert job.segments[2].status == "draft"


def test_what_cannot_be_applied_is_reported(job, sent):
    before = [each.target for each in job.segments]
    job.lock(1)
    edit(sent, "Igen.", "Hogyne.")
    edit(sent, "Igen.", "")
    edit(sent, "Open it.", "Open that.")
    edit(sent, "Nyisd", "Tárd")
    first = next(row for row in read_rows(sent))
    copies = [("Nyomja", "Nyomd"), ("Nyomja", "Üsd"), (str(first.key), "new")]
    rearrange(sent, lambda rows: rows + [r.replace(*copy) for r in rows if "Nyomja" in r for copy in copies])
    found = [(0, "twice"), (0, "twice"), (1, "locked"), (2, "source"), (4, "emptied"), (None, "unknown")]
    assert problems(job.import_review(sent)) == found
    assert [each.target for each in job.segments] == before


def test_a_target_that_lost_a_tag_becomes_a_draft(job, sent):
    edit(sent, *(('<g id="1">OK</g> most', "OK most") if sent.suffix == ".xlf" else (" most.", "‹7/›")))
    assert problems(job.import_review(sent)) == [(0, "tags")]
    assert job.segments[0].status == "draft"


def test_another_jobs_file_is_refused_and_another_version_is_named(sent, memory, file, tmp_path):
    edit(sent, "Igen.", "Hogyne.")
    with memory.open_job(file("b.txt", "Yes.\n"), drafts=tmp_path) as other:
        with pytest.raises(mmtm.MmtmError, match="another document"):
            other.import_review(sent)
        assert not other.segments[0].target
    with memory.open_job(file("b.html", "<p>New.</p>" + PAGE), drafts=tmp_path) as revised:
        assert revised.import_review(sent).other_version
        assert revised.segments[2].target == "Hogyne."
        assert (revised.segments[3].origin.kind, revised.segments[3].revised) == ("machine", False)


def test_tracked_changes_split_runs_and_comments(job, tmp_path):
    job.export_review(sent := tmp_path / "b.docx")
    tracked = (
        "</w:t></w:r><w:del><w:r><w:delText>Nyisd</w:delText><w:br/></w:r></w:del><w:ins><w:r><w:t>Tá</w:t></w:r>"
        '<w:proofErr/><w:r><w:t>rd</w:t></w:r></w:ins><w:r><w:commentReference w:id="0"/><w:t>'
    )
    comment = '<w:comment w:id="0" w:author="R"><w:p><w:r><w:t>Wider.</w:t></w:r></w:p></w:comment>'
    rewrite(
        sent,
        lambda x: x.replace("Nyisd", tracked),
        comments=f'<w:comments xmlns:w="{W}">{comment}</w:comments>',
    )
    deleted = "<w:cantSplit/><w:del/>"
    rearrange(
        sent, lambda rows: [*rows[:-1], rows[-1].replace("<w:cantSplit/>", deleted).replace("Igen.", "")]
    )
    report = job.import_review(sent)
    assert (problems(report), report.missing) == ([(2, "")], 1)
    assert (job.segments[2].target, job.segments[2].note) == ("Tárd ki.", "A door?\nR: Wider.")


def test_an_added_column_holds_notes(job, tmp_path):
    job.export_review(sent := tmp_path / "b.docx")
    cell = "</w:tc><w:tc><w:p><w:r><w:t>{}</w:t></w:r></w:p></w:tc>"
    rearrange(sent, lambda rows: [r.replace("</w:tc>", cell.format("Odd" * ("Open" in r)), 1) for r in rows])
    assert [(c.after, c.notes) for c in job.import_review(sent).changes] == [("Nyisd ki.", ("Odd",))]


def test_wrong_files_are_named(memory, job, file, tmp_path):
    job.export_review(table := tmp_path / "b.docx")
    with pytest.raises(mmtm.MmtmError, match=r"ends in \.docx or \.xlf"):
        job.export_review(tmp_path / "b.txt")
    with pytest.raises(mmtm.MmtmError, match="no rows that mmtm exported"):
        job.import_review(file("c.xlf", '<xliff version="1.2"/>'))
    with (
        memory.open_job(table, drafts=tmp_path) as own,
        pytest.raises(mmtm.MmtmError, match="being translated"),
    ):
        own.export_review(table)


@pytest.mark.parametrize("seed", range(40))
def test_no_text_passes_for_a_tag(seed):
    rng = random.Random(seed)
    text = "a" + "".join(rng.choices(["‹", "›", "1", "/", "‹1›", " ", "\n", "<"], k=8)) + "z"
    places = sorted(rng.choices(range(len(text)), k=3))
    segment = Segment(text, tuple(map(Tag, places, ("open", "empty", "close"), "121")))
    assert from_shown(shown(segment)) == segment


def test_the_commands_take_a_pretranslation_to_a_reviewer_and_into_the_job(cli, file, tmp_path):
    page, out, drafts = file("a.txt", "Yes.\nYes.\n"), tmp_path / "b.xlf", ("--drafts", tmp_path / "drafts")
    cli("import", file("a.tsv", "en\thu\nYes.\tIgen.\n"), "--no-annotate")
    assert cli("translate", page, "-o", out).status == 0
    assert 'state="translated" state-qualifier="exact-match">Igen.' in out.read_text("utf-8")
    edit(out, "Igen.", "Hogyne.")
    assert cli("review", "import", page, out, *drafts).out.splitlines() == [
        "1  Yes.  (confirmed)",
        "  + Hogyne.",
        "2  Yes.  (draft)",
        "  + Igen.",
        f"{out}: 2 changed, 0 to look at, 0 not in the file",
    ]
    (record,) = cli("review", "export", page, "-o", tmp_path / "b.docx", "--json", *drafts).records
    assert (record["segments"], record["untranslated"]) == (2, 0)


def test_a_job_of_several_files_goes_out_as_one(memory, file, tmp_path):
    files, out = [file("a.txt", "Yes.\n"), file("b.json", '{"k": "Yes."}')], tmp_path / "both.xlf"
    with memory.open_job(files, drafts=tmp_path / "drafts") as job:
        job.edit(0, "Igen.")
        job.edit(1, "Hogyne.")
        job.save(out)
        assert [each.get("original") for each in etree.parse(out).iter("{*}file")] == ["a.txt", "b.json"]
        edit(out, "Hogyne.", "Persze.")
        job.import_review(out)
        assert [each.target for each in job.segments] == ["Igen.", "Persze."]
