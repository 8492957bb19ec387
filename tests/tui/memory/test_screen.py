import threading

from at_the_keys import working

import mmtm

TMX = """<tmx version="1.4"><header srclang="en"/><body><tu>
<tuv xml:lang="en"><seg>Press <bpt i="1" x="1">&lt;b></bpt>OK<ept i="1">&lt;/b></ept></seg></tuv>
<tuv xml:lang="hu"><seg><bpt i="1" x="1">&lt;b></bpt>OK<ept i="1">&lt;/b></ept> gomb</seg></tuv>
</tu></body></tmx>"""


def pairs(memory):
    return [(row.source, row.target) for row in memory.units.browse().rows]


async def test_pairs_are_added_edited_deleted_and_restored(memory, tmp_path):
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("n")
        await user.type("[red]a < b")
        await user.press("enter", "enter")
        assert "both sides" in user.messages
        await user.type("kisebb")
        await user.press("enter", "u")
        assert "removed with d" in user.messages
        await user.press("e")
        await user.type("!")
        await user.press("enter")
        await user.sees("[red]a < b")
        assert pairs(memory) == [("[red]a < b", "kisebb!")]
        await user.press("d")
        assert pairs(memory) == []
        await user.press("u", "u")
        assert pairs(memory) == [("[red]a < b", "kisebb")]
        await user.press("enter", "h")
        await user.sees("edited it", "kisebb!")


async def test_an_imported_unit_keeps_its_native_codes_through_an_edit(memory, tmp_path, file):
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("i")
        await user.type(str(file("m.tmx", TMX)))
        await user.press("enter", "e")
        await user.type("ra")
        await user.press("enter", "s")
        await user.sees("Units 1", "waiting for annotation 0")
    target = memory.units.get(1).variants[1].segment
    assert (target.text, [tag.code for tag in target.tags]) == ("OK gombra", ["<b>", "</b>"])


async def test_a_cancelled_import_stores_nothing(memory, tmp_path, file, monkeypatch):
    cancelled, real = threading.Event(), memory.import_file
    monkeypatch.setattr(memory, "import_file", lambda *a, **k: cancelled.wait(30) and real(*a, **k))
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("i")
        await user.type(str(file("m.tmx", TMX)))
        await user.press("enter", "escape", settle=False)
        cancelled.set()
        await user.press("shift")
        assert "cancelled" in user.messages
    assert pairs(memory) == []


async def test_a_corrected_link_outlives_annotation(stored, tmp_path):
    memory = stored("Open the door. | Nyissa ki az ajtót.")
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("enter")
        await user.sees("the door", "ajtó", "NOUN")
        await user.press("enter", "home", " ", "enter", "escape", "a")
        assert [p.target_text for p in memory.units.links(1).noun_phrases] == ["Nyissa ki"]
        await user.press("enter", "x")
        await user.sees("no link")


async def test_a_corrected_link_is_drawn_and_taken_back(stored, tmp_path):
    memory = stored("Open the door. | Nyissa ki az ajtót.")
    automatic = memory.units.links(1)
    async with working(memory, tmp_path, start="memory", size=(140, 40)) as user:
        await user.press("enter", "enter", "home", " ", "enter")
        await user.sees("corrected", "NOUN │ Nyissa ki")
        assert memory.search("door").translations[0].target == "nyissa ki"
        await user.press("x", "u")
        assert memory.units.corrections(1) == [((1, 3), (0, 2))]
        await user.press("escape", "enter", "u")
        assert memory.units.corrections(1) == [] and memory.units.links(1).links == automatic.links


async def test_a_form_asks_before_it_drops_typed_text(stored, tmp_path):
    memory = stored("Yes. | Igen.")
    async with working(memory, tmp_path, start="memory") as user:
        for opening in ("e", "f9"):
            await user.press(opening, "escape")
            assert not user.app.screen.is_modal
            await user.press(opening, "q", "escape")
            await user.sees("Discard it?")
            await user.press("enter")
            assert user.app.screen.unsaved
            await user.press("escape", "y")
            assert not user.app.screen.is_modal


def fill(memory):
    for source, target, client in (("Yes.", "Igen.", "Acme"), ("Yes.", "Persze.", "Rival; Ltd")):
        memory.add(
            source, target, document=client[0], position=0, attributes=mmtm.DocumentAttributes(client=client)
        )


async def test_documents_are_changed_exported_deleted_and_restored(memory, tmp_path):
    fill(memory)
    async with working(memory, tmp_path, start="memory") as user:
        assert "Harvest" not in user.screen and "Memories" not in user.screen
        await user.press("D", "e", "down")
        await user.type("Apex")
        await user.press("enter", "x")
        await user.type(str(tmp_path / "a.tmx"))
        await user.press("enter", "d", "y")
        assert pairs(memory) == [("Yes.", "Persze.")]
        await user.press("u")
        await user.sees("Apex")
        await user.press("escape", "C")
        await user.sees("Igen.", "Persze.")
    written = (tmp_path / "a.tmx").read_text()
    assert "Apex" in written and "Persze" not in written


async def test_filters_and_penalties_are_chosen_and_saved_as_a_profile(memory, tmp_path):
    fill(memory)
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("V", "slash")
        await user.type("ltd")
        await user.press("enter", "x", "escape")
        await user.press("F", "up", " ", "down", "enter", "enter", "M", "p", "5", "enter", "escape")
        await user.press("P", "n", "q", "enter")
        assert [(s.target, s.score) for s in memory.suggest("Yes.", only="exact").suggestions] == [
            ("Igen.", 95)
        ]
        chosen = mmtm.Choices((("default", 5),), mmtm.Filters(exclude_client="Rival; Ltd"), "either")
        assert memory.team.profiles() == {"q": chosen}
        await user.press("enter")
        assert memory.team.choices == mmtm.Choices()


async def test_units_are_harvested_and_backed_up(memory, tmp_path):
    fill(memory)
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("M", "n", "g", "down", " ", "down", "enter", "enter", "escape", "H", "enter", "R")
        await user.sees("Duplicates", "Persze.")
        await user.press("escape", "B")
        await user.type(str(tmp_path / "copy.db"))
        await user.press("enter")
    with mmtm.open(tmp_path / "copy.db") as copy:
        assert {(m.name, m.level, m.units) for m in copy.team.memories()} == {
            ("default", "personal", 2),
            ("g", "group", 2),
        }


async def test_a_memory_is_marked_private(memory, tmp_path):
    fill(memory)
    async with working(memory, tmp_path, start="memory") as user:
        await user.press("M", "e", "down", "down", "down", " ", "up", "enter", "enter")
        await user.sees("No engine is sent")
        assert [(info.private, info.directional) for info in memory.team.memories()] == [(True, True)]
