import random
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
    confirmed = doubt == "is machine-made" and '"translated"' in content.lower()  # by a person
    assert [p.reviewed for p in read_document(path).passages] == [not doubt or confirmed]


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


SEG = 'origin="tm" origin-system="mmtm" percent="{}"'
ORIGINS = [
    # What happened; 1.2's qualifier; subState; Trados; memoQ's status and percentage
    ({"confirmed": True}, None, None, 'origin="interactive"/>', ("ManuallyConfirmed", None)),
    ({"kind": "assisted"}, None, None, 'origin="interactive"/>', ("ManuallyConfirmed", None)),
    ({"review": True}, None, "needs-review", 'origin="interactive"/>', ("PartiallyEdited", None)),
    (
        {"kind": "exact", "score": 101},
        *("exact-match", "exact-101", SEG.format(100) + ' text-match="SourceAndTarget"/>'),
        ("PreTranslated", "101"),
    ),
    (
        {"kind": "exact", "score": 100, "review": True},
        *("exact-match", "exact-100-needs-review", SEG.format(100) + "/>", ("PreTranslated", "100")),
    ),
    (
        {"kind": "fuzzy", "score": 85, "confirmed": True},
        *("fuzzy-match", "fuzzy-85", SEG.format(85) + "/>", ("ManuallyConfirmed", "85")),
    ),
    (
        {"kind": "fuzzy", "score": 85, "edited": True, "confirmed": True},
        *("x-edited-fuzzy", "edited-fuzzy-85"),
        f'origin="interactive"><sdl:prev-origin {SEG.format(85)}/></sdl:seg>',
        ("ManuallyConfirmed", "85"),
    ),
    (
        {"kind": "composed", "score": 90, "review": True},
        *("x-composed", "composed-90-needs-review", 'origin="unknown" origin-system="mmtm composed"/>'),
        ("AssembledFromFragments", None),
    ),
    (
        {"kind": "machine", "score": 60, "review": True},
        *("mt-suggestion", "machine-needs-review", 'origin="mt" origin-system="mmtm"/>'),
        ("MachineTranslated", None),
    ),
    (
        {"kind": "repeated"},
        *("leveraged-inherited", "repeated", 'origin="auto-propagated" origin-system="mmtm" percent="100"/>'),
        ("PreTranslated", "100"),
    ),
]


def first(path, name):
    return next(etree.parse(path).iter(f"{{*}}{name}"))


@pytest.mark.parametrize(("details", "qualifier", "sub_state", "seg", "memoq"), ORIGINS)
def test_every_dialect_tells_the_origin_and_drops_the_old_one(
    save, details, qualifier, sub_state, seg, memoq
):
    def written(content):
        out = translated(save("d.xlf", content), {0: "Indulj"}, **details)
        assert read_document(out).passages[0].reviewed != review
        return out

    review, old = details.get("review", False), GO.format(' state="final" state-qualifier="id-match"')
    out = written(one(unit(old, ' approved="yes"')))
    assert first(out, "target").get("state-qualifier") == qualifier
    assert first(out, "trans-unit").get("approved") == ("yes" if details.get("confirmed") else "no")

    out = written(two(f'<segment state="final" subState="other:tm">{GO.format("")}</segment>'))
    assert first(out, "segment").get("subState") == (sub_state and f"mmtm:{sub_state}")

    stale = 'conf="Translated" origin="tm" percent="100" struct-match="true" text-match="Source"'
    inside = (
        '><sdl:prev-origin origin="mt"/><sdl:value key="created_by">A</sdl:value></sdl:seg></sdl:seg-defs>'
    )
    out = written(trados(stale).replace("/></sdl:seg-defs>", inside))
    assert f'<sdl:seg id="1" conf="{"Draft" if review else "Translated"}" {seg}<' in out.read_text()

    out = written(one(unit(old, ' mq:status="Proofread" mq:percent="99" mq:translatorcommitmatchrate="99"')))
    said = [value for name, value in first(out, "trans-unit").items() if "MQXliff" in name]
    assert said == [value for value in memoq if value]


def test_the_files_own_origin_is_kept_or_becomes_the_previous_one(save):
    path = save("d.sdlxliff", trados('conf="Draft" origin="tm" origin-system="Old" percent="80"'))
    origin = 'origin="tm" origin-system="Old" percent="80"/>'
    assert f'"Translated" {origin}' in translated(path, {0: "Mehet"}, kind="file", confirmed=True).read_text()
    out = translated(path, {0: "Indulj"}, kind="file", edited=True, confirmed=True)
    assert f'"Translated" origin="interactive"><sdl:prev-origin {origin}' in out.read_text()

    path = save("d.xlf", one(unit(GO.format(' state-qualifier="leveraged-mt"'))))
    out = translated(path, {0: "Indulj"}, kind="file", edited=True)
    assert first(out, "target").get("state-qualifier") == "x-edited-machine"

    path = save("d.xlf", one(unit(GO.format(' state="signed-off"'))))
    assert translated(path, {0: "Mehet"}, kind="file", confirmed=True).read_bytes() == path.read_bytes()


def test_sentences_of_different_origins_claim_none(save, tmp_path):
    path = save("d.xlf", one(unit(f"<source/><seg-source>{mrk(1, 'One.')} {mrk(2, 'Two.')}</seg-source>")))
    exact, typed = Translation(Segment("Egy."), score=100, kind="exact"), Translation(Segment("Kettő."))
    read_document(path).write(tmp_path / "o.xlf", {0: exact, 1: typed})
    assert first(tmp_path / "o.xlf", "target").get("state-qualifier") == "x-mixed"


COPY = "<source>Go</source><target{}>Go</target>"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (one(unit(GO.format(' state="needs-translation"'), ' approved="yes"')), "untranslated"),
        (one(unit(GO.format(' state="new"'), ' approved="yes"')), "untranslated"),
        (one(unit(COPY.format(""))), "untranslated"),
        (one(unit(COPY.format(' state="needs-l10n"'))), "untranslated"),
        (one(unit(COPY.format(' state="translated"'))), "finished"),
        (one(unit(GO.format(' state="needs-review-translation"'))), "in progress"),
        (one(unit(GO.format(' state-qualifier="rejected-grammar"'))), "in progress"),
        (one(unit(GO.format(' state-qualifier="fuzzy-match"'))), "proposed"),
        (one(unit(GO.format(""), ' mq:status="NotStarted"')), "untranslated"),
        (one(unit(GO.format(""), ' mq:status="PartiallyEdited" mq:percent="85"')), "in progress"),
        (one(unit(GO.format(""), ' mq:status="PreTranslated" mq:percent="85"')), "proposed"),
        (two(f'<segment state="initial">{GO.format("")}</segment>'), "untranslated"),
        (two(f"<segment>{COPY.format('')}</segment>"), "untranslated"),
        (
            two(f'<segment state="initial" subState="mmtm:needs-review">{GO.format("")}</segment>'),
            "in progress",
        ),
        (trados(""), "untranslated"),
        (trados('conf="Draft" origin="interactive"'), "in progress"),
        (trados('conf="RejectedTranslation" origin="tm" percent="100"'), "in progress"),
        (trados('conf="Draft" origin="amt"'), "proposed"),
    ],
    ids=lambda value: value[-70:],
)
def test_what_a_target_is_worth(save, content, expected):
    (passage,) = read_document(save("d.xlf", content)).passages
    unfinished = "in progress" if passage.in_progress else "proposed"
    assert expected == ("finished" if passage.reviewed else unfinished if passage.target else "untranslated")


def test_locked_content_gets_a_unit_for_each_place(save):
    def text(side):
        return f'<x id="{side}1" xid="lockTU_{side}1"/> or <x id="{side}2" xid="lockTU_{side}2"/>'

    locked = "".join(
        f'<trans-unit translate="no" id="lockTU_{side}{n}"><source>{name}</source></trans-unit>'
        for side in "ab"
        for n, name in enumerate(["Alfa", "Beta", "Outer"], 1)
    )
    outer = '<x id="{0}3" xid="lockTU_{0}3"/>'.format
    sources = (
        f"<source>{outer('a')}{text('a')}</source><seg-source>{outer('b')}{mrk(1, text('b'))}</seg-source>"
    )
    path = save("d.sdlxliff", one(locked + unit(f'{sources}<sdl:seg-defs><sdl:seg id="1"/></sdl:seg-defs>')))
    for target, names in [
        ('<x id="2"/> vagy <x id="1"/>, <x id="2"/>', ["Outer", "Beta", "Alfa", "Beta"]),
        ('<x id="2"/> és <x id="1"/>', ["Outer", "Beta", "Alfa"]),
    ]:
        last = len(read_document(path).passages) - 1
        path = save("d.sdlxliff", translated(path, {last: target}).read_bytes())
        units = {u.get("id"): u[0].text for u in etree.parse(path).iterfind(".//*[@translate='no']")}
        assert sorted(re.findall('xid="(.*?)"', path.read_text())) == sorted(units)
        assert [units[x.get("xid")] for x in first(path, "target").iter("{*}x")] == names
        assert to_markup(read_document(path).passages[-1].target) == target


@pytest.mark.parametrize(
    ("source", "twice"),
    [
        ('<pc id="a">x</pc>', '<pc id="a">b</pc><pc id="a-copy2" copyOf="a">c</pc>'),
        (
            '<pc id="a" dataRefStart="d">x</pc>',
            '<pc id="a" dataRefStart="d">b</pc><pc id="a-copy2" dataRefStart="d">c</pc>',
        ),
        ('<pc id="a" canCopy="no">x</pc>', '<pc id="a" canCopy="no">b</pc>c'),
        (
            '<sc id="a"/>x<ec startRef="a"/>',
            '<sc id="a"/>b<ec startRef="a"/><sc id="a-copy2" copyOf="a"/>c<ec startRef="a-copy2"/>',
        ),
        ('<g id="a">x</g>', '<g id="a">b</g><g id="a-copy2">c</g>'),
        (
            '<bx id="a" rid="r"/>x<ex id="b" rid="r"/>',
            '<bx id="a" rid="r"/>b<ex id="b" rid="r"/>'
            '<bx id="a-copy2" rid="r-copy2"/>c<ex id="b-copy2" rid="r-copy2"/>',
        ),
    ],
)
def test_a_code_that_is_used_twice_gets_a_second_id(save, source, twice):
    source, text = f"<source>{source}</source>", '<g id="1">b</g><g id="1">c</g>'
    content = two(f"<segment>{source}</segment>") if re.search("<[ps]c", source) else one(unit(source))
    out = translated(save("d.xlf", content), {0: text})
    assert f">{twice}</target>" in out.read_text()
    assert "canCopy" in source or to_markup(read_document(out).passages[0].target) == text


@pytest.mark.parametrize("version", ["1.2", "2.0"])
def test_an_export_keeps_ids_unique_and_reads_back(tmp_path, version):
    chance, path = random.Random(1), tmp_path / "m.xlf"
    pieces = ["a", "\x0b", '<x id="1"/>', '<x id="2"/>', '<g id="2">b</g>', '<g id="3"><g id="3">c</g></g>']

    def variant(language):
        return Variant(language, parse_markup("a" + "".join(chance.choices(pieces, k=6)) + "a"))

    units = [Unit((variant("en"), variant("hu"))) for _ in range(60)]
    write_units(path, units, ["en", "hu"], xliff_version=version)
    assert [u.variants for u in read_units(path)] == [u.variants for u in units]
    for side in etree.parse(path).iter("{*}source", "{*}target"):
        codes = [code for code in side.iter() if code.get("id")]
        names = {code.get("id"): code.tag for code in codes}
        assert len(names) == len(codes)
        assert all(names[code.get("copyOf", code.get("id"))] == code.tag for code in codes)
    assert ("copyOf" in path.read_text()) == (version == "2.0")
