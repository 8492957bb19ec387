"""Asks an outside engine beside the adviser's own work, so that nothing waits for it."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import mmtm

from ..page import Page
from ..tasks import describe, in_thread
from .marks import by_engine
from .questions import Question

AT_ONCE = 3  # calls for the segments ahead; the current one never waits for them
KEPT = 500  # answers

Pairs = list[tuple[str, str]]


class Answer(NamedTuple):
    """A look-up with the engine, and the nearest match that the memory had for its brief."""

    lookup: "mmtm.Lookup | None"  # None after a fault
    nearest: str | None

    @property
    def offer(self) -> "mmtm.Suggestion | None":
        return next(filter(by_engine, self.lookup.suggestions if self.lookup else ()), None)


class Asker:
    """An answer outlives a confirmation unless that brings a new nearest match, for each call may cost."""

    def __init__(self, page: Page, answered: Callable[[Question], None]) -> None:
        self._page, self._answered = page, answered
        self._answers: dict[Question, Answer] = {}
        self._wanted: Mapping[Question, Pairs] = {}
        self.calls: dict[Question, threading.Event] = {}  # each with its way to cancel

    def want(self, previous: Mapping[Question, Pairs]) -> None:
        """The questions in order of need, each with the segments before it. Other calls are cancelled."""
        for asked in self._wanted.keys() - previous.keys():
            if asked in self.calls:
                self.calls.pop(asked).set()
            if asked in self._answers and not self._answers[asked].offer:
                del self._answers[asked]  # the engine may be up again by the next visit
        self._wanted = previous

    def forget(self) -> None:
        self.want({})
        self._answers.clear()

    def go_on(self, own: Callable[[Question], "mmtm.Lookup | None"]) -> None:
        """`own` gives the look-up without the engine, which comes first, once it is up to date."""
        if isinstance(self._page.memory.engine, str):
            return
        for n, (asked, previous) in enumerate(self._wanted.items()):
            if asked in self.calls or (n and len(self.calls) >= AT_ONCE) or not (lookup := own(asked)):
                continue
            nearest = next((each.target for each in lookup.suggestions if each.kind == "fuzzy"), None)
            answered = asked in self._answers and self._answers[asked].nearest == nearest
            if not answered and not _is_stored(lookup):
                self.calls[asked] = cancel = threading.Event()
                self._page.run_worker(partial(self._call, asked, previous, nearest, cancel))  # type: ignore[arg-type]

    async def _call(
        self, asked: Question, previous: Pairs, nearest: str | None, cancel: threading.Event
    ) -> None:
        bench, lookup = self._page.bench, None
        ask = partial(asked.advise, bench.memory, bench.settings, previous=previous, cancel=cancel)
        try:
            lookup = await in_thread(partial(ask, ask_engine=True))
        except Exception as error:
            if not cancel.is_set():
                bench.fail(describe(error))
        if not cancel.is_set():
            del self.calls[asked]
            self._answers[asked] = Answer(lookup, nearest)
            if len(self._answers) > KEPT:
                del self._answers[next(iter(self._answers))]
            self._answered(asked)

    def joined(self, asked: Question, own: "mmtm.Lookup") -> "mmtm.Lookup":
        """Our latest suggestions with the engine's. It keeps its rank, and meets newer ones by score."""
        answer = self._answers.get(asked)
        if not answer or not (then := answer.lookup) or _is_stored(own):
            return own
        stages = (
            *(each for each in own.stages if each.stage != "machine"),
            *(each for each in then.stages if each.stage == "machine"),  # it says how the engine fared
        )
        if not (offer := answer.offer):
            return replace(own, stages=stages)
        ours, rank = own.suggestions, then.suggestions.index(offer)
        beaten = {each.target: n > rank for n, each in reversed([*enumerate(then.suggestions)])}
        weaker = {each.target: each.kind == "machine" or each.score < offer.score for each in ours} | beaten
        at = next((n for n, each in enumerate(ours) if weaker[each.target]), len(ours))
        return replace(own, suggestions=(*ours[:at], offer, *ours[at:]), stages=stages)


def _is_stored(lookup: "mmtm.Lookup") -> bool:
    return any(each.kind == "exact" for each in lookup.suggestions)
