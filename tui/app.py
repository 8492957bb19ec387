"""The application: a sentence, its suggestions, the selected one's trace, and the translation."""

import logging
from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual import on, work
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Footer, Input, OptionList, Static

import mmtm


class Toasts(logging.Handler):
    def __init__(self, app: App[None]) -> None:
        super().__init__()
        self._app = app

    def emit(self, record: logging.LogRecord) -> None:
        self._app.notify(mmtm.printable(record.getMessage()), markup=False)


class Workbench(App[None]):
    CSS_PATH = "app.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+n", "step(1)", "Next sentence", id="next"),
        Binding("ctrl+b", "step(-1)", "Previous", id="previous"),
        Binding("ctrl+q", "quit", "Quit", id="quit"),
    ]

    def __init__(self, memory: mmtm.Memory, sentences: Sequence[str] = ()) -> None:
        super().__init__()
        self.memory, self.sentences, self.position = memory, sentences, -1
        self.suggestions: Sequence[mmtm.Suggestion] = ()

    def compose(self) -> ComposeResult:
        yield Input(placeholder="Type a sentence and press Enter", id="source")
        yield OptionList(id="suggestions")
        yield VerticalScroll(Static(id="trace", markup=False), id="trace-pane", can_focus=False)
        yield Input(placeholder="Enter stores the pair", id="target", select_on_focus=False)
        yield Footer()

    def on_mount(self) -> None:
        titles = {"source": "Source", "suggestions": "Suggestions (Enter takes one)", "trace-pane": "Trace"}
        for name, title in {**titles, "target": "Translation (Enter confirms)"}.items():
            self.query_one(f"#{name}").border_title = title
        log = logging.getLogger("mmtm")
        self._handlers, log.handlers = log.handlers, [Toasts(self)]
        self.action_step(1)

    def on_unmount(self) -> None:
        logging.getLogger("mmtm").handlers = self._handlers

    def action_step(self, step: int) -> None:
        if 0 <= self.position + step < len(self.sentences):
            self.position += step
            self.query_one("#source", Input).value = self.sentences[self.position]
            self.look_up(self.sentences[self.position])

    @on(Input.Submitted, "#source")
    def ask(self, event: Input.Submitted) -> None:
        self.look_up(event.value)

    @work(thread=True, exclusive=True)
    def look_up(self, text: str) -> None:
        try:
            self.call_from_thread(self.show, self.memory.suggest(text, all_stages=True, limit=3))
        except mmtm.MmtmError as error:
            self.notify(mmtm.printable(str(error)), severity="error", markup=False)

    def show(self, lookup: mmtm.Lookup) -> None:
        if lookup.source != self.query_one("#source", Input).value:
            return
        self.suggestions, options = lookup.suggestions, self.query_one(OptionList)
        options.set_options(
            Text(f"{s.kind:<8} {s.score:>3}  {mmtm.printable(s.target)}") for s in self.suggestions
        )
        self.query_one("#trace", Static).update("No suggestion.")
        options.highlighted = 0 if self.suggestions else None
        (options if self.suggestions else self.query_one("#target")).focus()

    @on(OptionList.OptionHighlighted)
    def explain(self, event: OptionList.OptionHighlighted) -> None:
        suggestion = self.suggestions[event.option_index]
        stages = [
            (f"{s.stage} {'passed' if s.passed else 'failed'}", s.reason) for s in suggestion.trace.stages
        ]
        lines = (
            Text.assemble((f"{label}: ", "bold"), mmtm.printable(line))
            for label, line in suggestion.explain() + stages
        )
        self.query_one("#trace", Static).update(Text("\n").join(lines))

    @on(OptionList.OptionSelected)
    def take(self, event: OptionList.OptionSelected) -> None:
        target = self.query_one("#target", Input)
        target.value = self.suggestions[event.option_index].target
        target.cursor_position = len(target.value)
        target.focus()

    @on(Input.Submitted, "#target")
    def confirm(self, event: Input.Submitted) -> None:
        self.store(self.query_one("#source", Input).value, event.value)

    @work(thread=True, group="store")
    def store(self, source: str, target: str) -> None:
        try:
            self.call_from_thread(self.stored, self.memory.add(source, target))
        except mmtm.MmtmError as error:
            self.notify(mmtm.printable(str(error)), severity="error", markup=False)

    def stored(self, unit_id: int) -> None:
        self.notify(f"Stored as unit {unit_id}")
        for box in self.query(Input):
            box.clear()
        self.query_one("#source").focus()
        self.action_step(1)
