import random
import re
from collections import Counter

import pytest

from mmtm.alignment.tags import carry_tags, retag
from mmtm.text.markup import nested, pairs, parse_markup, to_markup
from mmtm.text.segment import Segment, Tag


def short(text):
    """Markup from a shorthand: [1 opens a pair, ] closes it, and *1 stands alone."""
    text = re.sub(r"\[(\d)", r'<g id="\1">', text).replace("]", "</g>")
    return parse_markup(re.sub(r"\*(\d)", r'<x id="\1"/>', text))


def spans(text):
    return [match.span() for match in re.finditer(r"\w+|\S", text)]


@pytest.mark.parametrize(
    ("source", "links", "expected"),
    [
        ("Press [1Save] now.", "0-1 1-3 2-0", "Most nyomja: [1Mentés]."),
        ("[1Open] the [2big file]", "0-3 1-0 2-1 3-2", "A [2nagy fájl] [1megnyitása]"),
        ("[1Open the [2file].]*3", "0-2 2-1", "[1A [2fájl] megnyitása.]*3"),
        ("Click the *1icon here", "0-3 2-1 3-2", "Az *1ikonra itt kattintson"),
        ("[1Note: ]save it", "0-0 1-1 2-2", "[1Megjegyzés: ]mentse"),
        ("Press [1OK] to go on", "", "A folytatáshoz nyomja meg: [1OK]"),
        ("5 m[12] in all", "", "összesen 5 m[12]"),
        ("*1Save it*2", "", "*1Mentse*2"),
    ],
)
def test_tags_follow_their_words(source, links, expected):
    source, target = short(source), short(expected)
    a, b = spans(source.text), spans(target.text)
    linked = [(a[int(link[0])], b[int(link[2])], 1.0) for link in links.split()]
    assert to_markup(carry_tags(source, target.text, linked)) == to_markup(target)


def random_source(rng):
    text, tags, open_ids = "", [], []
    for n in range(rng.randrange(14)):
        action = rng.choice(["word", "word", "word", "open", "close", "empty", "half"])
        if action == "word":
            text += rng.choice(["ab ", " cd ", "efg, ", ". "])
        elif action == "close" and open_ids:
            tags.append(Tag(len(text), "close", open_ids.pop()))
        elif action == "half":
            tags.append(Tag(len(text), rng.choice(["open", "close"]), str(n)))
        elif action != "close":
            tags.append(Tag(len(text), action, str(n)))
            open_ids += [str(n)] * (action == "open")
    return Segment(text, (*tags, *(Tag(len(text), "close", id) for id in reversed(open_ids))))


def enclosures(tags):
    return {(tags[a].id, tag.id) for a, b in pairs(tags).items() for tag in tags[a:b]}


def test_every_tag_is_placed_once_well_nested_and_between_words():
    rng = random.Random(1)
    for _ in range(3000):
        source = random_source(rng)
        target = "".join(rng.choices(["uv ", " wxyz ", "ab ", "! ", "cdx "], k=rng.randrange(7)))
        links = [
            (a, b, rng.random()) for a in spans(source.text) for b in spans(target) if rng.random() < 0.2
        ]
        carried = carry_tags(source, target, links)
        positions = [tag.position for tag in carried.tags]
        assert carried.text == target
        assert positions == sorted(positions) and all(0 <= p <= len(target) for p in positions)
        assert Counter((t.id, t.kind) for t in carried.tags) == Counter((t.id, t.kind) for t in source.tags)
        assert len(nested(pairs(carried.tags))) == len(pairs(source.tags))
        assert enclosures(carried.tags) == enclosures(source.tags)
        assert not any(start < p < end for p in positions for start, end in spans(target))


def test_pairs_that_cross_keep_their_order():
    source = parse_markup('x <bx id="1"/>a <bx id="2"/>b<ex id="1"/> c<ex id="2"/> d')
    links = list(zip(spans(source.text), reversed(spans("p q r s t")), [1.0] * 5, strict=True))
    carried = carry_tags(source, "p q r s t", links)
    assert [(tag.id, tag.kind) for tag in carried.tags] == [(tag.id, tag.kind) for tag in source.tags]


def test_retag():
    source, target = short("[1a] *2b"), short("*2y [1x]")
    assert retag(short("[7a] *8b"), source, target) == short("*8y [7x]")
    assert retag(short("[7a ]*8b"), source, target) is None
    assert retag(short("[7a] *8c"), source, target) is None
    assert retag(short("[7a] *8b"), source, short("y [1x]")) is None
