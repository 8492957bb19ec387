import pytest

ROWS = [
    "Welcome.\tÜdvözöljük.",
    "Open the file.\tNyissa meg a fájlt.",
    "The window is empty.\tAz ablak üres.",
    "It rains. Stay inside.\tEsik, maradjon bent.",
    "Save file\tFájl mentése",
    "Wait 5 minutes.\tVárjon 5 percet.",
]


@pytest.fixture
def filled(cli, file):
    cli("import", file("memory.tsv", "\n".join(["en\thu", *ROWS])))
    return cli


def test_translate_marks_all_but_exact_matches(filled, file, tmp_path):
    page = file(
        "a.html", "<p>Open the <b>window</b>.</p><p>The window is empty.</p><p>It rains. Stay inside.</p>"
    )
    (report,) = filled("translate", page, "-o", tmp_path / "b.html", "--json").records
    first, second, third, _ = (tmp_path / "b.html").read_text().split("</p>")
    assert "Nyissa meg az <b>ablakot</b>." in first
    assert "review" in first
    assert (second, third.strip()) == ("<p>Az ablak üres.", "<p>Esik, maradjon bent.")
    assert (report["to_review"], report["untranslated"]) == (1, 0)


def test_existing_translations_are_kept(filled, file, tmp_path):
    header = 'msgid ""\nmsgstr ""\n"Language: hu\\n"\n"Content-Type: text/plain; charset=UTF-8\\n"\n\n'
    catalogue = file("a.po", header + 'msgid "Welcome."\nmsgstr "Szia!"\n\nmsgid "save file"\nmsgstr ""\n')
    assert filled("translate", catalogue, "-o", tmp_path / "b.po").status == 0
    kept, fuzzy = (tmp_path / "b.po").read_text().split("\n\n")[1:]
    assert kept == 'msgid "Welcome."\nmsgstr "Szia!"'
    assert "fuzzy" in fuzzy
    assert "Fájl mentése" in fuzzy


def test_analyze_counts_by_band(filled, file):
    lines = [
        "Welcome.",
        "Open the file.",
        "Wait 7 minutes.",
        "The window is empty.",
        "Wait 7 minutes.",
        "save file",
        "Zorbles gyre.",
    ]
    (report,) = filled("analyze", file("a.txt", "\n\n".join(lines)), "--json").records
    assert {
        band["band"]: (band["segments"], band["words"]) for band in report["bands"] if band["segments"]
    } == {
        "101": (2, 4),
        "100": (1, 4),
        "repetitions": (1, 3),
        "composed": (1, 3),
        "95-99": (1, 2),
        "no match": (1, 2),
    }


def test_the_input_is_never_overwritten(filled, file):
    path = file("a.txt", "Welcome.")
    assert (filled("translate", path, "-o", path).status, path.read_text()) == (1, "Welcome.")


def test_reference_documents_serve_once(filled, file):
    original = file("old.txt", "Feed the cat at 7. The dog sleeps outside.")
    translation = file("régi.txt", "Etesse meg a macskát 7-kor. A kutya kint alszik.")
    (record,) = filled(
        "suggest", "The dog sleeps outside.", "--reference", original, "--reference", translation, "--json"
    ).records
    found = record["suggestions"][0]
    assert (found["target"], found["score"], found["warnings"][0]["kind"]) == (
        "A kutya kint alszik.",
        97,
        "penalty",
    )
    assert (
        filled("suggest", "The dog sleeps outside.", "--only", "exact", "--json").records[0]["suggestions"]
        == []
    )


def test_translate_refuses_the_name_of_another_format(filled, file, tmp_path):
    page = file("a.md", "Save file\n")
    assert filled("translate", page, "-o", tmp_path / "b.markdown").status == 0
    refused = filled("translate", page, "-o", tmp_path / "b.docx")
    assert refused.status and ".md" in refused.err and not (tmp_path / "b.docx").exists()
