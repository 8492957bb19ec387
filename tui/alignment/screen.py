"""Corrects the alignment of a document with its translation."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import zip_longest
from typing import Any, ClassVar

from textual.binding import BindingType

import mmtm

from ..listing import key
from ..tasks import Cancelled, run
from ..text import counted
from ..widgets.dialogs import Progress, Prompt, with_progress
from ..widgets.fields import Field, Fields, Values
from .cell import CellEditor
from .columns import SIDES, Side
from .document import Document


class AlignmentScreen(Document):
    """The screen on which a person corrects a sentence alignment."""

    AUTO_FOCUS = "Columns"
    HELP = """
← and → choose the column; » marks the cell. ✓ is confirmed, ? doubtful, ∅ an empty side. No command shifts a
whole column: after a correction, r aligns the rows below afresh, and keeps those that are confirmed."""
    BINDINGS: ClassVar[list[BindingType]] = [
        key("n", "new", "Align two documents", "Align a document with its translation", show=True),
        key("o,ctrl+o", "open", "Open", "Go on with a saved alignment", show=True),
        key("space", "doubtful", "Doubt", "Go to the next doubtful link", show=True),
        key("c", "confirm", "Confirm", "Confirm the row, or take that back, and move on", show=True),
        key("m", "merge", "Merge", "Append the column's next text to the cell", show=True),
        key("s", "split", "Split", "Split the cell at a cursor", show=True),
        key("e,enter", "edit", "Edit", "Edit the cell's text", show=True),
        key("r", "realign", "Realign", "Confirm the row, and align all below it afresh", show=True),
        key("w", "store", "Store", "Put the pairs into the memory", show=True),
        key("d,delete", "delete(False)", "Delete cell", "Empty the cell"),
        key("D", "delete(True)", "Delete row", "Remove the row"),
        key("K,shift+up", "move(-1)", "Move up", "Exchange the cell with the one above"),
        key("J,shift+down", "move(1)", "Move down", "Exchange the cell with the one below"),
        key("slash,ctrl+f", "find", "Find", "Find text in both columns"),
        key("f", "again", "Find again", "Go to the next occurrence"),
        key("ctrl+r", "replace", "Replace", "Replace text everywhere"),
        key("u,ctrl+z", "undo", "Undo", "Take back the last change"),
        key("ctrl+y", "redo", "Redo", "Make it again"),
        key("t", "attributes", "Attributes", "Set the languages, document name, client and so on"),
        key("ctrl+s", "save", "Save", "Save to a file of your own; changes are kept even without"),
        key("S", "save_as", "Save as", "Save the alignment under another name"),
        key("x", "export", "Export", "Write the pairs as TMX, XLIFF, a table or a glossary"),
    ]

    _sought = ""

    @property
    def selection(self) -> str:
        return self._sought

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        own = any(b.action.partition("(")[0] == action for b in self.BINDINGS if not isinstance(b, tuple))
        return bool(self.alignment) or action in ("new", "open") or not own

    @property
    def active_bindings(self) -> dict[str, Any]:
        """With a document open, the footer has no room for opening another."""
        return {
            name: each._replace(binding=replace(each.binding, show=False))
            if self.alignment and each.binding.action in ("new", "open")
            else each
            for name, each in super().active_bindings.items()
        }

    def _change(self, change: Callable[["mmtm.DocumentAlignment", int, Side], object], step: int = 0) -> None:
        if self.alignment and self.table.current:
            try:
                change(self.alignment, self.table.cursor, self.table.side)
            except mmtm.MmtmError as error:
                self.bench.fail(str(error))
            self.show(self.table.cursor + step)

    def action_doubtful(self) -> None:
        if self.alignment:
            n = self.alignment.next_doubtful(self.table.cursor)
            self.bench.say("No doubtful link is left.") if n is None else self.table.go(n)

    def action_confirm(self) -> None:
        self._change(lambda alignment, n, _: alignment.confirm(n, not alignment.rows[n].confirmed), 1)

    def action_merge(self) -> None:
        self._change(lambda alignment, n, side: alignment.merge(n, side))

    def action_delete(self, whole: bool) -> None:
        self._change(lambda alignment, n, side: alignment.delete(n, None if whole else side))

    def action_move(self, step: int) -> None:
        if (row := self.table.current) and (other := self.table.row(self.table.cursor + step)):
            # The row that it leaves disappears if nothing is left in it.
            emptied = not getattr(other, self.table.side) and not getattr(row, self._other_side)
            self._change(
                lambda alignment, n, side: alignment.move(n, side, n + step), step - (emptied and step > 0)
            )

    @property
    def _other_side(self) -> Side:
        return SIDES[1 - SIDES.index(self.table.side)]

    def action_split(self) -> None:
        if row := self.table.current:
            text = getattr(row, self.table.side)
            stop = re.search(r"[.!?:;…]\s+|[。！？](?=.)", text)
            if text:
                self.action_edit(stop.end() if stop else 0)
            else:
                self.bench.say("This cell is empty.")

    def action_edit(self, split_at: int | None = None) -> None:
        if not (row := self.table.current):
            return
        old = getattr(row, self.table.side)

        def answered(answer: tuple[str, int | None] | None) -> None:
            if answer:
                text, offset = answer
                if text != old:
                    self._change(lambda alignment, n, side: alignment.edit(n, side, text))
                if offset is not None and text:
                    self._change(lambda alignment, n, side: alignment.split(n, side, offset))

        self.app.push_screen(
            CellEditor(self.table.side, old, getattr(row, self._other_side), split_at), answered
        )

    def action_realign(self) -> None:
        if not (alignment := self.alignment) or not self.table.current:
            return
        n, before = self.table.cursor, alignment.rows

        def work(progress: Progress) -> None:
            alignment.realign(n)
            try:
                progress("Aligning", 1, 1)
            except Cancelled:
                if alignment.rows is not before:
                    alignment.undo()

        with_progress(self, "Aligning the rows below", work, lambda _: self.show())

    def action_undo(self) -> None:
        if self.alignment:
            self._travel(self.alignment.undo, "undo")

    def action_redo(self) -> None:
        if self.alignment:
            self._travel(self.alignment.redo, "redo")

    def _travel(self, step: Callable[[], bool], name: str) -> None:
        if step() and self.alignment:
            pairs = enumerate(zip_longest(self.table.rows, self.alignment.rows))
            self.show(next((n for n, (old, new) in pairs if old is not new), None))
        else:
            self.bench.say(f"There is nothing to {name}.")

    def action_find(self) -> None:
        def asked(text: str | None) -> None:
            if text:
                self._sought, self.table.found = text, None
                self.action_again()

        self.app.push_screen(Prompt("Find", self._sought), asked)

    def action_again(self) -> None:
        table, text = self.table, self._sought

        def show(found: list[tuple[int, Side, int, int]]) -> None:
            if not found:
                self.bench.say(f"“{text}” is not there.")
                return
            here = table.cursor, table.side
            last = table.found if table.found and table.found[:2] == here else (*here, -1, -1)
            table.found = next((each for each in found if each > last), found[0])
            table.side = table.found[1]
            table.go(table.found[0])

        if not text:
            self.action_find()
        elif alignment := self.alignment:
            run(self, lambda: alignment.find(text), show, latest="find")

    def action_replace(self) -> None:
        if not (alignment := self.alignment):
            return

        def work(values: Values) -> int:
            side = next((each for each in SIDES if each == values["column"]), None)
            return alignment.replace(
                values["find"], values["replace_with"], side, match_case=values["match_case"] == "yes"
            )

        def done(count: int | None) -> None:
            if count is not None:
                self.bench.say(f"Replaced {counted(count, 'occurrence')}.")
                self.show()

        fields = [
            Field("find", self._sought),
            Field("replace_with"),
            Field("column", options=("both", *SIDES)),
            Field("match_case", options=("yes", "no")),
        ]
        self.app.push_screen(Fields("Replace everywhere", fields, work), done)
