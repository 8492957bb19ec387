"""The target as running text."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import ClassVar, NamedTuple

from textual import events
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from .. import tags
from ..text import MUTED, lines, plain
from ..widgets.dialogs import Dialog
from .desk import Desk

BLOCK = 50  # segments; a longer paragraph is cut into such blocks, so that it is never laid out whole
UNTRANSLATED, UNCONFIRMED = ("□", f"italic {MUTED}"), ("✎", "$text-warning")


class Line(NamedTuple):
    """A line on the screen, and the segment of each of its characters."""

    content: Content
    segments: list[int]


def _text(segment: "mmtm.JobSegment") -> Content:
    """Where there is no target, the saved file has the source."""
    sign, style = ("", "") if segment.done else UNCONFIRMED if segment.target else UNTRANSLATED
    text = sign + tags.text_of(segment.target or segment.source)
    return lines(tags.literal(line, style) for line in text.split("\n"))


def _block_at(job: "mmtm.Job", n: int) -> range:
    def begins(k: int) -> bool:
        if k >= len(job.segments) or job.gap_before(k) is None:
            return True
        return k % BLOCK == 0 and all(job.gap_before(j) is not None for j in range(k - BLOCK + 1, k))

    return range(next(filter(begins, count(n, -1))), next(filter(begins, count(n + 1))))


def _laid_out(job: "mmtm.Job", block: range, current: int, width: int) -> Iterator[Line]:
    first, pieces, owners = block.start, [], list[int]()
    if first and job.gap_before(first) is None:
        yield Line(Content(), [])
    if (file := job.file_of(first)) and (not first or file != job.file_of(first - 1)):
        yield Line(plain(file, "bold $text-accent").truncate(width, ellipsis=True), [])
    for n in block:
        gap = Content("" if n == first else job.gap_before(n) or "").expand_tabs(1)
        text = _text(job.segments[n])
        pieces += [gap, text.stylize("on $primary 35%") if n == current else text]
        owners += [n] * (len(gap) + len(text))
    whole, at = Content("").join(pieces), 0
    for line in map(Content.rstrip, whole.wrap(width)):
        at = max(whole.plain.find(line.plain, at), at)
        yield Line(line, owners[at : at + len(line)])
        at += len(line)


class RunningText(Widget):
    """Lays out only the paragraphs around the chosen segment."""

    DEFAULT_CSS = "RunningText { height: 1fr; max-width: 100; text-wrap: nowrap; text-overflow: clip; }"

    def __init__(self, job: "mmtm.Job") -> None:
        super().__init__()
        self.job, self.chosen = job, job.position

    def in_view(self) -> list[Line]:
        job, width, height = self.job, max(self.size.width, 2), self.size.height
        block = _block_at(job, self.chosen)
        found, start, stop = list(_laid_out(job, block, self.chosen, width)), block.start, block.stop
        at = next((y for y, line in enumerate(found) if self.chosen in line.segments), 0)
        while stop < len(job.segments) and len(found) - at < height:
            block = _block_at(job, stop)
            found += _laid_out(job, block, self.chosen, width)
            stop = block.stop
        while start and at < height:
            block = _block_at(job, start - 1)
            earlier = list(_laid_out(job, block, self.chosen, width))
            found, at, start = earlier + found, at + len(earlier), block.start
        above = min(height // 3, max(height - sum(self.chosen in line.segments for line in found), 0))
        top = max(min(at - above, len(found) - height), 0)
        return found[top : top + height]

    def render(self) -> Content:
        return lines(line.content for line in self.in_view())

    def segment_at(self, x: int, y: int) -> int | None:
        for content, segments in self.in_view()[y : y + 1]:
            return next((n for k, n in enumerate(segments) if content[: k + 1].cell_length > x), None)
        return None


class Preview(Dialog[int]):
    """Answers with the segment to go to."""

    DEFAULT_CSS = "Preview #legend { height: 1; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "choose", "Go to segment"),
        Binding("down,right", "step(1)", "Next", key_display="↓"),
        Binding("up,left", "step(-1)", "Previous", key_display="↑"),
        Binding("ctrl+n", "next_open", "Next open"),
        Binding("pagedown,space", "page(1)", "Page down", show=False),
        Binding("pageup", "page(-1)", "Page up", show=False),
        Binding("home", "end(-1)", "First segment", show=False),
        Binding("end", "end(1)", "Last segment", show=False),
        Binding("alt+v", "close", show=False),
    ]

    def __init__(self, job: "mmtm.Job") -> None:
        super().__init__("Preview", classes="wide")
        self._job, self._text, self._legend = job, RunningText(job), Static(id="legend")

    def body(self) -> Iterable[Widget]:
        self.action_step(0)
        yield self._text
        yield self._legend

    def action_step(self, step: int) -> None:
        total = len(self._job.segments)
        self._text.chosen = max(0, min(self._text.chosen + step, total - 1))
        self._text.refresh()
        parts = [
            plain(f"Segment {self._text.chosen + 1:,} of {total:,}", "bold"),
            plain(f"{UNTRANSLATED[0]} untranslated", UNTRANSLATED[1]),
            plain(f"{UNCONFIRMED[0]} unconfirmed", UNCONFIRMED[1]),
        ]
        self._legend.update(Content("   ").join(parts), layout=False)

    def action_page(self, direction: int) -> None:
        """To the segment at the edge of the view, so that no text is skipped."""
        shown = [n - self._text.chosen for line in self._text.in_view() for n in line.segments]
        self.action_step(max([1, *shown]) if direction > 0 else min([-1, *shown]))

    def action_end(self, direction: int) -> None:
        self.action_step(direction * len(self._job.segments))

    def action_next_open(self) -> None:
        segments, at = self._job.segments, self._text.chosen
        following = (k % len(segments) for k in range(at + 1, at + len(segments)))
        self.action_step(next((n for n in following if not segments[n].done), at) - at)

    def action_choose(self) -> None:
        self.dismiss(self._text.chosen)

    def on_click(self, event: events.Click) -> None:
        at = event.get_content_offset(self._text)
        if at is not None and (n := self._text.segment_at(*at)) is not None:
            self.dismiss(n)

    def on_mouse_scroll_down(self) -> None:
        self.action_step(1)

    def on_mouse_scroll_up(self) -> None:
        self.action_step(-1)


class Previewing(Desk):
    """The key that opens the preview."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+v",
            "preview",
            "Preview",
            show=False,
            tooltip="Read the target as running text",
            id="translate.preview",
        )
    ]

    def action_preview(self) -> None:
        if not (job := self.job) or not job.path:
            self.bench.say("A preview needs a document. Ctrl+O opens one.")
        else:
            self.app.push_screen(Preview(job), lambda n: None if n in (None, job.position) else self.go(n))
