"""What the screens of `PLACES` share."""

from collections.abc import Iterable

from textual import events
from textual.app import ComposeResult
from textual.content import Content
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Footer, Static

import mmtm

from .bench import Bench, workbench
from .places import PLACES
from .text import MUTED, plain


class Page(Screen[None]):
    """Give `body`, and `reload` to read from the memory. Bindings with a description get into the help."""

    _seen = -1

    @property
    def bench(self) -> Bench:
        return workbench(self)

    @property
    def memory(self) -> "mmtm.Memory":
        return self.bench.memory

    @property
    def selection(self) -> str:
        """The phrase that a search would begin with."""
        return ""

    @property
    def selection_is_target(self) -> bool:
        return False

    @property
    def writing(self) -> bool:
        """Whether quitting should wait for this page."""
        return False

    @property
    def unsaved(self) -> str:
        """What quitting would lose, as a sentence."""
        return ""

    @property
    def ready(self) -> bool:
        """Keys wait while it is not."""
        return True

    def steer(self, event: events.Key | events.Paste) -> None:
        """May move the focus before a key is delivered."""

    def body(self) -> Iterable[Widget]:
        return ()

    def reload(self) -> None:
        """Called at the first showing, and at a later one if the memory has changed meanwhile."""

    def compose(self) -> ComposeResult:
        yield TopBar()
        yield AnnotationBar()
        yield from self.body()
        yield Footer(compact=True)

    def on_screen_resume(self) -> None:
        self.catch_up()

    def catch_up(self) -> None:
        if self._seen != self.bench.revision:
            self._seen = self.bench.revision
            self.reload()

    def changed(self) -> None:
        """Says that this page has written to the memory, and has itself taken that into account."""
        current = self._seen == self.bench.revision
        self.bench.revision += 1
        self._seen += current


class AnnotationBar(Static):
    """A line that is there while units are being annotated."""

    DEFAULT_CSS = "AnnotationBar { height: 1; padding: 0 1; text-align: right; display: none; }"
    _label = ""

    def on_mount(self) -> None:
        self.set_interval(0.5, self._follow)

    def _follow(self) -> None:
        if (label := workbench(self).annotation.label) != self._label and self.screen.is_active:
            self._label, self.display = label, bool(label)
            self.update(plain(label, MUTED), layout=False)


class TopBar(Static):
    """The places with their keys, the languages, and the work that is going on."""

    SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏"
    _tick = 0

    def on_mount(self) -> None:
        self.set_interval(0.2, self._spin)
        self._status = ""

    def _spin(self) -> None:
        app = workbench(self)
        self._tick += 1
        status = f"{self.SPINNER[self._tick % 10]} {app.doing}" if app.doing else app.pair
        if status != self._status and self.screen.is_active:
            self._status = status
            self.refresh()

    def render(self) -> Content:
        tabs = [
            Content.styled(f" {place.key.upper()} {place.title} ", "bold $background on $foreground")
            if place.name == self.app.current_mode
            else Content.assemble((f" {place.key.upper()} ", "$text-accent bold"), f"{place.title} ")
            for place in PLACES
        ]
        left = Content("").join([Content.assemble((" F1 ", "$text-accent bold"), "Help "), *tabs])
        room = max(self.size.width - left.cell_length - 1, 0)
        return left + plain(self._status or workbench(self).pair).truncate(room, ellipsis=True).right(room)
