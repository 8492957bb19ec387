"""The dialog in which an outside engine is chosen and tried."""

import threading
from collections.abc import Iterable
from contextlib import suppress
from ipaddress import ip_address
from typing import ClassVar
from urllib.parse import urlsplit

from textual import on
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Button, Input, Label, Select, Static

import mmtm

from .bench import workbench
from .engines import FIELDS, EngineChoice
from .tasks import describe, in_thread
from .text import plain
from .widgets.fields import Options, Saving

LABELS = {
    "url": ("URL", "such as http://localhost:8080/v1; DeepL needs none"),
    "model": ("Model", "empty if the server has only one"),
    "key": ("Key", "empty to keep the saved one, if any"),
    "command": ("Command", "a program that translates its input"),
}


def whereabouts(choice: EngineChoice) -> tuple[str, str]:
    """Where the text would go, and the style to say it in. A name is not looked up."""
    if choice.engine == "none":
        return "mmtm works offline, from your memory alone.", ""
    if choice.engine == "command":
        return "The program gets your sentences. Where it sends them is up to it.", ""
    host = None
    with suppress(ValueError):
        host = urlsplit(choice.address).hostname
        if host and (host == "localhost" or ip_address(host).is_loopback):
            return f"Your text goes only to {host}, which is this machine.", ""
    if not host:
        return "Your text will leave this machine, unless the URL is on it.", "$text-warning"
    leaving = "Your text, and stored translations that bear on it, will leave this machine"
    return f"{leaving} for {host}. A test sends some too.", "bold $text-warning"


class EngineForm(Saving["mmtm.Engine | str"]):
    """Nothing is sent before Test or Save, and nothing is kept before Save."""

    DEFAULT_CSS = """
    EngineForm .field { height: 1; margin-top: 1; }
    EngineForm .field Label { width: 10; }
    EngineForm .field:focus-within Label { text-style: bold; color: $text-accent; }
    EngineForm .field Input, EngineForm .field Select { width: 1fr; background: $foreground 15%; }
    EngineForm #whereabouts, EngineForm #result { margin-top: 1; max-height: 5; }
    """
    AUTO_FOCUS = "Select"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", "Save"),
        Binding("ctrl+t", "test", "Test"),
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]

    def __init__(self) -> None:
        super().__init__("Translation engine")
        self._testing = threading.Event()  # set to cancel the test
        self._whereabouts, self._outcome = Static(id="whereabouts"), Static(id="result")

    def body(self) -> Iterable[Widget]:
        saved = EngineChoice.of(workbench(self).settings)
        name = saved.engine if saved.engine in FIELDS else "none"
        names = Options([(each, each) for each in FIELDS], value=name, allow_blank=False, compact=True)
        yield Horizontal(Label("Engine"), names, classes="field")
        for field, (label, hint) in LABELS.items():
            value = mmtm.printable(getattr(saved, field, ""))
            box = Input(value, hint, password=field == "key", id=field, compact=True)
            yield Horizontal(Label(label), box, classes="field", id=f"{field}-row")
        yield self._whereabouts
        yield self._outcome
        with Horizontal(classes="buttons"):
            yield Button("Test", id="test", compact=True)
            yield Button("Save", "primary", id="save", compact=True)

    def on_mount(self) -> None:
        self._shown = self._engine
        self._changed()

    def on_unmount(self) -> None:
        self._testing.set()

    @property
    def _engine(self) -> str:
        return str(self.query_one(Select).value)

    def _filled(self) -> tuple[EngineChoice, str]:
        """The choice, and apart from it the key."""
        values = {field: self.query_one(f"#{field}", Input).value.strip() for field in FIELDS[self._engine]}
        key = values.pop("key", "")
        return EngineChoice(self._engine, **values), key

    @on(Select.Changed)
    @on(Input.Changed)
    def _changed(self) -> None:
        if self._shown != self._engine:  # one service's key must not go to another, nor to its address
            self._shown = self._engine
            for box in self.query(Input):
                box.value = ""
        for field in LABELS:
            self.query_one(f"#{field}-row").display = field in FIELDS[self._engine]
        self.query_one("#test").display = self._engine != "none"
        self._whereabouts.update(plain(*whereabouts(self._filled()[0])))
        self._testing.set()
        engine = workbench(self).memory.engine
        self._outcome.update(plain(f"In use now: {'none' if isinstance(engine, str) else engine.name}."))

    def on_input_submitted(self) -> None:
        self.focus_next()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.action_test() if event.button.id == "test" else self.action_save()

    def action_test(self) -> None:
        if self._engine != "none":
            self._testing.set()
            self._testing = threading.Event()
            self._outcome.update("Trying it on a few stored pairs…")
            self.run_worker(self._test(*self._filled(), self._testing))

    async def _test(self, choice: EngineChoice, key: str, cancel: threading.Event) -> None:
        memory = workbench(self).memory
        try:
            trial = await in_thread(lambda: memory.try_engine(cancel, engine=choice.build(key)))
        except Exception as error:
            outcome = plain(f"✗ {describe(error)}", "$text-error")
        else:
            failed = trial.pairs and not trial.usable
            outcome = plain(f"✗ {trial}.", "$text-error") if failed else plain(f"✓ {trial}.", "$text-success")
        if not cancel.is_set():
            self._outcome.update(outcome)

    def action_save(self) -> None:
        app, (choice, key) = workbench(self), self._filled()

        def work() -> "mmtm.Engine | str":
            engine = choice.build(key)
            if key:
                choice.save_key(key)
            app.use_engine(engine)
            return engine

        self._chosen = choice
        self.save(work)

    def _saved(self, result: "mmtm.Engine | str") -> None:
        app = workbench(self)
        app.remember(**self._chosen.as_settings())
        app.memory_changed()
        super()._saved(result)
