import random
from xml.etree import ElementTree

import pytest

from mmtm.engines.marks import Marks
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment, Tag

SOURCE = parse_markup('<g id="a">A</g> <g id="b">B</g><x id="c"/>')
PIECES = [
    "a",
    " ",
    "<",
    ">",
    "&",
    "&lt;",
    "&copy=1",
    "%s",
    "{n}",
    "\n",
    "<t1>",
    "</t1>",
    "<t2/>",
    "<tt1>",
    "<code>",
]


@pytest.mark.parametrize(
    ("answer", "markup"),
    [
        ("<t3/><t2>B</t2> <t1>A</t1>", '<x id="c"/><g id="b">B</g> <g id="a">A</g>'),
        ("< T1 >A&lt;/t1&gt;<t3>", '<g id="a">A</g><x id="c"/>'),
        ("<t1/>A<t3></t3>", '<g id="a"></g>A<x id="c"/>'),
        ("<t1>A</t1> <t1>A</t1><t9/>", '<g id="a">A</g> A'),
        ("<t1>A </t2>B<t2>", "A B"),
        ("<t1>A <t2>B</t1></t2>", '<g id="a">A B</g>'),
        ("<t1>A</t1 and <t3", '<g id="a">A</g> and <x id="c"/>'),
        ('<x id="c"/> &amp; <b>', '&lt;x id="c"/&gt; &amp;amp; &lt;b&gt;'),
    ],
)
def test_an_answer_is_read_tolerantly(answer, markup):
    assert Marks(SOURCE).read(answer) == markup


def test_text_that_looks_like_a_mark_stays_text():
    marks = Marks(parse_markup('Type &lt;t1&gt;<x id="1"/>'), beside=["<tt1>"])
    assert marks.written() == "Type <t1><ttt1/>"
    assert Marks(Segment("Type <t1>")).read("<t1>") == "&lt;t1&gt;"


def segments(count):
    rng = random.Random(1)
    for _ in range(count):
        text = "".join(rng.choices(PIECES, k=rng.randrange(8)))
        places = sorted(rng.randint(0, len(text)) for _ in range(rng.randrange(6)))
        kinds = ("open", "close", "empty")
        yield rng, Segment(text, tuple(Tag(at, rng.choice(kinds), rng.choice("12")) for at in places))


@pytest.mark.parametrize("form", ["text", "xml", "html"])
def test_an_echo_gives_the_segment_back_and_any_answer_is_markup(form):
    for rng, segment in segments(500):
        marks = Marks(segment, form)
        assert marks.read(marks.written()) == to_markup(segment)
        if form != "text":
            ElementTree.fromstring(f"<r>{marks.written()}</r>")
        answer = parse_markup(marks.read("".join(rng.choices(PIECES + marks.listed.split(), k=9))))
        assert len(answer.tags) <= len(segment.tags)
