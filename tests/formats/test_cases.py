"""Files that other tools get wrong, followed into the database and out again."""

import csv

import openpyxl
import pytest

import mmtm
from mmtm.errors import FileError
from mmtm.formats import Skipped, read_entries, read_units, write_units
from mmtm.lexicon.entry import Entry

TREE = {"en": "Tree", "hu": "Fűzfa"}


def tu(texts):
    return "<tu>" + "".join(f'<tuv xml:lang="{c}"><seg>{t}</seg></tuv>' for c, t in texts.items()) + "</tu>\n"


def tmx(body, header='<header srclang="en"/>'):
    return f'<tmx version="1.4">{header}<body>\n{body}</body></tmx>'


@pytest.fixture
def memory(tmp_path):
    with mmtm.open(tmp_path / "tm.db") as memory:
        yield memory


def exported(memory, path, name="out.tmx"):
    memory.import_file(path, annotate=False)
    memory.export(out := path.with_name(name))
    return out


@pytest.mark.parametrize(
    ("name", "content", "encoding", "texts"),
    [
        ("m.tmx", "\ufeff" + tmx(tu(TREE)), "utf-16-le", TREE),
        ("m.tmx", "\ufeff" + tmx(tu(TREE)), "utf-16-be", TREE),
        ("m.tmx", tmx(tu(TREE)), "cp1250", TREE),
        ("A.TMX", tmx(tu(TREE | {"de": "Baum"})), "utf-8", TREE | {"de": "Baum"}),
        ("m.tmx", tmx(tu({"en": "Tree", "rhg-MM": "Gas"})), "utf-8", {"en": "Tree", "rhg-MM": "Gas"}),
        ("m.tmx", tmx(tu({"en": "a&#xB;b", "hu": "c\x1bd"})), "utf-8", {"en": "a b", "hu": "c d"}),
        (
            "m.tmx",
            '<!DOCTYPE tmx SYSTEM "absent.dtd">'
            + tmx(tu({"EN-GB": "Tree", "HU-01": "Fa"})).replace("xml:", ""),
            "utf-8",
            {"en-GB": "Tree", "hu-01": "Fa"},
        ),
    ],
    ids=lambda value: str(value)[:12],
)
def test_one_unit_with_every_language(memory, save, name, content, encoding, texts):
    (unit,) = read_units(exported(memory, save(name, content, encoding)))
    assert {v.language: v.segment.text for v in unit.variants} == texts


def test_a_rare_language_is_matched(memory, save):
    memory.import_file(save("m.csv", "rhg-MM,en\ngas ekkán,a tree"), annotate=False)
    assert memory.suggest("gas ekkán").suggestions[0].target == "a tree"


@pytest.mark.parametrize("header", ['<header srclang="*all*"/>', "<header/>"])
def test_the_direction_asked_for(save, header):
    (unit,) = read_units(save("m.tmx", tmx(tu({"hu": "Fa", "en": "Tree"}), header)), "en", "hu")
    assert unit.original_language == "en"


def test_tags_and_header_notes_come_back(memory, save):
    go = '<bpt i="1" x="1">&lt;b&gt;</bpt>Go<ept i="1">&lt;/b&gt;</ept>'
    header = '<header srclang="en"><note>Ours</note><prop type="x-job">7</prop></header>'
    out = exported(memory, save("m.tmx", tmx(tu({"en": go, "hu": "Mehet"}), header)))
    assert next(read_units(out)).variants[0].segment.text == "Go"
    top, body = out.read_text().split("</header>")
    assert go in body and "Ours" not in body
    assert "<note>Ours</note>" in top and '<prop type="x-job">7</prop>' in top


@pytest.mark.parametrize(
    ("end", "cause"), [("<tu><tuv><seg>a</tuv></tu>", "<seg> is not closed"), ("<tu>", "cut short")]
)
def test_a_broken_file_changes_nothing(memory, save, end, cause):
    with pytest.raises(FileError, match=rf"m\.tmx, line 7: .*{cause}"):
        memory.import_file(save("m.tmx", "<tmx><body>\n" + tu(TREE) * 5 + end), annotate=False)
    assert memory.import_file(save("m.tmx", tmx(tu(TREE))), annotate=False).added == 1


@pytest.mark.parametrize("name", ["o.tmx", "o.xlf", "o.po", "o.csv", "o.tsv", "o.xlsx"])
def test_an_export_names_its_source_and_adds_nothing(memory, save, name):
    out = exported(memory, save("m.csv", "de,hu,client\nBaum,Fa,Acme\nBaum,Fűzfa,\n=1,-2,"), name)
    assert {unit.original_language for unit in read_units(out)} == {"de"}
    report = memory.import_file(out, annotate=False)
    assert (report.added, report.duplicates, report.skipped) == (0, 3, 0)


def test_xliff_groups_become_bpt_and_ept(memory, save):
    unit = '<trans-unit><source>Press <g id="1">OK</g></source><target><g id="1">OK</g></target></trans-unit>'
    path = save("m.xlf", f'<xliff><file source-language="en" target-language="hu">{unit}</file></xliff>')
    assert 'Press <bpt i="1" x="1"></bpt>OK<ept i="1"></ept>' in exported(memory, path).read_text()


def test_tbx_is_paired_by_code(save):
    def entry(**terms):
        sets = (
            f'<langSet xml:lang="{code}"><tig><term>{term}</term></tig></langSet>'
            for code, term in terms.items()
        )
        return f"<termEntry>{''.join(sets)}</termEntry>\n"

    body = entry(en="tree", hu="fa") + entry(hu="víz", en="water") + entry(en="air", de="Luft")
    assert list(read_entries(save("l.tbx", f"<martif>{body}</martif>"), "en", "hu")[1]) == [
        Entry("tree", "fa"),
        Entry("water", "víz"),
        Skipped(3, "has no hu term"),
    ]


def test_a_first_row_that_is_no_header(save, pairs):
    path = save("l.csv", "hard disk,merevlemez")
    assert list(read_entries(path, "en", "hu")[1]) == [Entry("hard disk", "merevlemez")]
    assert pairs(path, "en", "hu") == [("hard disk", "merevlemez")]


def test_a_formula_stays_text(tmp_path, save, pairs):
    units = list(read_units(save("m.tmx", tmx(tu({"en": "=SUM(A1)", "hu": "#N/A"})))))
    for name in ("m.csv", "m.xlsx"):
        write_units(tmp_path / name, units, ["en", "hu"])
        assert pairs(tmp_path / name) == [("=SUM(A1)", "#N/A")]
    assert list(csv.reader((tmp_path / "m.csv").read_text().splitlines()))[1][0] == "'=SUM(A1)"
    assert {cell.data_type for cell in openpyxl.load_workbook(tmp_path / "m.xlsx").active[2]} == {"s"}
