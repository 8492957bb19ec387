"""Translate Toolkit, an independent reader, reads what is written."""

import pytest

from mmtm.formats import write_entries, write_units
from mmtm.lexicon.entry import Entry
from mmtm.text.segment import Segment
from mmtm.text.unit import Unit, Variant

PAIRS = [("Tree", "Fűzfa"), ("Tree", "Fa"), ('<b> & "c" \\', "=1 > 0"), ("Two\nlines", "Két\nsor")]


def read_back(path, module, reader):
    store = getattr(pytest.importorskip(f"translate.storage.{module}"), reader).parsefile(str(path))
    return [(str(unit.source), str(unit.target)) for unit in store.units if not unit.isheader()]


@pytest.mark.parametrize(
    ("name", "version", "module", "reader"),
    [
        ("m.tmx", "1.2", "tmx", "tmxfile"),
        ("m.xlf", "1.2", "xliff", "xlifffile"),
        ("m.xlf", "2.0", "xliff2", "Xliff2File"),
        ("m.po", "1.2", "pypo", "pofile"),
    ],
)
def test_memories(tmp_path, name, version, module, reader):
    units = [Unit((Variant("en", Segment(a)), Variant("hu", Segment(b))), "en", "guide") for a, b in PAIRS]
    write_units(tmp_path / name, units, ["en", "hu"], xliff_version=version)
    assert read_back(tmp_path / name, module, reader) == PAIRS


def test_lexicons(tmp_path):
    write_entries(tmp_path / "l.tbx", [Entry(*pair, "NOUN", "plants") for pair in PAIRS], ("en", "hu"))
    assert read_back(tmp_path / "l.tbx", "tbx", "tbxfile") == PAIRS
