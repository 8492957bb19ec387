"""The application: its start and end, and the way between the screens."""

import gc
import logging
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, cast

from textual import _ansi_sequences
from textual.app import SystemCommand
from textual.binding import Binding, BindingType
from textual.screen import Screen

import mmtm

from . import tasks
from .bench import Documents
from .engine_form import EngineForm
from .engines import OWN, EngineChoice
from .help import Help, key_of, own_bindings
from .keys import KeysInTurn
from .page import Page
from .places import PLACES
from .preferences import Preferences, Welcome
from .settings import Settings
from .widgets.dialogs import Confirm
from .widgets.fields import Typing

log = logging.getLogger("mmtm")


def _free_alt_digits() -> None:
    """Textual reads Alt and a digit as the sign that a Mac's Option key would type."""
    for digit in "0123456789":
        cast(dict[str, object], _ansi_sequences.ANSI_SEQUENCES_KEYS).pop(f"\x1b{digit}", None)


class Notices(logging.Handler):
    """Shows the library's log records as notifications."""

    def __init__(self, app: "Workbench") -> None:
        super().__init__()
        self._app = app

    def emit(self, record: logging.LogRecord) -> None:
        self._app.say(record.getMessage(), "warning" if record.levelno > logging.INFO else "information")


def page_of(place: str) -> type[Page]:
    """Each is imported at its first visit."""
    match place:
        case "translate":
            from .translate.screen import TranslateScreen

            return TranslateScreen
        case "search":
            from .search.screen import SearchScreen

            return SearchScreen
        case "lexicon":
            from .lexicon.screen import LexiconScreen

            return LexiconScreen
        case "memory":
            from .memory.screen import MemoryScreen

            return MemoryScreen
        case "alignment":
            from .alignment.screen import AlignmentScreen

            return AlignmentScreen
    raise KeyError(place)


def _new_page(place: str) -> Page:
    return page_of(place)()


class Workbench(KeysInTurn):
    """The terminal application.

    `opened` holds the arguments of `mmtm.open` that gave `memory`. `home` replaces the user's folders.
    """

    TITLE = "mmtm"
    CSS_PATH = "app.tcss"
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]  # noqa: RUF012
    MODES: ClassVar[dict[str, str | Callable[[], Screen[Any]]]] = {
        p.name: partial(_new_page, p.name) for p in PLACES
    }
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
        file: Documents | None = None,
        *,
        opened: dict[str, Any] | None = None,
        home: Path | None = None,
        start: str = "translate",
        reading: dict[str, Any] | None = None,
        alignment: "mmtm.DocumentAlignment | Path | None" = None,
    ) -> None:
        super().__init__(memory, file, opened, home, reading, alignment)
        _free_alt_digits()
        self._given_engine = memory.engine
        self.animation_level = "none"
        self._start, self._quitting = "alignment" if alignment else start, False

    async def on_mount(self) -> None:
        self._log_state = log.handlers, log.level
        log.handlers = [Notices(self)]
        log.setLevel(logging.INFO)
        self.settings = Settings.load(self._settings_path)
        if self.settings.theme in self.available_themes:
            self.theme = self.settings.theme
        self.theme_changed_signal.subscribe(self, lambda theme: self.remember(theme=theme.name))
        await self.switch_mode(self._start)
        self.annotation.watch()
        tasks.run(self, self._first_look, self._begin, failed=lambda _: self._begin((None, False)))

    def _first_look(self) -> tuple[tuple[str, str] | None, bool]:
        self._resume_engine()
        return self.memory.languages, not any(each.units for each in self.memory.team.memories())

    def _resume_engine(self) -> None:
        """The saved choice, unless the command line or the calling program has made one."""
        if self.settings.engine != "none" and "engine" not in self.opened and self.memory.engine == OWN:
            try:
                self.use_engine(EngineChoice.of(self.settings).build())
            except mmtm.MmtmError as error:
                self.say(f"The saved engine is not used: {error}. F9 leads to its settings.", "warning")

    def _begin(self, found: tuple[tuple[str, str] | None, bool]) -> None:
        self.languages, empty = found
        self.own_languages = self.languages
        if self.languages:
            if self._start == "translate":  # the one page that waits for them
                self.memory_changed()
        elif self.settings.source and self.settings.target:
            self.reopen(source=self.settings.source, target=self.settings.target)
        elif all(named := self._named_languages()):
            self.reopen(source=named[0], target=named[1])
        elif self._start != "alignment":  # that has languages of its own
            self.push_screen(Welcome(empty))

    def _named_languages(self) -> tuple[str | None, str | None]:
        """By the command line, or else by the file that it names."""
        source = target = None
        with suppress(mmtm.MmtmError):  # opening the file reports it
            source, target = self.memory.named_languages(self.file) if self.file else (None, None)
        return self.opened.get("source") or source, self.opened.get("target") or target

    def on_unmount(self) -> None:
        gc.unfreeze()
        self.annotation.stop()
        log.handlers = self._log_state[0]
        log.setLevel(self._log_state[1])
        if self._given.engine is not self._given_engine:
            self._given.engine = self._given_engine
        if self.memory is not self._given:
            self.memory.close()

    def memory_changed(self) -> None:
        """The page in view reloads as soon as no dialog covers it."""
        super().memory_changed()
        if isinstance(self.screen, Page):
            self.screen.catch_up()

    def action_go(self, place: str) -> None:
        if isinstance(self.screen, Help):
            self.pop_screen()
        if self.screen.is_modal:
            self.say("Close this dialog first, with Escape.")
        else:
            self.phrase = self.screen.selection if isinstance(self.screen, Page) else ""
            self.phrase_is_target = isinstance(self.screen, Page) and self.screen.selection_is_target
            super().action_go(place)

    async def action_quit(self) -> None:
        pages = (screen for place in PLACES for screen in self._stack_of(place.name))
        losses = [page.unsaved for page in pages if isinstance(page, Page | Typing) and page.unsaved]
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

    def action_engine(self) -> None:
        if not isinstance(self.screen, EngineForm):
            self.push_screen(EngineForm())

    def action_help(self) -> None:
        if isinstance(self.screen, Help):
            self.pop_screen()
        else:
            self.push_screen(Help(type(self.screen), page_of))

    def get_system_commands(self, screen: Screen[Any]) -> Iterable[SystemCommand]:
        focused = screen.focused.ancestors_with_self if screen.focused else [screen, self]
        for node in focused:
            for binding in own_bindings(type(node)):
                if binding.action != "command_palette":
                    about = f"{binding.tooltip} ({key_of(binding)})".strip()
                    yield SystemCommand(
                        binding.description, about, partial(self.run_action, binding.action, node)
                    )
        yield SystemCommand("Engine", "Choose and test an outside translation engine", self.action_engine)
        yield SystemCommand("Theme", "Choose light or dark colours", self.action_change_theme)
