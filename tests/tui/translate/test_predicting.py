"""The grey text, with a stand-in that always heads for one translation."""

import random
import threading

import pytest
from at_the_keys import working
from mmtm_tui import tags
from mmtm_tui.translate.ghost import first_word

import mmtm
from mmtm.jobs.workbench.segments import translations
from mmtm.suggest.suggestion import Lookup, Suggestion, Trace

LONG = " ".join(f"szó{n}" for n in range(50))
GOALS = {
    "Open it.": "Nyissa meg a fájlt.",
    "Tags.": 'Az <bx id="1"/>OK<ex id="1"/>, [b]\x1b[2J &lt;',
    "Long.": LONG,
}


class Oracle:
    def __init__(self):
        self.asked, self.free = [], threading.Event()
        self.free.set()

    def __call__(self, source, typed, markup):
        self.asked.append(typed)
        assert self.free.wait(60)
        goal, begun = tags.to_editor(GOALS[source]), tags.to_editor(typed)
        rest = tags.to_markup(goal[len(begun) :]) if goal.startswith(begun) else ""
        return mmtm.Prediction(source, typed, rest, rest, (" ki", " le"))


@pytest.fixture
def oracle(memory, monkeypatch):
    found = {"Open it.": (Suggestion("Zárja be.", "fuzzy", 80, Trace()),)}
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, found.get(text, ()), ()))
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(memory, "predict", oracle := Oracle())
    monkeypatch.setattr("mmtm.jobs.checking.runner.run", lambda *_: [])
    return oracle


@pytest.fixture
def bench(oracle, memory, tmp_path, file):
    document = file("a.txt", "\n\n".join(GOALS))
    return lambda: working(memory, tmp_path, document)


def drawn(user):
    editor = user.desk.target
    return " ".join("".join(editor.render_line(y).text + " " for y in range(editor.size.height)).split())


async def test_words_are_taken_as_typed_with_help(bench):
    async with bench() as user:
        await user.type("Ny")
        await user.sees("Nyissa meg a fájlt.", "Tab word")
        await user.press("tab", "tab")
        assert user.target == "Nyissa meg"
        await user.press("right", "tab")
        assert (user.target, user.app.focused) == ("Nyissa meg a fájlt.", user.desk.target)
        assert "Tab word" not in user.screen
        for left in ("Nyissa meg", "Nyissa"):
            await user.press("ctrl+z")
            assert user.target == left
    async with bench() as user:
        job = user.desk.job
        assert (job.segments[0].origin.kind, job.segments[0].suggested) == ("assisted", False)
        (told,) = translations(job.segments, job.languages).values()
        assert (told.kind, told.score, told.edited) == ("assisted", 0, False)
        await user.sees("aid Open it.")


async def test_a_suggestion_keeps_its_keys_and_its_origin(bench, monkeypatch):
    monkeypatch.setitem(GOALS, "Open it.", "Zárja be. Most.")
    async with bench() as user:
        assert drawn(user) == ""
        await user.press("tab")
        assert user.app.focused is user.desk.options
        await user.press("escape", "enter", "tab")
        segment = user.desk.job.segments[0]
        assert (segment.target, segment.origin.kind, segment.revised) == ("Zárja be. Most.", "fuzzy", True)


async def test_there_is_none_where_nobody_is_typing_on(bench, oracle):
    async with bench() as user:
        await user.type("Nyissa")
        for away, back in [
            ("left", "right"),
            ("shift+left", "end"),
            ("alt+l", "alt+l"),
            ("shift+tab", "tab"),
        ]:
            await user.press(away)
            assert drawn(user) == "Nyissa"
            await user.press(back)
            assert (user.target, drawn(user)) == ("Nyissa", GOALS["Open it."])
        await user.press("escape", "tab")
        assert (user.target, user.app.focused) == ("Nyissa", user.desk.options)
        await user.press("escape", "enter", "up")
        assert drawn(user) == "Nyissa"
        user.app.remember(complete=False)
        oracle.asked.clear()
        await user.press(" ", "right", "alt+k")
        assert (user.target, oracle.asked) == ("Nyissa ", [])


async def test_the_list_is_picked_from_or_typed_past(bench):
    async with bench() as user:
        await user.type("Nyissa")
        await user.press("ctrl+@")
        await user.sees("1 Nyissa meg a fájlt.", "2 Nyissa ki", "3 Nyissa le")
        await user.press("9", "3")
        assert user.target == "Nyissa le"
        await user.press("alt+k", "down", "up", "enter", "alt+k", "escape", "alt+k", "!", "1")
        assert user.target == "Nyissa le ki!1"
        assert "Continue with" not in user.screen and "Zárja be." in user.screen


async def test_tags_stay_whole_and_long_text_wraps(bench):
    async with bench() as user:
        await user.press("down")
        assert drawn(user) == "Az ⌜¹OK¹⌝, [b]⌜U+001B⌝[2J <"
        await user.press("tab", "tab")
        assert user.target == 'Az <g id="1">OK</g>,'
        await user.press("right")
        assert user.target == 'Az <g id="1">OK</g>, [b]\x1b[2J &lt;'
        await user.press("down")
        assert drawn(user).startswith(LONG[:200])
        user.desk.target.put(LONG[:200])
        await user.sees(LONG[-11:])
        assert LONG.endswith(drawn(user))


async def test_a_blocked_prediction_holds_up_no_key_and_lands_nowhere(bench, oracle):
    async with bench() as user:
        await user.type("N")
        oracle.free.clear()
        oracle.asked.clear()
        await user.press("y", "i", settle=False)
        assert (user.target, drawn(user)) == ("Nyi", GOALS["Open it."])
        await user.press("x", "right", "y", settle=False)
        assert (user.target, drawn(user), oracle.asked) == ("Nyixy", "Nyixy", ["Ny"])
        oracle.free.set()
        await user.press("shift", "right")
        assert (user.target, drawn(user), oracle.asked) == ("Nyixy", "Nyixy", ["Ny", "Nyixy"])


async def test_a_failure_is_told_once(bench, memory, monkeypatch):
    def fail(source, typed, markup):
        raise mmtm.MmtmError(f"it broke at {typed!r}")

    monkeypatch.setattr(memory, "predict", fail)
    async with bench() as user:
        await user.press(*"Egy")
        assert (user.target, user.messages.count("it broke")) == ("Egy", 1)


async def test_a_stored_sentence_is_predicted(stored, tmp_path, file):
    memory = stored("The printer is ready. | A nyomtató üzemkész.")
    async with working(memory, tmp_path, file("a.txt", "The printer is ready now.")) as user:
        await user.type("A nyo")
        await user.press("tab")
        assert user.target == "A nyomtató"


@pytest.mark.parametrize(
    "pieces",
    [
        "issa| meg,| 10\xa0%|\nel",
        "打开|文件。|USB|端口",
        "ファイル|を|開きます。",
        '「<g id="1">設定</g>」|へ',
        "เปิดไ|ฟล์",
    ],
)
def test_one_word_at_a_time(pieces):
    edited = tags.to_editor(pieces)
    rest, found = edited.replace("|", ""), []
    while rest:
        found.append(first_word(rest))
        rest = rest[len(found[-1]) :]
    assert found == edited.split("|")


def test_a_word_is_never_empty_and_splits_no_tag():
    chance, parts = (
        random.Random(0),
        [*"a 1\n。文かカーก่", *map(tags.token, ("12", "/12", "3/")), tags.held("\t")],
    )
    for _ in range(2000):
        chosen = chance.choices(parts, k=chance.randint(1, 6))
        assert first_word("".join(chosen)) in ["".join(chosen[:n]) for n in range(1, 7)]
