"""A circuit breaker: an engine that is down is left alone for a while."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Lock

from mmtm.engines.engine import EngineError

FAILURES = 3  # in a row
FIRST_PAUSE, LONGEST_PAUSE = 30.0, 600.0  # seconds


class Breaker:
    """Refuses calls during a pause. Then one call probes, and its failure doubles the pause."""

    def __init__(self, clock: Callable[[], float]) -> None:
        self._clock = clock
        self._lock = Lock()
        self._failures, self._cause = 0, ""
        self._pause = self._until = 0.0
        self._probing = False

    @contextmanager
    def call(self) -> Iterator[None]:
        with self._lock:
            if probe := self._failures >= FAILURES:
                if self._probing or self._clock() < self._until:
                    raise EngineError(self._cause)
                self._probing = True
        try:
            yield
        except EngineError as error:
            self._note(str(error) if error.down else None, probe)
            raise
        else:
            self._note(None, probe)
        finally:
            if probe:
                self._probing = False

    def _note(self, cause: str | None, probe: bool) -> None:
        with self._lock:
            if cause is None:
                self._failures = 0
                return
            self._failures, self._cause = self._failures + 1, cause
            if self._failures == FAILURES:
                self._pause = FIRST_PAUSE
            elif probe:  # and not a call that was already under way
                self._pause = min(2 * self._pause, LONGEST_PAUSE)
            self._until = self._clock() + self._pause
