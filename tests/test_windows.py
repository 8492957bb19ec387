"""What Windows does differently, as far as another system can act it out."""

import ntpath
import os
import sys
import zipfile
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import mmtm
from mmtm import cli
from mmtm.analysis.hunspell import dictionary, library
from mmtm.corpus import snapshots
from mmtm.engines import command
from mmtm.errors import FileError
from mmtm.formats import files, folder, read_units
from mmtm.store.database import Database

WINDOWS = SimpleNamespace(platform="win32")
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def run(*arguments):
    with pytest.raises(SystemExit) as stop:
        cli.main([*arguments, "--db", "m.db"])
    assert not stop.value.code


def test_wildcards_are_expanded_in_file_names_and_not_in_sentences(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cli, "SHELL_LEAVES_WILDCARDS", True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    for name, row in {"a[1].tsv": "Why?\tMiért?", "a[2].tsv": "~\tkb.", "Whys": ""}.items():
        Path(name).write_text(f"en\thu\n{row}\n", encoding="utf-8")
    run("import", "a[*.tsv", "--no-annotate")
    assert capsys.readouterr().out.count("1 added") == 2
    run("suggest", "Why?", "--only", "exact")
    assert "Miért?" in capsys.readouterr().out
    run("export", "~/all.tsv")
    assert "~\tkb." in Path("all.tsv").read_text(encoding="utf-8")


def test_an_engine_command_keeps_its_backslashes(monkeypatch):
    monkeypatch.setattr(command, "sys", WINDOWS)
    words = command._split(r'"C:\Program Files\mt.exe" --model=\\host\O' + "'Neil" + r' -d "D:\a b\" #1')
    assert words == [r"C:\Program Files\mt.exe", r"--model=\\host\O'Neil", "-d", "D:\\a b\\", "#1"]


def test_an_engine_may_answer_with_a_byte_order_mark_and_cr_lf():
    engine = mmtm.CommandEngine([sys.executable, "-c", r"import os; os.write(1, b'\xef\xbb\xbfa\r\nb\r\n')"])
    assert engine.translate("x", "en", "hu") == "a\nb"


def test_hunspell_is_told_the_encoding_of_its_path(tmp_path, monkeypatch):
    monkeypatch.setenv("HUNSPELL_PATH_ENCODING", "cp1252")  # stands for the system's, which has no ő
    monkeypatch.setattr(library, "sys", WINDOWS)
    monkeypatch.setattr(library, "_library", lambda: None)
    (home := tmp_path / "Győző").mkdir()
    (home / "xx.aff").write_text("SET UTF-8\n")
    (home / "xx.dic").write_text("1\nfa po:noun\n")
    assert dictionary.Dictionary(home / "xx.aff").analyses("fa") == (dictionary.Analysis("fa", "noun", ()),)


@on_linux
def test_a_loaded_index_does_not_hold_its_file(tmp_path, monkeypatch):
    monkeypatch.setattr(snapshots, "MAPS_FILES", False)
    database = Database(tmp_path / "m.db")
    path = snapshots.path_of(database, "numbers")
    snapshots.save(database, path, snapshots.Snapshot(0, {"a": np.arange(5)}))
    loaded = snapshots.load(database, path)
    database.close()
    assert loaded.arrays["a"].tolist() == [0, 1, 2, 3, 4] and loaded.arrays["a"].flags.writeable
    assert str(path) not in Path("/proc/self/maps").read_text()


@pytest.mark.parametrize(("refusals", "left"), [(2, "new"), (9, "old")])
def test_a_file_that_another_program_has_open(tmp_path, monkeypatch, refusals, left):
    (path := tmp_path / "a.txt").write_text("old")
    answers, replace = iter(range(refusals)), os.replace

    def busy(*paths):
        if next(answers, None) is not None:
            raise PermissionError(13, "Access is denied")
        replace(*paths)

    monkeypatch.setattr(os, "replace", busy)
    monkeypatch.setattr(files, "PAUSES", (0,) * 4)
    try:
        with files.write_text(path) as file:
            file.write("new")
    except FileError as error:
        assert "another program has it open" in str(error)
    assert [file.read_text() for file in tmp_path.iterdir()] == [left]


def archive(path, members):
    with zipfile.ZipFile(path, "w") as packed:
        for name, text in members.items():
            packed.writestr(name, text)
    return path


def test_an_archive_with_names_that_windows_forbids(tmp_path, monkeypatch):
    monkeypatch.setattr(folder, "sys", WINDOWS)
    path = archive(
        tmp_path / "m.zip", dict.fromkeys(["aux.tsv", "auxiliary.tsv", "why?.tsv"], "en\thu\na\tb")
    )
    assert [unit.document for unit in read_units(path)] == ["_aux.tsv", "auxiliary.tsv", "why_.tsv"]


@on_linux
def test_a_faulty_member_is_closed_before_it_is_deleted(tmp_path):
    path = archive(tmp_path / "m.zip", {"faulty.tsv": "en\thu\na\tb\tc\nd\te\n"})
    with pytest.raises(FileError, match="3 cells") as _kept:
        list(read_units(path))
    assert not [link for link in Path("/proc/self/fd").iterdir() if "faulty.tsv" in os.path.realpath(link)]


def test_the_file_picker_starts_afresh_at_a_drive(monkeypatch):
    from mmtm_tui.widgets import files as picker

    monkeypatch.setattr(picker, "os", SimpleNamespace(sep="\\", path=ntpath))
    typed = [r"C:\work\D:\jobs\a.docx", r"C:\work\a.docx", "a.docx"]
    assert list(map(picker._expanded, typed)) == [r"D:\jobs\a.docx", r"C:\work\a.docx", "a.docx"]
