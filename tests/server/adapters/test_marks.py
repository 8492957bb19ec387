import random

import pytest

from mmtm.server.adapters.languages import spellings
from mmtm.server.adapters.marks import HTML, OMEGAT, OPUS_CAT, WEBLATE, Marked
from mmtm.text.markup import parse_markup, to_markup

TEXT = ["a", "ű", " ", "\n", "\r", "&", "< ", " >", "&amp;", "&copy", "%s", "[X", '<g id="1">', "</g>"]
OMEGAT_TAGS = ["<g0>", "</g0>", "<g1>", "</g1>", "<x2/>"]


@pytest.mark.parametrize(
    ("dialect", "text", "tags"),
    [
        (WEBLATE, [*TEXT, "<g0>"], ["[X0X]", "[X17X]"]),
        (OMEGAT, TEXT, [*OMEGAT_TAGS, "[X3X]"]),
        (OPUS_CAT, TEXT, [*OMEGAT_TAGS, " PLACEHOLDER ", " TAGPAIRSTART ", " TAGPAIREND "]),
        (
            HTML,
            ["a", " ", "&amp;", "&lt;b&gt;", "&amp;amp;", '"'],
            ["<b>", "</B>", '<a href="?a&amp;b>">', "</a>", "<br>", "<!-- <b> -->", "<style>a>b</style>"],
        ),
    ],
)
def test_any_text_comes_back_through_our_markup(dialect, text, tags):
    chance = random.Random(1)
    for _ in range(300):
        pieces = chance.choices(text + tags, k=chance.randrange(12))
        marked = Marked("".join(pieces), dialect)
        segment = parse_markup(marked.markup)
        assert marked.restore(to_markup(segment)) == "".join(pieces)
        assert len(segment.tags) == sum(piece in tags for piece in pieces)
        assert segment.text == dialect.read("".join(piece for piece in pieces if piece not in tags))


def test_a_tag_that_the_client_did_not_send_is_left_out():
    assert Marked("a", OMEGAT).restore('<g id="1">b</g><x id="2"/>') == "b"


@pytest.mark.parametrize(
    ("code", "listed"),
    [
        ("hu", "hu"),
        ("deu", "de"),
        ("pt-BR", "pt pt-BR"),
        ("es-419", "es es-419"),
        ("zh-TW", "zh-Hant zh-TW"),
        ("zh-CN", "zh-Hans zh-CN"),
        ("sr-Latn", "sr-Latn"),
    ],
)
def test_a_language_is_listed_under_the_codes_that_it_serves(code, listed):
    assert spellings(code) == listed.split()
