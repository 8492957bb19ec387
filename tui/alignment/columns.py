"""The two columns of an alignment, with a cursor on one cell."""

from collections.abc import Iterable
from typing import ClassVar, Literal

from textual.binding import Binding, BindingType
from textual.content import Content

import mmtm

from ..text import MUTED, marked, plain
from ..widgets.table import Table

Side = Literal["source", "target"]
SIDES: tuple[Side, Side] = ("source", "target")
DOUBTFUL = 0.9


def doubtful(row: "mmtm.AlignedRow") -> bool:
    return not row.confirmed and (row.confidence < DOUBTFUL or not row.source or not row.target)


def _cells(row: "mmtm.AlignedRow") -> Iterable[Content]:
    if row.confirmed:
        yield plain("✓", "$text-success")
    else:
        yield (
            plain(f"? {row.confidence:.0%}", "bold $text-warning")
            if doubtful(row)
            else plain(f"{row.confidence:>5.0%}", MUTED)
        )
    yield from (plain(text) if text else plain("∅", MUTED) for text in (row.source, row.target))


class Columns(Table["mmtm.AlignedRow"]):
    """The table of an alignment's rows, source beside target."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "side('source')", show=False),
        Binding("right", "side('target')", show=False),
    ]

    side: Side = "source"
    found: tuple[int, Side, int, int] | None = None

    def __init__(self) -> None:
        empty = "Press n to align a document with its translation, or o to open a saved alignment."
        super().__init__(
            "Alignment", {"Link": 6, "Source": 1.0, "Target": 1.0}, _cells, empty=empty, wrap=True
        )

    def action_side(self, side: Side) -> None:
        self.side = side
        self.refresh()

    def chosen(self, n: int, column: int) -> bool:
        return n == self.cursor and column == 1 + SIDES.index(self.side)

    def cells(self, n: int, row: "mmtm.AlignedRow") -> list[Content]:
        cells, column = super().cells(n, row), 1 + SIDES.index(self.side)
        if self.found and self.found[:2] == (n, self.side):
            cells[column] = marked(getattr(row, self.side), [self.found[2:]])
        if n == self.cursor:  # a sign too, for those who see no colour
            cells[column] = Content.assemble(("» ", "bold $text-accent"), cells[column].stylize("bold"))
        return cells
