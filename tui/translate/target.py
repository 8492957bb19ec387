"""The editor of a target, which marks the doubtful words and the misspelt ones."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.text import Text
from textual.widgets.text_area import Location, Selection

import mmtm

from .. import tags
from .doubts import Doubt, Replacement, after
from .ghost import GhostEditor

JOINING = ("-", "'", "’")  # a word may go on after these


class Offer(NamedTuple):
    """The choices for a selected doubt. Each is an edit of the text as it was when the offer was made."""

    edited: str
    doubts: Sequence[Doubt]
    choices: Sequence[Replacement]  # the first leaves the doubt as it is
    chosen: int = 0

    @property
    def coming(self) -> list[str]:
        """The words that each further choice puts in, the next first."""
        last = self.choices[-1]
        restored = tags.without_tags(self.edited)[last.start : last.end]
        texts = [restored, *(each.text for each in self.choices[1:])]
        return texts[self.chosen + 1 :] + texts[: self.chosen]


class Target(GhostEditor):
    """An editor whose marks, and whose origin, follow its text."""

    def __init__(self, edited: Callable[[bool], None]) -> None:
        super().__init__("target", edited)
        self.doubts: Sequence[Doubt] = ()
        self.origin, self._offered = mmtm.Origin(), False
        self._offer: Offer | None = None
        self._offered_at = Selection()
        self._misspelt: Sequence[tuple[int, int]] = ()
        self._typed_to: int | None = None  # where the last key left the cursor

    @property
    def standing(self) -> list[Doubt]:
        text = tags.without_tags(self.text)
        return [doubt for doubt in self.doubts if doubt.stands(text)]

    @property
    def offer(self) -> Offer | None:
        """It lasts until the cursor moves or the text is edited."""
        return self._offer if self.selection == self._offered_at else None

    def mark(self, doubts: Sequence[Doubt]) -> None:
        self.doubts, self._offer = doubts, None
        self.notify_style_update()  # forgets the lines that it has drawn
        self.refresh()

    @property
    def misspelt(self) -> list[tuple[int, int]]:
        """In the text without tags. The word that is still being typed is left out."""
        cursor = self._offset(self.cursor_location)
        if cursor != self._typed_to:
            return list(self._misspelt)
        cursor -= self.before_cursor.endswith(JOINING)
        return [(start, end) for start, end in self._misspelt if not start <= cursor <= end]

    def underline(self, misspelt: Sequence[tuple[int, int]]) -> None:
        if misspelt != self._misspelt:
            self._misspelt = misspelt
            self.notify_style_update()
            self.refresh()

    def correct(self, edit: Replacement) -> None:
        """The cursor stays where the typing was."""
        old, (start, end), cursor = self.text, _span(self.text, edit.start, edit.end), len(self.before_cursor)
        new = _replaced(old, edit)
        self.swap(new[start : end + len(new) - len(old)], start, end)
        if not start <= cursor <= end:
            self.move_cursor(self.location(cursor + (len(new) - len(old)) * (cursor > end)))

    def move_to(self, offset: int) -> None:
        """Puts the cursor after so many characters of the text without tags."""
        self.move_cursor(self.location(_span(self.text, 0, offset)[1] if offset else 0))

    def show(self, markup: str, cursor_at_end: bool = True) -> None:
        self._misspelt, self._typed_to = (), None
        self.mark(())
        super().show(markup, cursor_at_end)

    def rewrite(self, edited: str, origin: "mmtm.Origin") -> None:
        self.origin = origin
        self.swap(edited, 0, len(self.text))

    def swap(self, edited: str, start: int, end: int) -> None:
        """Puts in words that were offered, which leaves the origin as it is."""
        self._offered = True
        self.put(edited, self.location(start), self.location(end))
        self._offered = False

    def replacing(self, start: Location, end: Location, text: str) -> None:
        edit = Replacement(self._offset(start), self._offset(end), tags.without_tags(text))
        old = tags.without_tags(self.text)
        self.doubts, self._offer = after(self.doubts, old, edit), None
        shift = len(edit.text) - (edit.end - edit.start)
        self._misspelt = [
            (first, last) if last <= edit.start else (first + shift, last + shift)
            for first, last in self._misspelt
            if last <= edit.start or first >= edit.end
        ]
        self._typed_to = edit.start + len(edit.text) if len(edit.text) <= 1 else None
        no_word_left = not any(map(str.isalnum, old[: edit.start] + old[edit.end :]))
        if no_word_left and edit.text != old[edit.start : edit.end] and not self._offered:
            self.origin = mmtm.Origin()

    def select_next_doubt(self) -> bool:
        """The first that ends after the cursor, or else the first of all."""
        if not (standing := self.standing):
            return False
        cursor = self._offset(max(self.selection))
        doubt = next((each for each in standing if each.end > cursor), standing[0])
        same = Replacement(doubt.start, doubt.end, tags.without_tags(self.text)[doubt.start : doubt.end])
        self._present(Offer(self.text, self.doubts, [same, *doubt.alternatives]))
        return True

    def choose_next(self, offer: Offer) -> None:
        chosen = (offer.chosen + 1) % len(offer.choices)
        choice = offer.choices[chosen]
        edited = _replaced(offer.edited, choice) if chosen else offer.edited
        self.rewrite(edited, self.origin)
        self.mark(after(offer.doubts, tags.without_tags(offer.edited), choice))
        self._present(offer._replace(chosen=chosen))

    def _present(self, offer: Offer) -> None:
        choice = offer.choices[offer.chosen]
        start, end = _span(self.text, choice.start, choice.start + len(choice.text))
        self.selection = Selection(self.location(start), self.location(end))
        self._offer, self._offered_at = offer, self.selection
        self.is_typing = False

    def _offset(self, location: Location) -> int:
        return len(tags.without_tags(self.get_text_range((0, 0), location)))

    def get_line(self, line_index: int) -> Text:
        line = super().get_line(line_index)
        if self.doubts or self._misspelt:
            doubtful, misspelt = (
                self.app.theme_variables[name][:7] for name in ("text-warning", "text-error")
            )
            marks = [(each.start, each.end, f"bold underline {doubtful}") for each in self.standing]
            marks += [(*span, f"italic underline {misspelt}") for span in self.misspelt]
            above = sum(len(each) + 1 for each in self.document.lines[:line_index])
            for first, last, style in marks:
                start, end = (max(at - above, 0) for at in _span(self.text, first, last))
                line.stylize(style, start, end)
        return line


def _span(edited: str, start: int, end: int) -> tuple[int, int]:
    """In the editor's text, with the tags that stand within it but none at its edges."""
    places = tags.places(edited)[start:end]
    return (places[0][0], places[-1][1]) if places else (len(edited), len(edited))


def _replaced(edited: str, edit: Replacement) -> str:
    """The tags within the stretch stay, in their order: those that open go before the new words."""
    start, end = _span(edited, edit.start, edit.end)
    inner = [match for match in tags.TOKEN.finditer(edited, start, end) if match["tag"]]
    opening = next((n for n, match in enumerate(inner) if "/" in tags.label_of(match[0])), len(inner))
    pieces = [match[0] for match in inner]
    pieces.insert(opening, tags.held(edit.text))
    return edited[:start] + "".join(pieces) + edited[end:]
