import random

import pytest
from pyicumessageformat import Parser

from mmtm.text import accelerators, icu, placeholders
from mmtm.text.sentences import split


@pytest.mark.parametrize(
    "placeholder",
    [
        "%'d",
        "%-10s",
        "%+05.2f",
        "%.*s",
        "%*d",
        "%lld",
        "%zu",
        "%hhx",
        "%Lf",
        "%p",
        "%o",
        "%I64d",
        "%<PRIu64>",
        "%1$s",
        "%2$.3f",
        "%(name)r",
        "%@",
        "%1$@",
        "%#@files@",
        "%,d",
        "%tY",
        "%n",
        "%<s",
        "%1",
        "%L1",
        "%Ln",
        "%1!s!",
        "{0,-10:N2}",
        "{0:yyyy-MM-dd}",
        "{a.b[0]!r:>{w}}",
        "{0,number,#.##}",
        "{}",
        "%{name}",
    ],
)
def test_a_placeholder_is_found_whole(placeholder):
    assert placeholders.found(f"Use {placeholder}, 5% of 100%% or a%20%2F") == [placeholder]


@pytest.mark.parametrize(
    "text",
    [
        *("R&D", "AT&T", "Tom &amp; Jerry", "Save && close", "Cut & paste", "Drag&drop", "x.php?a=1&b=2"),
        *("snake_case", "Set file_name", "my_var", "MAX_SIZE", "__init__", "_very_ good", "%(my_name)s"),
        *("~/dir", "~anna/dir", "~5 minutes"),
    ],
)
def test_what_is_no_accelerator(text):
    assert accelerators.find(text, "en") is None


@pytest.mark.parametrize(
    ("text", "plain"),
    [("New wi_ndow", "New window"), ("Book&marks", "Bookmarks"), ("保存 (&S)", "保存")],
)
def test_what_is_one(text, plain):
    assert accelerators.unmarked(text, "en") == plain


def test_any_text_is_quoted_so_that_icu_reads_it_back():
    rng = random.Random(1)
    for _ in range(500):
        text = "".join(rng.choices("a '{}#", k=rng.randint(1, 7)))
        message = icu.parse("{n, plural, other {x}}")
        message[0].branches[0].message[:] = [text]
        written = icu.written([text, *message])
        before, choice = Parser().parse(written)
        assert (before, choice["options"]["other"]) == (text, [text]), written
        assert icu.written(icu.parse(written)) == written


def test_a_choice_is_not_cut_into_sentences():
    text = "Done. It has {n, plural, one {a note. Read it} other {notes. Read them}}. Go on."
    assert [text[a:b] for a, b in split(text, "en")] == ["Done.", text[6:-7], "Go on."]
