"""The engine's settings, against a service on loopback."""

import json

import pytest
from at_the_keys import working
from mmtm_tui.engine_form import whereabouts
from mmtm_tui.engines import EngineChoice
from mock_engines import OpenAI
from textual.events import Paste

import mmtm

KEY = "sk-very-secret-1234"
OPEN_FORM = ("f9", "shift+tab", "shift+tab", "enter")


async def test_an_engine_is_tested_saved_and_used_at_the_next_start(memory, tmp_path, file):
    with OpenAI(lambda _: "Senki sem jött ma.", key=KEY) as mock:
        async with working(memory, tmp_path) as user:
            await user.press(*OPEN_FORM, " ", "down", "enter", "down")
            user.app.post_message(Paste(mock.url))
            await user.press("down", "down")
            user.app.post_message(Paste(KEY[:-1]))
            await user.press("ctrl+t")
            await user.sees("which is this machine", "✗", "401")
            await user.press(KEY[-1], "ctrl+t")
            await user.sees("✓", "answers", "Test", "Save")
            assert "secret" not in user.screen and memory.engine == "phrases"
            assert not (tmp_path / "config" / "engine-keys.json").exists()
            await user.press("ctrl+s")
            assert not isinstance(memory.engine, str)
        assert "secret" not in (tmp_path / "workbench.json").read_text() and memory.engine == "phrases"
        async with working(memory, tmp_path, file("a.txt", "Nobody came today.")) as user:
            await user.sees("1 engine Senki", "ma. openai")
            await user.press(*OPEN_FORM)
            assert mock.url in user.screen and "•" not in user.screen
            await user.press(" ", "up", "enter", "ctrl+s", "escape")
            assert "openai" not in user.screen and user.app.settings.engine == "none"


async def test_a_failing_engine_is_one_notice(memory, tmp_path, file):
    with OpenAI(key=KEY) as mock:
        file("workbench.json", json.dumps({"engine": "openai", "engine_url": mock.url}))
        async with working(memory, tmp_path, file("a.txt", "Open the file. Close the door.")) as user:
            assert user.messages.count("failed") == 1 and "asking" not in user.screen
            await user.sees("lexicon gloss")


async def test_the_command_line_wins_and_a_broken_choice_is_a_notice(memory, tmp_path, file):
    file("workbench.json", json.dumps({"engine": "openai", "engine_url": "nonsense"}))
    async with working(memory, tmp_path, opened={"engine": "phrases"}) as user:
        assert not user.messages
    async with working(memory, tmp_path) as user:
        assert user.messages.count("The saved engine is not used") == 1
        assert user.desk.job and memory.engine == "phrases"
        assert "Engine" in {command.title for command in user.app.get_system_commands(user.desk)}


@pytest.mark.parametrize(
    ("engine", "url", "leaves"),
    [
        ("openai", "http://localhost:1/v1", False),
        ("openai", "http://[::1]/v1", False),
        ("openai", "http://localhost.example/v1", True),
        ("openai", "http://[", True),
        ("libretranslate", "http://192.0.2.1", True),
        ("deepl", "", True),
    ],
)
def test_the_form_says_when_text_would_leave(engine, url, leaves):
    assert ("will leave this machine" in whereabouts(EngineChoice(engine, url))[0]) == leaves


@pytest.mark.parametrize("url", ["http://me:secret@localhost/v1", "http://localhost/v1?key=secret"])
def test_a_url_with_a_secret_is_not_taken(url):
    with pytest.raises(mmtm.MmtmError, match="plain text"):
        EngineChoice("openai", url).build()
