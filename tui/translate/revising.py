"""A revised source: carrying the work over, and showing what has changed."""

import os
from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from .. import tags
from ..text import plain
from ..widgets.files import DocumentPicker
from . import marks
from .desk import Desk
from .filters import REVISED, passing


class Revising(Desk):
    """The key that takes a revised source, and the line that says how a segment has changed."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+u",
            "revise",
            "Revised source",
            show=False,
            tooltip="Carry the translations over to a new version of the source",
            id="translate.revise",
        )
    ]

    def __init__(self) -> None:
        super().__init__()
        self._expecting = False  # a revision, after Alt+U
        self._change = Static()
        self._change_pane = VerticalScroll(self._change, id="change", can_focus=False)

    def body(self) -> Iterable[Widget]:
        for widget in super().body():
            yield widget
            if widget is self.grid:
                yield self._change_pane

    def action_revise(self) -> None:
        if not (job := self.job) or not job.given:
            self.bench.say("Open the version that you have translated first.")
            return
        first = job.given[0] if isinstance(job.given, tuple) else job.given
        beside = os.path.join(first.absolute().parent, "")
        picker = DocumentPicker("The revised source; the same name if it was replaced", beside)

        def revise(_: object) -> None:
            if picker.chosen:
                self._expecting = True
                self.open(picker.chosen, previous=job.given)

        self.app.push_screen(picker, revise)

    def _loaded(self, job: "mmtm.Job") -> None:
        # A package in other languages is opened twice, and only the first time finds the revision.
        again = self.status_filter == REVISED and self.bench.file == job.given
        super()._loaded(job)
        if self.job is not job:
            return
        marked = passing(job, REVISED, "") if job.changes or again else []
        if marked:
            self.status_filter, self.text_filter = REVISED, ""
            self.attempt(lambda _: setattr(job, "position", marked[0]))
            self.show_all()
        if job.changes:
            rest = " Ctrl+L shows the other segments." * bool(marked)
            self.bench.say(f"Revised source: {job.changes}.{rest}", "warning")
        elif self._expecting:
            self.bench.say("The source has not changed.")
        self._expecting = False

    def show_segment(self) -> None:
        super().show_segment()
        segment = self.job.segments[self.job.position] if self.job else None
        self._change_pane.display = bool(segment and segment.former is not None)
        if segment and segment.former is not None:
            self._change.update(_change(segment.former, segment.source))


def _change(former: str, source: str) -> Content:
    if not former:
        return plain("New in this version", "bold")
    if former == source:
        return plain("Moved in this version", "bold")
    difference, count = marks.edits(tags.text_of(former), tags.text_of(source))
    return plain("Changed ", "bold") + (difference if count else plain("in its formatting or spaces alone"))
