"""Presentations, made and read back by python-pptx where it can."""

import re

import pytest
from made_documents import DRAWN, drawn_para, drawn_run, parts, pptx, sources, translated
from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.enum.text import PP_ALIGN

BOX = (0, 0, 100, 100)


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    show = Presentation()
    second, first = (show.slides.add_slide(show.slide_layouts[1]) for _ in range(2))
    order = show.slides._sldIdLst
    order.append(order[0])
    first.shapes.title.text = "Title"
    body = first.placeholders[1].text_frame.paragraphs[0]
    body.text = "Top\vRead "
    link = body.add_run()
    link.text, link.hyperlink.address = "this", "https://example.org/"
    first.notes_slide.notes_text_frame.text = "Speak"
    second.shapes.add_group_shape().shapes.add_textbox(*BOX).text_frame.text = "Grouped"
    second.shapes.add_table(1, 1, *BOX).table.cell(0, 0).text = "Cell"
    data = CategoryChartData()
    data.categories = ["East"]
    data.add_series("Sales", [1])
    second.shapes.add_chart(51, *BOX, data).chart.chart_title.text_frame.text = "Chart"
    path = tmp_path_factory.mktemp("deck") / "in.pptx"
    show.save(path)
    return path


def slide(path):
    return parts(path)["ppt/slide.xml"]


def test_text_comes_in_the_order_of_the_show(deck, caplog):
    assert sources(deck) == ["Title", "Top", 'Read <g id="1">this</g>', "Speak", "Grouped", "Cell", "Chart"]
    assert "series and categories are left" in caplog.text


def test_another_reader_finds_the_translations(deck):
    output = translated(
        deck, ["Cím", "Fent", '<g id="1">Ezt</g> olvasd', "Szólj", "Csoport", "Cella", "Ábra"]
    )
    first, second = Presentation(output).slides
    body = first.placeholders[1].text_frame.paragraphs[0]
    assert (first.shapes.title.text, body.text) == ("Cím", "Fent\vEzt olvasd")
    assert [run.hyperlink.address for run in body.runs] == [None, "https://example.org/", None]
    assert {run.font.language_id.name for run in body.runs} == {"HUNGARIAN"}
    assert first.notes_slide.notes_text_frame.text == "Szólj"
    *_, group, table, chart = second.shapes
    assert (group.shapes[0].text, table.table.cell(0, 0).text) == ("Csoport", "Cella")
    assert chart.chart.chart_title.text_frame.text == "Ábra"


def test_right_to_left_mirrors_inherited_alignment_but_not_a_centred_title(deck):
    first = Presentation(translated(deck, ["עץ", "עץ USB"], languages=("en", "he"))).slides[0]
    title, body = (shape.text_frame.paragraphs[0] for shape in first.placeholders)
    assert [(p.alignment, p._p.pPr.get("rtl")) for p in (title, body)] == [(None, "1"), (PP_ALIGN.RIGHT, "1")]
    assert [(run.text, run._r.rPr.get("lang")) for run in body.runs[:2]] == [("עץ ", "he-IL"), ("USB", None)]


def test_runs_that_proofing_divided_are_joined_and_tabs_stay(tmp_path):
    path = pptx(tmp_path / "a.pptx", drawn_para(drawn_run("Op", 'err="1" lang="en-GB"'), "en\tShut"))
    assert sources(path) == ["Open", "Shut"]
    output = slide(translated(path, ["Nyit\nki", None]))
    assert re.findall("<a:t>(.*?)<|<a:br", output) == ["Nyit", "", "ki", "\t", "Shut"]
    assert "err=" not in output


def test_a_review_mark_hides_nothing_of_the_authors(tmp_path):
    shapes = drawn_para("One") + drawn_para(drawn_run("Two", 'u="dbl"', '<a:latin typeface="A"/>'))
    one, two, _ = slide(translated(pptx(tmp_path / "a.pptx", shapes), ["Egy", "Két"], review=True)).split(
        "</a:p>"
    )
    assert 'u="wavyHeavy"' in one
    assert 'u="dbl" lang="hu-HU"><a:highlight><a:srgbClr val="FFFF00"/></a:highlight><a:latin' in two


def test_a_diagram_and_its_drawing_share_passages_point_by_point(tmp_path):
    points = "".join(f'<x:pt modelId="{id}">{drawn_para("Open")}</x:pt>' for id in "ab")
    links = "".join(f'<x:cxn type="presOf" srcId="{id}" destId="{id.upper()}"/>' for id in "ab")
    shown = drawn_para(drawn_run("Open", 'sz="900"'))
    shapes = "".join(f'<x:sp modelId="{id}">{shown}</x:sp>' for id in "BA")
    members = {
        "ppt/data.xml": f'<x:dataModel {DRAWN}>{points}{links}<x:dataModelExt relId="w"/></x:dataModel>',
        "ppt/drawing.xml": f"<x:drawing {DRAWN}>{shapes}</x:drawing>",
    }
    relations = {"d": ("diagramData", "data.xml"), "w": ("diagramDrawing", "drawing.xml")}
    path = pptx(tmp_path / "a.pptx", '<x:relIds r:dm="d"/>' + drawn_para("After"), members, relations)
    assert sources(path) == ["Open", "Open", "After"]
    output = parts(translated(path, ["Nyit", "Nyitva"]))
    assert [re.findall("<a:t>(.*?)<", output[name]) for name in members] == [
        ["Nyit", "Nyitva"],
        ["Nyitva", "Nyit"],
    ]


def test_a_fallback_shares_its_passages_and_a_layout_gives_only_its_fixed_text(tmp_path):
    twice = "".join(f"<x:{name}>{drawn_para('Twice')}</x:{name}>" for name in ("Choice", "Fallback"))
    prompt = f"<p:sp><p:nvSpPr><p:nvPr><p:ph/></p:nvPr></p:nvSpPr>{drawn_para('Click')}</p:sp>"
    layout = {"ppt/layout.xml": f"<p:sldLayout {DRAWN}>{prompt}{drawn_para('Secret')}</p:sldLayout>"}
    path = pptx(tmp_path / "a.pptx", twice, layout, {"l": ("slideLayout", "layout.xml")})
    assert sources(path) == ["Twice", "Secret"]
    assert slide(translated(path, ["Kétszer"])).count("Kétszer") == 2
