"""The memory as the routes use it: by language pair, and off the event loop."""

from collections.abc import Callable
from threading import Lock
from typing import Any, Literal, TypeVar

from anyio import CapacityLimiter, to_thread

import mmtm
from mmtm.server.limits import Refusal, within_limits

Pair = tuple[str, str]
Lane = Literal["exact", "rest"]
T = TypeVar("T")
THREADS = 4  # in each lane


class Service:
    """Each pair is opened twice, so that exact matches and writes do not wait behind a composition."""

    def __init__(self, open: Callable[..., mmtm.Memory], threshold: int = 70, writable: bool = False) -> None:
        """`open` is `mmtm.open` with the user's choices. It is called bare, or with a source and a target."""
        self.threshold, self.writable = threshold, writable
        self._open, self._whole = open, open()
        self._memories: dict[tuple[Pair, Lane], mmtm.Memory] = {}
        self._opening = Lock()
        self._lanes = {lane: CapacityLimiter(THREADS) for lane in ("exact", "rest")}

    def close(self) -> None:
        for memory in (self._whole, *self._memories.values()):
            memory.close()

    async def pairs(self) -> list[Pair]:
        """Those that have translations now."""
        return await to_thread.run_sync(self._whole.language_pairs, limiter=self._lanes["exact"])

    async def pair(self, source: str | None, target: str | None) -> Pair:
        """The stored pair that serves these codes, such as eng or pt_br. One that is left out is any."""
        found = await to_thread.run_sync(
            self._whole.language_pairs, source, target, limiter=self._lanes["exact"]
        )
        if not found:
            raise Refusal(404, f"the memory has no translations from {source or 'any'} to {target or 'any'}")
        if len(found) > 1 and not (source and target):
            raise Refusal(400, "the memory has several language pairs; name the source and the target")
        return found[0]

    async def call(self, pair: Pair, work: Callable[[mmtm.Memory], T], lane: Lane = "rest") -> T:
        def run() -> T:
            with self._opening:
                if (pair, lane) not in self._memories:
                    self._memories[pair, lane] = self._open(source=pair[0], target=pair[1])
            return work(self._memories[pair, lane])

        return await to_thread.run_sync(run, limiter=self._lanes[lane])

    async def suggest(self, pair: Pair, text: str, **options: Any) -> mmtm.Lookup:
        """As `Memory.suggest`."""
        within_limits([text])
        if options.get("only") == "exact" or not (options.get("only") or options.get("all_stages")):
            exactly = options | {"only": "exact"}
            found = await self.call(pair, lambda memory: memory.suggest(text, **exactly), "exact")
            if found.suggestions or options.get("only"):
                return found
        return await self.call(pair, lambda memory: memory.suggest(text, **options))

    async def trusted(self, pair: Pair, text: str, markup: bool = False) -> list[mmtm.Suggestion]:
        """For a protocol that has no score: only what reaches the threshold, best first, and no gloss."""
        found = await self.suggest(pair, text, markup=markup, threshold=self.threshold)
        return [each for each in found.suggestions if each.score >= self.threshold and not is_gloss(each)]


def is_gloss(suggestion: mmtm.Suggestion) -> bool:
    return suggestion.kind == "machine" and suggestion.confidence is None
