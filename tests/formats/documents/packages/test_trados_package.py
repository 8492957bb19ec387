import zipfile

import pytest
from lxml import etree

import mmtm
from mmtm.errors import FileError
from mmtm.formats import archive, read_units
from mmtm.formats.documents import Translation, document_languages, read_document
from mmtm.text.segment import Segment

TEXTS = {"a": "Open the file.", "more\\b": "Close the door.", "c": "Not for you."}


def sdlxliff(text, language):
    return (
        '\ufeff<?xml version="1.0" encoding="utf-8"?><xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" '
        'xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0" version="1.2">'
        f'<file source-language="en-US" target-language="{language}"><body><trans-unit id="u">'
        f'<source>{text}</source><seg-source><mrk mtype="seg" mid="1">{text}</mrk></seg-source>'
        '<sdl:seg-defs><sdl:seg id="1"/></sdl:seg-defs></trans-unit></body></file></xliff>'
    )


def package(path, targets=("hu-HU",), extra=(), change=str):
    """Three files in each language. The task has two to work on, and one for reference."""
    members, files, tasks = {}, "", ""
    for name, text in TEXTS.items():
        files += '<ProjectFile Role="Translatable"><LanguageFiles>'
        for code in ("en-US", *targets):
            place = f"{code}\\{name}.sdlxliff"
            members[place.replace("\\", "/")] = sdlxliff(text, code)
            files += (
                f'<LanguageFile Guid="{place}" LanguageCode="{code}"><FileVersions>'
                f'<FileVersion VersionNumber="10" PhysicalPath="{place}"/>'
                '<FileVersion VersionNumber="9" PhysicalPath="old"/></FileVersions></LanguageFile>'
            )
            purpose = "ReferenceFile" if name == "c" else "WorkFile"
            tasks += f'<TaskFile LanguageFileGuid="{place}" Purpose="{purpose}"/>' * (code != "en-US")
        files += "</LanguageFiles></ProjectFile>"
    members["job.sdlproj"] = (
        '<PackageProject PackageType="ProjectPackage" PackageGuid="g"><TermbaseConfiguration/>'
        "<CascadeItem><CascadeEntryItem/></CascadeItem><SourceLanguageCode>en-US</SourceLanguageCode>"
        f'<ProjectFiles>{files}</ProjectFiles><Tasks><ManualTask Guid="t" Status="Assigned"><Files>{tasks}'
        "</Files></ManualTask><AutomaticTask/></Tasks></PackageProject>"
    )
    with zipfile.ZipFile(path, "w") as packed:
        for name, text in (members | dict(extra)).items():
            packed.writestr(change(name), change(text) if isinstance(text, str) else text)
    return path


def returned(path):
    with zipfile.ZipFile(path) as packed:
        return sorted(packed.namelist()), etree.fromstring(packed.read("job.sdlproj"))


def test_only_the_files_to_work_on_are_read(tmp_path):
    path = package(tmp_path / "job.sdlppx")
    assert document_languages(path) == ("en-US", "hu-HU")
    assert [(p.file, p.source.text) for p in read_document(path).passages] == [
        ("hu-HU/a.sdlxliff", "Open the file."),
        ("hu-HU/more/b.sdlxliff", "Close the door."),
    ]


def test_a_return_package_holds_one_language_and_no_resources(tmp_path, caplog):
    extra = {"Tm/": "", "Tm/client.sdltm": "", "terms.sdltb": "", "Reports/count.xml": ""}
    document = read_document(package(tmp_path / "job.sdlppx", ("de-DE", "hu-HU"), extra), "en", "hu")
    assert "holds Tm/client.sdltm; to use that, `mmtm import` the package" in caplog.text
    assert "terms.sdltb, which mmtm cannot read; export it from MultiTerm as TBX" in caplog.text
    document.write(out := tmp_path / "job.sdlrpx", {n: Translation(Segment(f"Kész {n}")) for n in (0, 1)})
    names, root = returned(out)
    files = [f"{code}/{name}.sdlxliff" for code in ("en-US", "hu-HU") for name in ("a", "more/b")]
    assert names == [*files, "job.sdlproj"]
    assert sorted(path.replace("\\", "/") for path in root.xpath("//@PhysicalPath")) == files
    assert (root.get("PackageType"), root.get("PackageGuid")) == ("ReturnPackage", "g")
    assert not root.xpath("//TermbaseConfiguration | //CascadeEntryItem | //AutomaticTask")
    assert root.xpath("//ManualTask/@Status | //TaskFile/@Completed") == ["Completed", "true", "true"]
    assert [(p.target.text, p.reviewed) for p in read_document(out).passages] == [
        ("Kész 0", True),
        ("Kész 1", True),
    ]
    assert [unit.variants[1].segment.text for unit in read_units(out)] == ["Kész 0", "Kész 1"]


def test_a_task_with_a_draft_is_not_called_complete(tmp_path):
    done = Translation(Segment("Kész"))
    read_document(package(tmp_path / "job.sdlppx")).write(tmp_path / "1.sdlrpx", {0: done, 1: done})
    draft = Translation(Segment("Talán"), review=True)
    read_document(tmp_path / "1.sdlrpx").write(tmp_path / "2.sdlrpx", {1: draft})
    root = returned(tmp_path / "2.sdlrpx")[1]
    assert dict(root.find(".//ManualTask").attrib) == {
        "Guid": "t",
        "Status": "Assigned",
        "PercentComplete": "50",
    }
    assert root.xpath("//TaskFile/@Completed") == ["true", "false"]


@pytest.mark.parametrize(
    ("asked", "line"),
    [
        ((), "is for de-AT, de-DE, hu-HU; choose with --target"),
        (("--target", "de"), "is for de-AT, de-DE, hu-HU; choose with --target"),
        (("--target", "fr"), "is for de-AT, de-DE, hu-HU, not fr; choose with --target"),
        (("--source", "fr", "--target", "hu"), "is from en-US, not fr"),
    ],
)
def test_the_languages_must_be_the_packages(tmp_path, cli, asked, line):
    code, _, error = cli("analyze", package(tmp_path / "job.sdlppx", ("de-AT", "de-DE", "hu-HU")), *asked)
    assert code == 1
    assert line in error


def test_the_memorys_only_pair_chooses_the_language(tmp_path, file):
    with mmtm.open() as memory:
        memory.import_file(file("old.tsv", "en\thu\nOpen\tNyitás\n"), annotate=False)
        path = package(tmp_path / "job.sdlppx", ("de-DE", "hu-HU"))
        with memory.open_job(path, drafts=tmp_path / "drafts") as job:
            assert job.languages == ("en-US", "hu-HU")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("job.sdlproj", "job.txt", "it has no .sdlproj"),
        ("hu-HU/a.", "hu-HU/z.", r"lists hu-HU\\a.sdlxliff but does not hold it"),
        ("more", "..", "leads out of the package"),
        ("</body>", "", r"job.sdlppx.hu-HU.a.sdlxliff, line 1: <body> is not closed"),
    ],
)
def test_a_faulty_package_is_refused(tmp_path, old, new, cause):
    with pytest.raises(FileError, match=cause):
        read_document(package(tmp_path / "job.sdlppx", change=lambda text: text.replace(old, new)))


def test_a_package_has_the_limits_of_any_archive(tmp_path, monkeypatch):
    monkeypatch.setattr(archive, "LARGEST_TEXT", 2000)
    with pytest.raises(FileError, match="its text unpacks to more than"):
        read_document(package(tmp_path / "job.sdlppx"))


def test_the_workbench_offers_a_return_package(tmp_path):
    path = package(tmp_path / "job.sdlppx")
    with mmtm.open() as memory, memory.open_job(path, drafts=tmp_path / "drafts") as job:
        assert job.offered_output == tmp_path / "job.hu-HU.sdlrpx"
        with pytest.raises(mmtm.MmtmError, match="bilingual file cannot be joined"):
            job.join(0)
        job.edit(1, "Csukja be az ajtót.")
        with pytest.raises(FileError, match=r"end the name in \.sdlrpx$"):
            job.save(tmp_path / "out.sdlppx")
        job.save(job.offered_output)
    assert read_document(tmp_path / "job.hu-HU.sdlrpx").passages[1].target.text == "Csukja be az ajtót."
