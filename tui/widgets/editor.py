"""The editor of a source or target. A tag in it moves, and is deleted, only as a whole."""

from collections.abc import Callable
from itertools import takewhile
from typing import ClassVar

from rich.text import Text
from textual import events
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import TextArea
from textual.widgets.text_area import Edit, EditResult, Location, Selection

from .. import tags

LEFT_TO_THE_SCREEN = {"undo", "redo", "cursor_page_up", "cursor_page_down", "select_all", "select_line"}


class Editor(TextArea, inherit_bindings=False):
    """A text area for a segment, which treats each inline tag as one character."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(each.key, each.action, show=False)
        for each in TextArea.BINDINGS
        if isinstance(each, Binding) and each.action not in LEFT_TO_THE_SCREEN
    ]

    def __init__(self, id: str, edited: Callable[[bool], None]) -> None:
        """`edited` hears of each change at once, and whether it only goes on with a word."""
        super().__init__(id=id, classes="pane", highlight_cursor_line=False)
        self._edited, self.is_typing, self._erasing = edited, False, False
        self.cursor_blink = self.match_cursor_bracket = False

    @property
    def markup(self) -> str:
        return tags.to_markup(self.text)

    def show(self, markup: str, cursor_at_end: bool = True) -> None:
        self.is_typing = False
        self.load_text(tags.to_editor(markup))
        self.move_cursor(self.document.end if cursor_at_end else (0, 0))

    @property
    def before_cursor(self) -> str:
        return self.get_text_range((0, 0), self.cursor_location)

    def location(self, offset: int) -> Location:
        before = self.text[:offset]
        return before.count("\n"), len(before.rpartition("\n")[2])

    def put(self, text: str, start: Location | None = None, end: Location | None = None) -> None:
        """Replaces the selection, or a range, as a step of its own."""
        self.is_typing = False
        self.replace(
            text, start or self.selection.start, end or self.selection.end, maintain_selection_offset=False
        )
        self.is_typing = False

    def _outside_tags(self, location: Location, forward: bool) -> Location:
        row, column = location
        for match in tags.TOKEN.finditer(
            self.document.get_line(row) if row < self.document.line_count else ""
        ):
            if match.start() < column < match.end():
                return row, match.end() if forward else match.start()
        return location

    def validate_selection(self, selection: Selection) -> Selection:
        start, end = selection
        cursor = self._outside_tags(end, end > self.selection.end)
        return Selection(cursor if start == end else self._outside_tags(start, start > end), cursor)

    def replacing(self, start: Location, end: Location, text: str) -> None:
        """Called before each edit, for a subclass that keeps places in the text."""

    def edit(self, edit: Edit) -> EditResult:
        start, end = self._outside_tags(edit.top, False), self._outside_tags(edit.bottom, True)
        typing = len(edit.text) + len(self.get_text_range(start, end)) == 1
        text = tags.pasted(edit.text)
        self.replacing(start, end, text)
        result = super().edit(Edit(text, start, end, edit.maintain_selection_offset))
        # Erasing is a step of its own, so that an undo brings back what was erased.
        self._edited(typing and self.is_typing and self._erasing == (not edit.text))
        self.is_typing, self._erasing = typing and edit.text != " ", not edit.text
        return result

    def get_line(self, line_index: int) -> Text:
        line = self.document.get_line(line_index)
        text = Text(line.translate(tags.DRAWN), end="", no_wrap=True)
        for match in tags.TOKEN.finditer(line):
            text.stylize(self.app.theme_variables["text-secondary"][:7], *match.span())
        return text

    async def _on_key(self, event: events.Key) -> None:
        # The screen's keys come before the text area's own, unless their action skips its turn.
        key = event.key
        if event.is_printable and not key.startswith("alt+"):
            return
        event.prevent_default()
        if (action := self._screen_action(key)) and await self.app.run_action(action, self.screen):
            event.stop()
        elif action := _action(self.BINDINGS, key):
            await self.run_action(action)
            event.stop()

    def _screen_action(self, key: str) -> str | None:
        at = self.cursor_location
        if (key == "up" and not self.navigator.is_first_wrapped_line(at)) or (
            key == "down" and not self.navigator.is_last_wrapped_line(at)
        ):
            return None
        ours = takewhile(lambda base: base is not Screen, type(self.screen).__mro__)
        return _action([each for base in ours for each in vars(base).get("BINDINGS", ())], key)


def _action(bindings: list[BindingType], key: str) -> str | None:
    return next((b.action for b in bindings if isinstance(b, Binding) and key in b.key.split(",")), None)
