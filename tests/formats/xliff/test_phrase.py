import random

import pytest
from lxml import etree

from mmtm.formats import Skipped, read_units
from mmtm.formats.documents import Translation, read_document
from mmtm.text.markup import escape, parse_markup, to_markup
from mmtm.text.segment import Segment

M = "{http://www.memsource.com/mxlf/2.0}"


@pytest.fixture
def mxliff(file):
    def make(source="Open it.", target="", level=1, **given):
        values = {"confirmed": "0", "locked": "false", "trans-origin": "null", "modified-by": "7"} | given
        return file(
            "a.mxliff",
            f'<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" xmlns:m="{M[1:-1]}" m:level="{level}">'
            '<file source-language="en" target-language="hu"><body><trans-unit id="t:0" '
            + " ".join(f'm:{name}="{value}"' for name, value in values.items())
            + f"><source>{escape(source)}</source><target>{escape(target)}</target>"
            '<alt-trans origin="machine-trans"><target>Gépi.</target></alt-trans>'
            "</trans-unit></body></file></xliff>",
        )

    return make


def written(path, translation):
    read_document(path).write(out := path.with_stem("out"), {0: translation})
    return etree.parse(out).find(".//{*}trans-unit")


def test_a_proposal_is_not_the_target(mxliff):
    path = mxliff()
    assert read_document(path).passages[0].target is None
    unit = written(path, Translation(Segment("Nyissa ki.")))
    assert [target.text for target in unit.iter("{*}target")] == ["Nyissa ki.", "Gépi."]


def test_braces_are_tags_and_go_back_as_text(mxliff):
    path = mxliff("{b>Press<b} {1>OK<1}{2} in {0} or {name}.")
    source = read_document(path).passages[0].source
    assert to_markup(source) == '<g id="1">Press</g> <g id="2">OK</g><x id="3"/> in {0} or {name}.'
    unit = written(path, Translation(parse_markup('<g id="2">OK</g>: <g id="1">nyomja</g>')))
    assert (unit.findtext("{*}target"), len(unit.find("{*}target"))) == ("{1>OK<1}: {b>nyomja<b}{2}", 0)


def test_any_source_that_is_copied_comes_back_equal(mxliff):
    rng = random.Random(1)
    for _ in range(60):
        text = "x"
        for n in range(1, 5):
            forms = [
                "{b>%s<b}",
                f"{{{n}>%s<{n}}}",
                f"%s{{{n}}}",
                "%s {j} a",
                "< {%s}",
                f"{{{n}>%s",
                "{i>a<i}%s",
            ]
            text = rng.choice(forms) % text
        source = read_document(path := mxliff(text)).passages[0].source
        assert written(path, Translation(source)).findtext("{*}target") == text


@pytest.mark.parametrize(
    ("given", "reviewed", "in_progress", "imported"),
    [
        ({"confirmed": "1"}, True, False, True),
        ({"confirmed": "2", "level": 2}, True, False, True),
        ({"confirmed": "1", "level": 2}, False, True, True),
        ({}, False, True, False),
        ({"trans-origin": "mt"}, False, False, False),
        ({"trans-origin": "tm"}, False, False, False),
        ({"trans-origin": "mt", "level-edited": "true"}, False, True, False),
    ],
)
def test_states_are_read(mxliff, given, reviewed, in_progress, imported):
    (passage,) = read_document(path := mxliff(target="Nyissa ki.", **given)).passages
    assert (passage.reviewed, passage.in_progress) == (reviewed, in_progress)
    assert [not isinstance(unit, Skipped) for unit in read_units(path)] == [imported]


@pytest.mark.parametrize(
    ("how", "stated"),
    [
        ({"confirmed": True}, ["2", "null", "0.0", "true"]),
        ({"review": True}, ["0", "null", "0.0", "true"]),
        ({"kind": "exact", "score": 101}, ["0", "tm", "1.01", "false"]),
        ({"kind": "fuzzy", "score": 87, "edited": True, "confirmed": True}, ["2", "tm", "0.87", "true"]),
        ({"kind": "composed", "score": 90, "review": True}, ["0", "null", "0.0", "false"]),
        ({"kind": "machine", "score": 60, "review": True}, ["0", "mt", "0.0", "false"]),
    ],
)
def test_states_and_origins_are_written(mxliff, how, stated):
    unit = written(mxliff(level=2, score="0.75"), Translation(Segment("Nyissa ki."), **how))
    assert [unit.get(M + name) for name in ("confirmed", "trans-origin", "score", "level-edited")] == stated
    assert unit.get(M + "modified-by") is None


def test_confirming_an_earlier_steps_work_changes_only_the_step(mxliff):
    path = mxliff(target="Nyissa ki.", level=2, confirmed="1", score="0.75")
    for confirmed, step in ((False, "1"), (True, "2")):
        unit = written(
            path, Translation(Segment("Nyissa ki."), not confirmed, kind="file", confirmed=confirmed)
        )
        assert [unit.get(M + name) for name in ("confirmed", "score", "modified-by")] == [step, "0.75", "7"]


def test_a_locked_segment_stays(mxliff):
    assert not written(mxliff(locked="true"), Translation(Segment("Más."))).findtext("{*}target")
