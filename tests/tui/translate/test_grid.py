import random

import pytest
from at_the_keys import working
from mmtm_tui import tags
from mmtm_tui.translate import grid, scores

import mmtm

LONG = "Before you clean the machine, switch it off and wait until every part of it has cooled down."


@pytest.mark.parametrize("seed", range(20))
def test_wrapped_lines_have_one_width_and_lose_nothing(seed):
    chance = random.Random(seed)
    bits = ["word ", "設定を開く", "x" * 30, " ", "é", '<x id="1"/>', "\t", "\n", "[b]"]
    markup, width = "".join(chance.choices(bits, k=12)), chance.randint(2, 40)
    whole, cut = grid.wrapped(markup, width, 999), grid.wrapped(markup, width, 2)
    assert {line.cell_length for line in [*whole, *cut]} == {width}
    assert "".join(line.plain for line in whole).replace(" ", "") == tags.shown(markup).plain.replace(" ", "")
    assert cut[-1].plain.rstrip().endswith("…") == (len(whole) > 2)


def test_text_cannot_pass_for_a_tag():
    markup = '<g id="1">a</g><x id="12"/> ⌜¹a¹⌝'
    drawn = "⌜¹a¹⌝⌜¹²⌝ ⌜U+231C⌝¹a¹⌜U+231D⌝"
    assert tags.shown(markup).plain == tags.to_editor(markup).translate(tags.DRAWN) == drawn
    assert tags.literal('⌝ &lt; <x id="1"/>').plain == '⌜U+231D⌝ &lt; <x id="1"/>'
    assert tags.to_markup(tags.pasted("⌜¹a¹⌝")) == "⌜¹a¹⌝"


@pytest.mark.parametrize(
    ("kind", "score", "target", "label"),
    [
        ("exact", 101, "b", "101"),
        ("fuzzy", 85, "c", "85+"),
        ("composed", 76, "b", "c76"),
        ("machine", 40, "c", "MT+"),
        ("repeated", 0, "b", "rep"),
        ("file", 0, "b", "doc"),
        ("typed", 0, "c", ""),
        ("unknown", 0, "c", ""),
    ],
)
def test_a_score_tells_what_the_target_began_as(kind, score, target, label):
    origin = mmtm.Origin(kind, score, "a", "b")
    assert scores.of_origin(mmtm.JobSegment("a", target, "draft", origin=origin)) == label


async def test_rows_wrap_and_get_their_scores_in_the_background(stored, tmp_path, file):
    memory = stored("Open the file. | Nyissa meg a fájlt.", "Close the lid. | Zárja le a fedelet.")
    document = file("a.txt", f"Open the file.\n\n{LONG}\n\nClose the lid.\n\nWait here.\n\nWait here.")
    async with working(memory, tmp_path, document) as user:
        await user.sees("2 · – Before you clean", "has cooled down.", "3 · 100 Close the lid.", "5 · – Wait")
        await user.press("!", "enter")
        await user.sees("100+ Open the file. │ Nyissa meg a fájlt.!")
        await user.pilot.click(user.desk.grid, offset=(20, 5))  # below the three lines of the second
        await user.press("shift")
        assert user.desk.job.position == 2


async def test_a_long_job_is_read_only_where_it_is_in_view(memory, tmp_path, file, monkeypatch):
    class Watched(list):
        def __iter__(self):
            raise AssertionError("went through every segment")

    monkeypatch.setattr(mmtm.Job, "store", lambda job: [])  # which runs in the background
    monkeypatch.setattr(memory, "suggest", lambda text, **_: mmtm.Lookup(text, (), ()))
    document = file("a.txt", "\n\n".join(f"Step {n}: {LONG}" for n in range(1, 301)))
    async with working(memory, tmp_path, document) as user:
        state, seen = user.desk.job._state, set()
        state.segments = Watched(state.segments)
        monkeypatch.setattr(grid, "status_of", lambda job, n: seen.add(n) or "new")
        await user.press("x", "enter", "ctrl+z", "ctrl+y", "pagedown", "ctrl+n", "alt+v", "end", "escape")
        assert user.desk.job.done == 1 and not user.messages.count("fault") and len(seen) < 30
        user.desk.grid.scroll_end(animate=False, immediate=True)
        await user.sees("Step 300:")


async def test_compare_has_the_best_fuzzy_match_below_the_threshold(stored, tmp_path, file):
    memory = stored("Open the file. | Nyissa meg a fájlt.")
    async with working(memory, tmp_path, file("a.txt", "Open the file when the light turns green.")) as user:
        assert all(each.kind != "fuzzy" for each in user.desk.advice.suggestions)
        await user.press("f8")
        await user.sees("below threshold", "Nyissa meg a fájlt.")
        await user.press("2")
        origin = user.desk.job.segments[0].origin
        assert (user.target, origin.kind) == ("Nyissa meg a fájlt.", "fuzzy") and 0 < origin.score < 70


def test_terms_leave_out_function_words_unless_they_are_the_users(memory):
    def sources(**options):
        return {e.source for e in memory.lexicon.look_up("You may also not have the file.", **options)}

    assert {"also", "not", "have", "file"} <= sources()
    assert sources(function_words=False) == {"file"}
    memory.lexicon.add("also", "szintén")
    assert sources(function_words=False) == {"also", "file"}
