"""Fetches suggestions and stores confirmations in the background, the most urgent first."""

import gc
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import mmtm

from .. import tags
from ..page import Page
from ..tasks import run
from .asking import Asker, Pairs
from .questions import Question

AHEAD = 3  # open segments
KEPT = 500  # answers


class Advice(NamedTuple):
    """The suggestions and terms that were fetched for a segment."""

    suggestions: Sequence["mmtm.Suggestion"]
    terms: Sequence["mmtm.Entry"]
    lookup: "mmtm.Lookup | None"  # None after a fault
    generation: int


class Adviser:
    """One call runs at a time: the memory would make them wait in any case, and in no useful order.

    Only calls to an outside engine run beside it.
    """

    def __init__(
        self, page: Page, answered: Callable[[Question], None], stored: Callable[[list[int]], None]
    ) -> None:
        self._page, self._answered, self._stored = page, answered, stored
        self.answers: dict[Question, Advice] = {}
        self.asker = Asker(page, self._engine_answered)
        self._wanted: list[Question] = []
        self._unstored: list[mmtm.Job] = []
        self.generation = 0
        self.working = self.storing = self._drawing = False

    def is_fresh(self, asked: Question) -> bool:
        return asked in self.answers and self.answers[asked].generation == self.generation

    def advice(self, asked: Question) -> Advice | None:
        """With the engine's answer, if that has come."""
        own = self.answers.get(asked)
        if not own or not own.lookup or (lookup := self.asker.joined(asked, own.lookup)) is own.lookup:
            return own
        return own._replace(suggestions=_distinct(lookup), lookup=lookup)

    def want(self, questions: Sequence[Question], of_engine: Mapping[Question, Pairs]) -> None:
        self._wanted = [each for each in questions if each.source.strip()]
        self.asker.want(of_engine)
        self._ask_engine()
        self._go_on_when_drawn()

    def outdate(self) -> None:
        """The memory has changed. Old answers still show until new ones come."""
        self.generation += 1

    def store(self, job: "mmtm.Job") -> None:
        self.outdate()
        self._unstored = [*(each for each in self._unstored if each is not job), job]
        self._go_on_when_drawn()

    @property
    def saved(self) -> bool:
        return not self._unstored and not self.storing

    def _go_on_when_drawn(self) -> None:
        """A busy thread would take half of the interpreter from the drawing."""
        if not self.working:
            self.working = self._drawing = True
            self._page.call_after_refresh(self._resume)
            self._page.set_timer(0.3, self._resume)  # a dialog that closes takes such callbacks with it

    def _resume(self) -> None:
        if self._drawing:
            self.working = self._drawing = False
            self._go_on()

    def _go_on(self) -> None:
        if self.working:
            return
        if self._unstored:
            self.working = self.storing = True
            store = self._unstored.pop(0).store
            run(self._page, store, self._after_storing, failed=self._not_stored, doing="Storing")
        elif asked := next((each for each in self._wanted if not self.is_fresh(each)), None):
            self.working, nothing = True, Advice((), (), None, self.generation)
            run(
                self._page,
                partial(self._ask, asked, self.generation),
                partial(self._file, asked),
                failed=lambda _: self._give_up(asked, nothing),
                doing="Looking up",
            )

    def _ask(self, asked: Question, generation: int) -> Advice:
        memory, settings = self._page.memory, self._page.bench.settings
        lookup = asked.advise(memory, settings)
        found = memory.lexicon.look_up(tags.text_of(asked.source), function_words=False)
        terms = sorted(found, key=lambda entry: not entry.binding)
        return Advice(_distinct(lookup), terms, lookup, generation)

    def _ask_engine(self) -> None:
        self.asker.go_on(lambda asked: self.answers[asked].lookup if self.is_fresh(asked) else None)

    def _engine_answered(self, asked: Question) -> None:
        self._ask_engine()
        self._answered(asked)

    def _file(self, asked: Question, advice: Advice) -> None:
        if not self.answers:  # the models have loaded: sweeping them for garbage would stall the screen
            gc.freeze()
        self.answers.pop(asked, None)
        self.answers[asked], self.working = advice, False
        if len(self.answers) > KEPT:
            del self.answers[next(iter(self.answers))]
        self._ask_engine()
        self._answered(asked)
        self._go_on_when_drawn()

    def _give_up(self, asked: Question, nothing: Advice) -> None:
        """One message is enough: the rest would fail alike. The next move asks again."""
        self._wanted = []
        self._file(asked, nothing._replace(generation=-1))

    def _after_storing(self, segments: list[int]) -> None:
        self.working = self.storing = False
        self._stored(segments)
        self._go_on()

    def _not_stored(self, _: Exception) -> None:
        self._page.bench.say(
            "Your text is safe. It goes into the memory with the next confirmation.", "warning"
        )
        self._after_storing([])


def _distinct(lookup: "mmtm.Lookup") -> list["mmtm.Suggestion"]:
    distinct: dict[str, mmtm.Suggestion] = {}
    for suggestion in lookup.suggestions:
        distinct.setdefault(suggestion.target, suggestion)
    return list(distinct.values())
