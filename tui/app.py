"""The application: the memory, the settings, and the way between the screens."""

import gc
import logging
import re
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, cast

from textual import _ansi_sequences
from textual.app import App, SystemCommand
from textual.binding import Binding, BindingType
from textual.notifications import SeverityLevel
from textual.screen import Screen

import mmtm

from . import tasks
from .help import Help, key_of, own_bindings
from .page import Page
from .places import PLACES
from .preferences import Preferences, Welcome
from .settings import Settings, default_path
from .widgets.dialogs import Confirm

ARGUMENT = re.compile(r'`([a-z_]+)=(?:True|"(\w+)")?`')  # as mmtm.errors describes

log = logging.getLogger("mmtm")


def _free_alt_digits() -> None:
    """Textual reads Alt and a digit as the sign that a Mac's Option key would type."""
    for digit in "0123456789":
        cast(dict[str, object], _ansi_sequences.ANSI_SEQUENCES_KEYS).pop(f"\x1b{digit}", None)


class Notices(logging.Handler):
    def __init__(self, app: "Workbench") -> None:
        super().__init__()
        self._app = app

    def emit(self, record: logging.LogRecord) -> None:
        self._app.say(record.getMessage(), "warning" if record.levelno > logging.INFO else "information")


class Workbench(App[None]):
    """`opened` holds the arguments of `mmtm.open` that gave `memory`. `home` replaces the user's folders."""

    TITLE = "mmtm"
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]  # noqa: RUF012
    MODES: ClassVar[dict[str, str | Callable[[], Screen[Any]]]] = {p.name: p.build for p in PLACES}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1", "help", "Help", show=False, priority=True, tooltip="Show every key"),
        *(
            Binding(p.key, f"go('{p.name}')", p.title, show=False, priority=True, tooltip=p.purpose)
            for p in PLACES
        ),
        Binding("f9", "settings", "Settings", show=False, priority=True, tooltip="Languages and settings"),
        Binding("ctrl+p", "command_palette", "Commands", show=False, priority=True, tooltip="Find a command"),
        Binding("ctrl+q", "quit", "Quit", show=False, priority=True),
    ]

    def __init__(
        self,
        memory: "mmtm.Memory",
        file: Path | None = None,
        *,
        opened: dict[str, Any] | None = None,
        home: Path | None = None,
        start: str = "translate",
        reading: dict[str, Any] | None = None,
        alignment: "mmtm.DocumentAlignment | Path | None" = None,
    ) -> None:
        super().__init__()
        _free_alt_digits()
        self.animation_level = "none"
        self.memory, self.file, self.opened, self.home = memory, file, opened or {}, home
        self.reading = {file: reading or {}}  # more arguments of `open_job`, for that file alone
        self._quitting, self._said = False, ("", 0.0)
        self.settings = Settings()
        self.revision = 0  # rises with every change to the memory
        self.languages: tuple[str, str] | None = None
        self.own_languages: tuple[str, str] | None = None  # the user's, while a file's may be in use
        self._fixed = [bool(self.opened.get(side)) for side in ("source", "target")]
        self.phrase: str | None = None  # on its way to the search
        self.insertion = ""  # on its way back
        # On its way to the alignment editor: at hand, in a file, or a stored document's name.
        self.alignment: mmtm.DocumentAlignment | Path | str | None = alignment
        self._start, self._given = "alignment" if alignment else start, memory
        self._settings_path = home / "workbench.json" if home else default_path()
        self._work: dict[object, tuple[float, str]] = {}

    async def on_mount(self) -> None:
        self._log_state = log.handlers, log.level
        log.handlers = [Notices(self)]
        log.setLevel(logging.INFO)
        self.settings = Settings.load(self._settings_path)
        if self.settings.theme in self.available_themes:
            self.theme = self.settings.theme
        self.theme_changed_signal.subscribe(self, lambda theme: self.remember(theme=theme.name))
        await self.switch_mode(self._start)
        tasks.run(self, self._first_look, self._begin, failed=lambda _: self._begin((None, False)))

    def _first_look(self) -> tuple[tuple[str, str] | None, bool]:
        return self.memory.languages, not any(each.units for each in self.memory.team.memories())

    def _begin(self, found: tuple[tuple[str, str] | None, bool]) -> None:
        self.languages, empty = found
        self.own_languages = self.languages
        if self.languages:
            if self._start == "translate":  # the one page that waits for them
                self.memory_changed()
        elif self.settings.source and self.settings.target:
            self.reopen(source=self.settings.source, target=self.settings.target)
        elif self._start != "alignment":  # that has languages of its own
            self.push_screen(Welcome(empty))

    def on_unmount(self) -> None:
        gc.unfreeze()
        log.handlers = self._log_state[0]
        log.setLevel(self._log_state[1])
        if self.memory is not self._given:
            self.memory.close()

    def say(self, message: str, severity: SeverityLevel = "information") -> None:
        """May be called from any thread."""
        message = ARGUMENT.sub(lambda found: f"the {found[1]} option {found[2] or ''}".rstrip(), message)
        seconds = {"information": 3, "warning": 6, "error": 10}[severity] + len(message) / 40
        if self._said[0] == message and time.monotonic() < self._said[1]:  # it is still in view
            return
        self._said = message, time.monotonic() + seconds
        self.notify(mmtm.printable(message), severity=severity, timeout=seconds, markup=False)

    def fail(self, message: str) -> None:
        self.say(message, "error")

    def remember(self, **settings: object) -> None:
        if any(getattr(self.settings, name) != value for name, value in settings.items()):
            vars(self.settings).update(settings)
            try:
                self.settings.save(self._settings_path)
            except mmtm.MmtmError as error:
                self.fail(str(error))

    def memory_changed(self) -> None:
        """Makes every page reload, the one in view as soon as no dialog covers it."""
        self.revision += 1
        if isinstance(self.screen, Page):
            self.screen.catch_up()

    def reopen(
        self, then: Callable[[], object] | None = None, *, borrowed: bool = False, **changes: Any
    ) -> None:
        """Opens the memory again with other arguments of `mmtm.open`. On a fault, the old one stays."""
        chosen, arguments = self.memory.team.choices, self.opened | changes
        kept: dict[str, Any] = {
            "memory": dict(chosen.memories),
            "filters": chosen.filters,
            "direction": chosen.direction,
        }

        def work() -> tuple["mmtm.Memory", tuple[str, str] | None]:
            memory = mmtm.open(**arguments | kept | changes)
            return memory, memory.languages

        def done(result: tuple["mmtm.Memory", tuple[str, str] | None]) -> None:
            old, (self.memory, self.languages), self.opened = self.memory, result, arguments
            if old is not self._given:
                old.close()
            if "source" in changes and not borrowed:
                self.own_languages = self.languages
            self.memory_changed()
            if then:
                then()

        tasks.run(self, work, done, doing="Opening")

    def suit(self, named: tuple[str | None, str | None]) -> None:
        """Works in the languages that a file names, unless the command line has named others."""
        if self.own_languages:
            sides = zip(self._fixed, named, self.own_languages, strict=True)
            source, target = (own if fixed or not name else name for fixed, name, own in sides)
            if (source, target) not in (
                self.languages,
                (self.opened.get("source"), self.opened.get("target")),
            ):
                self.reopen(borrowed=True, source=source, target=target)

    @contextmanager
    def busy(self, doing: str) -> Iterator[None]:
        self._work[token := object()] = time.monotonic(), doing
        try:
            yield
        finally:
            del self._work[token]

    @property
    def doing(self) -> str:
        """The oldest work that has lasted long enough to be noticed."""
        return next((what for since, what in self._work.values() if time.monotonic() - since > 0.3), "")

    @property
    def pair(self) -> str:
        return "→".join(self.languages or ()) + " filtered" * (self.memory.team.choices != mmtm.Choices())

    def action_go(self, place: str) -> None:
        if isinstance(self.screen, Help):
            self.pop_screen()
        if self.screen.is_modal:
            self.say("Close this dialog first, with Escape.")
        else:
            self.phrase = self.screen.selection if isinstance(self.screen, Page) else ""
            self.switch_mode(place)

    async def action_quit(self) -> None:
        pages = (screen for place in PLACES for screen in self._stack_of(place.name))
        losses = [page.unsaved for page in pages if isinstance(page, Page) and page.unsaved]
        if self._quitting or not losses:
            self._quit()
        elif self.screen.id != "quit":
            question = Confirm("Quit without saving?", *losses, yes="Quit", no="Go back")
            question.id, question.AUTO_FOCUS = "quit", "#no"  # type: ignore[misc]
            self.push_screen(question, lambda yes: self._quit() if yes else None)

    def _quit(self) -> None:
        def leave() -> None:
            pages = (screen for place in PLACES for screen in self._stack_of(place.name))
            if not any(isinstance(page, Page) and page.writing for page in pages):
                self.exit()

        if self._quitting:
            self.exit()
        self._quitting = True
        leave()
        self.say("Storing the last confirmations. Ctrl+Q again leaves them until the next start.")
        self.set_interval(0.1, leave)

    def _stack_of(self, place: str) -> list[Screen[Any]]:
        try:
            return self.get_screen_stack(place)
        except KeyError:  # never visited
            return []

    def action_settings(self) -> None:
        if not self.screen.is_modal:
            self.push_screen(Preferences())

    def action_help(self) -> None:
        if isinstance(self.screen, Help):
            self.pop_screen()
        else:
            self.push_screen(Help(type(self.screen)))

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        focused = screen.focused.ancestors_with_self if screen.focused else [screen, self]
        for node in focused:
            for binding in own_bindings(type(node)):
                if binding.action != "command_palette":
                    about = f"{binding.tooltip} ({key_of(binding)})".strip()
                    yield SystemCommand(
                        binding.description, about, partial(self.run_action, binding.action, node)
                    )
        yield SystemCommand("Theme", "Choose light or dark colours", self.action_change_theme)
