"""What holds for every format that memories are written in."""

import gzip
import random

import pytest

from mmtm import formats
from mmtm.errors import FileError
from mmtm.formats import read_units
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit, Variant

PIECES = [
    *"aő設𝐀 \t\n\r\"'\\=+-@#<>&\x0b\x1b\x85\u2028\xa0\ufeff",
    '""',
    "\\t",
    "&#xB;",
    "_x000B_",
    ",",
    ";",
    "]]>",
    "\r\n",
    "en",
]


MULTILINGUAL = ["m.tsv", "m.tmx", "M.TMX.GZ", "m.tsv.gz", "m.csv", "m.xlsx"]
BILINGUAL = ["m.xlf", "2.0.xliff", "m.po"]


def write_units(path, *arguments, **options):
    version = "2.0" if path.name.startswith("2.0") else "1.2"
    return formats.write_units(path, *arguments, xliff_version=version, **options)


@pytest.fixture(params=MULTILINGUAL + BILINGUAL)
def path(request, tmp_path):
    return tmp_path / request.param


def unit(source, target, position=0, **fields):
    segments = [s if isinstance(s, Segment) else Segment(s) for s in (source, target)]
    return Unit(tuple(map(Variant, ("de", "hu"), segments)), "de", "guide", position, **fields)


def test_fields_come_back(path):
    units = [
        unit("Baum", "Fűzfa", domain="plants", client="Acme", document_type="manual", year=2019),
        unit("a", "b", 1),
    ]
    assert write_units(path, iter(units), ["de", "hu"]) == 2
    assert list(read_units(path)) == units
    assert path.read_bytes().startswith(b"\x1f\x8b") == (path.suffix.lower() == ".gz")


def test_any_text_comes_back(path):
    rng = random.Random(1)

    def text(pieces):
        chosen = [*rng.choices(pieces, k=rng.randrange(5)), "x"]
        rng.shuffle(chosen)
        return "".join(chosen)

    # Small files, because one odd cell changes how a whole table is written.
    for size in [3] * (5 if path.suffix == ".xlsx" else 60) + [300]:
        pieces = rng.sample(PIECES, 3) if size == 3 else PIECES
        units = [unit(text(pieces), text(pieces), n) for n in range(size)]
        write_units(path, units, ["de", "hu"])
        assert list(read_units(path)) == units


def test_any_tags_come_back(path):
    rng = random.Random(2)

    def segment():
        places = sorted(rng.choices(range(5), k=rng.randrange(7)))
        kinds = ["open", "close", "empty"]
        return Segment("a<b&", tuple(Tag(p, rng.choice(kinds), rng.choice("123")) for p in places))

    def shape(unit):
        return [(v.segment.text, [(t.position, t.kind, t.id) for t in v.segment.tags]) for v in unit.variants]

    units = [unit(segment(), segment(), n) for n in range(300)]
    write_units(path, units, ["de", "hu"], markup=True)
    assert list(map(shape, read_units(path, markup=True))) == list(map(shape, units))


def test_every_language_and_each_direction_come_back(path):
    codes = [("en-GB", "hu", "id"), ("hu", "en-GB"), ("en-GB", "no", "qaa")]
    if path.name in BILINGUAL:
        codes = [("en", "hu"), ("hu", "en-GB"), ("en-US", "hu-HU")]
    units = [Unit(tuple(Variant(c, Segment(f"in {c}")) for c in row), row[0]) for row in codes]
    write_units(path, units, ["en", "hu"])
    assert [(set(u.variants), u.original_language) for u in read_units(path)] == [
        (set(u.variants), u.original_language) for u in units
    ]


def test_an_empty_memory(path):
    assert write_units(path, [], ["de", "hu"]) == 0
    assert list(read_units(path, "de", "hu")) == []


def test_missing_languages_are_an_error_that_lists_the_others(path):
    write_units(path, [unit("a", "b")], ["de", "hu"])
    with pytest.raises(FileError, match="has no en; it has de, hu"):
        list(read_units(path, "en", "hu"))


def test_a_failed_export_leaves_the_old_file(path):
    def units():
        yield unit("a", "b")
        raise KeyboardInterrupt

    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_units(path, units(), ["de", "hu"])
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


@pytest.mark.parametrize("name", BILINGUAL)
def test_a_bilingual_format_says_what_it_leaves_out(tmp_path, name, caplog):
    rows = [("en", "hu", "de"), ("en", "fr")]
    units = [Unit(tuple(Variant(code, Segment(code)) for code in row)) for row in rows]
    assert write_units(tmp_path / name, units, ["en", "hu"]) == 1
    assert "leaves out the texts in de, 1 units that lack en or hu" in caplog.text


def test_a_segment_of_endless_length_is_refused(path):
    with pytest.raises(FileError, match=r"longer than 100,000|32,767 characters"):
        write_units(path, [unit(random.Random(4).randbytes(50_001).hex(), "b")], ["de", "hu"])
        list(read_units(path))


@pytest.mark.parametrize("name", [name for name in MULTILINGUAL + BILINGUAL if name != "m.xlsx"])
def test_reading_streams_and_reports_progress(tmp_path, name):
    path = tmp_path / name
    rng = random.Random(3)
    write_units(path, (unit(rng.randbytes(200).hex(), "b", n) for n in range(2000)), ["de", "hu"])
    reports = []
    units = read_units(path, progress=lambda *report: reports.append(report))
    size = path.stat().st_size
    next(units)
    assert all(done < size / 2 for done, _ in reports)
    assert sum(1 for _ in units) == 1999
    assert len(reports) > 5 and reports == sorted(reports) and reports[-1] == (size, size)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("m.tsv.gz", gzip.compress(b"en\thu\na\tb\n")[:-9], "cut short"),
        ("m.tmx", b"PK\x03\x04", "ZIP archive"),
        ("m.pdf", b"", r"use \.tmx, \.tsv"),
        ("m.tsv", b"", "holds no rows"),
        pytest.param(
            "m.tmx.gz", gzip.compress(b"<tmx>" + (b" " * 10**6 + b"<tu/>") * 30), "500 times", id="bomb"
        ),
        ("m.tmx", b"", "holds no XML"),
        ("m.xlf", b"<tmx/>", "not <xliff>"),
        ("m.xlsx", b"en,hu", "not an XLSX workbook"),
        ("m.zip", b"PK", "not a ZIP archive"),
        ("m.mo", b"msgid", "not a gettext MO"),
        ("m.mo", b"\xde\x12\x04\x95\0\0\0\0\1", "cut short"),
        ("m.po", b"Dear reader", "line 1: not a line of PO"),
        ("m.csv", b"", "holds no rows"),
        ("m.tbx", b"", "mmtm lexicon import"),
    ],
)
def test_unreadable_files(save, name, content, cause):
    with pytest.raises(FileError, match=cause):
        list(read_units(save(name, content)))


def test_missing_file_and_folder(path):
    with pytest.raises(FileError, match="No such file"):
        list(read_units(path))
    with pytest.raises(FileError, match="No such file"):
        write_units(path.parent / "absent" / path.name, [], ["de", "hu"])
