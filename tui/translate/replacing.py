"""Find and replace in the targets, with a preview."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Checkbox, Input, Label, OptionList, Static

import mmtm

from .. import tags
from ..tasks import run
from ..text import MUTED, counted, plain
from ..widgets.dialogs import Dialog
from .desk import Desk

AROUND = 24  # characters of context on each side of a change
OPTIONS = {"whole_word": "Whole words", "match_case": "Match case", "regex": "Regular expression"}


class Query(NamedTuple):
    """What stands in the form."""

    find: str = ""
    new: str = ""
    options: frozenset[str] = frozenset()


def shown(change: "mmtm.Replacement", chosen: bool) -> Content:
    text = tags.text_of(change.target)
    before, after = text[: change.start], text[change.end :]
    return Content.assemble(
        plain("✓" if chosen else "·", "bold $text-success" if chosen else MUTED),
        plain(f"{change.segment + 1:>5} ", MUTED),
        plain("…" * (len(before) > AROUND) + before[-AROUND:]),
        plain(f"[{change.old}→", "$text-error" if chosen else MUTED),
        plain(f"{change.new}]", "bold $text-success" if chosen else MUTED),
        plain(after[:AROUND] + "…" * (len(after) > AROUND)),
    )


def skipped(found: "mmtm.Replacements") -> str:
    counts = {"in locked segments": found.locked, "that would break a tag or placeholder": found.protected}
    listed = ", ".join(f"{count:,} {why}" for why, count in counts.items() if count)
    return f" Skipped: {listed}." * bool(listed)


class Option(Checkbox):
    """Textual's own box shows an X whether it is set or not, and tells them apart by colour alone."""

    def render(self) -> Content:
        self.BUTTON_INNER = "✓" if self.value else " "
        return super().render()


class Preview(OptionList):
    """The changes, each of which is chosen or not."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "screen.apply", "Replace the ticked"),
        Binding("space", "tick", "Tick"),
        Binding("a", "tick_all", "All or none"),
    ]

    changes: Sequence["mmtm.Replacement"] = ()
    ticks: list[bool]

    def show(self, changes: Sequence["mmtm.Replacement"], ticked: bool = True) -> None:
        self.changes, self.ticks, self.can_focus = changes, [ticked] * len(changes), bool(changes)
        self.set_options(shown(change, ticked) for change in changes)
        self.highlighted = 0 if changes else None

    def action_tick(self) -> None:
        if (n := self.highlighted) is not None:
            self.ticks[n] = not self.ticks[n]
            self.replace_option_prompt_at_index(n, shown(self.changes[n], self.ticks[n]))
            self.highlighted = min(n + 1, len(self.changes) - 1)

    def action_tick_all(self) -> None:
        self.show(self.changes, not all(self.ticks))

    def on_option_list_option_selected(self) -> None:  # a click
        self.action_tick()


class ReplaceDialog(Dialog[list["mmtm.Replacement"]]):
    """Answers with the chosen changes. The preview is always that of what stands in the form."""

    DEFAULT_CSS = """
    ReplaceDialog Horizontal { height: 1; }
    ReplaceDialog Label { width: 14; }
    ReplaceDialog Horizontal Input { width: 1fr; background: $foreground 10%; }
    ReplaceDialog Checkbox { margin-right: 2; }
    ReplaceDialog #outcome { margin: 1 0; }
    ReplaceDialog Preview { height: 1fr; max-height: 100%; scrollbar-size-vertical: 1; }
    """
    AUTO_FOCUS = "Input"
    HELP_ALSO = (Preview,)

    def __init__(self, job: "mmtm.Job", query: Query) -> None:
        super().__init__("Replace in the targets", classes="wide")
        self._job, self.asked = job, query
        self._find, self._new = (Input(mmtm.printable(text), compact=True) for text in query[:2])
        self._boxes = {
            name: Option(label, name in query.options, compact=True) for name, label in OPTIONS.items()
        }
        self._outcome, self._preview = Static(id="outcome"), Preview(compact=True)

    def body(self) -> Iterable[Widget]:
        yield Horizontal(Label("Find"), self._find)
        yield Horizontal(Label("Replace with"), self._new)
        yield Horizontal(Label(""), *self._boxes.values())
        yield self._outcome
        yield self._preview

    def on_mount(self) -> None:
        self._outdate()

    def on_input_changed(self) -> None:
        self._outdate()

    def on_checkbox_changed(self) -> None:
        self._outdate()
        if self._find.value:
            self._search(then_focus=False)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self._new.focus() if event.input is self._find else self._search(then_focus=True)

    def _outdate(self) -> None:
        options = frozenset(name for name, box in self._boxes.items() if box.value)
        self.asked = Query(self._find.value, self._new.value, options)
        self._preview.show(())
        self._outcome.update(
            plain("Enter lists the changes before any is made. Space sets an option.", MUTED)
        )

    def _search(self, then_focus: bool) -> None:
        query = self.asked

        def work() -> "mmtm.Replacements | str":
            try:
                return self._job.replacements(query.find, query.new, **dict.fromkeys(query.options, True))
            except mmtm.MmtmError as error:
                return str(error)

        def show(found: "mmtm.Replacements | str") -> None:
            if query != self.asked:
                return
            if isinstance(found, str):
                self._outcome.update(plain(found, "$text-error"))
                return
            segments = counted(len({change.segment for change in found.changes}), "segment")
            total = f"{counted(len(found.changes), 'change')} in {segments}."
            self._outcome.update(plain((total if found.changes else "Nothing to change.") + skipped(found)))
            self._preview.show(found.changes)
            if found.changes and then_focus:
                self.set_focus(self._preview)

        self._outcome.update(plain("Searching…", MUTED))
        run(self, work, show, doing="Searching")

    def action_apply(self) -> None:
        preview = self._preview
        self.dismiss(
            [change for change, ticked in zip(preview.changes, preview.ticks, strict=True) if ticked]
        )


class Replacing(Desk):
    """The key that replaces."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+h",
            "replace",
            "Replace",
            show=False,
            tooltip="Find and replace in the targets, with a preview",
            id="translate.replace",
        )
    ]

    _replaced = Query()  # kept, so that Escape loses nothing that was typed

    def action_replace(self) -> None:
        if not (job := self.job):
            return
        selected = tags.without_tags(self.target.selected_text).strip()
        dialog = ReplaceDialog(job, Query(selected) if selected else self._replaced)

        def apply(changes: "list[mmtm.Replacement] | None") -> None:
            self._replaced = dialog.asked
            if not changes:
                return
            if self.attempt(lambda _: job.replace(changes)):
                segments = counted(len({change.segment for change in changes}), "segment")
                self.bench.say(f"Changed {segments}, now in draft. Ctrl+Z takes it all back.")
            self.adviser.store(job)
            self.show_all()

        self.app.push_screen(dialog, apply)
