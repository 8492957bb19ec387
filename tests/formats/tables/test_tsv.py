import csv
import unicodedata

import pytest

from mmtm.errors import FileError
from mmtm.formats import Skipped, files, read_units, write_units
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit, Variant

TREE = [{"en": "Tree", "hu": "Fűzfa"}]


def texts(path, *languages, **options):
    return [
        u if isinstance(u, Skipped) else {v.language: v.segment.text for v in u.variants}
        for u in read_units(path, *languages, **options)
    ]


def pair(source, target="b"):
    return Unit((Variant("en", Segment(source)), Variant("hu", Segment(target))))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(save, encoding, end):
    assert texts(save("m.tsv", f"en\thu{end}Tree\tFűzfa{end}", encoding)) == TREE


@pytest.mark.parametrize(
    "content",
    [
        "English\tHungarian\nTree\tFűzfa",
        "angol\tmagyar\nTree\tFűzfa",
        "eng\thun\nTree\tFűzfa",
        " HU \tEN\t\nFűzfa \t Tree\t\t\n",
        "Target (hu)\tSource (en)\nFűzfa\tTree",
        "target\tsource\nFűzfa\tTree",
        "English\tTranslation\nTree\tFűzfa",
        "id\ten\thu\n7\tTree\tFűzfa",
        '"en"\t"hu"\n"Tree"\t"Fűzfa"',
        "My memory\t\n\nen\thu\n\t\n\nTree\tFűzfa\n\n",
        "Tree\tFűzfa",
        unicodedata.normalize("NFD", "en\thu\nTree\tFűzfa"),
    ],
)
def test_headers(save, content):
    assert texts(save("m.tsv", content), "en", "hu") == TREE


@pytest.mark.parametrize("heading", ["EN_gb", "English (United Kingdom)", "English (UK)", "British English"])
def test_a_regional_code_is_kept_and_serves_for_its_base(save, heading):
    (unit,) = read_units(save("m.tsv", f"hu\t{heading}\nFa\tTree"), "en", "hu")
    assert unit.original_language == unit.variants[1].language == "en-GB"


@pytest.mark.parametrize(
    "row", ["no\tnem", "Id\tAzonosító", "English\tangol", "Source\tForrás", "#REF!\t#HIV!", "Year\tÉv"]
)
def test_a_first_row_of_text_is_no_header(save, row):
    rows = [row, "it\taz"]
    assert texts(save("m.tsv", "\n".join(rows)), "en", "hu") == [
        dict(zip(("en", "hu"), r.split("\t"), strict=True)) for r in rows
    ]


def test_a_first_row_that_could_be_either_is_not_swallowed_silently(save, caplog):
    path = save("m.tsv", "it\taz\nTree\tFa")
    with pytest.raises(FileError, match="put a header above it"):
        texts(path, "en", "hu")
    texts(path, fallback=("en", "hu"))
    assert "read as a header that names it, az" in caplog.text


def test_the_fallback_serves_only_when_nothing_names_a_language(save):
    assert texts(save("a.tsv", "Tree\tFűzfa"), fallback=("en", "hu")) == TREE
    assert texts(save("b.tsv", "en\thu\nTree\tFűzfa"), fallback=("de", "hu")) == TREE
    with pytest.raises(FileError, match="`source=` and `target=`"):
        texts(save("c.tsv", "Tree\tFűzfa"), "en", fallback=("de", "hu"))


def test_columns_and_positions(save):
    rows = "Year\thu\tDocument_Type\ten\tdocument\ttranslator\tMood\n"
    rows += "2019.0\tFa\tmanual\tTree\ta\tanna\tcalm\n\tb\t\tc\n\td\t\te\ta"
    first, second, third = read_units(save("m.tsv", rows), "en")
    assert (first.year, first.document_type, first.attributes) == (2019, "manual", (("Mood", "calm"),))
    assert [v.translator for v in first.variants] == ["anna", None]
    assert [(u.document, u.position) for u in (first, second, third)] == [("a", 0), ("m.tsv", 0), ("a", 1)]


def test_quotes_and_backslashes_are_text(save):
    rows = [
        ('"Open', "C:\\temp\\new"),
        ('Close"', "=A1"),
        ('"Sun" & "day"', '"Nap"'),
        ('5" disk', "'=x"),
        ('"a', 'b"'),
    ]
    path = save("m.tsv", "en\thu\n" + "\n".join(map("\t".join, rows)))
    assert texts(path) == [{"en": a, "hu": b} for a, b in rows]


def test_rows_that_only_a_spreadsheet_would_write(save):
    path = save("m.tsv", 'en\thu\n"Say ""hi"""\ta\n"b\nc"\td\ne\t"f\n\ng"\n"h\ti"\tj\nalone\n')
    assert texts(path) == [
        {"en": 'Say "hi"', "hu": "a"},
        {"en": "b\nc", "hu": "d"},
        {"en": "e", "hu": "f\n\ng"},
        {"en": "h\ti", "hu": "j"},
        Skipped(9, "has text only in en"),
    ]


def test_rows_without_a_pair_are_counted(save):
    path = save("m.tsv", "Exported\t2019\nen\thu\n\tFa\n\ufeffen\thu\n")
    assert texts(path, "en", "hu") == [
        Skipped(1, "stands above the header"),
        Skipped(3, "has text only in hu"),
        Skipped(4, "repeats the header"),
    ]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("en\thu\na\tb\nc\td\te", 3, "3 cells"),
        ("a\tb\tc", 1, "add a header"),
        ("en\tdocument\na\tb", 1, "only one language"),
        ("en\thu\tHungarian\n", 1, "two columns hold hu"),
        ("a;b\nc;d", 1, "only one column"),
        ("en\thu\tyear\na\tb\tsoon", 2, "not a year"),
        ('"en"\t"hu"\n"a\tb\nc\td', 2, "not closed"),
        ("en\thu\na\0\tb", 2, "NUL"),
        ("en\thu\r\na\tb\r\nc\tfűz".encode("cp852") + b"\x81", 3, "`encoding=`"),
    ],
)
@pytest.mark.parametrize("chunk", [1, 7, 1000])
def test_faults_name_line_and_cause(save, monkeypatch, content, line, cause, chunk):
    monkeypatch.setattr(files, "CHUNK", chunk)
    with pytest.raises(FileError, match=cause) as fault:
        texts(save("m.tsv", content), "en", "hu")
    assert fault.value.line == line


def test_a_named_encoding(save):
    path = save("m.tsv", "en\thu\nTree\tFűzfa", "cp1250")
    assert texts(path, encoding="cp1250") == TREE
    for name in ("klingon", "hex"):
        with pytest.raises(FileError, match="unknown encoding"):
            texts(path, encoding=name)


def test_markup_only_when_asked(save):
    path = save("m.tsv", 'en\thu\n<g id="1">Go</g>\tMehet\n<g id="1">Stop\tÁllj')
    assert texts(path)[0]["en"] == '<g id="1">Go</g>'
    units = read_units(path, markup=True)
    assert next(units).variants[0].segment == Segment("Go", (Tag(0, "open", "1"), Tag(2, "close", "1")))
    with pytest.raises(FileError, match=r"line 3: .*never closed"):
        next(units)


def test_a_plain_export_has_no_quoting(tmp_path):
    write_units(path := tmp_path / "m.tsv", [pair('Type "C:\\new"')], ["en", "hu"])
    assert path.read_text() == 'en\thu\nType "C:\\new"\tb\n'


def test_a_spreadsheet_sees_text_not_formulas(tmp_path):
    write_units(path := tmp_path / "m.tsv", [pair("=A1", "a\tb\nc")], ["en", "hu"])
    with path.open(newline="") as file:
        assert list(csv.reader(file, "excel-tab")) == [["en", "hu"], ["'=A1", "a\tb\nc"]]


def test_export_says_what_it_leaves_out(tmp_path, caplog):
    tagged = Variant("en", Segment("a", (Tag(0, "empty", "1"),)), attributes=(("note", "n"),))
    write_units(tmp_path / "m.tsv", [Unit((tagged, Variant("hu", Segment("b"))))], ["en", "hu"])
    assert "leaves out notes and other attributes, inline tags" in caplog.text
