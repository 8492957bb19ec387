"""One cell's text, to edit or to split."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Static

from .. import tags
from ..text import plain
from ..widgets.editor import Editor
from ..widgets.fields import Typing


class CellEditor(Typing[tuple[str, int | None]]):
    """Answers with the text and, if it is to be split, the offset."""

    DEFAULT_CSS = """
    CellEditor > Vertical.dialog { width: 100; }
    CellEditor #other { max-height: 6; }
    CellEditor Editor { height: auto; min-height: 4; max-height: 12; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "accept", "Accept"),
        Binding("ctrl+s", "split", "Split at the cursor"),
    ]

    def __init__(self, side: str, text: str, other: str, split_at: int | None = None) -> None:
        super().__init__(
            f"Edit the {side}" if split_at is None else "Put the cursor where to split, then Enter"
        )
        self._text, self._other, self._split_at = text, other, split_at

    def body(self) -> Iterable[Widget]:
        self._editor = Editor("cell", lambda _: None)
        yield Static(plain(self._other), id="other", classes="hint")
        yield self._editor

    def on_mount(self) -> None:
        self._editor.load_text(tags.held(self._text))
        self._editor.move_cursor(self._editor.location(len(tags.held(self._text[: self._split_at]))))

    def action_accept(self) -> None:
        if self._split_at is None:
            self.dismiss((tags.without_tags(self._editor.text), None))
        else:
            self.action_split()

    def action_split(self) -> None:
        text, before = (tags.without_tags(each) for each in (self._editor.text, self._editor.before_cursor))
        self.dismiss((text.strip(), len(before.lstrip())) if text != self._text else (text, len(before)))
