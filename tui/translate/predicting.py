"""Predicts how the target goes on, and puts in as much of that as the translator takes."""

from collections.abc import Callable, Iterable, Sequence
from typing import ClassVar, NamedTuple

from textual import events, on
from textual.actions import SkipAction
from textual.binding import Binding, BindingType
from textual.widget import Widget
from textual.widgets import OptionList, TextArea

import mmtm

from .. import tags
from ..tasks import describe, in_thread
from ..text import MUTED, plain
from .desk import TAKING, Desk
from .ghost import first_word
from .scores import unlogged


class Begun(NamedTuple):
    """What a prediction is for. Its answer counts only while all of this still holds."""

    source: str
    revision: int  # of the memory
    typed: str


class Continuations(OptionList):
    """The list of ways to go on, which stands in the place of the suggestions while it has the focus."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *(Binding(key, f"pick({n})", show=False) for n, key in enumerate(TAKING)),
        Binding("tab,right", "select", show=False),
    ]

    def __init__(self, picked: Callable[[str], None]) -> None:
        super().__init__(id="continuations", classes="pane")
        self._picked = picked
        self._texts: Sequence[str] = ()
        self.border_title = "Continue with · a digit or Enter takes one, Escape none"

    def offer(self, markups: Sequence[str], letters: str) -> None:
        """`letters` are those of a word that is begun, without which the rest of it is hard to read."""
        self._texts = markups[: len(TAKING)]
        self.set_options(
            plain(f"{n} ", "bold") + tags.literal(letters, MUTED) + tags.shown(each)
            for n, each in enumerate(self._texts, 1)
        )
        self.highlighted = 0

    def action_pick(self, n: int) -> None:
        if n < len(self._texts):
            self._picked(tags.to_editor(self._texts[n]))

    def action_select(self) -> None:
        self.action_pick(self.highlighted or 0)

    @on(OptionList.OptionSelected)
    def _clicked(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        self.action_pick(event.option_index)


class Predicting(Desk):
    """Predictions are made in a thread, one at a time, and only for the text as it then is."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "tab",
            "take_word",
            "Take predicted word",
            show=False,
            tooltip="Take a word of the grey text; without any, go to the next pane",
            id="translate.take_word",
        ),
        Binding(
            "right",
            "take_prediction",
            "Take prediction",
            show=False,
            tooltip="Take all of the grey text",
            id="translate.take_prediction",
        ),
        Binding(
            "ctrl+@,ctrl+space,alt+k",
            "list_predictions",
            "List predictions",
            show=False,
            key_display="ctrl+space alt+k",
            tooltip="List the ways in which the target may go on",
            id="translate.list_predictions",
        ),
        Binding(
            "escape",
            "to_target",
            "Hide prediction",
            show=False,
            tooltip="Hide the grey text, and go back to the target",
        ),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._continuations = Continuations(self._go_on)
        self._answer: tuple[Begun, mmtm.Prediction | None] | None = None  # None after a fault
        self._predicting = False
        self._faults: set[type] = set()
        self._begun: Begun | None = None
        # Each lasts until the text or the cursor changes: the list is wanted; Escape; text was just taken.
        self._listing = self._hidden = self._taking = False

    def body(self) -> Iterable[Widget]:
        for widget in super().body():
            if widget.id == "terms":
                yield self._continuations
            yield widget

    def reload(self) -> None:
        super().reload()
        self.follow_typing()

    def steer(self, event: events.Key | events.Paste) -> None:
        if not (self.focused is self._continuations and getattr(event, "key", "") in TAKING):
            super().steer(event)

    @property
    def hint(self) -> str:
        return "Tab word · → all · Ctrl+Space more" if self.target.ghost else ""

    def _now(self) -> Begun | None:
        job, editor = self.job, self.target
        if not (job and self.bench.settings.complete and self.focused in (editor, self._continuations)):
            return None
        segment = job.segments[job.position]
        proposed = editor.text and not segment.target  # an exact match stands there
        if segment.done or proposed or not editor.at_end or not segment.source.strip():
            return None
        return Begun(segment.source, self.bench.revision, tags.to_markup(editor.before_cursor))

    @on(TextArea.SelectionChanged, "#target")
    @on(events.DescendantFocus)
    def follow_typing(self) -> None:
        editor, old, now = self.target, self._begun, self._now()
        if now != old:
            self._begun, self._listing, self._hidden, self._taking = now, False, False, False
            if not (old and now and old[:2] == now[:2] and now.typed):
                editor.foresee("")
        if self.has_class("listing") and not (self._listing and self.focused is self._continuations):
            if self.focused is self._continuations:
                self.set_focus(editor)
            self._listing = False
            self.remove_class("listing")
        if now and self._answer and self._answer[0] == now:
            self._present(self._answer[1] or mmtm.Prediction(now.source, now.typed))
        elif now and (editor.text or self.advice or self._listing):  # the suggestions have the first turn
            self._ask(now)
        editor.redraw_ghost()
        self.show_choices()

    def _ask(self, begun: Begun) -> None:
        if self._predicting:
            return
        memory, self._predicting = self.memory, True

        def work() -> "mmtm.Prediction":
            with unlogged():
                return memory.predict(begun.source, begun.typed, markup=True)

        async def wait() -> None:
            try:
                self._answer = begun, await in_thread(work)
            except Exception as error:
                self._answer = begun, None
                if type(error) not in self._faults:
                    self._faults.add(type(error))
                    self.bench.fail(f"No prediction: {describe(error)}")
            self._predicting = False
            self.follow_typing()

        self.run_worker(wait)  # type: ignore[arg-type]

    def _present(self, prediction: "mmtm.Prediction") -> None:
        editor, likely = self.target, tags.to_editor(prediction.likely)
        # In an empty target, Tab and Enter belong to the suggestions if there are any.
        if self._hidden or not (editor.text or (self.advice and not self.advice.suggestions)):
            editor.foresee("")
        elif likely.strip() and likely.startswith(editor.ghost):  # what is being read may only grow
            editor.foresee(likely)
        if self._listing and not self.has_class("listing"):
            self._list_continuations(prediction)

    def _list_continuations(self, prediction: "mmtm.Prediction") -> None:
        texts = [*dict.fromkeys(filter(str.strip, (prediction.completion, *prediction.alternatives)))]
        self._listing = bool(texts)
        if texts:
            letters = tags.without_tags(self.target.before_cursor).replace("\n", " ").rpartition(" ")[2]
            self._continuations.offer(texts, letters[-20:])
            self.add_class("listing")
            self.set_focus(self._continuations)
        else:
            self.bench.say("There is no prediction here.")

    def _go_on(self, edited: str) -> None:
        editor = self.target
        self.set_focus(editor)
        if editor.origin.kind in ("typed", "unknown"):
            editor.origin = mmtm.Origin("assisted")
        editor.swap(edited, at := len(editor.before_cursor), at)
        self._taking = True

    def action_take_word(self) -> None:
        self.follow_typing()
        if ghost := self.target.ghost:
            self._go_on(first_word(ghost))
        elif not self._taking:  # after one Tab too many, Enter would take a suggestion in place of the text
            self.focus_next()

    def action_take_prediction(self) -> None:
        self.follow_typing()
        if not (ghost := self.target.ghost):
            raise SkipAction
        self._go_on(ghost)

    def action_list_predictions(self) -> None:
        self.set_focus(self.target)
        self.follow_typing()
        if not self.bench.settings.complete:
            self.bench.say("Prediction is off. F9 switches it on.")
        elif not self._begun:
            self.bench.say("A prediction goes on from the end of a target that you are typing.")
        else:
            self._listing = True
            self.follow_typing()

    def action_to_target(self) -> None:
        was_there = self.focused is self.target
        self.set_focus(self.target)
        self.follow_typing()
        self._hidden, self._listing, self._taking = was_there, False, False
        if was_there:
            self.target.foresee("")
            self.show_choices()
