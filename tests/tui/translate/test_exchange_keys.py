"""A review goes out and comes back at the keys."""

from at_the_keys import working

from mmtm.suggest.suggestion import Lookup


async def test_a_review_is_exported_read_back_and_undone(memory, file, tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, (), ()))
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    async with working(memory, tmp_path / "home", file("a.txt", "One.\nTwo.\n")) as user:
        job, sent = user.desk.job, tmp_path / "a.hu.review.xlf"
        job.edit(0, "Egy.")
        job.edit(1, "Két.")
        await user.press("alt+e", "down", "enter", "enter")
        text = sent.read_text("utf-8").replace("Egy.", "Első.").replace("Két.", "Kettő.")
        sent.write_text(text, "utf-8")
        job.edit(1, "Második.")
        await user.press("alt+g", "enter")
        await user.sees("1 segment changed, 1 to look at", "[-Egy] [+Első]", "you have changed this target")
        await user.press("o")
        assert [each.target for each in job.segments] == ["Első.", "Kettő."]
        await user.press("down", "enter")
        assert user.target == "Kettő."
        await user.press("ctrl+z")
        assert [each.target for each in job.segments] == ["Egy.", "Második."]
