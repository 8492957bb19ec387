import pytest
from at_the_keys import working

from mmtm.suggest.suggestion import Lookup

CATALOGUE = """#. A [b]verb
msgctxt "menu"
msgid "Cable"
msgstr "Kábel"

msgid "Two cables"
msgstr "Két kábel"

msgid "No cable"
msgstr "Nincs kábel"
"""


@pytest.fixture
def silent(memory, monkeypatch):
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, ()))
    return memory


async def test_review_lock_note_and_filter(silent, tmp_path, file):
    async with working(silent, tmp_path, file("a.po", CATALOGUE)) as user:
        await user.sees("Context menu", "Note A [b]verb", "Target · translated")
        await user.press("alt+r", "alt+l", "x", "down", "alt+m", "q", "enter")
        assert user.statuses == ["reviewed", "locked", "confirmed"]
        await user.sees("Your note q")
        await user.press("ctrl+l", *["down"] * 7)
        await user.sees("with notes (2)")
        await user.press("n", "o")
        await user.sees("with notes (1)")
        await user.press("enter")
        assert list(user.desk.grid.rows) == [2]
        await user.press("ctrl+g", "2", "enter", "alt+l")
        assert (user.statuses[1], user.target) == ("confirmed", "Két kábel")


async def test_replace_previews_and_applies_what_is_ticked(silent, tmp_path, file):
    async with working(silent, tmp_path, file("a.po", CATALOGUE)) as user:
        await user.press("down", "down", "alt+l", "alt+h", "b", "enter", "p", "enter")
        await user.sees("2 changes in 2 segments. Skipped: 1 in locked segments.", "Két ká[b→p]el")
        await user.press("space", "enter")
        assert [each.target for each in user.desk.job.segments] == ["Kábel", "Két kápel", "Nincs kábel"]
        await user.press("ctrl+z")
        assert user.target == "Két kábel"
        await user.press("alt+h", "(", "tab", "tab", "tab", "tab", "space")
        await user.sees("is not a regular expression")
