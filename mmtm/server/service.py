"""The memory as the routes use it: by language pair, and off the event loop."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from threading import Lock
from typing import Any, Literal, TypeVar

from anyio import CapacityLimiter, to_thread

import mmtm
from mmtm.server import limits
from mmtm.server.limits import Refusal, UnknownLanguage, within_limits
from mmtm.server.log import log
from mmtm.server.warming import warm, warm_stage, warm_writing

Pair = tuple[str, str]
Lane = Literal["exact", "fuzzy", "write", "rest"]
T = TypeVar("T")
THREADS = 4  # that may wait for an outside engine


class Service:
    """Each pair is opened once for each lane, so that exact matches wait for no composition or write."""

    def __init__(self, open: Callable[..., mmtm.Memory], threshold: int = 70, writable: bool = False) -> None:
        """`open` is `mmtm.open` with the user's choices. It is called bare, or with a source and a target."""
        self.threshold, self.writable = threshold, writable
        self._open, self._whole = open, open()
        self._memories: dict[tuple[Pair, Lane], mmtm.Memory] = {}
        self._opening = Lock()
        self._queues: dict[tuple[Pair, Lane], CapacityLimiter] = {}
        self._listing = CapacityLimiter(THREADS)

    def close(self) -> None:
        for memory in (self._whole, *self._memories.values()):
            memory.close()

    async def warm(self) -> None:
        """Loads what each stored pair needs. A pair that cannot be loaded does not cost the others."""
        for pair in await self.pairs():
            try:
                await self.call(pair, warm)
                await self.call(pair, partial(warm_stage, "exact"), "exact")
                await self.call(pair, partial(warm_stage, "fuzzy"), "fuzzy")
                if self.writable:
                    await self.call(pair, warm_writing, "write")
            except mmtm.MmtmError as error:
                log.warning(f"{pair[0]} to {pair[1]} could not be loaded: {error}")

    async def pairs(self) -> list[Pair]:
        """Those that have translations now."""
        return await to_thread.run_sync(self._whole.language_pairs, limiter=self._listing)

    async def pair(self, source: str | None, target: str | None, new: bool = False) -> Pair:
        """The stored pair that serves these codes, such as eng or pt_br. One that is left out is any."""
        within_limits([source or "", target or ""])
        listed = partial(self._whole.language_pairs, source, target, new=new)
        try:
            found = await to_thread.run_sync(listed, limiter=self._listing)
        except mmtm.DatabaseError:
            raise
        except mmtm.MmtmError as error:
            raise UnknownLanguage(str(error)) from None
        if not found and new:
            raise Refusal(404, "name the source and the target of a language pair that is served here")
        if not found:
            raise Refusal(404, f"the memory has no translations from {source or 'any'} to {target or 'any'}")
        if len(found) > 1 and not (source and target):
            raise Refusal(400, "the memory has several language pairs; name the source and the target")
        return found[0]

    async def call(self, pair: Pair, work: Callable[[mmtm.Memory], T], lane: Lane = "rest") -> T:
        """Work waits its turn here and not in a thread, so that it can be dropped if its client goes."""

        def run() -> T:
            with self._opening:
                if (pair, lane) not in self._memories:
                    self._memories[pair, lane] = self._open(source=pair[0], target=pair[1])
            return work(self._memories[pair, lane])

        # A memory works for one thread at a time, except while it waits for an outside engine.
        threads = THREADS if lane == "rest" and not isinstance(self._whole.engine, str) else 1
        queue = self._queues.setdefault((pair, lane), CapacityLimiter(threads))
        if queue.statistics().tasks_waiting >= limits.WAITING:  # 429 or 503 would pause Weblate
            raise Refusal(504, f"{limits.WAITING} requests are waiting already; try again soon")
        return await to_thread.run_sync(run, limiter=queue)

    async def add(
        self, source: str | None, target: str | None, text: str, translation: str, **options: Any
    ) -> int:
        """As `Memory.add`, in these languages. They may be a new pair."""
        if not self.writable:
            raise Refusal(405, "the server only reads; start it with --write to store pairs")
        within_limits([text, translation])
        pair = await self.pair(source, target, new=True)
        return await self.call(pair, lambda memory: memory.add(text, translation, **options), "write")

    async def suggest(self, pair: Pair, text: str, **options: Any) -> mmtm.Lookup:
        """As `Memory.suggest`, unless the request has waited too long to be composed."""
        within_limits([text])
        if options.get("only") == "exact" or not (options.get("only") or options.get("all_stages")):
            exactly: dict[str, Any] = options | {"only": "exact"}
            found = await self.call(pair, lambda memory: memory.suggest(text, **exactly), "exact")
            if found.suggestions or options.get("only"):
                return found
        asked = time.monotonic()

        def look_up(memory: mmtm.Memory) -> mmtm.Lookup:
            if options.get("only") or time.monotonic() - asked < limits.PATIENCE:
                return memory.suggest(text, **options)
            return _hurried(memory, text, options)

        return await self.call(pair, look_up, "fuzzy" if options.get("only") == "fuzzy" else "rest")

    async def trusted(self, pair: Pair, text: str, markup: bool = False) -> list[mmtm.Suggestion]:
        """For a protocol that has no score: only what reaches the threshold, best first, and no gloss."""
        found = await self.suggest(pair, text, markup=markup, threshold=self.threshold)
        return [each for each in found.suggestions if each.score >= self.threshold and not is_gloss(each)]


def _hurried(memory: mmtm.Memory, text: str, options: dict[str, Any]) -> mmtm.Lookup:
    """Stored matches alone. They take a fraction of the time, so the queue clears before clients give up."""
    look_up = partial(memory.suggest, text, **options)
    exact, fuzzy = look_up(only="exact"), look_up(only="fuzzy")
    reason = f"the server is busy: after a wait of {limits.PATIENCE:g} s, it gives stored matches alone"
    skipped = (replace(each, stage="composed", passed=False, reason=reason) for each in exact.stages)
    stages = *exact.stages, *skipped, *fuzzy.stages
    found = (replace(s, trace=replace(s.trace, stages=stages)) for s in exact.suggestions + fuzzy.suggestions)
    return mmtm.Lookup(text, tuple(found), stages)


def is_gloss(suggestion: mmtm.Suggestion) -> bool:
    return suggestion.kind == "machine" and suggestion.confidence is None
