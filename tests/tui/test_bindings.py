from collections import Counter

import pytest
from at_the_keys import working
from mmtm_tui.app import Workbench, page_of
from mmtm_tui.help import key_of, own_bindings
from mmtm_tui.places import PLACES
from textual.binding import Binding


def bases(owner):
    return [base for base in owner.__mro__ if base.__module__.startswith("mmtm_tui.")]


def bindings(owner):
    return [each for base in bases(owner) for each in Binding.make_bindings(vars(base).get("BINDINGS", ()))]


def twice(items):
    return [item for item, count in Counter(items).items() if count > 1]


@pytest.mark.parametrize("place", [place.name for place in PLACES])
def test_no_key_has_two_meanings(place):
    assert twice(each.key for each in bindings(page_of(place)) + bindings(Workbench)) == []


def test_the_parts_of_the_translation_screen_do_not_shadow_each_other():
    screen = page_of("translate")
    assert twice(name for base in bases(screen) for name in vars(base) if name.startswith("action_")) == []
    assert twice(each.description for each in own_bindings(screen)) == []
    named = {each.action.partition("(")[0] for each in own_bindings(screen)}
    actions = {name[7:] for base in bases(screen) for name in vars(base) if name.startswith("action_")}
    assert actions == named
    assert set(" ".join(screen.HELP_GROUPS.values()).split()) <= named


async def test_every_action_is_in_the_palette_and_the_help_and_the_footer_fits(memory, tmp_path):
    async with working(memory, tmp_path) as user:
        wanted = list(own_bindings(type(user.desk)))
        commands = {command.title for command in user.app.get_system_commands(user.desk)}
        assert {each.description for each in wanted} <= commands
        footer = user.screen.splitlines()[-1]
        assert all(each.description in footer for each in wanted if each.show)
        await user.press("f1")
        text = " ".join(" ".join(str(each.content) for each in user.app.screen.query("Static")).split())
        assert all(f"{key_of(each)} {each.tooltip or each.description}" in text for each in wanted)
