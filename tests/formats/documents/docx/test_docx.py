import re
import shutil
import subprocess
import zipfile

import pytest
from made_documents import docx, field, para, parts, run, saved, shouted, sources, translated

from mmtm.errors import FileError
from mmtm.formats import archive as reader
from mmtm.formats.documents import read_document

BOLD = "<w:b/>"
UNDERLINED = '<w:u w:val="single"/>'
NOTE = '<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:footnoteReference w:id="2"/></w:r>'
BOX = (
    '<w:pict><v:shape style="width:150pt;height:30pt" type="#_x0000_t202"><v:textbox><w:txbxContent>'
    f"{para('In a box')}</w:txbxContent></v:textbox></v:shape></w:pict>"
)
BOXES = (
    f'<w:r><mc:AlternateContent><mc:Choice Requires="v">{BOX}</mc:Choice>'
    f"<mc:Fallback>{BOX}</mc:Fallback></mc:AlternateContent></w:r>"
)
CHANGES = (
    '<w:del w:id="7" w:author="A"><w:r><w:delText>old</w:delText></w:r></w:del>'
    f'<w:ins w:id="8" w:author="A">{run("new")}</w:ins>'
)
LINK = f'<w:hyperlink w:anchor="top">{run("the top", UNDERLINED)}</w:hyperlink>'


def bookmark(name, content):
    return f'<w:bookmarkStart w:id="1" w:name="{name}"/>{content}<w:bookmarkEnd w:id="1"/>'


@pytest.fixture
def word(tmp_path):
    return lambda *content: docx(tmp_path / "a.docx", para(*content))


@pytest.fixture
def full(tmp_path):
    body = [
        para('<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>', bookmark("top", run("Title", BOLD))),
        para("Press ", run("Start", BOLD), NOTE, " now. Go to ", LINK, ". Use the ", CHANGES, " one."),
        '<w:tbl><w:tblPr><w:tblW w:w="4000" w:type="dxa"/></w:tblPr><w:tblGrid><w:gridCol w:w="4000"/>'
        f"</w:tblGrid><w:tr><w:tc>{para('In a cell')}</w:tc></w:tr></w:tbl>",
        para("Beside ", BOXES, " it"),
        '<w:sectPr><w:headerReference w:type="default" r:id="header"/>'
        '<w:footerReference w:type="default" r:id="footer"/></w:sectPr>',
    ]
    return docx(
        tmp_path / "full.docx",
        "".join(body),
        header=para("In the header"),
        footer=para("Page ", field("PAGE", "1")),
        footnotes=f'<w:footnote w:id="2">{para("<w:r><w:footnoteRef/></w:r>", " In a note")}</w:footnote>',
    )


def body(path):
    return parts(path)["word/document.xml"]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (["Spel", '<w:proofErr w:type="spellStart"/>', run("ing", '<w:lang w:val="de"/>')], ["Speling"]),
        (["Go ", bookmark("_GoBack", ""), "on"], ["Go on"]),
        ([run("A long warning", BOLD), " here"], ['<g id="1">A long warning</g> here']),
        (["Go ", run("a", BOLD), " ", run("b", BOLD)], ['Go <g id="1">a b</g>']),
        ([run("All bold.", BOLD), NOTE, " Next"], ["All bold.", "Next"]),
        (["Name", "<w:r><w:tab/><w:t>Price</w:t><w:br/><w:t>Sum</w:t></w:r>"], ["Name", "Price", "Sum"]),
        (["See ", field('HYPERLINK "u"', "this"), "."], ['See <g id="1">this</g>.']),
        (
            [bookmark("_Ref1", run("Table ") + field("SEQ T", "1")), ": Sums"],
            ['<g id="1">Table <x id="2"/></g>: Sums'],
        ),
        (["Seen", run(" unseen", "<w:vanish/>")], ["Seen"]),
        ([field("TOC", "Entry").rpartition("<w:r>")[0]], ["Entry"]),
    ],
)
def test_passages(word, content, expected):
    assert sources(word(*content)) == expected


def test_every_story_is_read_and_written(full, tmp_path, caplog):
    assert sources(full) == [
        "Title",
        'Press <g id="1">Start</g><x id="2"/> now.',
        'Go to <g id="1">the top</g>.',
        'Use the <g id="1">new</g> one.',
        "In a cell",
        'Beside <x id="1"/> it',
        "In a box",
        "In a note",
        "In the header",
        'Page <x id="1"/>',
    ]
    assert "tracked changes" in caplog.text
    document, output = read_document(full, "en", "hu"), tmp_path / "out.docx"
    assert document.passages[0].style == "Heading1"
    translations = shouted(document)
    document.write(output, translations)
    assert [p.source for p in read_document(output, "en").passages] == [
        t.segment for t in translations.values()
    ]
    assert body(output).count("IN A BOX") == 2
    assert "<w:delText>old<" in body(output)


def test_parts_without_a_translation_are_unchanged(full):
    before, after = parts(full), parts(translated(full, ["Cím"]))
    assert [name for name in before if before[name] != after[name]] == ["word/document.xml"]


def test_language_and_highlight_stand_in_the_schemas_order(word):
    path = word(run("One. Two.", '<w:b/><w:u w:val="single"/><w:lang w:val="en-GB"/>'))
    assert re.findall("<w:rPr>(.*?)</w:rPr>", body(translated(path, ["Egy."], review=True)))[::2] == [
        '<w:b/><w:highlight w:val="yellow"/><w:u w:val="single"/><w:lang w:val="hu-HU"/>',
        '<w:b/><w:u w:val="single"/><w:lang w:val="en-GB"/>',
    ]
    assert '<w:rtl/><w:lang w:bidi="he-IL"/>' in body(translated(path, ["עץ"], languages=("en", "he")))


def test_a_repeated_tag_repeats_no_id(word):
    path = word("A ", bookmark("_Ref1", run("b")), " c ", CHANGES)
    output = body(translated(path, ['<g id="1">a</g><g id="2">b</g><g id="1">c</g><g id="2">d</g>']))
    assert sorted(re.findall(r'<w:(?:ins|del|bookmarkStart) w:id="(\d+)"', output)) == ["1", "7", "8", "9"]
    assert output.count("bookmarkEnd") == 1


def test_refusals(word, tmp_path, monkeypatch):
    other = tmp_path / "b.docx"
    with pytest.raises(FileError, match="not a DOCX"):
        sources(saved(other, "Text"))
    with pytest.raises(FileError, match="password"):
        sources(saved(other, "\xd0\xcf\x11\xe0", "latin-1"))
    with pytest.raises(FileError, match=r"document\.xml is damaged"):
        sources(word("<w:r>"))
    with pytest.raises(FileError, match="nested more than"):
        sources(word("<w:smartTag>" * 300 + "</w:smartTag>" * 300))
    members = parts(word("Text"))
    members["word/document.xml"] = '<!DOCTYPE a SYSTEM "absent.dtd">' + members["word/document.xml"]
    with zipfile.ZipFile(other, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    with pytest.raises(FileError, match="has a DTD"):
        sources(other)
    for limit in ("LARGEST_TEXT", "LARGEST"):
        with monkeypatch.context() as patch, pytest.raises(FileError, match="unpacks to more"):
            patch.setattr(reader, limit, 10_000)
            sources(word("a" * 20_000))


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_opens_it(full, tmp_path):
    document = read_document(full, "en", "hu")
    document.write(tmp_path / "out.docx", shouted(document, review=True))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "fodt", "out.docx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=120)
    opened = (tmp_path / "out.fodt").read_text()
    for text in ("TITLE", "THE TOP", "IN A CELL", "IN A BOX", "IN THE HEADER", "#ffff00"):
        assert text in opened
