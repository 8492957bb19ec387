import re

import pytest
from made_documents import docx, para, parts, run, translated

GREEN, SHADED = '<w:highlight w:val="green"/>', '<w:shd w:val="clear" w:fill="00FF00"/>'
BORDER = '<w:bdr w:val="single" w:sz="12" w:space="0" w:color="FF8C00"/>'


def written(tmp_path, properties, text, languages, review=False, before=""):
    path = docx(tmp_path / "a.docx", para(f"<w:pPr>{before}</w:pPr>", run("One", properties)))
    return parts(translated(path, [text], languages=languages.split(), review=review))["word/document.xml"]


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (GREEN, GREEN + BORDER),
        (SHADED, BORDER + SHADED),
        (
            GREEN + '<w:bdr w:val="double"/>',
            GREEN + '<w:u w:val="wavyHeavy" w:color="FF8C00"/><w:bdr w:val="double"/>',
        ),
        ('<w:highlight w:val="none"/>', '<w:highlight w:val="yellow"/>'),
    ],
)
def test_a_draft_is_marked_without_hiding_the_authors_marks(tmp_path, own, expected):
    assert f"<w:rPr>{expected}<w:lang" in written(tmp_path, own, "Egy", "en hu", review=True)


@pytest.mark.parametrize(
    ("languages", "own", "expected"),
    [
        ("en ar", 'rFonts ascii="A"|b|sz val="9"',
         'rFonts ascii="A" cs="A"|b|bCs|sz val="9"|szCs val="9"|rtl|lang bidi="ar-EG"'),
        ("en fa", 'bCs|i val="0"', 'i val="0"|iCs val="0"|rtl|lang bidi="fa-IR"'),
        ("en th", "i", 'i|iCs|cs|lang bidi="th-TH"'),
        ("en hi", "b", 'b|bCs|cs|lang bidi="hi-IN"'),
        ("he en", 'rFonts cs="A" hint="cs"|bCs|i|rtl',
         'rFonts cs="A" ascii="A" hAnsi="A"|b|bCs|lang val="en-US"'),
        ("th en", 'sz val="8"|szCs val="9"|cs', 'sz val="9"|szCs val="9"|lang val="en-US"'),
        ("hi en", "bCs", 'b|bCs|lang val="en-US"'),
        ("en ja", "b", 'rFonts hint="eastAsia"|b|lang eastAsia="ja-JP"'),
        ("ja hu", 'rFonts hint="eastAsia"|bCs', 'bCs|lang val="hu-HU"'),
    ],
)  # fmt: skip
def test_formatting_shows_in_the_targets_script(tmp_path, languages, own, expected):
    def xml(short):
        return "".join(f"<w:{each.replace(' ', ' w:')}/>" for each in short.split("|"))

    assert f"<w:rPr>{xml(expected)}</w:rPr>" in written(tmp_path, xml(own), "1", languages)


def test_paragraphs_take_the_targets_direction(tmp_path):
    centred = '<w:jc w:val="center"/>'
    output = written(tmp_path, "", "פתח Big Box 2 עכשיו.", "en he", before=f"<w:keepNext/>{centred}")
    assert f"<w:keepNext/><w:bidi/>{centred}" in output
    assert [("<w:rtl/>" in r, re.sub("<.*?>", "", r)) for r in re.findall("<w:r>.*?</w:r>", output)] == [
        (True, "פתח "),
        (False, "Big Box 2"),
        (True, " עכשיו."),
    ]
    assert "bidi" not in written(tmp_path, "<w:rtl/>", "One", "he en", before="<w:bidi/>")


def test_styles_follow_the_script(tmp_path):
    style = "<w:style><w:pPr><w:bidi/></w:pPr><w:rPr><w:b/><w:iCs/></w:rPr></w:style>"
    path = docx(tmp_path / "a.docx", para("One"), styles=style)
    assert (
        "<w:rPr><w:b/><w:bCs/></w:rPr>"
        in parts(translated(path, ["1"], languages=("en", "ar")))["word/styles.xml"]
    )
    back = parts(translated(path, ["1"], languages=("ar", "en")))
    assert "<w:i/>" in back["word/styles.xml"]
    assert '<w:bidi w:val="0"/>' in back["word/document.xml"]
