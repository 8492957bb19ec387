import random

import pytest
from made_documents import saved, shouted, sources, translated
from markdown_it import MarkdownIt

from mmtm.errors import FileError
from mmtm.formats.documents import read_document

render = MarkdownIt().enable(["table", "strikethrough"]).render


@pytest.fixture
def page(tmp_path):
    return lambda text: saved(tmp_path / "a.md", text)


@pytest.mark.parametrize(
    ("markdown", "expected"),
    [
        ("---\ntitle: No\n---\n# Yes #\n\nToo\n===", ["Yes", "Too"]),
        ("---\nText\n\n---\nMore", ["Text", "More"]),
        ("```\nno\n```\n\n    no\n\nRun `ls` now", ['Run <x id="1"/> now']),
        ("> - One\n>   two  \n>   three", ["One two", "three"]),
        ("***All of it.***\n\nA **[link](u)** \\* &amp;", ["All of it.", 'A <g id="1">link</g> * &amp;']),
        ("| a \\| b | a |\n|-|-|\n| `x` | c |", ["a | b", "a", "c"]),
        ("See <http://a.b> or https://a.b/c_d.", ['See <x id="1"/> or <x id="2"/>.']),
        ("- [x] Done[^1] now\n\n[^1]: Note.", ['Done<x id="1"/> now', "Note."]),
        ("A ![Red cat](c.png) b", ['A <x id="1"/> b', "Red cat"]),
        ("Press <kbd>Esc</kbd> <b>now</b>", ['Press <x id="1"/> <g id="2">now</g>']),
    ],
)
def test_passages(page, markdown, expected):
    assert sources(page(markdown)) == expected


@pytest.mark.parametrize(
    ("markdown", "translations", "expected"),
    [
        ("> One\r\n> two. Three\r\n> four.\r\n", [None, "Négy."], "> One\r\n> two. Négy.\r\n"),
        ("In _Word_", ['A <g id="1">Word</g>ben'], "A *Word*ben"),
        ("In **Word**", ['A <g id="1">(Word)</g>ben'], "A <strong>(Word)</strong>ben"),
        ("In **Word** now", ['A<g id="1"> Word </g>most'], "A **Word** most"),
        ("See [it].\n\n[it]: u", ['Lásd <g id="1">ezt</g>.'], "Lásd [ezt][it].\n\n[it]: u"),
        ("See [it](u)", ['Nézd!<g id="1">ezt</g>'], "Nézd\\![ezt](u)"),
        ("March 2019", ["2019. március"], "2019\\. március"),
        ("- Item", ["- a_b #1"], "- \\- a_b #1"),
        ("| A |\n|-|\n| B |", ["a|b", "c\nd"], "| a\\|b |\n|-|\n| c d |"),
        ("A ![Cat](c) b", ['<x id="1"/> c', "Macska]"], "![Macska\\]](c) c"),
    ],
)
def test_writing(page, markdown, translations, expected):
    assert translated(page(markdown), translations).read_bytes().decode() == expected


def test_review_mark(page):
    output = translated(page("# **One**"), ["Egy"], review=True)
    assert output.read_text() == '# **<mark class="mmtm-review" title="fuzzy 80">Egy</mark>**'


def test_a_block_of_html_gives_a_notice(page, caplog):
    assert sources(page("One\n\n<div>Two</div>")) == ["One"]
    assert "line 3: a block of HTML" in caplog.text


def test_deep_nesting_is_refused(page):
    with pytest.raises(FileError, match="nested"):
        sources(page(">" * 200 + " Deep"))
    with pytest.raises(FileError, match="line 1: formatting is nested"):
        sources(page("*a " * 600 + "b* " * 600))


@pytest.mark.parametrize("seed", range(100))
def test_any_markdown_renders_alike_after_translation(page, tmp_path, seed):
    bits = [
        "*",
        "**",
        "_",
        "~~",
        "`",
        "[",
        "](u)",
        "![",
        "\n",
        "\n\n",
        "\n> ",
        "\n- ",
        "\n# ",
        "\t",
        "\\*",
        "&lt;",
    ]
    bits += ["<b>", "</b>", "  \n", "\n1. ", "\n|x|y|\n|-|-|\n", "|", *["x", " ", "y. X"] * 6]
    text = "".join(random.Random(seed).choices(bits, k=25))
    document = read_document(page(text), "en")
    document.write(tmp_path / "out.md", shouted(document))

    def essence(markdown):
        return "".join(render(markdown).lower().split())

    assert essence((tmp_path / "out.md").read_text()) == essence(text)
