"""A dialog that lists something, and reads it again whenever the memory has changed."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar, Generic, TypeVar

from textual.binding import BindingType
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from ..bench import workbench
from ..listing import key
from ..tasks import run
from ..text import plain
from ..widgets.dialogs import Confirm, Dialog, Prompt, with_progress
from ..widgets.fields import Field, Fields, Values
from ..widgets.table import Table

T = TypeVar("T")


class Browser(Dialog[str], Generic[T]):
    """Give `read`, which runs in a thread, and `cells`."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("slash", "find", "Find", "Go to the next row with a text", show=True)
    ]
    _seen, _sought = -1, ""

    def __init__(self, title: str, columns: dict[str, float], empty: str, *, wrap: bool = False) -> None:
        super().__init__(title, classes="wide")
        self.table: Table[T] = Table("", columns, self.cells, empty=empty, wrap=wrap)
        self.table.remove_class("pane")
        self._about = Static(classes="hint")

    @property
    def memory(self) -> "mmtm.Memory":
        return workbench(self).memory

    def read(self) -> Sequence[T]:
        raise NotImplementedError

    def cells(self, row: T) -> Iterable[object]:
        raise NotImplementedError

    def about(self, row: T) -> str:
        return ""

    def body(self) -> Iterable[Widget]:
        return self.table, self._about

    def on_table_moved(self) -> None:
        self.query_one(".dialog").border_subtitle = self.table.border_subtitle
        self._about.update(plain(self.about(self.table.current) if self.table.current else ""))

    def on_screen_resume(self) -> None:
        self._catch_up()

    def _catch_up(self) -> None:
        if self._seen != (revision := workbench(self).revision):
            self._seen = revision
            run(self, self.read, self.table.show, failed=lambda _: self.table.show(()), latest="list")

    def action_find(self) -> None:
        rows, after = self.table.rows, self.table.cursor + 1

        def search() -> int | None:
            order, text = (*range(after, len(rows)), *range(len(rows))), self._sought.casefold()
            return next(
                (n for n in order if any(text in str(c).casefold() for c in self.cells(rows[n]))), None
            )

        def asked(text: str | None) -> None:
            if text:
                self._sought = text
                run(
                    self,
                    search,
                    lambda n: workbench(self).say("No row has that text.") if n is None else self.table.go(n),
                )

        self.app.push_screen(Prompt("Find", self._sought), asked)

    def changed(self, message: str | None) -> None:
        if message is not None:
            workbench(self).say(message) if message else None
            workbench(self).memory_changed()
            self._catch_up()

    def write(self, work: Callable[[], str]) -> None:
        """`work` runs in a thread, and says what it has done."""
        with_progress(self, "Saving", lambda _: work(), self.changed)

    def ask(self, question: Confirm, work: Callable[[], str]) -> None:
        self.app.push_screen(question, lambda yes: self.write(work) if yes else None)

    def form(
        self, title: str, fields: Iterable[Field], work: Callable[[Values], str], about: str = ""
    ) -> None:
        self.app.push_screen(Fields(title, fields, work, about), self.changed)
