"""The segments, wrapped. It scrolls by segments, so only those in view are ever laid out."""

import gc
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice, zip_longest

from rich.segment import Segment
from textual import events
from textual.content import Content
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

import mmtm

from .. import tags
from ..text import MUTED, plain
from . import scores

NOTE = "≡"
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
    return "warning" if job.warnings(n) else job.segments[n].state


@lru_cache(1000)
def wrapped(markup: str, width: int, most: int) -> Sequence[Content]:
    """Lines of exactly that width. The last ends in an ellipsis where there would be more."""
    found = [line.rstrip() for line in tags.shown(markup).wrap(width)]
    if len(found) > most:
        found[most - 1 :] = [found[most - 1].truncate(width - 1) + "…"]
    return [line.pad_right(width - line.cell_length) for line in found]


class Grid(ScrollView, can_focus=False):
    """The list of a job's segments."""

    COMPONENT_CLASSES = {"grid--current"}  # noqa: RUF012
    DEFAULT_CSS = """
    Grid { overflow-x: hidden; scrollbar-gutter: stable; scrollbar-size-vertical: 1; }
    Grid > .grid--current { background: $primary 35%; }
    """

    class Clicked(Message):
        def __init__(self, segment: int) -> None:
            super().__init__()
            self.segment = segment

    job: "mmtm.Job | None" = None
    rows: Sequence[int] = ()  # the segments that pass the filter

    def __init__(self, best_match: Callable[[int], str]) -> None:
        super().__init__(classes="pane")
        self._best_match = best_match
        self._lines: list[tuple[int, Content]] = []  # those in view, each with its segment

    @property
    def in_view(self) -> list[int]:
        return list(dict.fromkeys(n for n, _ in self._lines))

    def show(self, job: "mmtm.Job", rows: Sequence[int]) -> None:
        if job is not self.job:  # sweeping a long job's segments for garbage would stall the scrolling
            gc.freeze()
        self.job, self.rows = job, rows
        self.follow()

    def follow(self) -> None:
        """Keeps the current segment in the middle, with its context on both sides."""
        if self.job and self.rows and (height := self.size.height):
            self.virtual_size = Size(0, self._top(len(self.rows), height) + height)
            row = min(bisect_left(self.rows, self.job.position), len(self.rows) - 1)
            spare = height - len(self._row(row))
            top = self._top(row, spare // 2)
            if top == row and row and len(self._row(row - 1)) <= spare:  # what came before matters more
                top -= 1
            self.scroll_to(y=top, animate=False, immediate=True, force=True)
        self.refresh()

    def _top(self, row: int, room: int) -> int:
        """The first of the rows that fit into so many lines above this one."""
        while row and (room := room - len(self._row(row - 1))) >= 0:
            row -= 1
        return row

    def on_resize(self) -> None:
        self.call_after_refresh(self.follow)

    def _row(self, row: int) -> list[Content]:
        job, n = self.job, self.rows[row]
        if not job or n >= len(job.segments):
            return []
        segment, width = job.segments[n], self.size.width - 1
        if segment.target or segment.done:
            score = plain(f"{scores.of_origin(segment):>{scores.WIDTH}}")
        else:
            score = plain(f"{self._best_match(n):>{scores.WIDTH}}", f"italic {MUTED}")
        head = Content.assemble(
            f"{'▶' if n == job.position else ' '}{n + 1:>{len(str(len(job.segments)))}} ",
            SIGNS[status_of(job, n)],
            (NOTE if segment.note or job.notes(n) else " ", "$text-accent"),
            score,
            " ",
        )
        half, most = max((width - len(head) - 3) // 2, 2), max(self.size.height // 2, 1)
        sides = (wrapped(text, half, most) for text in segment.pair)
        lines = [
            Content.assemble(" " * len(head) if y else head, source, (" │ ", "$foreground 30%"), target)
            for y, (source, target) in enumerate(zip_longest(*sides, fillvalue=Content(" " * half)))
        ]
        if (file := job.file_of(n)) and (not row or file != job.file_of(self.rows[row - 1])):
            lines.insert(0, plain(f" {file}", "bold $text-accent"))
        return lines

    def _from_top(self) -> Iterator[tuple[int, Content]]:
        for row in range(self.scroll_offset.y, len(self.rows)):
            yield from ((self.rows[row], line) for line in self._row(row))

    def render_lines(self, crop: Region) -> list[Strip]:
        self._lines = list(islice(self._from_top(), self.size.height))
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        width = self.scrollable_content_region.width
        if not self.job or y >= len(self._lines):
            return Strip.blank(width, self.rich_style)
        n, line = self._lines[y]
        style = self.get_visual_style("grid--current") if n == self.job.position else self.visual_style
        segments = [Segment(text, part.rich_style) for text, part in line.render(style, "", self._get_style)]
        return Strip(segments).adjust_cell_length(width, style.rich_style)

    def on_click(self, event: events.Click) -> None:
        at = event.get_content_offset(self)
        if at is not None and at.y < len(self._lines):
            self.post_message(self.Clicked(self._lines[at.y][0]))
