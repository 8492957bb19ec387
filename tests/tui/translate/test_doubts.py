import random
import re

import pytest
from at_the_keys import working
from mmtm_tui import tags
from mmtm_tui.translate.doubts import Doubt, Replacement, after, doubts_of

import mmtm
from mmtm.suggest.suggestion import Lookup, Part, Suggestion, Trace

PARTS = (
    Part("a nagy ajtót", (11, 23), "noun_phrase", alternatives=("a kaput", "a bejáratot")),
    Part("most", (24, 28), "example"),
)
DOOR = Suggestion(
    "Nyissa meg a nagy ajtót most.", "composed", 45, Trace(parts=PARTS), doubts=((18, 23), (24, 28))
)
TAGGED = Suggestion(
    'R&amp;D\t設定 <x id="2"/>a <g id="1">nagy</g> ajtót',
    "composed",
    80,
    Trace(parts=(Part("a nagy ajtót", (7, 19), "phrase", alternatives=("a kaput",)),)),
    doubts=((4, 6), (9, 13)),
)


@pytest.fixture
def door(memory, monkeypatch, tmp_path, file):
    answers = {"Open the door.": (DOOR,), "Tags.": (TAGGED,)}
    monkeypatch.setattr(memory, "suggest", lambda text, **_: Lookup(text, answers.get(text, ()), ()))
    monkeypatch.setattr(memory.lexicon, "look_up", lambda text, **_: [])
    monkeypatch.setattr(memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun))
    document = file("a.txt", "Open the door.\n\nTags.\n\nWait.")
    return lambda: working(memory, tmp_path, document)


def underlined(user):
    """As drawn in the target."""
    editor = user.desk.target
    drawn = (each for y in range(editor.size.height) for each in editor.render_line(y))
    return "".join(each.text if each.style.underline else " " for each in drawn).split()


def marked(doubts, text):
    return [text[each.start : each.end] for each in doubts if each.stands(text)]


async def test_one_key_leads_through_the_doubts_and_offers_alternatives(door):
    async with door() as user:
        assert "composed  45 Nyissa meg a nagy ⟦ajtót⟧ᴺ* ⟦most⟧." in user.screen
        await user.press("ctrl+d")
        assert (user.desk.target.selected_text, underlined(user)) == ("ajtót", ["ajtót", "most"])
        await user.sees("2 doubts (Ctrl+D)", "Ctrl+R [a kaput], then a bejáratot")
        for words, left in (("kaput", []), ("bejáratot", []), ("nagy ajtót", ["ajtót"])):
            assert f"Ctrl+R [a {words}]" in user.screen
            await user.press("ctrl+r")
            assert (user.target, underlined(user)) == (f"Nyissa meg a {words} most.", [*left, "most"])
        await user.press("ctrl+d", "ctrl+r")
        assert (user.desk.target.selected_text, user.target) == ("most", DOOR.target)
        await user.sees("No alternative is known")
        await user.press("ctrl+d", "right")
        assert not user.desk.query_one("#choices").display
        user.send("ctrl+d", *"ma", "ctrl+d", *"kaput")
        await user.press("ctrl+d")
        assert (user.target, underlined(user)) == ("Nyissa meg a nagy kaput ma.", [])
        assert "No word" in user.messages and "doubt (" not in user.screen


async def test_marks_outlast_a_move_an_undo_and_a_restart_but_not_a_confirmation(door):
    async with door() as user:
        await user.press("enter", "home", "A", "ctrl+j", "down", "up")
        assert (user.target, underlined(user)) == (f"A\n{DOOR.target}", ["ajtót", "most"])
        await user.press("left", "backspace")
        assert underlined(user) == ["ajtót"]
        await user.press("ctrl+z")
        assert underlined(user) == ["ajtót", "most"]
        await user.press("alt+1")
    async with door() as user:
        assert underlined(user) == ["ajtót", "most"]
        await user.press("enter", "up")
        assert (user.target, underlined(user)) == (DOOR.target, [])


async def test_tags_are_neither_counted_nor_lost(door):
    async with door() as user:
        await user.press("down", "tab", "ctrl+d")
        assert (user.desk.target.selected_text, underlined(user)) == ("設定", ["設定", "nagy"])
        await user.press("ctrl+d", "ctrl+r")
        assert user.target == 'R&amp;D\t設定 <x id="2"/><g id="1">a kaput</g>'
        assert user.desk.target.has_focus


async def test_a_prediction_never_replaces_the_selected_doubt(door, memory, monkeypatch):
    monkeypatch.setattr(memory, "predict", lambda *begun, **_: mmtm.Prediction(*begun, "ól", "ól"))
    async with door() as user:
        await user.press("ctrl+d", "ctrl+r", "right")
        assert user.target == "Nyissa meg a kaput most."


@pytest.mark.parametrize(
    ("text", "span", "edit", "left"),
    [
        ("a red door", (2, 5), (5, 5, "der"), []),
        ("a red door", (2, 5), (2, 2, "big "), ["red"]),
        ("a red door", (2, 5), (5, 5, ","), ["red"]),
        ("a red door", (2, 5), (2, 5, "red"), ["red"]),
        ("a big red door", (2, 14), (7, 8, "o"), ["big", "door"]),
        ("ajtózár", (0, 4), (7, 7, "at"), ["ajtó"]),
        ("設定を開く", (0, 2), (0, 0, "新"), ["設定"]),
        ("設定を開く", (0, 2), (1, 2, ""), []),
    ],
)
def test_a_mark_goes_when_its_word_is_edited(text, span, edit, left):
    doubts = doubts_of(Suggestion(text, "fuzzy", 80, Trace(), doubts=(span,)))
    assert (
        marked(after(doubts, text, Replacement(*edit)), text[: edit[0]] + edit[2] + text[edit[1] :]) == left
    )


def test_no_mark_or_alternative_ever_covers_what_was_typed():
    chance = random.Random(1)
    for _ in range(300):
        text = tags.text_of(DOOR.target)
        doubts = [Doubt(0, 10), *doubts_of(DOOR)]
        for _ in range(4):
            start = chance.randint(0, len(text))
            end = min(start + chance.randint(0, 3), len(text))
            edit = Replacement(start, end, chance.choice(["", "X", "X ", " X"]))
            doubts, text = after(doubts, text, edit), text[:start] + edit.text + text[end:]
            assert set(re.findall(r"\S+", " ".join(marked(doubts, text)))) <= {
                "Nyissa",
                "meg",
                "ajtót",
                "most",
            }
            assert {text[a:b] for doubt in doubts for a, b, _ in doubt.alternatives} <= {"a nagy ajtót"}
