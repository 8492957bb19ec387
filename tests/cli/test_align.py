from pathlib import Path

import pytest
from made_documents import docx, para, run

import mmtm
from mmtm.formats import read_units
from mmtm.jobs.aligning.files import named

EN = ["Open file 12.", "Wait 30 seconds.", "Then press key 45 on the keyboard.", "Close window 78."]
HU = [
    "Nyissa meg a 12. fájlt.",
    "Várjon 30 másodpercet, majd nyomja le a 45-ös billentyűt.",
    "Zárja be a 78. ablakot.",
]
FR = [
    "Ouvrez le fichier 12.",
    "Attendez 30 secondes.",
    "Appuyez ensuite sur la touche 45.",
    "Fermez la fenêtre 78.",
]
LINKS = [([0], [0]), ([1, 2], [1]), ([3], [2])]
PAIR = ("--source", "en", "--target", "hu")


@pytest.fixture
def text(file, tmp_path):
    def write(name, lines):
        (tmp_path / name).parent.mkdir(exist_ok=True, parents=True)
        return file(name, "\n".join(lines) + "\n")

    return write


@pytest.fixture
def pair(text):
    return text("a.en", EN), text("a.hu", HU)


def links(result):
    return [(record["source"], record["target"]) for record in result.records]


def test_lines_keep_their_numbers_and_need_no_language(cli, text):
    a, b = text("one", ["", *EN]), text("two", HU)
    result = cli("align", a, b, "--segmented", "--json")
    assert links(result) == [([1], [0]), ([2, 3], [1]), ([4], [2])]
    assert result.records[1]["source_text"] == f"{EN[1]} {EN[2]}" and result.records[1]["confidence"] > 0.5
    refused = cli("align", a, b, "--segmented", "--store")
    assert refused.status == 1 and "--source and --target" in refused.err


def test_the_formats_may_differ(cli, text, tmp_path):
    docx(tmp_path / "a.docx", "".join(para(run(line)) for line in (EN[0], " ".join(EN[1:3]), EN[3])))
    translation = text("b.md", [f"{line}\n" for line in HU])
    assert links(cli("align", tmp_path / "a.docx", translation, *PAIR, "--json")) == LINKS


def test_attributes_and_origin_survive_tmx(cli, pair, tmp_path):
    options = (
        "--domain",
        "IT",
        "--client",
        "Acme",
        "--year",
        2019,
        "--translator",
        "kt",
        "--document-type",
        "faq",
    )
    assert cli("align", *pair, "-o", tmp_path / "out.tmx", *options).status == 0
    cli("import", tmp_path / "out.tmx", "--no-annotate")
    with mmtm.open() as memory:
        unit = memory.units.get(2)
    assert (unit.document, unit.position, unit.domain, unit.client, unit.year) == (
        "a.en",
        1,
        "IT",
        "Acme",
        2019,
    )
    assert [(v.language, v.origin, v.translator, v.attributes) for v in unit.variants] == [
        ("en", "aligned", None, ()),
        ("hu", "aligned", "kt", ()),
    ]


@pytest.mark.parametrize("out", ["o.xlf", "o.tsv", "o.tbx", "o.txt --glossary"])
def test_other_outputs(cli, pair, tmp_path, out):
    name, *options = out.split()
    assert cli("align", *pair, "-o", tmp_path / name, *options).status == 0
    assert HU[1] in (tmp_path / name).read_text(encoding="utf-8")


def test_storing_into_a_new_memory_and_again(cli, pair):
    command = ("align", *pair, "--store", "--no-annotate", "--memory", "old")
    assert "3 added, 0 duplicates" in cli(*command).err
    assert "0 added, 3 duplicates" in cli(*command).err


def test_translations_merge_into_multilingual_units(cli, pair, text, tmp_path):
    french = text("a.fr", FR)
    assert cli("align", *pair, french, "-o", tmp_path / "o.tmx").status == 0
    assert [[v.segment.text for v in unit.variants] for unit in read_units(tmp_path / "o.tmx")] == [
        [EN[0], HU[0], FR[0]],
        [" ".join(EN[1:3]), HU[1], " ".join(FR[1:3])],
        [EN[3], HU[2], FR[3]],
    ]
    assert "only two of en, hu, fr" in cli("align", *pair, french, "-o", tmp_path / "o.xlf").err
    assert "a language of its own" in cli("align", *pair, text("other.txt", FR)).err


def test_folders_pair_by_name(cli, text, tmp_path):
    for name in ("en/a_en.txt", "en/sub/how-to.txt", "en/lonely.txt", "en/logo.png"):
        text(name, EN)
    for name in ("hu/A.hu", "hu/sub/how-to_hu.txt"):
        text(name, HU)
    result = cli("align", tmp_path / "en", tmp_path / "hu", "--json", "-o", tmp_path / "o.tmx")
    assert links(result) == LINKS * 2 and result.records[0]["target_file"].endswith("A.hu")
    assert "lonely.txt: left out" in result.err and "logo.png" in result.err
    assert {unit.document for unit in read_units(tmp_path / "o.tmx")} == {"a_en.txt", "sub/how-to.txt"}


def test_one_folder_may_hold_both_languages(cli, text, tmp_path):
    text("all/a_en.txt", EN), text("all/a_hu.txt", HU), text("all/a_fr.txt", FR)
    assert links(cli("align", tmp_path / "all", tmp_path / "all", *PAIR, "--json")) == LINKS


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("my_file_en.docx", ("my_file", "en")),
        ("a.pt-BR.html", ("a", "pt-BR")),
        ("Report (HU).md", ("Report", "hu")),
        ("faq_EN.txt", ("faq", "en")),
        ("a_deu.txt", ("a", "de")),
        ("plan_new.txt", ("plan_new", None)),
    ],
)
def test_languages_in_names(name, parts):
    assert named(Path(name)) == parts


def test_an_annex_is_reported(cli, text):
    annex = [f"Annex row {n} lists spare parts for the machine." for n in range(100, 120)]
    result = cli("align", text("a.en", EN + annex), text("a.hu", HU), "--segmented", "--json")
    assert links(result) == LINKS + [([n], []) for n in range(4, 24)]
    assert "lines 5 to 24" in result.err


def test_faults_name_their_cause_and_spoil_nothing(cli, pair, text):
    a, b = text("a.txt", EN), text("b.txt", HU)
    for arguments, cause in [
        ((a, b, *PAIR, "-o", b), "one of the documents"),
        ((a, b, "--save", a), "one of the documents"),
        ((a, text("empty.txt", [])), "holds no text"),
        ((a, a.parent), "two files or two folders"),
        ((a, a), "the original itself"),
    ]:
        result = cli("align", *arguments)
        assert result.status == 1 and cause in result.err
    assert (a.read_text(encoding="utf-8").splitlines(), b.read_text(encoding="utf-8").splitlines()) == (
        EN,
        HU,
    )
