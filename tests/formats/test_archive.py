"""The ZIP layer under office documents and packages."""

import random
import zipfile

import pytest
from made_documents import drawn_para, odt, packed, parts, pptx, saved, shouted, sources, xlsx

from mmtm.errors import FileError
from mmtm.formats import archive
from mmtm.formats.archive import Archive
from mmtm.formats.documents import read_document

MAKERS = {
    "pptx": lambda path, text: pptx(path, drawn_para(text)),
    "xlsx": lambda path, text: xlsx(path, [f"<t>{text}</t>"]),
    "odt": lambda path, text: odt(path, f"<text:p>{text}</text:p>"),
}


def test_members_are_kept_changed_dropped_and_added(tmp_path):
    read = Archive(packed(tmp_path / "a.zip", {"Dir/a": "1", "b": "2", "c": "3"}), "a package")
    assert read.read("dir\\A") == b"1"
    read.write(tmp_path / "b.zip", {"new": b"4", "b": None, "c": b"5"})
    assert list(parts(tmp_path / "b.zip").items()) == [("Dir/a", "1"), ("c", "5"), ("new", "4")]


@pytest.mark.parametrize("kind", MAKERS)
def test_refusals(kind, tmp_path, monkeypatch):
    path = tmp_path / f"a.{kind}"
    with pytest.raises(FileError, match=f"not an? {kind.upper()} file"):
        sources(saved(path, "Text"))
    for other in set(MAKERS) - {kind}:
        with pytest.raises(FileError, match="is a ZIP archive, but not"):
            sources(MAKERS[other](path, "Text"))
    for limit in ("LARGEST_TEXT", "LARGEST"):
        with monkeypatch.context() as patch, pytest.raises(FileError, match="unpacks to more"):
            patch.setattr(archive, limit, 10_000)
            sources(MAKERS[kind](path, "a" * 20_000))


@pytest.mark.parametrize("kind", ["pptx", "xlsx"])
def test_passwords_and_macros_are_named(kind, tmp_path):
    path = tmp_path / f"a.{kind}"
    with pytest.raises(FileError, match="has a password"):
        sources(saved(path, "\xd0\xcf\x11\xe0", "latin-1"))
    members = parts(MAKERS[kind](path, "Text"))
    packed(path, {name: text.replace("made.main", "macroEnabled.main") for name, text in members.items()})
    with pytest.raises(FileError, match="macro-enabled, despite its name"):
        sources(path)
    with pytest.raises(FileError, match=f"macro-enabled; save a copy as .{kind}"):
        sources(path.rename(path.with_suffix(f".{kind[:-1]}m")))


@pytest.mark.parametrize("kind", MAKERS)
def test_damage_anywhere_is_refused_or_harmless(kind, tmp_path):
    path, rng, refused = MAKERS[kind](tmp_path / f"a.{kind}", "Text"), random.Random(0), 0
    whole = path.read_bytes()
    for _ in range(150):
        data = bytearray(whole)
        data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data)
        try:
            document = read_document(path, "en", "hu")
            document.write(tmp_path / f"b.{kind}", shouted(document))
        except FileError as error:
            refused += 1
            assert "\n" not in str(error)
        else:
            assert zipfile.is_zipfile(tmp_path / f"b.{kind}")
    assert refused > 50
