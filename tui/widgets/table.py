"""Tables of any length. Only the rows in view are drawn, and only those near them are read."""

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import Any, ClassVar, Generic, TypeVar

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.message import Message
from textual.widget import Widget

from ..tasks import run
from ..text import MUTED, lines, plain

T = TypeVar("T")
BAR = Content.styled(" │ ", "$foreground 25%")
WINDOW = 400  # rows that a paged table holds


class Table(Widget, Generic[T], can_focus=True):
    """A column's width is a number of cells or, as a float, its share of the rest."""

    DEFAULT_CSS = "Table { height: 1fr; text-wrap: nowrap; text-overflow: clip; }"
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "step(-1)", show=False),
        Binding("down", "step(1)", show=False),
        Binding("pageup", "page(-1)", show=False),
        Binding("pagedown", "page(1)", show=False),
        Binding("home", "step(-1_000_000_000)", show=False),
        Binding("end", "step(1_000_000_000)", show=False),
    ]

    class Moved(Message):
        """The cursor is on another row, or the rows are others."""

        def __init__(self, table: "Table[Any]") -> None:
            super().__init__()
            self.table = table

    def __init__(
        self,
        title: str,
        columns: dict[str, float],
        cells: Callable[[T], Iterable[object]],
        *,
        empty: str = "",
        wrap: bool = False,
    ) -> None:
        super().__init__(classes="pane")
        self.border_title = plain(title)
        self.columns, self._cells, self.empty, self._wrap = columns, cells, empty, wrap
        self.rows: Sequence[T] = ()
        self.cursor = self.total = self._first = self._top = 0
        self._drawn: list[int] = []  # the row on each line
        self._filled = False

    def row(self, n: int) -> T | None:
        return self.rows[n - self._first] if 0 <= n - self._first < len(self.rows) else None

    @property
    def current(self) -> T | None:
        return self.row(self.cursor)

    def show(self, rows: Sequence[T], cursor: int | None = None) -> None:
        self.rows, self._first, self.total, self._filled = rows, 0, len(rows), True
        self.go(self.cursor if cursor is None else cursor)

    def go(self, n: int) -> None:
        self.cursor = max(min(n, self.total - 1), 0)
        self.border_subtitle = f"{self.cursor + 1:,} of {self.total:,}" if self.total else ""
        self.refresh()
        self.post_message(self.Moved(self))

    def action_step(self, step: int) -> None:
        self.go(self.cursor + step)

    def action_page(self, step: int) -> None:
        self.action_step(step * max(len(set(self._drawn)) - 1, 1))

    def on_click(self, event: events.Click) -> None:
        if (at := event.get_content_offset(self)) is not None and 0 < at.y <= len(self._drawn):
            self.action_step(self._drawn[at.y - 1] - self.cursor)

    def on_mouse_scroll_down(self) -> None:
        self.action_step(1)

    def on_mouse_scroll_up(self) -> None:
        self.action_step(-1)

    def on_focus(self) -> None:
        self.refresh()

    def cells(self, n: int, row: T) -> list[Content]:
        return [
            cell if isinstance(cell, Content) else plain("" if cell is None else cell)
            for cell in self._cells(row)
        ]

    def chosen(self, n: int, column: int) -> bool:
        return n == self.cursor

    def render(self) -> Content:
        if not self.total:
            return lines(
                plain(self.empty if self._filled else "Reading…", MUTED).wrap(max(self.size.width, 9))
            )
        room, widths = max(self.size.height - 1, 1), self._widths()
        # The cursor keeps a row of context on both sides, where that fits.
        self._top = max(
            min(self._top, self.cursor - 1, self.total - (1 if self._wrap else room)), self.cursor - room, 0
        )
        last = min(self.cursor + 1, self.total - 1)
        drawn = {n: self._lines(n, widths) for n in range(self._top, last + 1)}
        while self._top < self.cursor and sum(map(len, drawn.values())) > room:
            del drawn[self._top]
            self._top += 1
        while (last := last + 1) < self.total and sum(map(len, drawn.values())) < room:
            drawn[last] = self._lines(last, widths)
        self._drawn = [n for n, some in drawn.items() for _ in some][:room]
        heads = (_fitted(plain(h, f"italic {MUTED}"), w) for h, w in zip(self.columns, widths, strict=True))
        return lines(
            [BAR.join(heads).pad_left(1), *(line for some in drawn.values() for line in some)][: room + 1]
        )

    def _widths(self) -> list[int]:
        asked = self.columns.values()
        free = self.size.width + 2 - 3 * len(asked) - sum(w for w in asked if isinstance(w, int))
        shares = sum(w for w in asked if isinstance(w, float))
        return [w if isinstance(w, int) else max(int(free * w / shares), 2) for w in asked]

    def _lines(self, n: int, widths: list[int]) -> list[Content]:
        row = self.row(n)
        cells = [plain("…")] * len(widths) if row is None else self.cells(n, row)
        wrapped = [
            [line.rstrip() for line in cell.wrap(width)]
            if self._wrap and cell.cell_length > width
            else [cell]
            for cell, width in zip(cells, widths, strict=True)
        ]
        style = "on $primary 40%" if self.has_focus else "on $primary 20%"
        drawn: list[Content] = []
        for parts in zip_longest(*wrapped, fillvalue=Content()):
            fitted = (_fitted(part, width) for part, width in zip(parts, widths, strict=True))
            line = BAR.join(c.stylize_before(style) if self.chosen(n, k) else c for k, c in enumerate(fitted))
            line = Content("▶" if n == self.cursor and not drawn else " ") + line
            drawn.append(line.stylize_before("on $foreground 7%") if self._wrap and n % 2 else line)
        return drawn


class PagedTable(Table[T]):
    """A table that reads its rows a page at a time."""

    _fetch: Callable[[int, int], tuple[Sequence[T], int]] | None = None
    _asked = 0

    def load(self, fetch: Callable[[int, int], tuple[Sequence[T], int]], cursor: int | None = None) -> None:
        """`fetch` takes an offset and a limit, and gives those rows and the number of all."""
        self._fetch, self.cursor = fetch, self.cursor if cursor is None else cursor
        self._read()

    def show(self, rows: Sequence[T], cursor: int | None = None) -> None:
        self._fetch = None
        super().show(rows, cursor)

    def _read(self) -> None:
        fetch, first = self._fetch, max(self.cursor - WINDOW // 2, 0)
        self._asked = self.cursor

        def done(found: tuple[Sequence[T], int]) -> None:
            if fetch is self._fetch:
                (self.rows, self.total), self._first, self._filled = found, first, True
                self.go(self.cursor)

        def failed(_: Exception) -> None:
            self.empty = "The rows could not be read."
            done(((), 0))

        if fetch:
            run(self, lambda: fetch(first, WINDOW), done, failed=failed, latest="page", doing="Reading")

    def go(self, n: int) -> None:
        super().go(n)
        if abs(self.cursor - self._asked) > WINDOW // 4:
            self._read()


def _fitted(content: Content, width: int) -> Content:
    cut = content.truncate(width, ellipsis=True)
    return cut + " " * (width - cut.cell_length)
