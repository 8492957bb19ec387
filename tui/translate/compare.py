"""The best suggestion of each kind, side by side."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from .. import tags
from ..text import MUTED, counted, lines, plain
from ..widgets.dialogs import Dialog
from . import marks


class Comparison(Dialog["mmtm.Suggestion"]):
    """Answers with the suggestion to take."""

    DEFAULT_CSS = """
    Comparison Horizontal { height: 1fr; }
    Comparison VerticalScroll { width: 1fr; scrollbar-size-vertical: 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("1", "take(0)", "Take", key_display="1-4", tooltip="Take a column's suggestion"),
        *(Binding(str(n + 1), f"take({n})", show=False) for n in range(1, 4)),
        Binding("f8", "close", show=False),
    ]

    def __init__(self, lookup: "mmtm.Lookup") -> None:
        super().__init__("Compare", classes="wide")
        self._source = lookup.source
        best = {each.kind: each for each in reversed(lookup.suggestions)}
        self._columns = [
            (s, best.get(s.stage)) for s in lookup.stages if s.stage in best or s.stage != "exact"
        ]

    def body(self) -> Iterable[Widget]:
        yield Static(tags.shown(self._source))
        first = next((suggestion for _, suggestion in self._columns if suggestion), None)
        with Horizontal():
            for n, (stage, suggestion) in enumerate(self._columns, 1):
                text = _column(suggestion, first) if suggestion and first else plain(f"None: {stage.reason}")
                pane = VerticalScroll(Static(text), classes="pane")
                pane.border_title = (
                    f"{n} {' '.join(marks.heading(suggestion).plain.split()) if suggestion else stage.stage}"
                )
                yield pane

    def action_take(self, column: int) -> None:
        if column < len(self._columns) and (suggestion := self._columns[column][1]):
            self.dismiss(suggestion)


def _column(suggestion: "mmtm.Suggestion", first: "mmtm.Suggestion") -> Content:
    rows, blank = [marks.target(suggestion)], Content()
    if suggestion is not first:
        changes, count = marks.edits(tags.text_of(first.target), tags.text_of(suggestion.target))
        title = f"{counted(count, 'edit')} from {first.kind}" if count else f"Same as {first.kind}"
        rows += [blank, plain(title, "bold"), *[changes] * bool(count)]
    if changed := marks.difference(suggestion):
        rows += [blank, plain("Stored source", "bold"), changed]
    return lines([*rows, blank, plain(marks.origin(suggestion), MUTED), *marks.cautions(suggestion)])
