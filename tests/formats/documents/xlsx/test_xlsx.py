"""Workbooks, made and read back by openpyxl where it can."""

import random

import pytest
from lxml import etree
from made_documents import DRAWN, cell_run, drawn_para, parts, sources, translated, xlsx
from openpyxl import Workbook, load_workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.comments import Comment
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from mmtm.errors import FileError
from mmtm.formats.documents import read_document
from mmtm.formats.documents.xlsx.formulas import rename
from mmtm.formats.documents.xlsx.strings import escaped, unescaped


@pytest.fixture
def book(tmp_path):
    def book(*rows, finish=lambda sheet: None):
        made = Workbook()
        for row in rows:
            made.active.append(row)
        finish(made.active)
        made.save(tmp_path / "in.xlsx")
        return tmp_path / "in.xlsx"

    return book


def values(path):
    return [list(row) for row in load_workbook(path).active.values]


def test_text_changes_and_the_rest_stays(book, caplog):
    path = book(
        ["Sum", 1.5], ["=B1*2", "Name"], finish=lambda s: setattr(s["A1"], "comment", Comment("Why", "A"))
    )
    assert sources(path) == ["Sum", "Name", "Why"]
    output = translated(path, ["=1+1", "Név", "Miért"], review=True)
    assert values(output) == [["=1+1", 1.5], ["=B1*2", "Név"]]
    cell = load_workbook(output).active["A1"]
    assert (cell.data_type, cell.comment.text) == ("s", "Miért")
    assert "check Sheet!A1, Sheet!B2\n" in caplog.text


def test_cells_that_share_a_string_are_translated_apart(tmp_path):
    cells = "".join(f'<c t="s"><v>{n}</v></c>' for n in (1, 0, 0, 0, 1))
    path = xlsx(tmp_path / "a.xlsx", ["<t>Open</t>", "<t>Shut</t>"], f"<row>{cells}</row>")
    output = translated(path, ["Zár", "Nyit", None, "Nyitva", "Zár"])
    assert sources(output) == ["Zár", "Nyit", "Open", "Nyitva", "Zár"]
    assert parts(output)["xl/strings.xml"].count("<si>") == 4


def test_rich_text_travels_as_tags(book):
    path = book([CellRichText("A ", TextBlock(InlineFont(b=True), "red"), " car")])
    assert sources(path) == ['A <g id="1">red</g> car']
    runs = load_workbook(translated(path, ['<g id="1">Piros</g> autó']), rich_text=True).active["A1"].value
    assert [(run.text, bool(run.font.b)) for run in runs] == [("Piros", True), (" autó", False)]


def test_results_of_formulas_are_left_and_recalculated(tmp_path):
    spill = '<c t="str"><f t="array" ref="A1:B1">C1:D1</f><v>a</v></c><c t="str"><v>b</v></c>'
    typed = '<c t="str"><v>Typed</v></c><c t="inlineStr"><is><t>Inline</t></is></c>'
    path = xlsx(tmp_path / "a.xlsx", [], f"<row>{spill}{typed}</row>")
    output = translated(path, ["Gépelt"])
    assert sources(output) == ["Gépelt", "Inline"]
    assert spill in parts(output)["xl/sheet.xml"]
    assert 'fullCalcOnLoad="1"' in parts(output)["xl/workbook.xml"]


def test_escapes_and_readings(tmp_path):
    path = xlsx(
        tmp_path / "a.xlsx", ["<t>One_x000D_\nTwo _x005F_x0041_</t>", cell_run("東") + "<rPh><t>ひ</t></rPh>"]
    )
    assert sources(path) == ["One", "Two _x0041_", "東"]
    output = parts(translated(path, ["Egy", None, "Kelet"]))["xl/strings.xml"]
    assert "Egy_x000D_\nTwo _x005F_x0041_" in output
    assert "rPh" not in output


def test_any_text_survives_escaping():
    rng = random.Random(0)
    for _ in range(500):
        text = "".join(rng.choices(["_", "x", "000D", "_x", "005F", "\r", "\x01", "😀"], k=8))
        assert unescaped(escaped(text)) == text


def test_a_table_follows_its_headers(book, caplog):
    rows = (
        ["Cost", "Price", "Tax"],
        [1, 2, "=[@Cost]+T[[#This Row],[Price]]"],
        [],
        ['=SUM(T[cost])&"T[Cost]"'],
    )
    path = book(*rows, finish=lambda sheet: sheet.add_table(Table(displayName="T", ref="A1:C2")))
    output = translated(path, ["Ár [Ft]", "tax", None])
    assert (
        values(output)[0]
        == load_workbook(output).active.tables["T"].column_names
        == ["Ár [Ft]", "tax2", "Tax"]
    )
    assert values(output)[1][2] == "=[@[Ár '[Ft']]]+T[[#This Row],[tax2]]"
    assert values(output)[3][0] == """=SUM(T[[Ár '[Ft']]])&"T[Cost]\""""
    assert "mmtm changed Sheet!B1" in caplog.text


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("T[[a]:[b]]+T[a]+T[#All]", "T[[b]:[a]]+T[b]+T[#All]"),
        ("T[No. '#]", "T[New name]"),
        ("TT[a]+'T[a]'!A1+[1]!T[a]+[a]", "TT[a]+'T[a]'!A1+[1]!T[a]+[a]"),
    ],
)
def test_structured_references(old, new):
    formula = etree.Element("f")
    formula.text = old
    assert rename(formula, {"t": {"a": "b", "b": "a", "no. #": "New name"}}, "") == (old != new)
    assert formula.text == new


def test_text_that_is_looked_for_has_a_note_and_a_notice(book, caplog):
    choices = DataValidation(type="list", formula1='"Red,Blue"', sqref="B1")
    path = book(
        ["Yes", "Blue", "Other", '=COUNTIF(A1,"<>yes")'], finish=lambda s: s.add_data_validation(choices)
    )
    assert [bool(p.notes) for p in read_document(path, "en").passages] == [True, True, False]
    translated(path, ["Igen", "Blue", "Más"])
    assert "look for the source text of Sheet!A1\n" in caplog.text


def test_a_text_box_is_translated(tmp_path):
    box = {"xl/box.xml": f"<x:wsDr {DRAWN}>{drawn_para('Box')}</x:wsDr>"}
    path = xlsx(tmp_path / "a.xlsx", ["<t>Cell</t>"], None, box, {"d": ("drawing", "box.xml")})
    assert sources(translated(path, [None, "Doboz"])) == ["Cell", "Doboz"]


def test_too_long_a_cell_and_a_missing_string_are_named(book, tmp_path):
    with pytest.raises(FileError, match="Sheet!B1 has 32,768 characters"):
        translated(book([1, "Short"]), ["😀" * 16_384])
    assert not (tmp_path / "out.xlsx").exists()
    with pytest.raises(FileError, match="text of Parts!AB3 is missing"):
        sources(xlsx(tmp_path / "a.xlsx", [], '<row><c r="AB3" t="s"><v>0</v></c></row>'))
