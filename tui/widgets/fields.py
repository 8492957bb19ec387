"""A form that stays open, with all that was typed, until its work has succeeded."""

from collections.abc import Callable, Iterable
from typing import ClassVar, NamedTuple, TypeVar

from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widget import Widget
from textual.widgets import Input, Label, Select, Static, TextArea

import mmtm

from ..tasks import run
from ..text import plain
from .dialogs import Confirm, Dialog

T = TypeVar("T")
Values = dict[str, str]


class Field(NamedTuple):
    """One field of a form: a text, or a choice among options."""

    name: str
    value: object = ""
    hint: str = ""
    options: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        return "" if self.value is None else str(self.value)


class Typing(Dialog[T]):
    """A dialog that asks before it closes on what was typed into it."""

    _at_first: list[str] | None = None

    def _typed(self) -> list[str]:
        return [box.value for box in self.query(Input)] + [area.text for area in self.query(TextArea)]

    def on_mount(self) -> None:
        self._at_first = self._typed()  # a subclass's handler has run by now, and filled the fields

    @property
    def unsaved(self) -> str:
        """What closing would lose, as a sentence."""
        changed = self._at_first is not None and self._typed() != self._at_first
        return f"What you typed in “{self._heading}” is not saved." if changed else ""

    def action_close(self) -> None:
        def answered(discard: bool | None) -> None:
            if discard:
                self.dismiss(None)

        if self.unsaved:
            question = Confirm("Discard it?", self.unsaved, yes="Discard", no="Go back")
            question.AUTO_FOCUS = "#no"  # type: ignore[misc]
            self.app.push_screen(question, answered)
        else:
            self.dismiss(None)


class Saving(Typing[T]):
    """A dialog that closes only when its work has succeeded."""

    _saving = False

    def save(self, work: Callable[[], T]) -> None:
        if not self._saving:
            self._saving, self._result = True, list[T]()
            run(self, work, self._saved, failed=lambda _: setattr(self, "_saving", False), doing="Saving")

    def _saved(self, result: T) -> None:
        self._result.append(result)
        self.on_screen_resume()

    def on_screen_resume(self) -> None:
        if self._saving and self._result and self.is_active:  # not while the help covers it
            self.dismiss(self._result.pop())

    def action_close(self) -> None:
        if not self._saving:  # or nobody would hear of the change
            super().action_close()


class Fields(Saving[T]):
    """`work` gets the values by name, in a thread. Its result is the answer."""

    DEFAULT_CSS = """
    Fields VerticalScroll { height: auto; max-height: 16; margin: 1 0; scrollbar-size-vertical: 1; }
    Fields .field { height: 1; }
    Fields .field Label { width: 24; }
    Fields .field:focus-within Label { text-style: bold; color: $text-accent; }
    Fields .field Input, Fields .field Select { width: 1fr; background: $foreground 10%; }
    """
    AUTO_FOCUS = "Input, Select"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", "Accept", key_display="enter", tooltip="Accept the form; Ctrl+S does too"),
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]

    def __init__(
        self, title: str, fields: Iterable[Field], work: Callable[[Values], T], about: str = ""
    ) -> None:
        super().__init__(title)
        self._fields, self._work, self._about = list(fields), work, about
        self._boxes: list[Input | Options] = []

    def body(self) -> Iterable[Widget]:
        with Rows(can_focus=False):
            for field in self._fields:
                box = (
                    Options(
                        [(plain(o), o) for o in field.options],
                        value=field.text or field.options[0],
                        allow_blank=False,
                        compact=True,
                    )
                    if field.options
                    else Input(
                        mmtm.printable(field.text), mmtm.printable(field.hint), id=field.name, compact=True
                    )
                )
                self._boxes.append(box)
                yield Horizontal(Label(field.name.replace("_", " ").capitalize()), box, classes="field")
        if self._about:
            yield Static(plain(self._about), classes="hint")

    def on_input_submitted(self) -> None:
        self.action_save()

    def action_save(self) -> None:
        values = {
            field.name: field.text if box.value == mmtm.printable(field.text) else str(box.value)
            for field, box in zip(self._fields, self._boxes, strict=True)
        }
        self.save(lambda: self._work(values))


class Rows(VerticalScroll):
    """The arrows change the field also where there are too many to show."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]


class Options(Select[str]):
    """Enter and the arrows work as in the form's other fields."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,right", "show_overlay", "Choose", key_display="space"),
        Binding("enter", "screen.save", "Accept"),
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]


def number(text: str, what: str) -> int | None:
    if not (text := text.strip()):
        return None
    if not text.isdecimal() or len(text) > 9:
        raise mmtm.MmtmError(f"{text!r} is not a {what}")
    return int(text)
