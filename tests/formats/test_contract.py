"""What holds for every format that memories are written in."""

import gzip
import random

import pytest

from mmtm.errors import FileError
from mmtm.formats import read_units, write_units
from mmtm.text.segment import Segment, Tag
from mmtm.text.unit import Unit, Variant

PIECES = [*"aő設𝐀 \t\n\r\"'\\=+-@#<>&\x0b\x1b\x85\u2028\xa0\ufeff", '""', "\\t", "&#xB;", "]]>", "\r\n", "en"]


@pytest.fixture(params=["m.tsv", "m.tmx", "A.TMX", "m.tsv.gz", "M.TMX.GZ"])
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
    for _ in range(150):
        pieces = rng.sample(PIECES, 3)

        def text(pieces=pieces):
            chosen = [*rng.choices(pieces, k=rng.randrange(5)), "x"]
            rng.shuffle(chosen)
            return "".join(chosen)

        units = [unit(text(), text(), n) for n in range(3)]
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


def test_reading_streams_and_reports_progress(path):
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
        ("m.tmx", b"", "holds no XML"),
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
