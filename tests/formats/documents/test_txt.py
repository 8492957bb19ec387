import pytest
from made_documents import saved, sources, translated

from mmtm.errors import FileError
from mmtm.formats.documents import source

WRAPPED = """Safety
======

Before you open the cover, switch the printer off and wait
until the lamp has gone out. Never touch the drum, as it
is hot.

- Keep the printer away from water, from open flames and
  from children.
- Keep this sheet.
"""


def test_wrapped_lines_are_joined(tmp_path):
    assert sources(saved(tmp_path / "a.txt", WRAPPED)) == [
        "Safety",
        "Before you open the cover, switch the printer off and wait until the lamp has gone out.",
        "Never touch the drum, as it is hot.",
        "Keep the printer away from water, from open flames and from children.",
        "Keep this sheet.",
    ]


def test_a_translation_is_wrapped_with_the_files_line_ends(tmp_path):
    path = saved(tmp_path / "a.txt", WRAPPED.replace("\n", "\r\n"))
    long = "Tartsa távol a nyomtatót a víztől, a nyílt lángtól és a gyerekektől."
    assert translated(path, [None, None, None, long]).read_bytes().decode() == (
        WRAPPED[: WRAPPED.index("- Keep")]
        + "- Tartsa távol a nyomtatót a víztől, a nyílt lángtól és a\n  gyerekektől.\n- Keep this sheet.\n"
    ).replace("\n", "\r\n")


@pytest.mark.parametrize(
    "lines",
    [
        ["Open", "save as", "Close the window."],
        ["The first line is long enough to look wrapped", "The second line is just as long as that one"],
        ["the first phrase in a long list of phrases here", "the second phrase in a long list of phrases"],
    ],
)
def test_items_stay_apart(tmp_path, lines):
    assert sources(saved(tmp_path / "a.txt", "\n".join(lines))) == lines


def test_tabs_divide_and_stay(tmp_path):
    path = saved(tmp_path / "a.txt", "  Name \t Price\n")
    assert translated(path, ["Név", "Ár"]).read_text() == "  Név \t Ár\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_unicode_file_keeps_its_form(tmp_path, encoding, end):
    path = saved(tmp_path / "a.txt", f"\ufeffTree{end}Bush", encoding)
    assert translated(path, ["Fűzfa"]).read_bytes() == f"\ufeffFűzfa{end}Bush".encode(encoding)


def test_a_code_page_becomes_utf8(tmp_path):
    path = saved(tmp_path / "a.txt", "Café\nThé", "cp1252")
    assert sources(path, "fr") == ["Café", "Thé"]
    assert translated(path, [], encoding="cp1252").read_bytes() == path.read_bytes()
    assert translated(path, ["Fű"], encoding="cp1252").read_bytes() == "Fű\nThé".encode()


def test_segmented_text_keeps_its_line_numbers(tmp_path):
    path = saved(tmp_path / "a.en", "One. Two. \n\n***\na\u2028b\n")
    assert sources(path, segmented=True) == ["One. Two.", "", "***", "a\u2028b"]
    assert translated(path, ["Egy\nkettő"], segmented=True).read_text() == "Egy kettő \n\n***\na\u2028b\n"


def test_the_lines_to_review_are_named(tmp_path, caplog):
    output = translated(saved(tmp_path / "a.txt", "One\n\nTwo\nThree"), [None, "Kettő", "Három"], review=True)
    assert output.read_text() == "One\n\nKettő\nHárom"
    assert "at line 3, 4" in caplog.text


def test_refusals(tmp_path, monkeypatch):
    with pytest.raises(FileError, match="not text"):
        sources(saved(tmp_path / "a.txt", "Some text\0"))
    monkeypatch.setattr(source, "LARGEST", 3)
    with pytest.raises(FileError, match="larger than"):
        sources(saved(tmp_path / "a.txt", "Some text"))
