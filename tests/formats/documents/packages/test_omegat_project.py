import pytest

import mmtm
from mmtm.errors import FileError
from mmtm.formats import read_units
from mmtm.formats.documents import Translation, document_languages, offered_output, read_document
from mmtm.text.markup import escape, to_markup
from mmtm.text.segment import Segment

SETTINGS = """<omegat><project version="1.0"><source_lang>EN-US</source_lang><target_lang>HU</target_lang>
<source_dir>__DEFAULT__</source_dir><target_dir>done\\hu</target_dir>
<source_dir_excludes><mask>**/old/**</mask><mask>*.bak.txt</mask></source_dir_excludes></project></omegat>"""
SAVE = "omegat/project_save.tmx"


def tmx(*units, target="hu"):
    """A unit is `source | target`, and then any properties as ` | name=value`."""
    body = ""
    for source, translation, *properties in (escape(unit).split(" | ") for unit in units):
        body += "<tu>" + "".join('<prop type="{}">{}</prop>'.format(*p.split("=")) for p in properties)
        body += f'<tuv lang="en-US"><seg>{source}</seg></tuv>'
        body += f'<tuv lang="{target}"><seg>{translation}</seg></tuv></tu>'
    return f'<tmx version="1.1"><header srclang="en-US"/><body>{body}</body></tmx>'


@pytest.fixture
def project(tmp_path):
    def make(files):
        for name, text in ({"omegat.project": SETTINGS} | files).items():
            (path := tmp_path / "project" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, "utf-8")
        return tmp_path / "project"

    return make


def targets(path):
    return [p.target and to_markup(p.target) for p in read_document(path).passages]


def test_languages_and_folders_come_from_the_settings(project):
    path = project({f"source/{name}.txt": "Go." for name in ("a", "b/c", "b/old/d", "b/e.bak")})
    for opened in (path, path / "omegat.project"):
        assert document_languages(opened) == ("en-US", "hu")
        assert [p.file for p in read_document(opened).passages] == ["a.txt", "b/c.txt"]
        assert offered_output(opened, "hu") == path / "done/hu"
    with pytest.raises(FileError, match="is a project from en-US to hu, not de"):
        read_document(path, "en", "de")


def test_enforced_comes_before_saved_and_that_before_automatic(project):
    path = project(
        {
            "source/a.txt": "One. Two. Three. Four.",
            "tm/enforce/a.tmx": tmx("One. | Kötelező."),
            SAVE: tmx("One. | Mentett.", "Two. | Mentett."),
            "tm/auto/a.tmx": tmx("Two. | Önműködő.", "Three. | Önműködő."),
            "tm/a.tmx": tmx("Four. | Régi."),
        }
    )
    assert targets(path) == ["Kötelező.", "Mentett.", "Önműködő.", None]
    assert [p.locked for p in read_document(path).passages] == [True, False, False, False]


def test_an_alternative_translation_holds_in_its_own_place(project):
    saved = tmx("Open. | Nyitva.", "Open. | Nyisd ki. | file=a.txt | prev=Wait. | next=")
    path = project({"source/a.txt": "Open. Wait. Open.", "source/b.txt": "Wait. Open.", SAVE: saved})
    assert targets(path) == ["Nyitva.", None, "Nyisd ki.", None, "Nyitva."]


def test_the_projects_translations_are_written_with_their_formatting(project, caplog):
    saved = tmx("Press <b0>OK</b0> now. | Most <b0>OK</b0>.")
    path = project({"source/a.html": "<p>Press <b>OK</b> now.</p><p>Go.</p>", SAVE: saved})
    read_document(path).write(offered_output(path, "hu"), {1: Translation(Segment("Menj."))})
    assert (path / "done/hu/a.html").read_text("utf-8") == "<p>Most <b>OK</b>.</p><p>Menj.</p>"
    assert [file.name for file in (path / "done/hu").iterdir()] == ["a.html"]
    assert (path / SAVE).read_text("utf-8") == saved
    assert "project_save.tmx is not changed" in caplog.text


def test_memories_and_terms_serve_only_while_the_project_is_open(project, tmp_path):
    path = project(
        {
            "source/a.txt": "One.",
            "tm/plain.tmx": tmx("One. | Egy."),
            "tm/penalty-010/a.tmx": tmx("Two. | Kettő."),
            "tm/mt/a.tmx": tmx("Three. | Három."),
            "tm/german.tmx": tmx("One. | Eins.", target="de"),
            "glossary/glossary.txt": "# -*- coding: utf-8 -*-\nwidget\tbigyó\tthe client's word\n",
        }
    )
    with mmtm.open(source="en", target="hu") as memory:

        def found():
            lookups = [memory.suggest(text, only="exact") for text in ("One.", "Two.", "Three.")]
            scores = [(s.target, s.score) for each in lookups for s in each.suggestions]
            return scores, [entry.target for entry in memory.lexicon.look_up("widget")]

        with memory.open_job(path, drafts=tmp_path / "drafts"):
            assert found() == ([("Egy.", 100), ("Kettő.", 90), ("Három.", 85)], ["bigyó"])
        assert memory.translate(path, tmp_path / "out").untranslated == 0
        assert found() == ([], [])
        assert memory.lexicon.entries() == []
    assert (tmp_path / "out/a.txt").read_text() == "Egy."


def test_an_import_takes_the_memories_alone(project, caplog):
    files = {SAVE: tmx("<f0>One</f0> | <f0>Egy</f0>"), "tm/mt/a.tmx": tmx("Two | Kettő")}
    path = project(files | {"source/a.tsv": "en\thu\nNo\tNem\n", "glossary/glossary.txt": "a\tb\n"})
    assert [(to_markup(u.variants[1].segment), u.variants[1].translator) for u in read_units(path)] == [
        ('<g id="1">Egy</g>', None),
        ("Kettő", "MT!"),
    ]
    assert "glossary.txt: holds terms, which `mmtm lexicon import` stores" in caplog.text


def test_a_job_resumes_and_is_checked_against_the_glossary(project, tmp_path):
    files = {"source/a.txt": "One. Take the widget.", "glossary/glossary.txt": "widget\tbigyó\n"}
    path = project(files | {SAVE: tmx("One. | Egy.")})
    with mmtm.open() as memory:
        with memory.open_job(path, drafts=tmp_path / "drafts") as job:
            job.edit(1, "Vegye az eszközt.")
        with memory.open_job(path / "omegat.project", drafts=tmp_path / "drafts") as job:
            assert any("bigyó" in finding.message for finding in memory.checks.job(job))
            job.save(job.offered_output)
    assert (path / "done/hu/a.txt").read_text("utf-8") == "Egy. Vegye az eszközt."
