"""Finding a segment, and narrowing the view."""

from bisect import bisect_left
from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Input, OptionList

import mmtm

from ..text import plain
from ..widgets.dialogs import Dialog, Prompt
from .desk import Desk
from .filters import FILTERS, containing, passing


class FilterDialog(Dialog[tuple[str, str]]):
    """Answers with a filter's name and a text. The counts follow what is typed."""

    DEFAULT_CSS = "FilterDialog OptionList { height: auto; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", "State", key_display="↑↓"),
        Binding("up", "move(-1)", show=False),
    ]

    def __init__(self, job: "mmtm.Job", name: str, text: str) -> None:
        super().__init__("Show")
        self._job, self._first = job, list(FILTERS).index(name)
        self._text = Input(text, "Text in the source, the target or a note")
        self._states = OptionList(*FILTERS, compact=True)
        self._states.can_focus = False

    def body(self) -> Iterable[Widget]:
        self._states.highlighted = self._first
        yield self._text
        yield self._states

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        rows = passing(self._job, "all", self._text.value)
        for at, (name, test) in enumerate(FILTERS.items()):
            count = sum(bool(test(self._job, n)) for n in rows)
            self._states.replace_option_prompt_at_index(at, plain(f"{name} ({count:,})"))

    def action_move(self, step: int) -> None:
        self._states.action_cursor_down() if step > 0 else self._states.action_cursor_up()

    def on_input_submitted(self) -> None:
        self.dismiss((list(FILTERS)[self._states.highlighted or 0], self._text.value))

    def on_option_list_option_selected(self) -> None:
        self.on_input_submitted()


class Finding(Desk):
    """The keys that find and filter."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, action, name, show=False, tooltip=tooltip, id=f"translate.{action}")
        for key, action, name, tooltip in [
            ("ctrl+f", "find", "Find", "Find text in sources, targets and notes"),
            ("alt+n", "find_next", "Find next", ""),
            ("ctrl+l", "filter", "Filter", "Show segments by state, note or text"),
        ]
    ]

    _sought = ""

    def _following(self) -> Iterable[int]:
        """The segments in view from the next on, and round to this one."""
        rows = self.grid.rows
        at = bisect_left(rows, self.job.position + 1) if self.job else 0
        return (rows[k % len(rows)] for k in range(at, at + len(rows)))

    def action_find(self) -> None:
        def find(answer: str | None) -> None:
            if answer:
                self._sought = answer
                self.action_find_next()

        self.app.push_screen(Prompt("Find (Alt+N finds the next)", self._sought), find)

    def action_find_next(self) -> None:
        if not self._sought or not (job := self.job):
            self.action_find()
        elif (n := next(iter(containing(job, self._sought, self._following())), None)) is not None:
            self.go(n)
        else:
            self.bench.say(f"“{self._sought}” is in no segment in view.")

    def action_filter(self) -> None:
        if not (job := self.job):
            return

        def apply(choice: tuple[str, str] | None) -> None:
            if not choice:
                return
            if not (rows := passing(job, *choice)):
                self.bench.say("There is no such segment.")
                return
            self.status_filter, self.text_filter = choice
            self.attempt(
                lambda _: setattr(job, "position", next((n for n in rows if n >= job.position), rows[0]))
            )
            self.show_all()

        self.app.push_screen(FilterDialog(job, self.status_filter, self.text_filter), apply)
