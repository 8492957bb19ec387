"""A segment's state and notes."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, Static

import mmtm

from ..text import MUTED, lines, plain
from ..widgets.fields import Typing
from .desk import Desk


def remarks(job: "mmtm.Job", n: int) -> list[Content]:
    """What the file says about a segment."""
    said = [("Context", job.context(n)), ("Plural", job.usage(n)[1]), *(("Note", s) for s in job.notes(n))]
    return [plain(f"{name} ", MUTED) + plain(" ".join(text.split())) for name, text in said if text]


class NoteDialog(Typing[str]):
    """Shows the file's notes in full, and answers with the user's own."""

    DEFAULT_CSS = "NoteDialog VerticalScroll { height: auto; max-height: 14; scrollbar-size-vertical: 1; }"
    AUTO_FOCUS = "Input"

    def __init__(self, job: "mmtm.Job", n: int) -> None:
        super().__init__(f"Note on segment {n + 1}")
        self._remarks, self._note = remarks(job, n), job.segments[n].note

    def body(self) -> Iterable[Widget]:
        if self._remarks:
            yield VerticalScroll(Static(lines(self._remarks)))
        yield Input(plain(self._note).plain, "Your note", select_on_focus=False)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.dismiss(self._note if event.value == plain(self._note).plain else event.value)


class Reviewing(Desk):
    """The keys that review, lock and annotate, and the line that shows the notes."""

    DEFAULT_CSS = "Reviewing #notes { display: none; height: auto; max-height: 2; padding: 0 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(key, action, name, show=False, tooltip=tooltip, id=f"translate.{action}")
        for key, action, name, tooltip in [
            ("alt+r", "review", "Reviewed", "Mark the segment as reviewed and move on, or take that back"),
            ("alt+l", "lock", "Lock", "Lock the segment against changes, or unlock it"),
            ("alt+m", "note", "Note", "Read the segment's notes, and write your own"),
        ]
    ]

    def body(self) -> Iterable[Widget]:
        self._notes = Static(id="notes")
        for widget in super().body():
            if widget.id == "choices":
                yield self._notes
            yield widget

    def show_segment(self) -> None:
        super().show_segment()
        self._show_notes()

    def _show_notes(self) -> None:
        if not (job := self.job):
            return
        own = job.segments[job.position].note
        shown = [plain("Your note ", "$text-accent") + plain(own)] * bool(own) + remarks(job, job.position)
        text, room = Content("  ").join(shown), max(self.size.width - 2, 40)
        if len(text.wrap(room)) > 2:
            text = text.truncate(2 * room - 36, ellipsis=True) + plain(" (Alt+M)", MUTED)
        self._notes.update(text)
        self._notes.display = bool(shown)

    def action_review(self) -> None:
        if not (job := self.job):
            return
        n = job.position
        passed = not job.segments[n].reviewed

        def review(job: "mmtm.Job") -> None:
            job.edit(n, self.target.markup, origin=self.target.origin)  # an exact match may stand there
            job.review(n, passed)

        if self.attempt(review):
            self.adviser.store(job)
            later = self.grid.rows[bisect_right(self.grid.rows, n) :]
            self.go(later[0] if passed and later else n)

    def action_lock(self) -> None:
        self.attempt(lambda job: job.lock(job.position, job.segments[job.position].status != "locked"))
        self.show_segment()

    def action_note(self) -> None:
        if not (job := self.job):
            return
        n = job.position

        def keep(note: str | None) -> None:
            if note is not None:
                self.attempt(lambda _: job.annotate(n, note))
                self.grid.refresh()
                self._show_notes()

        self.app.push_screen(NoteDialog(job, n), keep)
