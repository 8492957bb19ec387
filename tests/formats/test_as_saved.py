"""Files as people and their programs save them."""

import gzip
import zipfile

import openpyxl
import pytest

from mmtm.errors import FileError
from mmtm.formats import files, group_files, read_units

TREE = [("Tree", "Fűzfa")]


@pytest.mark.parametrize(
    ("language", "text", "page"),
    [
        ("hu", "Fűzfa", "cp1250"),
        ("hu", "„Őrült” – mondta…", "cp1250"),
        ("hu", "kávé", "cp1252"),
        ("fr", "« Un œuf sûr » à 5 €", "cp1252"),
        ("pt", "lições", "cp1252"),
        ("pl", "był źródłem", "cp1250"),
        ("pl", "są świeże", "iso-8859-2"),
        ("ru", "Дерево", "cp1251"),
    ],
)
@pytest.mark.parametrize("chunk", [3, 1000])
def test_the_languages_settle_the_code_page(save, pairs, caplog, monkeypatch, language, text, page, chunk):
    monkeypatch.setattr(files, "CHUNK", chunk)
    assert pairs(save("m.csv", f"en;{language}\r\na;b\r\nc;{text}", page)) == [("a", "b"), ("c", text)]
    assert caplog.text.count("not UTF-8; read as") == 1


def test_the_content_settles_it_or_the_user_must(save):
    def read(text):
        return "".join(files.read_chunks(save("a.txt", text, "cp1250"), files.Options()))

    assert read("Árvíztűrő tükörfúrógép") == "Árvíztűrő tükörfúrógép"
    with pytest.raises(FileError, match=r"line 2: .*could be windows-1250 or windows-1252.*`encoding=`"):
        read("a\nFűzfa")


@pytest.mark.parametrize(
    "content",
    [
        "en\thu\nmirror\ttükörfúrógép és árvíz".encode("cp852"),
        "en\tfr\nsummer\tété préféré".encode("mac-roman"),
        "en\thu\nTree\tFűzfa\n".encode("cp1250") + "Water\tVíz".encode(),
        "en\thu\nprice\ta crème brûlée ára".encode("cp1252"),
        "en\tja\nSettings\t設定を開く".encode("shift-jis"),
    ],
)
def test_other_encodings_and_close_calls_are_not_guessed(save, pairs, content):
    with pytest.raises(FileError, match="`encoding=`"):
        pairs(save("m.tsv", content))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.csv", "Tree,Fűzfa"),
        ("m.csv", "Tree;Fűzfa\r"),
        ("m.csv", "\ufeffsep=|\nTree|Fűzfa"),
        ("m.csv", 'Terms, 2019;;\n;;\nID;"Hungarian";English\n1; "Fu\u030bzfa";Tree \n\n'),
        ("m.csv", "en\thu\nTree\tFűzfa"),
        ("m.tsv", "en;hu\nTree;Fűzfa"),
        ("m.txt", '"en","hu"\n"Tree","Fűzfa"'),
    ],
)
def test_separators(save, name, content):
    (unit,) = read_units(save(name, content), "en", "hu")
    assert {v.language: v.segment.text for v in unit.variants} == {"en": "Tree", "hu": "Fűzfa"}


def test_punctuation_is_no_separator(save, pairs):
    assert pairs(save("m.csv", "Yes, please;Kérem"), "en", "hu") == [("Yes, please", "Kérem")]
    with pytest.raises(FileError, match="commas or semicolons"):
        pairs(save("m.csv", "1,5;2"), "en", "hu")
    with pytest.raises(FileError, match="line 4: a quoted cell is not closed"):
        pairs(save("m.csv", 'en,hu\n"a\nb",c\n"d,e\nf,g'))


def test_a_workbook(tmp_path, pairs, caplog):
    book = openpyxl.Workbook()
    book.active.append(["Read me", "first"])
    for rows in (
        [["Terms"], [], [None, "English", "angol megjegyzés", "hu"], [None, " Tree", "", "Fűzfa"]],
        [["en", "hu"], [0.1 + 0.2, 2019.0], ["Alone"]],
    ):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "m.xlsx")
    assert pairs(tmp_path / "m.xlsx") == [*TREE, ("0.3", "2019"), "has text only in en"]
    assert "left out sheets with no header that names languages: 'Sheet'" in caplog.text


def test_wordfast(save, pairs):
    content = (
        "%20190320~120000\t%anna\t%TU=00000002\t%EN-US\t%Wordfast TM v.546/00\t%HU-HU\r\n"
        "20190320~120000\tanna\t0\tEN-US\t\"R&'26;D&tA; &'96;\tHU-HU\tFű&tA;\tlaw\r\n"
        "xx190320~120000\tanna\t0\tEN-US\tOld\tHU-HU\tRégi\r\n"
    )
    path = save("m.txt", content, "utf-16")
    assert pairs(path) == [('"R&amp;D<x id="A"/> –', 'Fű<x id="A"/>'), "is marked as deleted"]
    target = next(read_units(path)).variants[1]
    assert (target.language, target.translator, target.created.day) == ("hu-HU", "anna", 20)


def test_trados_workbench(save, pairs):
    content = r"""<RTF Preamble>
{\stylesheet {\*\cs7 \additive tw4winInternal;}}
</RTF Preamble>
<TrU>
<CrD>20032019, 12:00:00
<Seg L=EN_GB>{\b Go} \endash  {\cs7\f1 <br>}\{now\} \u-10179?\u-8704?
<Seg L=HU>F\'fbz\u337?
</TrU>
"""
    path = save("m.txt", content.replace("\n", " \r\n"))
    assert pairs(path) == [('Go – <x id="1"/>{now} 😀', "Fűző")]
    assert next(read_units(path)).variants[1].created.month == 3
    with pytest.raises(FileError, match="line 4: <TrU> is not closed"):
        pairs(save("m.txt", content.replace("</TrU>", "")))


@pytest.mark.parametrize(
    "names", [("a.en", "b.hu"), ("a.en-hu.en", "a.en-hu.hu"), ("a_en-GB.txt", "a_HU.txt")]
)
def test_parallel_files(save, pairs, names):
    paths = (save(names[0], 'Tree<x id="1"/>\n\nAlone\n\n'), save(names[1], "Fűzfa\r\n\r\n\r\n", "cp1250"))
    assert group_files(paths) == [paths]
    assert pairs(paths, markup=True) == [
        ('Tree<x id="1"/>', "Fűzfa"),
        "has text only in en" + "-GB" * ("GB" in names[0]),
    ]


def test_parallel_files_must_agree(save, pairs):
    paths = [save("first", "a\nb\nc\n"), save("second", "a\n")]
    with pytest.raises(FileError, match="`source=` and `target=`"):
        pairs(paths)
    with pytest.raises(FileError, match=r"has 3 lines, but .*second has 1"):
        pairs(paths, "en", "hu")
    tables = [save("tm_de.txt", "en\tde"), save("tm_hu.txt", "en\thu")]
    assert group_files(tables) == [(table,) for table in tables]


def archive(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in members.items():
            file.writestr(name, content)
    return path


def test_folders_and_archives(tmp_path, save, pairs, caplog):
    members = {
        "../a.csv": "en,hu\nTree,Fűzfa\nAlone,",
        "b/c.en": "Go",
        "b/c.hu": "Mehet",
        "__MACOSX/._a.csv": "\0",
        "logo.png": "",
        "readme.txt": "Thank you",
    }
    path = archive(tmp_path / "m.zip", members)
    save("z.tsv.gz", gzip.compress("en\thu\nEnd\tVége".encode()))
    assert pairs(tmp_path) == [*TREE, "has text only in en", ("Go", "Mehet"), ("End", "Vége")]
    assert f"{path}: passed over 1 files of other kinds: logo.png" in caplog.text
    assert f"passed over {path}/readme.txt" in caplog.text
    assert list(read_units(path))[1].file == f"{path}/a.csv"


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"a.tmx": "<tmx>"}, r"m\.zip/a\.tmx, line 1: the file is cut short"),
        ({"a.zip": ""}, r"m\.zip: holds no memory, only a\.zip"),
        ({"a.tsv": "\n" * 11_000_000}, "500 times its size"),
    ],
)
def test_faults_in_an_archive(tmp_path, pairs, members, cause):
    with pytest.raises(FileError, match=cause):
        pairs(archive(tmp_path / "m.zip", members))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.csv", 'en,hu\n"tree\0\0",fa\ngrass,fű\0\nsky,ég'),
        ("m.tsv", "en\thu\ntree\0\tfa\ngrass\tfű\nsky\tég\0"),
        ("m.txt", '"tree"\t"fa"\n"grass"\t"fű"\n"sky"\t"ég"\n'),
        (
            "m.txt",
            '"%20190320~120000"\t"%tu=3"\n'
            + "".join(
                f'"20190320~120000"\t"anna"\t"3"\t"EN"\t"{en}"\t"HU"\t"{hu}"\n'
                for en, hu in [("tree", "fa"), ("grass", "fű"), ("sky", "ég")]
            ),
        ),
    ],
)
def test_cells_filled_up_with_nuls_or_all_in_quotes(save, pairs, name, content):
    assert pairs(save(name, content), "en", "hu") == [("tree", "fa"), ("grass", "fű"), ("sky", "ég")]
