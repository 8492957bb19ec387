"""The keys of the translation screen."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual import on
from textual.binding import Binding, BindingType
from textual.widgets import OptionList

import mmtm

from .. import tags
from ..text import counted
from ..widgets.dialogs import Choice, Prompt
from . import marks, scores
from .checks.spelling import Spelling
from .compare import Comparison
from .doubts import doubts_of, within_word
from .exchange import Exchange
from .files import Files
from .filters import described, state_name
from .finding import Finding
from .grid import NOTE, SIGNS, Grid
from .matching import Matching
from .predicting import Predicting
from .preview import Previewing
from .questions import question
from .replacing import Replacing
from .reviewing import Reviewing
from .revising import Revising
from .trace import TraceView


def _key(key: str, action: str, name: str, tooltip: str = "", show: bool = False) -> Binding:
    return Binding(key, action, name, show=show, tooltip=tooltip, id=f"translate.{action}")


class TranslateScreen(
    Spelling, Exchange, Finding, Predicting, Previewing, Replacing, Reviewing, Matching, Revising, Files
):
    """The screen on which a person translates a document or a sentence."""

    HELP = (
        "Grey text after the cursor is a prediction, which typing on ignores. Without it, Tab goes on to "
        "the suggestions, where a digit takes one, and to the source, where Shift and the arrows "
        "select.\n"
        f"Segments: {', '.join(f'{sign} {state_name(status)}' for status, (sign, _) in SIGNS.items())}, "
        f"{NOTE} has a note.\n{scores.LEGEND}\nTags: ⌜¹a pair¹⌝, and ⌜²⌝ alone.\n"
        f"Terms: ★ yours, ? candidate, ✗ forbidden.\n{marks.LEGEND}"
    )
    HELP_GROUPS: ClassVar[dict[str, str]] = {
        "Suggestions": "confirm take highlight next_doubt cycle trace compare",
        "Predictions": "take_word take_prediction list_predictions to_target",
        "Editing": "tag copy_source insert_term add_term line_break correct split join undo redo",
        "Moving": "step next_open go_to find find_next filter files",
        "Files": "open recent save revise export_review import_review",
        "The whole job, and its review": "",
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        _key("enter", "confirm", "Confirm", "Store and move on; if empty, take the suggestion", True),
        Binding("alt+1", "take(0)", "Take", key_display="alt+1…9", tooltip="Take suggestion 1 to 9"),
        *(Binding(f"alt+{n + 1}", f"take({n})", show=False) for n in range(1, 9)),
        *(Binding(str(n + 1), f"take({n})", show=False) for n in range(9)),
        _key("ctrl+down", "highlight(1)", "Next suggestion"),
        _key("ctrl+up", "highlight(-1)", "Previous suggestion"),
        _key(
            "ctrl+d", "next_doubt", "Next doubt", "Select the next doubtful word, and list its alternatives"
        ),
        _key("ctrl+r", "cycle", "Next alternative", "Another translation of the part at the cursor"),
        _key("f7", "trace", "Trace", "Show how the suggestion came about", True),
        _key("f8", "compare", "Compare", "Set composed, fuzzy and machine side by side", True),
        _key("ctrl+t", "tag", "Insert tag", "Insert the next missing tag, or wrap the selection"),
        _key("alt+c", "copy_source", "Copy source", "Copy the source to the target"),
        _key("alt+i", "insert_term", "Insert term", "List the sentence's terms, and insert one"),
        _key("alt+t", "add_term", "Add term", "Add the selected words to the lexicon"),
        _key("ctrl+j", "line_break", "Line break", "Insert a line break"),
        _key("down", "step(1)", "Next segment"),
        _key("up", "step(-1)", "Previous segment"),
        _key("pagedown", "step(10)", "Ten segments on"),
        _key("pageup", "step(-10)", "Ten segments back"),
        _key("ctrl+n", "next_open", "Next open segment", "Go to the next segment that is not done"),
        _key("ctrl+g", "go_to", "Go to", "Go to a segment by its number"),
        _key("alt+s", "split", "Split", "Split the segment at the source's cursor"),
        _key("alt+j", "join", "Join", "Join the segment to the next"),
        _key("ctrl+z", "undo", "Undo", "Undo an edit, split, join or confirmation"),
        _key("ctrl+y", "redo", "Redo"),
        _key("ctrl+o", "open", "Open", "Open a document or a folder", True),
        _key("alt+o", "recent", "Open recent", "Open a recent document, or type sentences"),
        _key("ctrl+s", "save", "Save", "Write the translated file", True),
    ]

    @property
    def selection(self) -> str:
        editor = self.target if self.selection_is_target else self.source
        return tags.without_tags(editor.selected_text).strip()

    @property
    def selection_is_target(self) -> bool:
        """Where both editors hold a selection, the one with the cursor counts."""
        return bool(self.target.selected_text) and not (self.source.selected_text and self.source.has_focus)

    def on_screen_suspend(self) -> None:
        if self.app.current_mode != "translate":
            self._leave_source()

    def _leave_source(self) -> None:
        """Words were selected there to be looked up. What is typed afterwards must not replace them."""
        if self.job and (self.job.path or self.target.text or self.source.selected_text):
            self.set_focus(self.target)

    def on_screen_resume(self) -> None:
        text, self.bench.insertion = self.bench.insertion, ""
        if text:
            self._insert(text)

    def _insert(self, words: str) -> None:
        apart = self.target.selection.is_empty and within_word(self.target.before_cursor[-1:] + words[:1], 1)
        self._put(" " * apart + tags.held(words))

    def _put(self, text: str, origin: "mmtm.Origin | None" = None) -> None:
        """In the place of the selection or, with an origin, of the whole target."""
        editor = self.target
        if editor.read_only:
            self.bench.say("This segment cannot be edited.")
            return
        segment = self.job.segments[self.job.position] if self.job else None
        typed = (
            segment and segment.target and (segment.origin.kind in ("typed", "assisted") or segment.revised)
        )
        if origin and typed and text != editor.text:
            self.bench.say("Ctrl+Z brings back what you had typed.")
        editor.rewrite(text, origin) if origin else editor.put(text)
        editor.focus()

    def action_confirm(self) -> None:
        if not (job := self.job):
            return
        n = job.position
        if self.focused is self.source:
            if self.source.text.strip():
                self.target.focus()
            if not job.path:
                self.show_segment()
        elif job.segments[n].status == "locked":
            self.action_next_open()
        elif not self.target.text.strip():
            self._take(self.meant)
        elif self._confirm(job, n):
            self.adviser.store(job)
            if job.path:
                self.action_next_open()
            else:
                self.bench.say("Confirmed. Ctrl+Z takes it back.")
                self.go(len(job.segments) - 1)
                self.source.focus()

    def _confirm(self, job: "mmtm.Job", n: int) -> bool:
        """Where the drafts cannot be written, the memory may still take the pair."""

        def confirm(job: "mmtm.Job") -> None:
            if filled := job.confirm(n):
                self.bench.say(f"Filled {counted(filled, 'repetition')}.")

        self.attempt(lambda _: job.edit(n, self.target.markup, origin=self.target.origin))
        return self.attempt(confirm) or job.segments[n].status == "confirmed"

    def action_take(self, n: int) -> None:
        if n < len(listed := self.glance.listed(self.advice.suggestions if self.advice else ())):
            self._take(listed[n])

    @on(OptionList.OptionSelected)
    def _selected(self) -> None:
        self._take(self.meant)

    def _take(self, suggestion: "mmtm.Suggestion | None") -> None:
        if suggestion and self.job:
            listed = [each.target for each in self.advice.suggestions] if self.advice else []
            if suggestion.target in listed:
                self.options.highlighted = listed.index(suggestion.target)
            self.taken = suggestion
            self._put(tags.to_editor(suggestion.target), self.origin_of(suggestion))
            if not self.target.read_only:
                self.target.mark(doubts_of(suggestion))
                self.note_doubts()

    def action_highlight(self, step: int) -> None:
        self.options.action_cursor_down() if step > 0 else self.options.action_cursor_up()

    def action_next_doubt(self) -> None:
        if not self.target.text:
            self._take(self.meant)
        if self.target.select_next_doubt():
            self.set_focus(self.target)  # at once, for the next key may be on its way
            self.note_doubts()
        else:
            self.bench.say("No word of this target is marked as doubtful.")

    def action_cycle(self) -> None:
        editor = self.target
        if offer := editor.offer:
            if len(offer.choices) > 1:
                editor.choose_next(offer)
                self.note_doubts()
            return
        swap = self.swap
        if not editor.text:
            self._take(self.meant)
        if swap:
            editor.swap(swap.choices[swap.chosen], swap.start, swap.end)
        else:
            self.bench.say("No part of this target has an alternative.")

    def action_trace(self) -> None:
        if self.suggestion and self.advice and self.advice.lookup:
            self.app.push_screen(TraceView(self.advice.lookup.source, self.suggestion))
        else:
            self.bench.say("There is no suggestion to trace.")

    def action_compare(self) -> None:
        if not (job := self.job) or not self.advice or not (lookup := self.advice.lookup):
            self.bench.say("There is no suggestion to compare.")
            return
        nearest = None
        if all(each.kind != "fuzzy" for each in lookup.suggestions):
            nearest = partial(
                question(job, job.position).put_to, self.memory, only="fuzzy", threshold=1, limit=1
            )
        self.app.push_screen(Comparison(lookup, nearest), self._take)

    def action_tag(self) -> None:
        wanted, present = (
            Counter(label for _, label in tags.parse(editor.markup)[1])
            for editor in (self.source, self.target)
        )
        missing, selected = list(wanted - present), self.target.selected_text
        if not missing:
            self.bench.say("No tag is missing.")
        elif selected and f"/{missing[0]}" in missing:
            self._put(tags.token(missing[0]) + selected + tags.token(f"/{missing[0]}"))
        else:
            self._put(selected + tags.token(missing[0]))

    def action_copy_source(self) -> None:
        self._put(self.source.text, mmtm.Origin())

    def action_line_break(self) -> None:
        self._put("\n")

    def action_insert_term(self) -> None:
        terms = [each for each in (self.advice.terms if self.advice else ()) if each.status != "forbidden"]
        if not terms:
            self.bench.say("The lexicon has no term of this sentence.")
            return
        choice = Choice("Insert a term", (f"{each.source} → {each.target}  {each.note}" for each in terms))
        self.app.push_screen(choice, lambda n: None if n is None else self._insert(terms[n].target))

    def action_add_term(self) -> None:
        from ..lexicon.term_form import TermForm

        source, target = (
            tags.without_tags(each.selected_text).strip() for each in (self.source, self.target)
        )
        self._leave_source()
        self.app.push_screen(
            TermForm(source, target), lambda entry: self.bench.memory_changed() if entry else None
        )

    def action_step(self, step: int) -> None:
        if self.job and (rows := self.grid.rows):
            n = rows[max(0, min(bisect_left(rows, self.job.position) + step, len(rows) - 1))]
            if n != self.job.position:
                self.go(n)

    @on(Grid.Clicked)
    def _clicked(self, event: Grid.Clicked) -> None:
        self.go(event.segment)

    def action_next_open(self) -> None:
        if not (job := self.job):
            return
        following = self._following() if job.done < len(job.segments) else ()
        n = next((n for n in following if not job.segments[n].done), None)
        if n is None:
            done = "Every segment" + " in view" * bool(described(self.status_filter, self.text_filter))
            self.bench.say(f"{done} is done. Ctrl+S writes the translation.")
        self.go(max(job.position, next(iter(self._following()))) if n is None else n)

    def action_go_to(self) -> None:
        def go(answer: str | None) -> None:
            if self.job and answer:
                total = len(self.job.segments)
                if re.fullmatch(r"\s*[0-9]{1,9}\s*", answer) and 1 <= int(answer) <= total:
                    self.go(int(answer) - 1)
                else:
                    self.bench.fail(f"The segments run from 1 to {total}.")

        self.app.push_screen(Prompt("Go to segment"), go)

    def action_split(self) -> None:
        if self.focused is not self.source:
            self.source.focus()
            self.bench.say("Put the cursor where the source is to be split, and press Alt+S again.")
            return
        at = len(tags.without_tags(self.source.before_cursor))
        self._reshape(lambda job: job.split(job.position, at))

    def action_join(self) -> None:
        self._reshape(lambda job: job.join(job.position))

    def action_undo(self) -> None:
        self._reshape(lambda job: None if job.undo() else self.bench.say("Nothing to undo."))

    def action_redo(self) -> None:
        self._reshape(lambda job: None if job.redo() else self.bench.say("Nothing to redo."))

    def _reshape(self, change: Callable[["mmtm.Job"], object]) -> None:
        """A change that could not be written is made all the same, and the editors must show it."""
        if not (job := self.job):
            return
        before = job.position, job.revision
        self.attempt(change)
        if (job.position, job.revision) != before:
            self.adviser.store(job)
            self.show_all()
            (self.target if self.target.text or job.path else self.source).focus()
