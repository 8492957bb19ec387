import pytest
from at_the_keys import working

import mmtm

EN = "Room 11 is open.\n\nRoom 22 is shut.\n\nRoom 33 is [b]free.\n"
HU = "A 11. szoba nyitva.\n\nA 22. szoba zárva.\n\nA 33. szoba szabad.\n"


@pytest.fixture
def documents(file):
    return file("a.en.txt", EN), file("a.hu.txt", HU)


@pytest.fixture
def alignment(memory, documents):
    return memory.align(*documents, segmented=True)


def targets(alignment):
    return [row.target for row in alignment.rows]


async def test_cells_are_merged_split_moved_edited_and_realigned(memory, alignment, tmp_path):
    first, second, third = right = targets(alignment)
    async with working(memory, tmp_path, alignment=alignment) as user:
        await user.sees("[b]free")
        await user.press("right", "m")
        assert targets(alignment) == [f"{first} {second}", "", third]
        await user.press("s", "home")
        user.send(*["right"] * len(first))
        await user.press("enter")
        assert targets(alignment) == right
        await user.press(" ", "J")
        assert targets(alignment) == [first, third, second]
        await user.press("u", "d")
        assert targets(alignment) == [first, "", third]
        await user.press("u", "home", "r", "slash")
        assert targets(alignment) == right and alignment.rows[1].confidence > 0
        await user.type("szabad")
        await user.press("enter", "e", "backspace", "!", "enter", "ctrl+r", "down")
        await user.type("üres")
        await user.press("enter")
        assert targets(alignment)[2] == "A 33. szoba üres!"


async def test_work_is_saved_resumed_and_stored(memory, documents, tmp_path):
    async with working(memory, tmp_path, start="alignment") as user:
        await user.press("n")
        for path in documents:
            await user.type(str(path))
            await user.press("enter")
        await user.press("c", "t", "down", "down", "down")
        await user.type("Acme")
        await user.press("enter", "ctrl+s", "enter")
        assert not list((tmp_path / "alignments").iterdir())
    async with working(memory, tmp_path, alignment=tmp_path / "a.en.alignment.json") as user:
        await user.press("x")
        await user.type("a.tmx")
        await user.press("enter", "w", "y")
    assert "Acme" in (tmp_path / "a.tmx").read_text()
    counts = memory.units.statistics()
    assert counts.units == counts.annotated == counts.unreviewed + 1 > 1


async def test_a_stored_document_is_replaced_and_keeps_its_other_languages(memory, tmp_path, file):
    table = file("t.tsv", "en\thu\tfr\nYes.\tIgen.\tOui.\nNo.\tNe.\tNon.\n")
    memory.import_file(table, attributes=mmtm.DocumentAttributes(document="d"))
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("D", "o", "down", "right", "e", "left", "m", "enter")
    async with working(memory, tmp_path, start="alignment") as user:
        await user.press("w")
        await user.sees("replaces the stored document")
        await user.press("y")
    assert [row.target for row in memory.units.browse(document="d").rows] == ["Igen.", "Nem."]
    assert [v.segment.text for v in memory.units.get(2).variants] == ["No.", "Non."]


def test_the_editor_needs_a_terminal(cli, documents):
    result = cli("align", *documents, "--edit")
    assert result.status == 1 and "needs a terminal" in result.err


async def test_corrections_are_on_disk_at_once_and_come_back(memory, documents, alignment, tmp_path):
    fresh = targets(alignment)
    async with working(memory, tmp_path, alignment=alignment) as user:
        await user.press("right", "m")
        (draft,) = (tmp_path / "alignments").iterdir()
        assert targets(memory.open_alignment(draft)) == targets(alignment) != fresh
        await user.press("e", "!", "escape", "escape", "ctrl+q")
        await user.sees("Quit without saving?", "Edit the target")
    async with working(memory, tmp_path, start="alignment") as user:
        assert targets(user.app.screen.alignment) == targets(alignment)
    again = memory.align(*documents, segmented=True)
    async with working(memory, tmp_path, alignment=again) as user:
        assert targets(again) == targets(alignment)
        await user.press("u")
        assert targets(again) == targets(memory.open_alignment(draft)) == fresh


async def test_quitting_asks_if_the_alignment_cannot_be_kept(memory, alignment, tmp_path, file):
    file("alignments", "a file in the folder's place")
    async with working(memory, tmp_path, alignment=alignment) as user:
        await user.press("c", "ctrl+q")
        assert "unsaved changes" in " ".join(user.app.screen._details)
