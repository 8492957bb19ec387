"""A file picker that works like a shell's completion."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import Input, OptionList, Static

from ..bench import Documents, workbench
from ..tasks import run
from ..text import plain
from .dialogs import Confirm, Dialog

LISTED = 300


class FilePicker(Dialog[Path]):
    """With `save`, the file may be new, and replacing one is confirmed. With `folders`, a folder will do."""

    HINT = "Type a path, or choose with ↑ ↓. Enter accepts."
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", "Next", show=False),
        Binding("up", "move(-1)", "Previous", show=False),
        Binding("tab", "complete", "Complete"),
    ]

    def __init__(
        self, title: str, start: Path | str = "", *, save: bool = False, folders: bool = False
    ) -> None:
        super().__init__(title)
        self._start, self._save, self._folders = str(start), save, folders
        self._found: list[str] = []

    def body(self) -> Iterable[Widget]:
        folder = workbench(self).settings.folder
        start = self._start or os.path.join(folder if os.path.isdir(folder) else os.getcwd(), "")
        yield Input(plain(start).plain, select_on_focus=False)
        options = OptionList(compact=True)
        options.can_focus = False
        yield options
        yield Static(classes="hint")

    def on_input_changed(self, event: Input.Changed) -> None:
        self.query_one(OptionList).highlighted = None
        run(self, lambda: _completions(event.value), self._list, latest="listing")

    def _list(self, found: list[str]) -> None:
        self._found = found[:LISTED]
        self.query_one(OptionList).set_options(plain(self._label(path)) for path in self._found)
        more = f"{len(found) - LISTED:,} more: type to narrow. " * (len(found) > LISTED)
        self.query_one(".hint", Static).update(more + self.HINT)

    def _label(self, path: str) -> str:
        return os.path.basename(path.rstrip(os.sep)) + os.sep * path.endswith(os.sep)

    def action_move(self, step: int) -> None:
        options = self.query_one(OptionList)
        options.action_cursor_down() if step > 0 else options.action_cursor_up()

    def action_complete(self) -> None:
        at = self.query_one(OptionList).highlighted
        typed = self.query_one(Input).value

        def extend(found: list[str]) -> None:
            if found and self.query_one(Input).value == typed:
                self._type(os.path.commonprefix(found))  # noqa: RUF071

        if at is None:  # the list may be a few keys behind
            run(self, lambda: _completions(typed), extend, latest="completing")
        else:
            self._type(self._found[at])

    def _type(self, path: str) -> None:
        box = self.query_one(Input)
        box.value = plain(path).plain or box.value
        box.cursor_position = len(box.value)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(self._found[event.option_index], listed=True)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        at = self.query_one(OptionList).highlighted
        only = len(self._found) == 1 and self._found[0].startswith(event.value) and not self._save
        at = 0 if only and not os.path.exists(event.value) else at
        self._choose(event.value if at is None else self._found[at], listed=at is not None)

    def _choose(self, typed: str, listed: bool) -> None:
        path = Path(os.path.abspath(_expanded(typed)))
        if os.path.isdir(path) and (listed or not self._folders):
            self._type(os.path.join(path, ""))
        elif not os.path.exists(path.parent if self._save else path):
            workbench(self).fail(f"{path.parent if self._save else path}: does not exist")
        elif question := self._question(path):
            self.app.push_screen(question, lambda yes: self._accept(path) if yes else None)
        else:
            self._accept(path)

    def _question(self, path: Path) -> Confirm | None:
        if self._save and os.path.isfile(path):
            return Confirm(f"Replace {path.name}?", yes="Replace", no="Keep")
        if self._save and len(_completions(os.path.join(path, ""))) > 1:
            return Confirm(f"Replace any files of the same names in {path.name}?", yes="Replace", no="Keep")
        return None

    def _accept(self, path: Path) -> None:
        workbench(self).remember(folder=str(path.parent))
        self.dismiss(path)


class DocumentPicker(FilePicker):
    """Picks a file, a folder, or several that are ticked. They are in `chosen` once it is dismissed."""

    HINT = "Enter opens a file, or the folder in the box. Ctrl+T ticks several."
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+t", "tick", "Tick")]

    def __init__(self, title: str, start: str = "") -> None:
        super().__init__(title, start, folders=True)
        self.chosen: Documents | None = None
        self._ticked: list[Path] = []

    def _label(self, path: str) -> str:
        return "✓ " * (Path(os.path.abspath(path)) in self._ticked) + super()._label(path)

    def action_tick(self) -> None:
        options = self.query_one(OptionList)
        at = 0 if len(self._found) == 1 else options.highlighted
        if at is None:
            workbench(self).say("Choose a file with ↑ ↓ first.")
            return
        path = Path(os.path.abspath(self._found[at]))
        self._ticked.remove(path) if path in self._ticked else self._ticked.append(path)
        options.replace_option_prompt_at_index(at, plain(self._label(self._found[at])))
        ticked = f"Enter opens the {len(self._ticked)} ticked."
        self.query_one(".hint", Static).update(ticked if self._ticked else self.HINT)

    def _choose(self, typed: str, listed: bool) -> None:
        path = Path(os.path.abspath(_expanded(typed)))
        if self._ticked and (path in self._ticked or not (listed and os.path.isdir(path))):
            self._accept(self._ticked[0])
        else:
            super()._choose(typed, listed)

    def _question(self, path: Path) -> Confirm | None:
        """A second Enter on the way down must not read a whole disk."""
        if os.path.isdir(path):
            return Confirm(f"Open every document in {path} as one job?", yes="Open", no="Go back")
        return None

    def _accept(self, path: Path) -> None:
        self.chosen = tuple(self._ticked) if len(self._ticked) > 1 else path
        super()._accept(path)


def _expanded(typed: str) -> str:
    """A path typed after the offered folder starts afresh at // or /~/, as in Emacs."""
    for restart in (os.sep * 2, f"{os.sep}~{os.sep}"):
        typed = typed[typed.rfind(restart) + 1 :] if typed.rfind(restart) > 0 else typed
    if os.sep == "\\":  # and on Windows at a drive, as in C:\work\D:\jobs
        typed = typed[max(typed.rfind(":\\") - 1, 0) :]
    return os.path.expanduser(typed.replace("\0", ""))


def _completions(typed: str) -> list[str]:
    folder, begun = os.path.split(_expanded(typed))
    try:
        entries = [
            entry
            for entry in os.scandir(folder or ".")
            if entry.name.lower().startswith(begun.lower()) and (begun or not entry.name.startswith("."))
        ]
    except OSError:
        return []
    entries.sort(key=lambda entry: (not os.path.isdir(entry), entry.name.lower()))
    found = [os.path.join(folder, entry.name) + os.sep * os.path.isdir(entry) for entry in entries]
    return found if begun else [os.path.join(folder, os.pardir, ""), *found]
