"""The best suggestion of each kind, side by side."""

from collections.abc import Callable, Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from .. import tags
from ..tasks import run
from ..text import MUTED, counted, lines, plain
from ..widgets.dialogs import Dialog
from . import marks


class Comparison(Dialog["mmtm.Suggestion"]):
    """Answers with the suggestion to take."""

    DEFAULT_CSS = """
    Comparison .pane { border-subtitle-color: $text-warning; }
    Comparison Horizontal { height: 1fr; }
    Comparison VerticalScroll { width: 1fr; scrollbar-size-vertical: 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("1", "take(0)", "Take", key_display="1-4", tooltip="Take a column's suggestion"),
        *(Binding(str(n + 1), f"take({n})", show=False) for n in range(1, 4)),
        Binding("f8", "close", show=False),
    ]

    def __init__(self, lookup: "mmtm.Lookup", nearest: Callable[[], "mmtm.Lookup"] | None) -> None:
        """`nearest` looks for a fuzzy match, where none has reached the threshold."""
        super().__init__("Compare", classes="wide")
        self._source, self._nearest = lookup.source, nearest
        best = {marks.kind(each): each for each in reversed(lookup.suggestions)}
        self._columns = [
            (s, best.get(s.stage)) for s in lookup.stages if s.stage in best or s.stage != "exact"
        ]
        if "engine" in best:  # beside our own machine draft, if there is one
            self._columns = [(s, found) for s, found in self._columns if found or s.stage != "machine"]
            self._columns.append((lookup.stages[-1], best["engine"]))
        self._first = next((suggestion for _, suggestion in self._columns if suggestion), None)
        self._panes = [VerticalScroll(Static(), classes="pane") for _ in self._columns]

    def body(self) -> Iterable[Widget]:
        yield Static(tags.shown(self._source))
        yield Horizontal(*self._panes)

    def on_mount(self) -> None:
        for column in range(len(self._columns)):
            self._fill(column)
        if self._nearest:
            run(self, self._nearest, self._add_nearest, doing="Looking up")

    def _add_nearest(self, lookup: "mmtm.Lookup") -> None:
        for column, (stage, _) in enumerate(self._columns):
            if stage.stage == "fuzzy" and lookup.suggestions:
                self._columns[column] = stage, lookup.suggestions[0]
                self._fill(column)
                self._panes[column].border_subtitle = "below threshold"

    def _fill(self, column: int) -> None:
        (stage, suggestion), pane = self._columns[column], self._panes[column]
        text = (
            _column(suggestion, self._first or suggestion) if suggestion else plain(f"None: {stage.reason}")
        )
        pane.query_one(Static).update(text)
        title = " ".join(marks.heading(suggestion).plain.split()) if suggestion else stage.stage
        pane.border_title = f"{column + 1} {title}"

    def action_take(self, column: int) -> None:
        if column < len(self._columns) and (suggestion := self._columns[column][1]):
            self.dismiss(suggestion)


def _column(suggestion: "mmtm.Suggestion", first: "mmtm.Suggestion") -> Content:
    rows, blank = [marks.target(suggestion)], Content()
    if changed := marks.difference(suggestion):
        rows += [blank, plain("Stored source", "bold"), changed]
    if suggestion is not first:
        changes, count = marks.edits(tags.text_of(first.target), tags.text_of(suggestion.target))
        kind = marks.kind(first)
        title = f"{counted(count, 'edit')} from {kind}" if count else f"Same as {kind}"
        rows += [blank, plain(title, "bold"), *[changes] * bool(count)]
    return lines([*rows, blank, plain(marks.origin(suggestion), MUTED), *marks.cautions(suggestion)])
