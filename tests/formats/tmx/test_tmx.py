from datetime import UTC, datetime

import pytest
from lxml import etree

from mmtm.errors import FileError
from mmtm.formats import Skipped, files, read_units, write_units
from mmtm.text.markup import parse_markup
from mmtm.text.unit import Unit, Variant

TREE = [{"en": "Tree", "hu": "Fűzfa"}]


def tu(*pairs):
    return (
        "<tu>" + "".join(f'<tuv xml:lang="{code}"><seg>{text}</seg></tuv>' for code, text in pairs) + "</tu>"
    )


def pair(source="Tree", target="Fűzfa"):
    return tu(("en", source), ("hu", target))


def tmx(body, header='srclang="en"', prolog='<?xml version="1.0"?>'):
    return f'{prolog}\n<tmx version="1.4"><header {header}/>\n<body>\n{body}\n</body></tmx>'


def texts(path, *languages):
    return [{v.language: v.segment.text for v in u.variants} for u in read_units(path, *languages)]


def exported(path):
    write_units(out := path.with_name("out.tmx"), units := list(read_units(path)), ["en", "hu"])
    assert list(read_units(out)) == units
    return out.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("declared", "encoding", "mark"),
    [
        ("UTF-16", "utf-16-le", "\ufeff"),
        ("UTF-16", "utf-16-be", "\ufeff"),
        ("UTF-16", "utf-16-be", ""),
        ("UTF-8", "utf-16-le", "\ufeff"),
        ("UTF-16", "utf-8", ""),
        ("windows-1250", "cp1250", ""),
    ],
)
def test_encodings(save, declared, encoding, mark):
    content = tmx(pair(), prolog=f'{mark}<?xml version="1.0" encoding="{declared}"?>')
    assert texts(save("A.TMX", content, encoding)) == TREE


def test_old_attributes_and_codes_and_an_absent_dtd(save):
    body = tu(("EN-GB", "Tree"), ("HU-01", "Fa")).replace("xml:lang", "lang")
    path = save("m.tmx", tmx(body, prolog='<!DOCTYPE tmx SYSTEM "tmx11.dtd">'))
    assert texts(path, "en", "hu") == [{"en-GB": "Tree", "hu-01": "Fa"}]


@pytest.mark.parametrize(
    "doctype",
    ['SYSTEM "{}/own.dtd"', '[<!ENTITY e SYSTEM "{}/own.txt">]', '[<!ENTITY % e SYSTEM "{}/own.dtd"> %e;]'],
)
def test_nothing_external_is_loaded(save, tmp_path, doctype):
    save("own.dtd", '<!ENTITY e "loaded">')
    save("own.txt", "loaded")
    path = save("m.tmx", tmx(pair("a &e;"), prolog=f"<!DOCTYPE tmx {doctype.format(tmp_path)}>"))
    with pytest.raises(FileError, match="unknown entity &e;"):
        texts(path)


def test_internal_entities_comments_cdata_and_a_namespace(save):
    content = tmx(
        pair("&t;<!-- c --><![CDATA[ee]]>", "Fu\u030bzfa"), prolog='<!DOCTYPE tmx [<!ENTITY t "Tr">]>'
    )
    assert texts(save("m.tmx", content.replace("<tmx ", '<tmx xmlns="http://www.lisa.org/tmx14" '))) == TREE


@pytest.mark.parametrize(("header", "own"), [('srclang="*all*"', None), ("", None), ('srclang="HU"', "hu")])
def test_direction(save, header, own):
    path = save("m.tmx", tmx(tu(("hu", "Fa"), ("en", "Tree")), header))
    assert next(read_units(path, "en", "hu")).original_language == "en"
    assert next(read_units(path)).original_language == own


def test_three_languages_and_a_rare_one(save):
    path = save("m.tmx", tmx(tu(("en", "a"), ("de", "b"), ("hu", "c")) + tu(("en", "d"), ("rhg-MM", "e"))))
    assert texts(path, "en", "hu") == [{"en": "a", "de": "b", "hu": "c"}, {"en": "d", "rhg-MM": "e"}]


def test_one_regional_variant_does_not_serve_for_two(save):
    with pytest.raises(FileError, match="has no en-GB; it has en, hu"):
        texts(save("m.tmx", tmx(pair())), "en", "en-GB")


def test_two_texts_in_one_language_compete(save):
    path = save("m.tmx", tmx(tu(("en", "Open"), ("hu", "Megnyitás"), ("hu", "Nyitva"))))
    assert texts(path) == [{"en": "Open", "hu": "Megnyitás"}, {"en": "Open", "hu": "Nyitva"}]


def test_a_unit_without_a_pair_is_skipped(save):
    assert list(read_units(save("m.tmx", tmx(pair("a", " <ph/>"))))) == [Skipped(4, "has text only in en")]


@pytest.mark.parametrize("control", ["&#xB;", "&#11;", "&#x001f;", "\x0b", "\x01"])
@pytest.mark.parametrize("chunk", [23, 29, 31, 1000])
def test_control_characters(save, caplog, monkeypatch, control, chunk):
    monkeypatch.setattr(files, "CHUNK", chunk)
    path = save("m.tmx", tmx(pair(f"a{control}" * 30 + "&#9;&amp;#xB;")))
    assert texts(path)[0]["en"] == "a " * 30 + "\t&#xB;"
    assert "line 4: read a control character as a space (30 in all)" in caplog.text
    assert etree.fromstring(exported(path).encode()).tag == "tmx"


@pytest.mark.parametrize(
    ("seg", "text"),
    [
        ('<bpt i="1" x="1">&lt;b&gt;</bpt>Go<ept i="1">&lt;/b&gt;</ept>', "Go"),
        (
            '<bpt i="1" x="2">{</bpt>a<bpt i="2" x="1">[</bpt>b<ept i="1">}</ept><ept i="2">]</ept>',
            "ab",
        ),
        ('<it pos="end" x="1" type="italic">}</it>a<it pos="begin" x="2">{</it>', "a"),
        ('a<ph x="1" type="image" assoc="p">&lt;img alt="<sub type="alt">A <ph>*</ph></sub>"&gt;</ph>', "a"),
        ('a <hi x="1" type="term">b <hi x="2">c</hi><ut x="3">\\par</ut></hi>', "a b c"),
    ],
)
def test_inline_tags_come_back(save, seg, text):
    path = save("m.tmx", tmx(pair(seg)))
    assert texts(path)[0]["en"] == text
    assert f"<seg>{seg}</seg>" in exported(path)


def test_tags_without_x_get_ids_of_their_own(save):
    (unit,) = read_units(save("m.tmx", tmx(pair('<ph/><bpt i="1">&lt;b&gt;</bpt>Go<ept i="1"/><ph/>'))))
    assert [(t.id, t.code) for t in unit.variants[0].segment.tags] == [
        ("2", ""),
        ("1", "<b>"),
        ("1", ""),
        ("3", ""),
    ]


def test_xliff_groups_become_pairs_and_the_source_is_named(tmp_path):
    variants = Variant("hu", parse_markup("a")), Variant("de", parse_markup('Drück <g id="pt">OK</g>'))
    write_units(path := tmp_path / "m.tmx", [Unit(variants, "de")], ["de", "hu"])
    root = etree.parse(path)
    assert root.find("header").get("srclang") == "de"
    assert [(e.tag, e.get("i"), e.tail) for e in root.find(".//seg")] == [
        ("bpt", "1", "OK"),
        ("ept", "1", None),
    ]


def test_notes_properties_dates_and_users(save):
    body = """<tu tuid="7" creationdate="20190320T120000Z">
        <note xml:lang="hu">egy</note><note>two</note><prop type="note">three</prop>
        <prop type="Txt::Doc. No.">D1</prop><prop type="x-Customer:MultiplePicklist">Acme</prop>
        <tuv xml:lang="en" changedate="yesterday"><seg>a</seg></tuv>
        <tuv xml:lang="hu" creationid="anna" changeid="bela" changedate="20200101T000000Z">
        <prop type="x-mood">calm</prop><seg>b</seg></tuv></tu>"""
    path = save("m.tmx", tmx(body))
    (unit,) = read_units(path)
    hu = unit.variants[1]
    assert (unit.document, unit.client, hu.translator) == ("D1", "Acme", "bela")
    assert (hu.created, hu.changed) == (
        datetime(2019, 3, 20, 12, tzinfo=UTC),
        datetime(2020, 1, 1, tzinfo=UTC),
    )
    out = exported(path)
    for kept in (
        'tuid="7"',
        '<note xml:lang="hu">egy<',
        '<prop type="note">three<',
        'creationid="anna"',
        "yesterday",
    ):
        assert kept in out


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        (tmx('<tu>\n\n<tuv xml:lang="en">\n<seg>a\n</tuv></tu>'), 7, "<seg> is not closed"),
        (tmx(pair())[:-40], 4, "cut short"),
        (tmx(pair()).removesuffix("</body></tmx>"), 5, "cut short"),
        (tmx(pair("a & b")), 4, "&amp;"),
        (tmx("<tu><tuv><seg>a</seg></tuv></tu>"), 4, "no xml:lang"),
        (tmx(tu(("English", "a"))), 4, "not a language code"),
        (tmx(pair("<hi>" * 300 + "</hi>" * 300)), 4, "nested more than 256"),
        ("<xliff/>", None, "<xliff>, not <tmx>"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faults_name_line_and_cause(save, content, line, cause):
    with pytest.raises(FileError, match=cause) as fault:
        texts(save("m.tmx", content))
    assert fault.value.line == line


def test_200_000_units(save):
    path = save("m.tmx", tmx("\n".join([pair()] * 200_000 + [pair("a", "")])))
    reports = []
    for count, last in enumerate(read_units(path, progress=lambda *report: reports.append(report))):
        assert isinstance(last, Unit) == (count < 200_000)
    assert last == Skipped(200_004, "has text only in en")
    assert len(reports) > 100
