from at_the_keys import working

import mmtm


async def test_the_first_start_takes_names_and_search_shows_an_unlinked_hit(tmp_path):
    with mmtm.open() as memory:
        async with working(memory, tmp_path) as user:
            await user.type("English")
            await user.press("enter")
            await user.type("magyar")
            await user.press("enter", "tab", "enter")
            assert user.app.languages == (user.app.settings.source, user.app.settings.target) == ("en", "hu")
            units = user.app.memory.units
            units.correct(user.app.memory.add("Open the door.", "Nyissa ki az ajtót."), (1, 3), None)
            await user.press("f3")
            await user.type("door")
            await user.press("enter")
            await user.sees("not marked ×1", "Nyissa ki az ajtót.")
            await user.press("enter", "enter")
            await user.sees("Unit 1")


async def test_words_selected_in_the_target_search_that_side(stored, tmp_path, file):
    memory = stored("Open the file. | Nyissa meg a fájlt.", "Close the file. | Zárja be a fájlt.")
    async with working(memory, tmp_path, file("a.txt", "Print it.")) as user:
        await user.type("a fájlt")
        await user.press("ctrl+shift+left", "f3")
        await user.sees("Target phrase", "2 occurrences", "Close the file.")
        await user.press("enter")  # source words are not for the target
        assert (user.app.current_mode, user.target) == ("search", "a fájlt")
        await user.press("ctrl+o")
        await user.sees("Source phrase", "0 occurrences")
        await user.press("enter")  # a typed phrase is sought in either side
        await user.sees("Target phrase", "2 occurrences")
