"""OpenDocument text."""

import re
import zipfile

import pytest
from made_documents import odt, packed, parts, sources, span, translated

from mmtm.errors import FileError


def p(text):
    return f"<text:p>{text}</text:p>"


@pytest.fixture
def text(tmp_path):
    return lambda body, header="": odt(tmp_path / "in.odt", body, header)


def content(path):
    return parts(path)["content.xml"]


def test_every_story_is_translated_and_values_are_not(text):
    note = "<text:note><text:note-citation>1</text:note-citation>"
    note += f"<text:note-body>{p('Note')}</text:note-body></text:note>"
    cells = f'<table:table-cell office:value-type="float">{p("12 kg")}</table:table-cell>'
    cells += f'<table:table-cell office:string-value="Cell">{p("Cell")}</table:table-cell>'
    path = text("<text:h>Title</text:h>" + p(f"A{note} b<x:frame>{p('Box')}</x:frame>") + cells, p("Head"))
    assert sources(path) == ["Title", 'A<x id="1"/> b', "Note", "Box", "Cell", "Head"]
    new = ["Cím", 'B <x id="1"/> a', "Jegyzet", "Doboz", "Cella", "Fej"]
    output = translated(path, new)
    assert sources(output) == new
    assert "12 kg" in content(output)
    assert "string-value" not in content(output)
    with zipfile.ZipFile(output) as archive:
        first = archive.infolist()[0]
    assert (first.filename, first.compress_type, first.extra) == ("mimetype", zipfile.ZIP_STORED, b"")


def test_white_space(text):
    path = text(p(f'\n a \n{span(" b", "revised")}<text:s text:c="2"/>c<text:tab/>d<text:line-break/>e'))
    assert sources(path) == ["a b  c", "d", "e"]
    output = content(translated(path, ["x   y\tz"]))
    assert 'x <text:s text:c="2"/>y<text:tab/>z</text:span><text:tab/>d<text:line-break/>e' in output
    with pytest.raises(FileError, match="paragraph is longer"):
        sources(text(p('a<text:s text:c="99999999999"/>' * 50)))


def test_bookmarks_changes_comments_and_hidden_text_stay_once(text, caplog):
    deleted = (
        f"<text:tracked-changes><text:changed-region>{p('Gone')}</text:changed-region></text:tracked-changes>"
    )
    marked = '<text:bookmark-start text:name="m"/>b<text:bookmark-end text:name="m"/>'
    added = '<text:change-start text:change-id="i"/>c<text:change-end text:change-id="i"/>'
    unseen = f"<office:annotation>{p('Why')}</office:annotation><text:change/>{span('secret', 'hidden')}"
    path = text(deleted + p(f"A {marked} and {added}{unseen} d"))
    assert sources(path) == ['A <g id="1">b</g> and <g id="2">c</g> d']
    assert "tracked changes" in caplog.text
    assert "comments are left" in caplog.text
    output = content(translated(path, ['<g id="2">x</g> <g id="1">y</g> z <g id="1">w</g>']))
    found = re.findall("Gone|Why|secret|(?:change|bookmark)-(?:start|end)|change/", output)
    assert " ".join(found) == "Gone Why change-start change-end bookmark-start bookmark-end change/ secret"


def test_a_review_mark_hides_nothing_of_the_authors(text):
    output = content(translated(text(p("One") + p(span("Two", "green"))), ["Egy", "Két"], review=True))
    one, two = re.findall('style:name="mmtm.*?<style:text-properties (.*?)/>', output)
    assert one == 'fo:language="hu" fo:country="HU" fo:background-color="#ffff00"'
    assert two == 'fo:language="hu" fo:country="HU" fo:border="1.5pt solid #ff8c00"'
    assert span(span("Két", "mmtm2"), "green") in output


def test_a_complex_script_gets_its_own_weight_and_direction(text):
    output = content(translated(text(p(span("Tree", "bold"))), ["עץ"], languages=("en", "he")))
    assert 'style:language-complex="he" style:country-complex="IL" style:font-weight-complex="bold"' in output
    assert 'style:writing-mode="rl-tb" fo:text-align="right"' in output


def test_a_password_is_named(tmp_path):
    members = {"META-INF/manifest.xml": "<manifest><encryption-data/></manifest>", "content.xml": "?"}
    with pytest.raises(FileError, match="protected by a password"):
        sources(packed(tmp_path / "a.odt", members))
