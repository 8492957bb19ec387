"""Grey text after the cursor. A text area's own `suggestion` does not wrap, so this one is drawn here."""

import regex
from rich.text import Text
from textual.geometry import Region, Size
from textual.strip import Strip

from .. import tags
from ..widgets.editor import Editor

UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Line_Break=Complex_Context}"
WORD = regex.compile(rf"[ \n]*[^ \n{UNSPACED}]*")
# Where no space ends a word: a stem with its ending, a loan word, or a few letters. Then what closes it.
PIECE = regex.compile(
    r"(?:\p{Han}{1,2}\p{Hiragana}{0,3}|[\p{Katakana}ー]+|\p{Hiragana}{1,3}"
    r"|(?:\p{Line_Break=Complex_Context}\p{M}*){1,4})"
    rf"[\p{{M}}\p{{Po}}\p{{Pe}}\p{{Pf}}{tags.LAST}{tags.PAIR_CLOSE}]*"
)


def first_word(edited: str) -> str:
    """With the space before it, and the marks and tags that touch it."""
    word = WORD.match(edited)
    assert word
    piece = None if any(map(str.isalnum, word[0])) else PIECE.match(edited, word.end())
    return edited[: (piece or word).end()]


class GhostEditor(Editor):
    """An editor that shows how its text may go on, for as long as the text agrees with that."""

    _foreseen = "", ""  # the text before the cursor, and what was to follow it

    @property
    def at_end(self) -> bool:
        return self.selection.is_empty and not self.text[len(self.before_cursor) :].strip()

    @property
    def ghost(self) -> str:
        """What is left of it, as the editor holds text."""
        begun, rest = self._foreseen
        if not rest or self.read_only or self.screen.focused is not self or not self.at_end:
            return ""
        typed, whole = self.before_cursor, begun + rest
        return whole[len(typed) :] if typed.startswith(begun) and whole.startswith(typed) else ""

    def foresee(self, ghost: str) -> None:
        self._foreseen = self.before_cursor, ghost
        self.redraw_ghost()

    def redraw_ghost(self) -> None:
        self._refresh_size()
        self.refresh()
        if len(self._ghost_rows()) > 1:
            self.call_after_refresh(self._scroll_to_ghost)

    def show(self, markup: str, cursor_at_end: bool = True) -> None:
        self._foreseen = "", ""
        super().show(markup, cursor_at_end)

    def _ghost_rows(self) -> list[Text]:
        """The first begins at the cursor. The typed text keeps its own wrapping, so that it never jumps."""
        if not (ghost := self.ghost) or not self.wrap_width:
            return []
        x, _ = self.wrapped_document.location_to_offset(self.cursor_location)
        x = min(x, self.wrap_width)
        first, *rest = Text("_" * x + ghost.translate(tags.DRAWN)).wrap(self.app.console, self.wrap_width + 1)
        return [Text(first.plain[x:] or " "), *rest]

    @property
    def _cursor_row(self) -> int:
        return self.wrapped_document.location_to_offset(self.cursor_location).y

    def _scroll_to_ghost(self) -> None:
        if rows := min(len(self._ghost_rows()), self.size.height):
            self.scroll_to_region(Region(0, self._cursor_row, 1, rows), animate=False, force=True)

    def _refresh_size(self) -> None:
        rows = len(self._ghost_rows())
        self.virtual_size = Size(0, max(self.wrapped_document.height, rows and self._cursor_row + rows))
        self._refresh_scrollbars()

    def render_line(self, y: int) -> Strip:
        line, rows = super().render_line(y), self._ghost_rows()
        if not rows or not 0 <= (n := y + self.scroll_offset.y - self._cursor_row) < len(rows):
            return line
        row, x = rows[n], 0 if n else self.wrapped_document.location_to_offset(self.cursor_location).x
        row.stylize(self.get_component_rich_style("text-area--suggestion"))
        if not n and self._theme.cursor_style:
            row.stylize(self._theme.cursor_style, 0, 1)
        drawn = Strip.join([line.crop(0, x), Strip(row.render(self.app.console))])
        return drawn.adjust_cell_length(line.cell_length, self.rich_style)
