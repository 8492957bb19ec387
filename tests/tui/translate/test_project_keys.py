from at_the_keys import working


async def test_ticked_files_are_pretranslated_counted_and_saved(stored, tmp_path, file):
    memory = stored("One. | Egy.", "Two. | Kettő.")
    (tmp_path / "p").mkdir()
    file("p/a.txt", "One.")
    file("p/b.txt", "Two.")
    async with working(memory, tmp_path) as user:
        await user.press("ctrl+o")
        await user.type(f"{tmp_path}/p/")
        await user.press("down", "down", "ctrl+t", "down", "ctrl+t", "enter")
        await user.press("alt+p", "enter")
        await user.until(lambda: "Filled 2 of 2" in user.messages, 60)
        await user.press("alt+d", "down", "enter")
        assert (user.target, user.statuses) == ("Kettő.", ["draft", "draft"])
        await user.press("enter", "alt+a")
        await user.sees("All 2 files", "left to do 1 1 50%")
        await user.press("escape", "ctrl+s", "enter")
    assert (tmp_path / "p/hu/b.txt").read_text("utf-8") == "Kettő."
    async with working(memory, tmp_path) as user:
        await user.press("alt+o", "enter")
        assert user.statuses == ["draft", "confirmed"]


async def test_a_revised_source_shows_what_changed(memory, tmp_path, file):
    old, new = file("a.txt", "Hello. Wait 5 minutes."), file("b.txt", "Hello. Wait 10 minutes.")
    with memory.open_job(old, drafts=tmp_path / "drafts") as job:
        job.edit(1, "Várjon 5 percet.")
        job.confirm(1)
    async with working(memory, tmp_path, old) as user:
        await user.press("alt+u")
        await user.type(str(new))
        await user.press("enter")
        await user.sees("Changed Wait [-5] [+10] minutes.")
        assert "1 kept, 1 changed, 0 new, 0 removed" in user.messages
        assert (list(user.desk.grid.rows), user.target) == ([1], "Várjon 5 percet.")
