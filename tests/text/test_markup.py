import random

import pytest

from mmtm.errors import MmtmError
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment, Tag


def test_text_and_tags():
    assert parse_markup("""Press <g id="1">OK</g> &amp; go<x id='2' ctype="lb" />""") == Segment(
        "Press OK & go",
        (Tag(6, "open", "1"), Tag(8, "close", "1"), Tag(13, "empty", "2", "", (("ctype", "lb"),))),
    )


def test_entities_and_bare_signs():
    assert parse_markup("&#369;&#x151;&amp;lt; R&D a < b &copy;").text == "űő&lt; R&D a < b &copy;"


def test_tags_follow_composed_accents():
    assert parse_markup('fu\u030b<x id="1"/>z') == Segment("fűz", (Tag(2, "empty", "1"),))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<g id="1">a', "never closed"),
        ("a</g>", "</g> at character 2 closes nothing"),
        ("<b>a</b>", "unknown tag <b>"),
        ("<g>a</g>", "no id"),
        ('<x id="1">', "must be empty"),
        ('<g id="1', "broken tag"),
        ("&#xD800;", "not a character"),
    ],
)
def test_faults(text, cause):
    with pytest.raises(MmtmError, match=cause):
        parse_markup(text)


def test_overlapping_pairs_stay_well_formed():
    tags = Tag(0, "open", "1"), Tag(1, "open", "2"), Tag(2, "close", "1"), Tag(3, "close", "2")
    assert to_markup(Segment("abc", tags)) == '<g id="1">a<bx id="2"/>b</g>c<ex id="2"/>'


def test_markup_round_trips():
    rng = random.Random(1)

    def markup(depth):
        pieces = []
        for _ in range(rng.randrange(4)):
            id = rng.randrange(10**9)
            leaves = [
                "ő ",
                "&lt;&amp;",
                f'<x id="{id}" equiv-text="&quot;"/>',
                '<bx id="b"/>',
                '<ex id="b"/>',
            ]
            pieces.append(f'<g id="{id}">{markup(depth - 1)}</g>' if depth and id % 3 else rng.choice(leaves))
        return "".join(pieces)

    for _ in range(500):
        text = markup(3)
        assert to_markup(parse_markup(text)) == text
