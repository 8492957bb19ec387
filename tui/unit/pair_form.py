"""Adds a pair, or edits a unit's texts."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget

import mmtm

from ..bench import workbench
from ..widgets.editor import Editor
from ..widgets.fields import Saving


class PairForm(Saving[int]):
    """Answers with the unit's id. The row's texts are markup."""

    DEFAULT_CSS = """
    PairForm > Vertical.dialog { width: 100; }
    PairForm Editor { height: auto; min-height: 4; max-height: 10; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "enter", "Save", tooltip="Save; from the source, go to an empty target"),
        Binding("tab", "app.focus_next", "Other side"),
        Binding("ctrl+s", "save", show=False),
    ]

    def __init__(self, row: "mmtm.UnitRow | None" = None) -> None:
        super().__init__(f"Edit unit {row.id}" if row else "Add a pair")
        self._row = row

    def body(self) -> Iterable[Widget]:
        self._editors = [Editor(side, lambda _: None) for side in ("source", "target")]
        for editor in self._editors:
            editor.border_title = str(editor.id).capitalize()
            yield editor

    def on_mount(self) -> None:
        if self._row:
            self._editors[0].show(self._row.source)
            self._editors[1].show(self._row.target)
            self._editors[1].focus()
        self._before = [editor.markup for editor in self._editors]

    def action_enter(self) -> None:
        if self.focused is self._editors[0] and not self._editors[1].text:
            self.set_focus(self._editors[1])
        else:
            self.action_save()

    def action_save(self) -> None:
        memory, row, texts = workbench(self).memory, self._row, [editor.markup for editor in self._editors]
        source, target = (None if new == old else new for new, old in zip(texts, self._before, strict=True))

        def work() -> int:
            if not row:
                return memory.add(*texts, markup=True)
            memory.units.edit(row.id, source, target, markup=True)
            return row.id

        self.save(work)
