"""One unit: its texts, its layers, and its noun phrase links, which can be corrected."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from textual.binding import BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from .. import tags
from ..bench import workbench
from ..listing import key
from ..tasks import run
from ..text import MUTED, lines, plain
from ..widgets.attributes import attribute_fields, changes
from ..widgets.dialogs import Dialog
from ..widgets.fields import Fields
from ..widgets.table import Table
from .history import History, attributes_of
from .pair_form import PairForm

Spans = tuple[tuple[int, int], tuple[int, int] | None]


class Tokens(Table[tuple[str, ...]]):
    """One side's layers. A run of its words is always selected."""

    BINDINGS: ClassVar[list[BindingType]] = [
        key("shift+down,space", "extend(1)", "Select more", "Extend the selection downward", show=True),
        key("shift+up,backspace", "extend(-1)", "Select less", "Shorten the selection, or extend it upward"),
    ]
    anchor_row = 0

    def __init__(self, title: str) -> None:
        super().__init__(title, {}, lambda row: row[: len(self.columns)])

    def on_resize(self) -> None:
        more: dict[str, float] = {"Linked to": 1.0, "Features": 2.0} if self.size.width >= 56 else {}
        self.columns = {"Word": 1.2, "Lemma": 1.0, "POS": 5} | more

    @property
    def span(self) -> tuple[int, int]:
        return min(self.anchor_row, self.cursor), max(self.anchor_row, self.cursor) + 1

    def select(self, span: tuple[int, int]) -> None:
        self.anchor_row = span[0]
        self.go(span[1] - 1)

    def action_step(self, step: int) -> None:
        super().action_step(step)
        self.anchor_row = self.cursor

    def action_extend(self, step: int) -> None:
        self.go(self.cursor + step)

    def chosen(self, n: int, column: int) -> bool:
        return n in range(*self.span)

    def cells(self, n: int, row: tuple[str, ...]) -> list[Content]:
        word, *rest = super().cells(n, row)
        return [word.stylize("bold underline") if self.chosen(n, 0) else word, *rest]


class UnitView(Dialog[None]):
    """A dialog that shows one unit, and takes corrections to it."""

    DEFAULT_CSS = """
    UnitView #texts { height: auto; max-height: 25%; scrollbar-size-vertical: 1; }
    UnitView #phrases { height: 2fr; max-height: 14; }
    UnitView Horizontal { height: 3fr; }
    UnitView #token { height: 1; }
    UnitView Tokens { width: 1fr; }
    """
    AUTO_FOCUS = "#phrases"
    HELP_ALSO = (Tokens,)
    HELP = """
To correct a link: choose the noun phrase and press Enter. Go to the first word of its translation, select
the rest with Space, and press Enter. Tab goes between the three tables."""
    BINDINGS: ClassVar[list[BindingType]] = [
        key("enter", "link", "Correct link", "Choose the translation; link the selected words", show=True),
        key("x", "unlink", "No link", "Say that nothing translates the selected source words", show=True),
        key("u,ctrl+z", "undo", "Undo", "Take back the last correction, or the chosen one", show=True),
        key("e", "edit", "Edit", "Edit the unit's texts", show=True),
        key("t", "attributes", "Attributes", "Edit the unit's document, client, domain and so on"),
        key("h", "history", "History", "Show all the unit's languages, and its earlier states", show=True),
    ]

    def __init__(self, unit_id: int) -> None:
        super().__init__(f"Unit {unit_id}", classes="wide")
        self._unit_id = unit_id
        self._found: tuple[mmtm.UnitRow, mmtm.Unit] | None = None
        self._layered = False
        self._corrections: list[Spans] = []
        self._past: list[list[Spans]] = []  # the corrections before each change that was made here

    def body(self) -> Iterable[Widget]:
        self._texts, self._sides = Static(), (Tokens("Source"), Tokens("Target"))
        self._phrases: Table[Any] = Table(
            "Noun phrases",
            {"Source": 1.0, "Target": 1.0, "Score": 9},
            lambda p: (
                p.source_text,
                p.target_text or plain("no link", MUTED),
                "corrected"
                if (p.source, p.target) in self._corrections
                else f"{p.score:.2f}" * bool(p.target),
            ),
            empty="None was found.",
        )
        self._phrases.id = "phrases"
        yield VerticalScroll(self._texts, id="texts", can_focus=False)
        yield self._phrases
        yield Horizontal(*self._sides)
        yield Static(id="token", classes="hint")

    def on_mount(self) -> None:
        self._read()

    def _read(self) -> None:
        units, unit_id, self._layered = workbench(self).memory.units, self._unit_id, False

        def texts(found: tuple["mmtm.UnitRow", "mmtm.Unit"]) -> None:
            row, unit = self._found = found
            about = " · ".join(filter(None, (row.origin, row.translator, attributes_of(unit))))
            self._texts.update(
                lines([tags.shown(row.source).stylize("bold"), tags.shown(row.target), plain(about, MUTED)])
            )
            run(
                self,
                lambda: (units.layers(unit_id), units.links(unit_id), units.corrections(unit_id)),
                self._show,
                failed=blank,
                latest="unit",
            )

        def blank(_: Exception) -> None:
            for table in (self._phrases, *self._sides):
                table.empty = "Not available."
                table.show(())

        run(self, lambda: (units.row(unit_id, markup=True), units.get(unit_id)), texts, failed=blank)

    def _show(self, found: tuple["mmtm.Layers", "mmtm.Linkage", list[Spans]]) -> None:
        layers, linkage, self._corrections = found
        tokens = layers.source, layers.target
        for side, table in enumerate(self._sides):
            partners: list[list[str]] = [[] for _ in tokens[side]]
            for link in linkage.links:
                partners[link[side]].append(tokens[1 - side][link[1 - side]].text)
            for spans in self._corrections:  # a word with no link of its own goes with the whole phrase
                if (own := spans[side]) and (other := spans[1 - side]):
                    for n in range(*own):
                        partners[n] = partners[n] or [token.text for token in tokens[1 - side][slice(*other)]]
            table.show(
                [
                    (t.text, t.lemma, t.pos, " ".join(p), t.features)
                    for t, p in zip(tokens[side], partners, strict=True)
                ]
            )
        self._phrases.show(linkage.noun_phrases)
        self._layered = True

    def on_table_moved(self, event: Table.Moved) -> None:
        if event.table is self._phrases and (phrase := self._phrases.current):
            self._sides[0].select(phrase.source)
            self._sides[1].select(phrase.target or (0, 1))
        self.on_descendant_focus()

    def on_descendant_focus(self) -> None:
        """The token in full, since narrow tables cut it short."""
        text = "Enter chooses another translation for the noun phrase."
        if isinstance(self.focused, Tokens) and (token := self.focused.current):
            word, lemma, pos, partners, features = token
            text = f"{word} ↔ {partners or '∅'} · {lemma} {pos} {features}"
        self.query_one("#token", Static).update(plain(text))

    def action_link(self) -> None:
        if self.focused is self._sides[1]:
            self._correct(self._sides[1].span)
        else:
            self._sides[1].focus()

    def action_unlink(self) -> None:
        self._correct(None)

    def _correct(self, target: tuple[int, int] | None) -> None:
        units, source, before = workbench(self).memory.units, self._sides[0].span, self._corrections

        def change() -> None:
            units.correct(self._unit_id, source, target)
            self._past.append(before)

        self._relink(change, "Corrected. Annotating again will keep it, and u takes it back.")

    def action_undo(self) -> None:
        units, phrase = workbench(self).memory.units, self._phrases.current
        others = [each for each in self._corrections if not phrase or each[0] != phrase.source]

        def change() -> None:
            units.set_corrections(self._unit_id, self._past[-1] if self._past else others)
            del self._past[-1:]

        if self._past or others != self._corrections:
            self._relink(change, "The correction is taken back.")
        else:
            workbench(self).say("This link has not been corrected. In Memory, u takes back an edit.")

    def _relink(self, change: Callable[[], None], message: str) -> None:
        app = workbench(self)

        def work() -> None:
            change()
            app.call_from_thread(app.memory_changed)  # even if this view has been closed meanwhile
            app.say(message)

        if self._layered:
            self._layered = False
            self._phrases.focus()
            run(self, work, lambda _: self._read(), failed=lambda _: self._read(), doing="Correcting")

    def _changed(self, result: object) -> None:
        if result:
            self._past.clear()  # the tokens may have moved
            workbench(self).memory_changed()
            self._read()

    def action_edit(self) -> None:
        if self._found:
            self.app.push_screen(PairForm(self._found[0]), self._changed)

    def action_attributes(self) -> None:
        if self._found:
            (row, unit), units = self._found, workbench(self).memory.units
            known = {
                name: getattr(unit, name)
                for name in ("document", "client", "domain", "document_type", "year")
            }
            fields = attribute_fields(known | {"translator": row.translator})
            form = Fields("Attributes", fields, lambda v: units.edit(row.id, attributes=changes(fields, v)))
            self.app.push_screen(form, self._changed)

    def action_history(self) -> None:
        self.app.push_screen(History(self._unit_id))
