import random

import pytest
from made_documents import saved, shouted, sources, translated

from mmtm.errors import FileError
from mmtm.formats.documents import Translation, read_document
from mmtm.text.segment import Segment


@pytest.fixture
def page(tmp_path):
    return lambda text, encoding="utf-8": saved(tmp_path / "a.html", text, encoding)


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<p>Press <b>OK</b>.", ['Press <g id="1">OK</g>.']),
        ("<p><img src=a> <b><i>All of it.</i></b></p>", ["All of it."]),
        ("Go <a href=x><b>there</b></a>", ['Go <g id="1">there</g>']),
        ("Go <b>th</b><b>ere</b>", ['Go <g id="1">there</g>']),
        ("One <b>two. Three</b> four.", ['One <g id="1">two.</g>', '<g id="1">Three</g> four.']),
        ("Fish\n   &amp; <b> chips</b>&#33; 1 < 2", ['Fish &amp; <g id="1">chips</g>!', "1 &lt; 2"]),
        ("<code>ls <b>-l</b></code> lists<br>files", ['<x id="1"/> lists', "files"]),
        ("<script>a = '<p>x</p>'</script><style>p {}</style><pre>code</pre><!-- <p>no -->Yes", ["Yes"]),
        ("Use <span translate=no>Big <span>Red</span> Box</span> now", ['Use <x id="1"/> now']),
        ("<div translate='no'><p title=No>No<p translate=yes>Yes</div>Too", ["Yes", "Too"]),
        ("<ul><li class=notranslate>No<li>Yes</ul><p translate=no>No<p>Too", ["Yes", "Too"]),
        ("See <svg><title>No</title><path/></svg> this", ['See <x id="1"/> this']),
        ('<p title="a > b">A <img alt=Cat> b', ['A <x id="1"/> b', "a &gt; b", "Cat"]),
        (
            "<title>A <b> tag</title><meta name=description content='About us'>",
            ["A &lt;b&gt; tag", "About us"],
        ),
        ("<b>One <i>two</b> three</i>", ["One", '<g id="1">two</g> three']),
    ],
)
def test_passages(page, html, expected):
    assert sources(page(html)) == expected


def test_only_the_translated_text_changes(page):
    path = page("<P class=x>Keep&nbsp;this\r\n one.  See <A HREF='u' title=Go>it</A>.</P>")
    assert translated(path, [None, '<g id="1">Ezt</g> &amp; azt.', 'A "B"']).read_bytes().decode() == (
        "<P class=x>Keep&nbsp;this\r\n one.  <A HREF='u' title=\"A &quot;B&quot;\">Ezt</A> &amp; azt.</P>"
    )


def test_a_link_without_its_tags_covers_the_sentence(page):
    assert translated(page("See <a href=u>it</a>."), ["Lásd."]).read_text() == "<a href=u>Lásd.</a>"


def test_an_id_is_not_repeated(page):
    output = translated(page("See <a id=k>it</a>."), ['<g id="1">A</g> b <g id="1">c</g>'])
    assert output.read_text() == "<a id=k>A</a> b <a>c</a>"


def test_review_marks_go_only_where_elements_may(page):
    assert translated(page("<title>One</title><p>Two</p>"), ["Egy", "Két"], review=True).read_text() == (
        '<title>Egy</title><p><mark class="mmtm-review" title="fuzzy 80">Két</mark></p>'
    )


def test_language_and_encoding_fit_the_target(page):
    head = '<html lang={0}><meta http-equiv=Content-Type content="text/html; charset={1}"><body lang={0}>'
    path = page(head.format("en-GB", "iso-8859-1") + "“Tree”<p lang=fr>Thé", "cp1252")
    assert sources(path) == ["“Tree”", "Thé"]
    assert translated(path, ["Fű"]).read_text() == head.format('"hu"', "utf-8") + "Fű<p lang=fr>Thé"


def test_what_the_page_leaves_unsaid_is_added(page):
    assert translated(page("<html><head></head>Tree"), ["עץ"], languages=("en", "he")).read_text() == (
        '<html lang="he" dir="rtl"><head><meta charset="utf-8"/></head>עץ'
    )


def test_deep_nesting_is_refused(page):
    with pytest.raises(FileError, match="line 2: elements are nested more than 500"):
        sources(page("\n" + "<div>" * 501))
    assert len(sources(page("<table>" + "<tr><td><p><font>Cell" * 600))) == 600


@pytest.mark.parametrize("seed", range(100))
def test_tag_soup_changes_only_in_its_text(page, tmp_path, seed):
    names = ["p", "b", "i", "a", "code", "div", "span", "svg", "li", "pre"]
    bits = [*(f"<{n}>" for n in names), *(f"</{n}>" for n in names), *["x", " ", "y. X"] * 6]
    bits += ["<br>", "<img alt='x'>", "<span translate=no>", "<i translate=yes>", "<!--c-->", "\n"]
    soup = "".join(random.Random(seed).choices(bits, k=30))
    document = read_document(page(soup), "en")
    document.write(tmp_path / "out.html", shouted(document))
    output = (tmp_path / "out.html").read_text()

    def essence(text):
        return sorted("".join(text.lower().replace("</b><b>", "").replace("</i><i>", "").split()))

    assert essence(output) == essence(soup)


@pytest.mark.parametrize(
    ("html", "expected"),
    [
        ("<p>Save the <a href=/docs/>file</a>.</p>", ['Save the <g id="1">file</g>.']),
        ('Save the <a href="d"/>file</a>.', ['Save the <g id="1">file</g>.']),
        ("Save <a id='k'/>it", ['Save <x id="1"/>it']),
        ("<script src=a/>code()</script><div translate=no />No</div>Yes", ["Yes"]),
        ("A <svg/> b <svg><title/><style/></svg> c", ['A <x id="1"/> b <x id="2"/> c']),
        ('<?xml version="1.0"?><script src="a"/><p>A <code/> b</p>', ['A <x id="1"/> b']),
    ],
)
def test_a_slash_closes_only_in_xml(page, html, expected):
    assert sources(page(html)) == expected


@pytest.mark.parametrize(
    ("label", "data", "text"),
    [
        ("iso-8859-1", b"\x93a\x81b\x94", "“a\x81b”"),
        ("latin5", b"\x80 \xfd", "€ ı"),
        ("tis-620", b"\xa1\x85", "ก…"),
        ("gb2312", b"\xe9\x46\x80\x95\x32\x82\x36", "镕€𠀀"),
        ("x-sjis", b"\x87\x40\x82\xa0", "①あ"),
        ("euc-jp", b"\xad\xa1\xa4\xa2", "①あ"),
        ("ks_c_5601-1987", b"\x8c\x63", "똠"),
        ("big5", b"\xa4\xa4\xa3\xe1", "中€"),
        ("x-user-defined", b"caf\xe9", "café"),
        ("utf-16", "fű".encode(), "fű"),
        ("nonsense", "fű".encode(), "fű"),
        ("iso-8859-2", "fű".encode(), "fű"),
    ],
)
def test_encodings_are_read_as_browsers_do_and_nothing_is_lost(tmp_path, label, data, text):
    path = tmp_path / "a.html"
    path.write_bytes(f"<meta charset={label}><p>One<p>".encode() + data)
    assert sources(path) == ["One", text]
    assert translated(path, ["Ő"]).read_bytes().decode() == f"<meta charset=utf-8><p>Ő<p>{text}"


def test_a_page_without_a_head_gets_its_encoding_declared(page):
    output = translated(page("<!doctype html><p>Grass"), ["Fű"])
    assert output.read_text() == '<!doctype html><meta charset="utf-8"/><p>Fű'


@pytest.mark.parametrize(
    ("fields", "title"),
    [
        ({"edited": True}, "typed"),
        ({"kind": "fuzzy", "score": 80, "edited": True}, "edited from fuzzy 80"),
        ({"kind": "repeated", "score": 100}, "repeated"),
        ({"kind": "machine"}, "machine"),
    ],
)
def test_a_mark_says_where_the_text_came_from(page, tmp_path, fields, title):
    read_document(page("One"), "en").write(
        tmp_path / "out.html", {0: Translation(Segment("Egy"), True, **fields)}
    )
    assert f'title="{title}"' in (tmp_path / "out.html").read_text()
