"""A page with a search box, a long table, and more about the row at the cursor."""

from collections.abc import Iterable
from typing import Any, ClassVar

from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Input, Static

from .page import Page
from .widgets.table import PagedTable


def key(keys: str, action: str, name: str, about: str = "", *, show: bool = False) -> Binding:
    return Binding(keys, action, name, show=show, tooltip=about)


class Listing(Page):
    """Give `table` before `body` runs, and `read`."""

    DEFAULT_CSS = """
    Listing #containing { height: 1; padding: 0 1; }
    Listing #details { height: 25%; min-height: 6; scrollbar-size-vertical: 1; }
    Listing.reviewing #details { height: 50%; }
    """
    AUTO_FOCUS = "PagedTable"
    BINDINGS: ClassVar[list[BindingType]] = [
        key("slash,ctrl+f", "find", "Find", "Show only the rows that hold a text", show=True),
        key("escape", "everything", "Show all", "End the search, and show every row again"),
        Binding("down", "rows", show=False),
    ]

    table: PagedTable[Any]
    _searched = ""

    def body(self) -> Iterable[Widget]:
        self.box = Input(placeholder="Press / to find text on either side", id="containing", compact=True)
        self.details = Static()
        yield self.box
        yield self.table
        yield VerticalScroll(self.details, id="details", classes="pane")

    def read(self, cursor: int | None = None) -> None:
        """Fills the table."""

    def reload(self) -> None:
        self.read()

    def on_input_changed(self) -> None:
        """A search reads every row, so it waits for a pause in the typing."""
        text = self.box.value
        self.set_timer(0.25, lambda: self._search() if self.box.value == text else None)

    def _search(self) -> None:
        if self._searched != self.box.value:
            self._searched = self.box.value
            self.read(0)

    def on_input_submitted(self) -> None:
        self.action_rows()

    def action_rows(self) -> None:
        self._search()
        self.table.focus()

    def action_find(self) -> None:
        self.box.focus()

    def action_everything(self) -> None:
        self.box.value = ""
        self.action_rows()
