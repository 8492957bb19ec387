import re

import pytest
from lxml import etree

from mmtm.errors import FileError
from mmtm.formats import read_units, write_units
from mmtm.formats.documents import Translation, document_languages, read_document
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant

NAMESPACES = (
    'xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:mq="MQXliff"'
    ' xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0"'
)
GO = "<source>Go</source><target{}>Mehet</target>"


def one(body, languages='source-language="en" target-language="hu"'):
    return f'<xliff {NAMESPACES} version="1.2"><file {languages}><body>{body}</body></file></xliff>'


def two(body):
    start = '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" version="2.0" srcLang="en" trgLang="hu">'
    return f'{start}<file id="f"><unit id="u">{body}</unit></file></xliff>'


def unit(content, attributes=""):
    return f'<trans-unit id="u"{attributes}>{content}</trans-unit>'


def mrk(mid, text=""):
    return f'<mrk mtype="seg" mid="{mid}">{text}</mrk>'


def trados(attributes):
    texts = f"<source>Go</source><seg-source>{mrk(1, 'Go')}</seg-source><target>{mrk(1, 'Mehet')}</target>"
    return one(unit(f'{texts}<sdl:seg-defs><sdl:seg id="1" {attributes}/></sdl:seg-defs>'))


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (one(unit(GO.format(""))), None),
        (one(unit(GO.format(' state="needs-review-translation"'))), "needs review"),
        (one(unit(GO.format(' state="needs-adaptation"'), ' approved="yes"')), "needs review"),
        (one(unit(GO.format(' state="new"'))), "is a draft"),
        (one(unit(GO.format(' state="translated" state-qualifier="mt-suggestion"'))), "is machine-made"),
        (one(unit(GO.format(' state-qualifier="fuzzy-match"'))), "needs review"),
        (one(unit(GO.format(' state="final" state-qualifier="leveraged-mt"'))), None),
        (one(unit(GO.format(""), ' mq:status="ManuallyConfirmed"')), None),
        (one(unit(GO.format(""), ' mq:status="MachineTranslated"')), "is machine-made"),
        (one(unit(GO.format(""), ' mq:status="PreTranslated" mq:percent="85"')), "is a draft"),
        (trados('conf="Translated" origin="interactive"'), None),
        (trados('conf="Draft"'), "is a draft"),
        (trados('conf="RejectedTranslation"'), "needs review"),
        (trados('conf="Translated" origin="nmt"'), "is machine-made"),
        (trados('conf="ApprovedSignOff" origin="mt" locked="true"'), None),
        (two(f"<segment>{GO.format('')}</segment>"), None),
        (two(f'<segment state="initial">{GO.format("")}</segment>'), "is a draft"),
        (two(f'<segment state="translated" subState="x:mt">{GO.format("")}</segment>'), "is machine-made"),
    ],
    ids=lambda value: str(value)[-70:],
)
def test_only_finished_translations_are_imported(save, pairs, content, doubt):
    path = save("m.xlf", content)
    assert pairs(path) == [f"its state says that it {doubt}" if doubt else ("Go", "Mehet")]
    assert [p.reviewed for p in read_document(path).passages] == [not doubt]


def test_sentences_inside_one_group_are_joined_by_mid(save, pairs):
    deleted = '<mrk mtype="x-sdl-deleted">Három</mrk><mrk mtype="x-sdl-added">Kettő</mrk>.'
    content = (
        f'<source/><seg-source><g id="1">{mrk(1, "One.")} {mrk(2, "Two.")}</g></seg-source>'
        f'<target><g id="1">{mrk(2, deleted)} {mrk(1, "Egy.")}</g></target>'
    )
    assert pairs(save("m.sdlxliff", one(unit(content)))) == [("One.", "Egy."), ("Two.", "Kettő.")]


def test_proposals_and_groups_inside_a_unit_change_nothing(save, pairs):
    others = "<alt-trans><source>Stop</source><target>Állj</target></alt-trans><group/>"
    body = unit(GO.format("") + others) + unit("<source>Stop</source>" + others)
    assert pairs(save("m.xlf", one(f"<group>{body}</group>"))) == [("Go", "Mehet"), "has no translation"]


@pytest.mark.parametrize("version", ["1.2", "2.0"])
def test_codes_survive_every_version(save, tmp_path, version):
    text = '<bpt id="1" rid="r">&lt;b></bpt>a<ept id="2" rid="r">&lt;/b></ept><ph id="3">%s</ph>'
    (read,) = read_units(save("m.xlf", one(unit(f"<source>{text}</source><target>{text}</target>"))))
    assert [(t.id, t.code) for t in read.variants[0].segment.tags] == [
        ("1", "<b>"),
        ("1", "</b>"),
        ("3", "%s"),
    ]
    write_units(tmp_path / "out.xlf", [read], ["en", "hu"], xliff_version=version)
    assert list(read_units(tmp_path / "out.xlf")) == [read]


def test_a_missing_language_is_asked_for(save):
    path = save("m.xlf", one(unit(GO.format("")), 'source-language="en"'))
    with pytest.raises(FileError, match="give --target"):
        list(read_units(path))
    assert [v.language for v in next(read_units(path, "hu", "en")).variants] == ["en", "hu"]


@pytest.mark.parametrize("read", [lambda path: list(read_units(path)), read_document])
def test_nesting_and_entities_are_bounded(save, read):
    deep = '<g id="1">' * 300 + "a" + "</g>" * 300
    with pytest.raises(FileError, match="nested more than 256"):
        read(save("m.xlf", one(unit(f"<source>{deep}</source>"))))
    outside = f'<!DOCTYPE xliff [<!ENTITY e SYSTEM "{save("other.txt", "private").as_uri()}">]>'
    with pytest.raises(FileError, match="no DTD or external entity"):
        read(save("m.xlf", outside + one(unit("<source>&e;</source>"))))
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(7))
    with pytest.raises(FileError, match="entities expand"):
        read(
            save(
                "m.xlf", f'<!DOCTYPE xliff [<!ENTITY e0 "ha">{levels}]>' + one(unit("<source>&e7;</source>"))
            )
        )


def translated(path, texts, **details):
    out = path.with_name("out" + path.suffix)
    translations = {n: Translation(parse_markup(text), **details) for n, text in texts.items()}
    read_document(path, "en", "hu").write(out, translations)
    return out


def test_a_document_changes_only_where_it_is_translated(save):
    body = (
        "\r\n <!-- <trans-unit> --><group id='g' ></group>"
        + unit("<source><![CDATA[a & b]]>&#11;</source>", ' translate="no"')
        + unit(GO.format(""))
        + unit(
            '\r\n <source>Press <g id="b" ctype="bold">OK</g><ph id="p">%s</ph></source>\r\n <note>n</note>'
        )
    )
    content = f'\ufeff<?xml version="1.0" encoding="utf-8"?>\r\n{one(body)}\r\n'
    path = save("d.xlf", content)
    assert document_languages(path) == ("en", "hu")
    assert [(to_markup(p.source), bool(p.target), p.locked) for p in read_document(path).passages] == [
        ("a &amp; b ", False, True),
        ("Go", True, False),
        ('Press <g id="1">OK</g><x id="2"/>', False, False),
    ]
    assert translated(path, {0: "zárolt"}).read_bytes() == path.read_bytes()
    target = (
        '<target state="needs-review-translation" state-qualifier="fuzzy-match">'
        '<g id="b" ctype="bold">OK</g> &lt;gomb<ph id="p">%s</ph></target>\r\n <note>'
    )
    out = translated(path, {2: '<g id="1">OK</g> &lt;gomb<x id="9"/>'}, review=True, kind="fuzzy")
    assert out.read_bytes().decode() == content.replace("<note>", target)


@pytest.mark.parametrize("target", ["", "<target/>", f'<target><g id="1">{mrk(2)}</g></target>'])
def test_trados_segments_are_filled_and_marked(save, pairs, target):
    sentences = " ".join(mrk(n, text) for n, text in enumerate(["One.", "Two.", "Three."], 1))
    states = '<sdl:seg-defs><sdl:seg id="1"/><sdl:seg id="2"/><sdl:seg id="3" locked="true"/></sdl:seg-defs>'
    path = save(
        "d.sdlxliff",
        one(unit(f'<source/><seg-source><g id="1">{sentences}</g></seg-source>{target}{states}')),
    )
    out = translated(path, {0: "Egy.", 2: "Három."})
    out = translated(save("d.sdlxliff", out.read_bytes()), {1: "Kettő."}, review=True, score=80, kind="fuzzy")
    assert pairs(out) == [("One.", "Egy."), "its state says that it is a draft", "has no translation"]
    assert f'<target><g id="1">{mrk(1, "Egy.")} {mrk(2, "Kettő.")}' in out.read_text()
    assert '<sdl:seg id="2" conf="Draft" origin="tm" origin-system="mmtm" percent="80"/>' in out.read_text()


def test_a_unit_that_is_partly_translated_needs_review(save):
    path = save("d.xlf", one(unit(f"<source/><seg-source>{mrk(1, 'One.')} {mrk(2, 'Two.')}</seg-source>")))
    assert re.findall(' state="(.*?)"', translated(path, {0: "Egy."}).read_text()) == [
        "needs-review-translation"
    ]
    assert re.findall(' state="(.*?)"', translated(path, {0: "Egy.", 1: "Kettő."}).read_text()) == [
        "translated"
    ]


def test_version_two(save, pairs):
    name = '<mrk id="m" translate="no">Acme</mrk>'
    source = f'<source>Ask <pc id="a">{name}</pc><sc id="b" isolated="yes"/> </source>'
    path = save("d.xlf", two(f"<segment>{source}</segment><segment><source>Go</source></segment>"))
    text = '<g id="1"><x id="2"/></g> kérdése<x id="3"/>'
    assert pairs(translated(path, {0: text}))[0][1] == '<g id="a">Acme</g> kérdése<bx id="b"/>'
    segment = list(etree.parse(translated(path, {1: "Mehet"}, review=True)).iter("{*}segment"))[1]
    assert dict(segment.attrib) == {"state": "initial", "subState": "mmtm:needs-review"}


def test_a_copy_of_the_source_is_replaced_and_the_language_named(save):
    body = unit('<source>Go</source><target state="new">Go</target>', ' mq:status="NotStarted"')
    path = save("d.mqxliff", one(body, 'source-language="en"'), "utf-16")
    assert read_document(path).passages[0].target is None
    (read,) = read_units(translated(path, {0: "Mehet"}))
    assert (read.variants[1].language, read.variants[1].segment.text) == ("hu", "Mehet")


@pytest.mark.parametrize("version", ["1.2", "2.0"])
def test_an_aligned_unit_needs_review_until_another_tool_confirms_it(tmp_path, version):
    path = tmp_path / "a.xlf"
    units = [
        Unit((Variant("en", Segment("Go"), origin=origin), Variant("hu", Segment("Mehet"), origin=origin)))
        for origin in ("aligned", "typed")
    ]
    write_units(path, units, ["en", "hu"], xliff_version=version)
    assert [passage.reviewed for passage in read_document(path).passages] == [False, True]
    assert [unit.variants[1].origin for unit in read_units(path)] == ["aligned", "imported"]
    path.write_text(re.sub(r'state="[\w-]+"', 'state="final"', path.read_text()))
    assert [unit.variants[1].origin for unit in read_units(path)] == ["imported", "imported"]
