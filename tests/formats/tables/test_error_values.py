import openpyxl
import pytest

from mmtm.formats import Skipped, read_entries, write_entries
from mmtm.lexicon.entry import Entry


@pytest.fixture(params=["m.xlsx", "m.csv", "m.tsv"])
def table(request, tmp_path):
    def table(*rows):
        path = tmp_path / request.param
        if path.suffix == ".xlsx":
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append(row)
            book.save(path)
        else:
            separator = "," if path.suffix == ".csv" else "\t"
            path.write_text("".join(separator.join(row) + "\n" for row in rows), encoding="utf-8")
        return path

    return table


def test_a_row_with_an_error_is_skipped(table, pairs):
    errors = ["#N/A", "#DIV/0!", "#SPILL!", "#HIÁNYZIK", "Err:502"]
    rows = [["#REF!", "#REF!"], ["#1", "#N/A hiba"], ["#REF!", "#HIV!"], ["tree", "fa", "#N/A"]]
    assert pairs(table(["en", "hu", "check"], *(["a", error] for error in errors), *rows)) == [
        *(f"has {error} in column 2" for error in errors),
        "has #REF! in column 1",
        ("#1", "#N/A hiba"),
        ("#REF!", "#HIV!"),
        ("tree", "fa"),
    ]


def test_an_error_is_no_term_and_no_approval(table):
    path = table(["en", "hu", "forbidden"], ["a", "#N/A"], ["b", "c", "#N/A"], ["d", "e"])
    skipped = [Skipped(2, "has #N/A in column 2"), Skipped(3, "has #N/A in column 3")]
    assert list(read_entries(path)[1]) == [*skipped, Entry("d", "e")]


@pytest.mark.parametrize("table", ["m.xlsx"], indirect=True)
def test_a_formula_with_no_saved_value_is_counted(table, pairs):
    assert pairs(table(["en", "hu"], ["=C1", "=D1"], ["a", "=D2"], ["b", "c"])) == [
        "has a formula with no saved value in column 1",
        "has a formula with no saved value in column 2",
        ("b", "c"),
    ]


@pytest.mark.parametrize("name", ["l.xlsx", "l.csv", "l.tsv"])
def test_text_that_looks_like_an_error_comes_back_from_an_export(tmp_path, name):
    entries = [Entry("not available", "#N/A"), Entry("'#N/A", "Err:502")]
    write_entries(tmp_path / name, entries, ("en", "hu"))
    assert list(read_entries(tmp_path / name)[1]) == entries


def test_an_error_is_kept_beside_a_name_for_it_that_is_not_listed(table, pairs):
    rows = [("#VALUE!", "#VALEUR !"), ("#REF!", "#RÉF !"), ("#NAME?", "#NOM\xa0?"), ("#NUM!", "#NUM !")]
    assert pairs(table(["en", "fr"], *map(list, rows), ["#1 choice", "#REF!"], ["#N/A", "#REF!"])) == [
        *rows,
        "has #REF! in column 2",
        "has #N/A in column 1",
    ]
