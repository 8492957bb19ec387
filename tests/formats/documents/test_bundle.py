from pathlib import Path

import pytest

from mmtm.errors import FileError
from mmtm.formats.documents import Translation, read_document
from mmtm.text.segment import Segment


@pytest.fixture
def folder(tmp_path: Path) -> Path:
    (tmp_path / "job/more").mkdir(parents=True)
    (tmp_path / "job/a.txt").write_text("Open it. Close it.\n\nWait.\n")
    (tmp_path / "job/empty.txt").write_text("")
    (tmp_path / "job/more/b.md").write_text("# Start\n\nStop.\n")
    return tmp_path / "job"


def test_the_members_passages_stand_in_a_row(folder: Path) -> None:
    passages = read_document(folder, "en", "hu").passages
    assert [p.file for p in passages] == ["a.txt"] * 3 + ["more/b.md"] * 2
    first, second, *later = (p.paragraph for p in passages)
    assert first == second < later[0] < later[1] < later[2]


def test_each_member_gets_its_own_translations(folder: Path, tmp_path: Path) -> None:
    translations = {2: Translation(Segment("Várjon.")), 3: Translation(Segment("Kezdés"))}
    read_document(folder, "en", "hu").write(tmp_path / "out", translations)
    assert (tmp_path / "out/a.txt").read_text("utf-8") == "Open it. Close it.\n\nVárjon.\n"
    assert (tmp_path / "out/more/b.md").read_text("utf-8") == "# Kezdés\n\nStop.\n"


def test_the_members_are_not_overwritten(folder: Path) -> None:
    with pytest.raises(FileError, match="holds the documents being translated"):
        read_document(folder, "en", "hu").write(folder, {})
