"""Underlines misspelt words as they are typed, and offers corrections."""

import unicodedata
from collections.abc import Callable
from contextlib import suppress
from typing import ClassVar

from textual import on
from textual.binding import Binding, BindingType
from textual.widgets import TextArea

from ... import tags
from ...tasks import in_thread, run
from ...widgets.dialogs import Choice
from ..doubts import Replacement
from .running import Checking

Span = tuple[int, int]


class Spelling(Checking):
    """Spelling in the target's editor. The words are judged in a thread, one text at a time."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+w",
            "correct",
            "Correct spelling",
            show=False,
            tooltip="Correct the misspelt word at the cursor, or add it to your words",
            id="translate.correct",
        )
    ]

    _underlining = _correcting = False

    @property
    def ready(self) -> bool:
        """A key that follows Alt+W is meant for the list of corrections."""
        return super().ready and not self._correcting

    def reload(self) -> None:
        super().reload()
        self._underline()

    def words_changed(self) -> None:
        super().words_changed()
        self._underline()

    def _finder(self) -> Callable[[], list[Span]]:
        """Finds the misspellings of the target as it is now, in any thread."""
        assert self.job
        checks, languages = self.memory.checks, self.job.languages
        target, source, text = self.target.markup, self.source.markup, tags.without_tags(self.target.text)

        def find() -> list[Span]:
            found = checks.spelling(languages).misspellings(target, source, markup=True)
            return [(_typed_offset(text, each.start), _typed_offset(text, each.end)) for each in found]

        return find

    @on(TextArea.Changed, "#target")
    def _underline(self) -> None:
        editor = self.target
        if not (self.job and self.bench.settings.spelling and editor.text) or editor.read_only:
            editor.underline(())
            return
        if self._underlining:
            return
        asked, find, self._underlining = (self.source.text, editor.text), self._finder(), True

        async def ask() -> None:
            found: list[Span] = []
            with suppress(Exception):  # the checks report the same fault; here it would come with every key
                found = await in_thread(find)
            self._underlining = False
            if (self.source.text, editor.text) == asked and self.bench.settings.spelling:
                editor.underline(found)
            else:
                self._underline()

        self.run_worker(ask())

    def action_correct(self) -> None:
        if not (job := self.job):
            return
        editor, find, checks = self.target, self._finder(), self.memory.checks
        if editor.read_only:
            self.bench.say("This segment cannot be edited.")
            return
        edited, cursor = editor.text, len(tags.without_tags(editor.before_cursor))
        text = tags.without_tags(edited)

        def work() -> tuple[Span | None, list[str], bool]:
            """The word at the cursor or the last before it, or else the first."""
            spans, spelling = find(), checks.spelling(job.languages)
            span = max((each for each in spans if each[0] <= cursor), default=next(iter(spans), None))
            return span, spelling.corrections(text[slice(*span)]) if span else [], spelling.available

        def offer(found: tuple[Span | None, list[str], bool]) -> None:
            (span, corrections, available), self._correcting = found, False
            if not span:
                lacking = f"There is no dictionary for {job.languages[1]}."
                self.bench.say("No word of this target is misspelt." if available else lacking)
                return
            word = text[slice(*span)]

            def chosen(n: int | None) -> None:
                if n == len(corrections):
                    self.add_word(word)
                elif n is not None and editor.text == edited:
                    editor.correct(Replacement(*span, corrections[n]))
                self.set_focus(editor)

            self.app.push_screen(
                Choice(f"Correct “{word}”", [*corrections, f"Add “{word}” to my words"]), chosen
            )

        self._correcting = True
        run(self, work, offer, failed=lambda _: setattr(self, "_correcting", False), doing="Spelling")


def _typed_offset(text: str, offset: int) -> int:
    """The library composes accents, which some keyboards send apart from their letters."""
    if unicodedata.is_normalized("NFC", text):
        return offset
    return max(n for n in range(len(text) + 1) if len(unicodedata.normalize("NFC", text[:n])) <= offset)
