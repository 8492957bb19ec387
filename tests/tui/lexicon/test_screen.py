import pytest
from at_the_keys import working

import mmtm


def terms(memory):
    return {(entry.source, entry.target): entry.status for entry in memory.lexicon.entries()}


async def test_terms_are_added_edited_deleted_and_restored(memory, tmp_path):
    async with working(memory, tmp_path, start="lexicon") as user:
        await user.press("n")
        await user.type("[b]door")
        await user.press("enter")
        assert "both sides" in user.messages
        await user.press("down")
        await user.type("ajtó")
        await user.press("enter")
        await user.sees("[b]door")
        await user.press("e", "down")
        await user.type("kapu")
        await user.press("enter")
        assert terms(memory) == {("[b]door", "kapu"): "approved"}
        await user.press("d")
        memory.lexicon.add("file", "fájl")  # takes the freed id
        await user.press("u", "u")
        assert set(terms(memory)) == {("[b]door", "ajtó"), ("file", "fájl")}
        await user.press("u")
        assert set(terms(memory)) == {("file", "fájl")}


async def test_undoing_an_addition_keeps_an_entry_that_was_there(memory, tmp_path):
    memory.lexicon.add("door", "ajtó", status="forbidden")
    async with working(memory, tmp_path, start="lexicon") as user:
        await user.press("n")
        await user.type("door")
        await user.press("down")
        await user.type("ajtó")
        await user.press("enter")
        assert terms(memory) == {("door", "ajtó"): "approved"}
        await user.press("u")
        assert terms(memory) == {("door", "ajtó"): "forbidden"}


async def test_a_long_lexicon_is_imported_paged_searched_and_exported(memory, tmp_path, file):
    glossary = file("g.tsv", "en\thu\n" + "".join(f"term{n}\tszó{n}\n" for n in range(1500)))
    async with working(memory, tmp_path, start="lexicon") as user:
        await user.press("i")
        await user.type(str(glossary))
        await user.press("enter", "end")
        await user.sees("term1499")
        assert user.app.screen.table.total == 1500 > len(user.app.screen.table.rows)
        await user.press("slash")
        await user.type("SZÓ777")
        await user.press("enter", "x")
        await user.type("out.tbx")
        await user.press("enter")
        assert [entry.source for entry in user.app.screen.table.rows] == ["term777"]
    assert (tmp_path / "out.tbx").read_text().count("szó") == 1500


async def test_candidates_are_decided_as_fast_as_keys_come(stored, tmp_path):
    memory = stored("Open the door. | Nyissa ki az ajtót.", "Close the door. | Csukja be az ajtót.")
    for pair in ("door ajtó", "file akta", "page lap", "cell zárka"):
        memory.lexicon.add(*pair.split(), status="candidate")
    async with working(memory, tmp_path, start="lexicon") as user:
        await user.press("v")
        await user.sees("Open the door.", "Nyissa ki az ajtót.")
        user.send("a", "r", "f")
        await user.press("shift")
        assert terms(memory) == {
            ("door", "ajtó"): "approved",
            ("page", "lap"): "forbidden",
            ("cell", "zárka"): "candidate",
        }
        await user.press("u", "u", "a")
        assert terms(memory)["file", "akta"] == "approved"
        assert terms(memory)["page", "lap"] == "candidate"


async def test_a_refused_change_is_not_shown_as_made(memory, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise mmtm.MmtmError("not yours")

    memory.lexicon.add("door", "ajtó", status="candidate")
    monkeypatch.setattr(memory.lexicon, "edit", refuse)
    async with working(memory, tmp_path, start="lexicon") as user:
        await user.press("v", "a")
        assert "not yours" in user.messages
        await user.sees("? │ door")


@pytest.mark.parametrize(("text", "status", "count"), [("", None, 2), ("", "forbidden", 1), ("AJT", None, 1)])
def test_counting_agrees_with_listing(memory, text, status, count):
    memory.lexicon.add("door", "ajtó")
    memory.lexicon.add("door", "kapu", status="forbidden")
    assert memory.lexicon.count(text, status=status) == count


async def test_a_generated_form_is_shown_corrected_and_taken_back(memory, tmp_path):
    memory.lexicon.add("armchair", "fotel", pos="NOUN")
    async with working(memory, tmp_path, start="lexicon") as user:
        await user.sees("fotelben")
        await user.press("g")
        await user.sees("Grammar of fotel")
        await user.type("x")
        await user.press("enter")
        assert "'x' is not a gender" in user.messages
        await user.press("backspace", "down", "down", "down")
        await user.type("fotelok")
        await user.press("enter")
        await user.sees("fotelok*")
        await user.press("e", "enter")  # the other form leaves the grammar alone
        assert memory.lexicon.entries()[0].forms == (("Number=Plur", "fotelok"),)
        await user.press("u", "u")
        assert memory.lexicon.entries()[0].forms == ()
