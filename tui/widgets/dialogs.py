"""Small questions. Each is dismissed with its answer, or with None on Escape."""

import threading
from collections.abc import Callable, Iterable
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, Vertical
from textual.dom import DOMNode
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button, Footer, Input, OptionList, ProgressBar, Static

from ..tasks import Cancelled, run
from ..text import plain

T = TypeVar("T")
Progress = Callable[[str, int, int], None]


class Dialog(ModalScreen[T | None]):
    """A titled box over the page. Give `body`; add the class `wide` to fill the screen."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", "Close")]

    def __init__(self, title: str = "", *, classes: str | None = None) -> None:
        super().__init__(classes=classes)
        self._heading = title

    def body(self) -> Iterable[Widget]:
        return ()

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog") as box:
            box.border_title = plain(self._heading)
            yield from self.body()
        yield Footer(compact=True, show_command_palette=False)

    def action_close(self) -> None:
        self.dismiss(None)


class Confirm(Dialog[bool]):
    """Asks a question that is answered with yes or no."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y", "answer(True)", "Yes"),
        Binding("n", "answer(False)", "No"),
    ]

    def __init__(self, question: str, *details: str, yes: str = "Yes", no: str = "No") -> None:
        super().__init__()
        self._question, self._details, self._labels = question, details, (yes, no)

    def body(self) -> Iterable[Widget]:
        yield Static(plain(self._question, "bold"))
        yield from (Static(plain(detail)) for detail in self._details)
        with Horizontal(classes="buttons"):
            yield Button(plain(self._labels[0]), "primary", id="yes", compact=True)
            yield Button(plain(self._labels[1]), id="no", compact=True)

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.dismiss(event.button.id == "yes")

    def action_answer(self, answer: bool) -> None:
        self.dismiss(answer)


class Prompt(Dialog[str]):
    """Asks for one line of text."""

    def __init__(self, title: str, value: str = "", *, placeholder: str = "") -> None:
        super().__init__(title)
        self._value, self._placeholder = value, placeholder

    def body(self) -> Iterable[Widget]:
        yield Input(plain(self._value).plain, self._placeholder)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.dismiss(self._value if event.value == plain(self._value).plain else event.value)


class Choice(Dialog[int]):
    """Answers with the index of an option."""

    def __init__(self, title: str, options: Iterable[str], highlighted: int = 0) -> None:
        super().__init__(title)
        self._options, self._highlighted = list(options), highlighted

    def body(self) -> Iterable[Widget]:
        options = OptionList(*map(plain, self._options), compact=True)
        options.highlighted = self._highlighted
        yield options

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.dismiss(event.option_index)


class Working(Dialog[None]):
    """A progress bar. Use it through `with_progress`."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close", "Cancel")]

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self._stop, self._state = threading.Event(), ("Starting", 0, 0)
        self._then: Callable[[], object] | None = None

    def body(self) -> Iterable[Widget]:
        yield Static(id="task")
        yield ProgressBar()

    def on_mount(self) -> None:
        self.set_interval(0.1, self._show)

    def _show(self) -> None:
        task, done, total = self._state
        self.query_one("#task", Static).update(plain("Stopping…" if self._stop.is_set() else task))
        self.query_one(ProgressBar).update(total=total or None, progress=done)

    def report(self, task: str, done: int, total: int) -> None:
        if self._stop.is_set():
            raise Cancelled
        self._state = task, done, total

    def finish(self, then: Callable[[], object]) -> None:
        """Only the top screen can be dismissed, so under the help or the palette this waits."""
        self._then = then
        self.on_screen_resume()

    def on_screen_resume(self) -> None:
        if self._then and self.is_active:
            then, self._then = self._then, None
            self.dismiss(None)
            then()

    def action_close(self) -> None:
        self._stop.set()


def with_progress(
    node: DOMNode,
    title: str,
    work: Callable[[Progress], T],
    done: Callable[[T], object] | None = None,
    *,
    failed: Callable[[Exception], object] | None = None,
) -> None:
    """As `tasks.run`, under a progress bar. After Escape, the next report raises `Cancelled` in `work`."""
    dialog = Working(title)
    node.app.push_screen(dialog)
    run(
        node,
        lambda: work(dialog.report),
        lambda result: dialog.finish(lambda: done and done(result)),
        failed=lambda error: dialog.finish(lambda: failed and failed(error)),
        doing=title,
    )
