"""How the memory translates a phrase."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, ClassVar

from textual import on
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, OptionList

import mmtm

from ..page import Page
from ..tasks import run
from ..text import MUTED, counted, lines, marked, plain

EXAMPLES = 500  # as many as a search reads, so every place that is counted can be seen


class SearchScreen(Page):
    """The screen that shows a phrase's translations and their examples."""

    DEFAULT_CSS = """
    SearchScreen #phrase { height: 3; padding: 0 1; }
    SearchScreen OptionList { height: 1fr; padding: 0; }
    SearchScreen #translations { width: 2fr; max-width: 50; }
    SearchScreen #examples { width: 3fr; }
    """
    AUTO_FOCUS = "#phrase"
    HELP = (
        "In a phrase, * stands for any letters or any word, and ? for one letter. "
        "A typed phrase that one side lacks is sought in the other."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "enter", "choose", "Choose", priority=True, tooltip="Search; insert a translation; open a unit"
        ),
        Binding("ctrl+f,slash", "ask", "New", tooltip="Type a new phrase"),
        Binding("ctrl+l", "forms", "Any form", tooltip="Find inflected forms too, or stop doing so"),
        Binding("ctrl+o", "side", "Other side", tooltip="Search the target side, or the source side again"),
        Binding("ctrl+t", "term", "Add term", tooltip="Add this translation to the lexicon"),
        Binding("ctrl+r", "all", "Read all", show=False, tooltip="Read every occurrence, not a sample"),
        Binding("down", "down", show=False),
        Binding("escape", "app.go('translate')", "Back", tooltip="Back to the translation"),
    ]

    _found: "mmtm.Concordance | None" = None
    _any_form = _in_target = False

    def body(self) -> Iterable[Widget]:
        self._phrase = Input(placeholder="Type a word or phrase of either language", id="phrase")
        self._translations, self._examples = OptionList(id="translations"), OptionList(id="examples")
        for pane in (self._phrase, self._translations, self._examples):
            pane.add_class("pane").border_title = str(pane.id).capitalize()
        yield self._phrase
        yield Horizontal(self._translations, self._examples)

    def on_screen_resume(self) -> None:
        phrase, self.bench.phrase = self.bench.phrase, None
        if phrase:
            self._phrase.value = mmtm.printable(phrase)
            self._in_target = self.bench.phrase_is_target
            self._search()
        elif phrase is not None:
            self._phrase.focus()

    def reload(self) -> None:
        if self._found:
            self._search()

    def _search(self, examples: int = EXAMPLES, *, either_side: bool = False) -> None:
        phrase, any_form = self._phrase.value.strip(), self._any_form
        sides = (self._in_target, not self._in_target) if either_side else (self._in_target,)
        find = partial(self.memory.search, phrase, examples=examples, by_lemma=any_form, grouped=any_form)

        def work() -> tuple["mmtm.Concordance", bool]:
            for in_target in sides:
                if (found := find(in_target=in_target)).occurrences:
                    return found, in_target
            return found, sides[0]

        self._found, self._phrase.border_subtitle = None, ""
        self._name_side()
        self._translations.clear_options()
        self._examples.clear_options()
        if phrase:
            run(self, work, lambda answer: self._show(*answer), latest="search", doing="Searching")

    def _name_side(self) -> None:
        side = "Target" if self._in_target else "Source"
        self._phrase.border_title = f"{side} phrase" + ", in any form" * self._any_form
        self._translations.border_title = "Sources" if self._in_target else "Translations"

    def _show(self, found: "mmtm.Concordance", in_target: bool) -> None:
        self._found, self._in_target = found, in_target
        self._name_side()
        sample = f", {found.read} read; Ctrl+R reads all" * found.sampled
        self._phrase.border_subtitle = counted(found.occurrences, "occurrence") + sample
        self._translations.set_options(
            Content.assemble(
                (f"{each.probability:>4.0%} ", "$text-accent"),
                plain(each.target, "strike" if each.status == "forbidden" else "bold"),
                (f" ×{each.count} {each.status or ''}", MUTED),
            )
            for each in found.translations
        )
        if found.unlinked:
            self._translations.add_option(plain(f"     Translation not marked ×{found.unlinked}", MUTED))
        if found.read:
            self._translations.highlighted = 0
            self._translations.focus()
        else:
            hint = "" if self._any_form else " Ctrl+L tries other forms."
            self._translations.add_option(plain(f"No translation found.{hint}"))
            self._phrase.focus()

    @property
    def _translation(self) -> str | None:
        """None on the last line, which holds the places where no word link shows a translation."""
        at, found = self._translations.highlighted, self._found.translations if self._found else ()
        return found[at].target if at is not None and at < len(found) else None

    @property
    def _shown(self) -> tuple[Sequence[Any], int]:
        """The examples of the chosen line, and its count."""
        if not (found := self._found) or (at := self._translations.highlighted) is None:
            return (), 0
        groups = [(each.examples, each.count) for each in found.translations]
        return [*groups, (found.unlinked_examples, found.unlinked)][at]

    @on(OptionList.OptionHighlighted, "#translations")
    def _show_examples(self) -> None:
        (examples, count), style = self._shown, "bold underline $text-accent"
        rows = (
            lines([marked(e.source, [e.source_chars], style), marked(e.target, [e.target_chars], style)])
            for e in examples
        )
        self._examples.clear_options().add_options([item for row in rows for item in (row, None)])
        self._examples.border_subtitle = f"{len(examples)} of {count}"

    def action_choose(self) -> None:
        if self.focused is self._phrase:
            self.call_after_refresh(self._search, either_side=True)  # after the keys still on their way
        elif self.focused is self._translations:
            if self._translation and not self._in_target:
                self.bench.insertion = self._translation
                self.bench.action_go("translate")
            elif self._shown[0]:
                self._examples.focus().highlighted = 0
        elif self._examples.highlighted is not None:
            from ..unit.screen import UnitView

            self.app.push_screen(UnitView(self._shown[0][self._examples.highlighted].unit))

    def action_all(self) -> None:
        self._search(examples=0)

    def action_ask(self) -> None:
        self._phrase.focus()

    def action_down(self) -> None:
        self._translations.focus()

    def action_forms(self) -> None:
        self._any_form = not self._any_form
        self._search()

    def action_side(self) -> None:
        self._in_target = not self._in_target
        self._search()

    def action_term(self) -> None:
        from ..lexicon.term_form import TermForm

        if self._found and self._found.read:
            phrase, other = self._found.phrase, self._translation or ""
            form = TermForm(other, phrase) if self._in_target else TermForm(phrase, other)
            self.app.push_screen(form, lambda entry: self.bench.memory_changed() if entry else None)
