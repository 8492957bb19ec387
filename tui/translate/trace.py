"""How a suggestion came about."""

from collections.abc import Iterable, Sequence
from typing import ClassVar

from rich.table import Table
from rich.text import Text
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import OptionList, Static

import mmtm

from .. import tags
from ..bench import workbench
from ..tasks import run
from ..text import MUTED, lines, plain
from ..widgets.dialogs import Dialog
from . import marks


def steps(trace: "mmtm.Trace") -> list[Content]:
    return [
        Content.assemble(
            ("✓ ", "$text-success") if stage.passed else ("✗ ", MUTED),
            (f"{stage.stage:<9}", "bold"),
            plain(stage.reason),
        )
        for stage in trace.stages
    ]


def summary(suggestion: "mmtm.Suggestion") -> Content:
    explained = (
        plain(f"{label}: ", "bold") + plain(line)
        for label, line in suggestion.explain()
        if label not in ("from", "example", "warning", "competing")  # the list shows those
        and label != "sent"  # too long for this pane
    )
    return lines([*explained, *steps(suggestion.trace)])


def _remarks(trace: "mmtm.Trace") -> list[Content]:
    """What the trace explains, apart from what the dialog has a section for."""
    sections = {"skeleton", "differs", "sent", *(f"unit {unit.id}" for unit in trace.units)}
    sections |= {part.origin.replace("_", " ") for part in trace.parts}
    return [
        plain(f"{name}: ", "bold") + plain(line) for name, line in trace.explain() if name not in sections
    ]


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    table = Table(box=None, padding=(0, 1, 0, 0), header_style="italic")
    for head in heads:
        table.add_column(
            head, overflow="fold", style="bold" if head in ("new", "stored", "source", "target") else ""
        )
    for row in rows:
        table.add_row(*(Text(mmtm.printable(cell)) for cell in row))
    return table


def _cells(layers: "mmtm.Layers", word: str | None, chars: tuple[int, int] | None) -> tuple[str, str, str]:
    token = next((each for each in layers.source if chars and chars[0] in range(*each.chars)), None)
    return (word or "", token.lemma, token.pos) if token else (word or "", "", "")


class TraceView(Dialog[None]):
    """A dialog that shows where each part of a suggestion came from."""

    DEFAULT_CSS = """
    TraceView VerticalScroll { height: 1fr; scrollbar-size-vertical: 1; }
    TraceView OptionList {
        height: auto; max-height: 35%; padding: 0; text-wrap: nowrap; text-overflow: ellipsis;
    }
    """
    AUTO_FOCUS = "OptionList"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pagedown,space", "page(1)", "Scroll down", priority=True),
        Binding("pageup", "page(-1)", "Scroll up", priority=True),
        Binding("f7", "close", show=False),
    ]

    def __init__(self, source: str, suggestion: "mmtm.Suggestion") -> None:
        super().__init__("Trace", classes="wide")
        self._source, self._suggestion, trace = source, suggestion, suggestion.trace
        known = {unit.id: f"{unit.source} | {unit.target}" for unit in trace.units}
        self._units = [
            (unit, f"{f'slot {part.slot}' if part.slot else part.origin.replace('_', ' ')}: {part.text}")
            for part in trace.parts
            if part.origin != "example"
            for unit in part.units
        ]
        if trace.units and suggestion.kind != "machine":
            self._units.insert(0, (trace.units[0].id, "example"))
        self._labels = [
            plain(label, "bold") + plain(f"  unit {unit}  {known.get(unit, '')}")
            for unit, label in self._units
        ]

    def body(self) -> Iterable[Widget]:
        suggestion, trace = self._suggestion, self._suggestion.trace
        skeletons = [plain(each) for each in (trace.source_skeleton, trace.target_skeleton) if each]
        parts = [
            plain(f"{part.origin.replace('_', ' ')}: ", "bold")
            + plain(str(part) + "".join(f" / {other}" for other in part.alternatives))
            for part in trace.parts
        ]
        with VerticalScroll(can_focus=False):
            top = Content.assemble(marks.heading(suggestion), " ", marks.target(suggestion))
            yield Static(
                lines([tags.shown(self._source), top, *marks.cautions(suggestion), *_remarks(trace)])
            )
            sections = {"Steps": steps(trace), "Skeleton": skeletons, "Parts": parts}
            sections[f"Sent to {suggestion.engine}"] = [*map(plain, (trace.sent or "").splitlines())]
            for title, rows in sections.items():
                if rows:
                    yield Static(plain(title), classes="heading")
                    yield Static(lines(rows))
            if trace.words:
                yield Static("The sentence beside the stored source", classes="heading")
                yield Static("Analysing…", id="stored")
            yield Static("The sentence beside the suggestion", classes="heading")
            yield Static("Analysing…", id="linked")
        if self._labels:
            options = OptionList(*self._labels, classes="pane")
            options.border_title = "Units behind it (Enter opens one)"
            yield options

    def on_mount(self) -> None:
        run(self, self._tables, self._show)

    def _tables(self) -> dict[str, Table]:
        memory, trace = workbench(self).memory, self._suggestion.trace
        pair = tags.text_of(self._source), tags.text_of(self._suggestion.target)
        new, tables = memory.layers(*pair), {}
        if trace.words and trace.units:
            old = memory.layers(trace.units[0].source, trace.units[0].target)
            tables["stored"] = _table(
                ("new", "lemma", "POS", "agree on", "stored", "lemma", "POS"),
                (
                    (
                        *_cells(new, word.word, word.chars),
                        f"{marks.link_sign(word.layer)[0]} {word.layer or ''}",
                        *_cells(old, word.stored, word.stored_chars),
                    )
                    for word in trace.words
                ),
            )
        linkage, rows = memory.link(*pair), []
        links: list[tuple[int | None, int | None]] = list(linkage.links)
        links += [(i, None) for i in range(len(new.source)) if all(i != a for a, _ in linkage.links)]
        links.sort(key=lambda link: link[0] or 0)
        links += [(None, j) for j in range(len(new.target)) if all(j != b for _, b in linkage.links)]
        for i, j in links:
            left, right = (
                (side[k].text, side[k].lemma, side[k].pos)
                if k is not None and k < len(side)
                else ("", "", "")
                for side, k in ((new.source, i), (new.target, j))
            )
            rows.append((*left, "↔" if left[0] and right[0] else "", *right))
        return tables | {"linked": _table(("source", "lemma", "POS", "", "target", "lemma", "POS"), rows)}

    def _show(self, tables: dict[str, Table]) -> None:
        for name, table in tables.items():
            self.query_one(f"#{name}", Static).update(table)

    def action_page(self, step: int) -> None:
        pane = self.query_one(VerticalScroll)
        pane.scroll_relative(y=step * (pane.size.height - 1), animate=False)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        from ..unit.screen import UnitView

        self.app.push_screen(UnitView(self._units[event.option_index][0]))
