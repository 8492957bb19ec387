"""The first start, and the settings."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Button, Checkbox, Input, Label, Static

import mmtm

from .bench import workbench
from .engine_form import EngineForm
from .settings import RANGES
from .text import counted
from .widgets.dialogs import Progress, with_progress
from .widgets.fields import Typing
from .widgets.files import FilePicker


class Form(Typing[None]):
    """A dialog with fields for the two languages."""

    DEFAULT_CSS = """
    Form .field { height: 1; margin-top: 1; }
    Form .field Label { width: 28; }
    Form .field Input { width: 1fr; background: $foreground 15%; }
    Form Checkbox { margin-top: 1; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]

    def field(self, name: str, label: str, value: object, placeholder: str = "") -> Widget:
        box = Input(str(value), placeholder, id=name, compact=True)
        return Horizontal(Label(label), box, classes="field")

    def language_fields(self) -> Iterable[Widget]:
        source, target = workbench(self).languages or ("", "")
        yield self.field("source", "Translate from", source, "a name or a code, such as English or en")
        yield self.field("target", "Translate into", target, "such as magyar, or pt-BR")

    def value(self, name: str) -> str:
        return self.query_one(f"#{name}", Input).value.strip()

    def with_languages(self, then: Callable[[], object]) -> None:
        app, source, target = workbench(self), self.value("source"), self.value("target")

        def opened() -> None:
            codes = app.languages or (source, target)
            app.remember(source=codes[0], target=codes[1])
            then()

        if not source or not target:
            app.fail("Name both languages.")
        elif (source, target) == app.languages:
            then()
        else:
            app.reopen(opened, source=source, target=target)

    def close(self) -> None:
        if self.is_active:
            self.dismiss(None)


class Welcome(Form):
    """Asks for the languages at the first start, and offers to import a file."""

    def __init__(self, empty: bool) -> None:
        super().__init__("Welcome to mmtm" if empty else "Languages")
        self._empty = empty

    def body(self) -> Iterable[Widget]:
        yield Static(
            "mmtm builds new translations from your earlier ones, and its memory is still empty. Name your "
            "languages, then import what you have: TMX, XLIFF, PO, or a table."
            if self._empty
            else "Name the languages to work in. F9 changes them later."
        )
        yield from self.language_fields()
        with Horizontal(classes="buttons"):
            if self._empty:
                yield Button("Import a file…", "primary", id="import", compact=True)
            yield Button("Start without one" if self._empty else "Start", id="start", compact=True)

    def on_input_submitted(self) -> None:
        self.focus_next()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        if event.button.id == "start":
            self.with_languages(self.close)
        else:
            self.with_languages(lambda: self.app.push_screen(FilePicker("Import"), self._import))

    def _import(self, path: Path | None) -> None:
        app = workbench(self)

        def work(progress: Progress) -> "mmtm.ImportReport":
            assert path
            return app.memory.import_file(path, progress=progress)

        def done(report: "mmtm.ImportReport") -> None:
            app.say(f"Imported {counted(report.added, 'unit')}.")
            self.close()
            app.memory_changed()

        if path:
            with_progress(self, f"Importing {path.name}", work, done, failed=lambda _: app.memory_changed())


class Preferences(Form):
    """The dialog in which the settings are changed."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", "Save")]

    def __init__(self) -> None:
        super().__init__("Settings")

    def body(self) -> Iterable[Widget]:
        settings = workbench(self).settings
        yield from self.language_fields()
        yield self.field("threshold", "Lowest match score", settings.threshold)
        yield self.field("limit", "Suggestions of each kind", settings.limit)
        yield Checkbox("An exact match fills the target", settings.fill_exact, id="fill", compact=True)
        yield Checkbox("Predict the next words as I type", settings.complete, id="complete", compact=True)
        yield Checkbox("Underline misspelt words", settings.spelling, id="spelling", compact=True)
        yield Checkbox("Dark colours", self.app.current_theme.dark, id="dark", compact=True)
        with Horizontal(classes="buttons"):
            yield Button("Engine…", id="engine", compact=True)
            yield Button("Save", "primary", compact=True)

    def on_input_submitted(self) -> None:
        self.action_save()

    def on_button_pressed(self, event: Button.Pressed) -> None:
        self.app.push_screen(EngineForm()) if event.button.id == "engine" else self.action_save()

    def action_save(self) -> None:
        app = workbench(self)
        for name, allowed in RANGES.items():
            if self.value(name) not in map(str, allowed):
                self.query_one(f"#{name}").focus()
                app.fail(f"This takes a whole number from {allowed[0]} to {allowed[-1]}.")
                return
        fill, complete, spelling, dark = (box.value for box in self.query(Checkbox))
        numbers = {name: int(self.value(name)) for name in RANGES}
        app.remember(fill_exact=fill, complete=complete, spelling=spelling, **numbers)
        if dark != app.current_theme.dark:
            app.theme = "textual-dark" if dark else "textual-light"
        app.memory_changed()
        self.with_languages(self.close)
