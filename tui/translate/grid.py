"""The segments, a line each. Only the lines in view are ever drawn."""

from bisect import bisect_left
from collections.abc import Sequence

from rich.segment import Segment
from textual import events
from textual.content import Content
from textual.geometry import Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

import mmtm

from .. import tags
from ..text import MUTED

SIGNS = {
    "new": ("·", MUTED),
    "draft": ("✎", "$text-warning"),
    "confirmed": ("✓", "$text-success"),
    "repeated": ("↻", "$text-success"),
    "reviewed": ("✔", "bold $text-success"),
    "locked": ("#", MUTED),
    "warning": ("!", "bold $text-error"),
}


def status_of(job: "mmtm.Job", n: int) -> str:
    return "warning" if job.warnings(n) else job.segments[n].status


class Grid(ScrollView, can_focus=False):
    """The list of a job's segments."""

    COMPONENT_CLASSES = {"grid--current"}  # noqa: RUF012
    DEFAULT_CSS = """
    Grid { overflow-x: hidden; scrollbar-size-vertical: 1; }
    Grid > .grid--current { background: $primary 35%; text-style: bold; }
    """

    class Clicked(Message):
        def __init__(self, segment: int) -> None:
            super().__init__()
            self.segment = segment

    job: "mmtm.Job | None" = None
    rows: Sequence[int] = ()  # the segments that pass the filter

    def show(self, job: "mmtm.Job", rows: Sequence[int]) -> None:
        self.job, self.rows = job, rows
        self.virtual_size = Size(0, len(rows))
        self.follow()

    def follow(self) -> None:
        """Keeps the current segment in the middle, with its context on both sides."""
        if self.job:
            top = bisect_left(self.rows, self.job.position) - (self.size.height - 1) // 2
            self.scroll_to(y=max(top, 0), animate=False, immediate=True, force=True)
        self.refresh()

    def on_resize(self) -> None:
        self.call_after_refresh(self.follow)

    def render_line(self, y: int) -> Strip:
        width, row = self.scrollable_content_region.width, y + self.scroll_offset.y
        if not self.job or row >= len(self.rows) or self.rows[row] >= len(self.job.segments):
            return Strip.blank(width, self.rich_style)
        n, digits = self.rows[row], len(str(len(self.job.segments)))
        segment, current = self.job.segments[n], n == self.job.position
        half = max((width - digits - 7) // 2, 1)
        source, target = (
            tags.shown(text).truncate(half, ellipsis=True, pad=True)
            for text in (segment.source, segment.target)
        )
        line = Content.assemble(
            f"{'▶' if current else ' '}{n + 1:>{digits}} ",
            SIGNS[status_of(self.job, n)],
            " ",
            source,
            (" │ ", "$foreground 30%"),
            target,
        )
        style = self.get_visual_style("grid--current") if current else self.visual_style
        segments = [Segment(text, part.rich_style) for text, part in line.render(style, "", self._get_style)]
        return Strip(segments).adjust_cell_length(width, style.rich_style)

    def on_click(self, event: events.Click) -> None:
        at = event.get_content_offset(self)
        if at is not None and (row := at.y + self.scroll_offset.y) < len(self.rows):
            self.post_message(self.Clicked(self.rows[row]))
