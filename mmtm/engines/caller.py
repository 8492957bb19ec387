"""Calls an engine as a good client does: a few at a time, once for each question, and not when it is down."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import astuple
from ipaddress import ip_address
from pathlib import Path
from threading import Event, Lock, Semaphore
from typing import Any
from urllib.parse import urlsplit

from mmtm.engines.breaker import Breaker
from mmtm.engines.cache import Cache, digest
from mmtm.engines.command import POLL, CommandEngine
from mmtm.engines.engine import Brief, Cancelled, Engine, EngineError, Reply, Service
from mmtm.text.markup import escape

AT_ONCE = 4

log = logging.getLogger("mmtm")


class Caller:
    """The one way to an engine, for any number of threads. Answers are kept in `folder`."""

    def __init__(
        self, engine: Engine, folder: Path | None, *, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._engine, self.name = engine, engine.name
        self._service = service = engine if isinstance(engine, Service) else None
        self._command = engine if type(engine) is CommandEngine else None  # a subclass is somebody's own
        self.learns = bool(service and service.learns)
        self._abroad = _remote_host(service.address) if service else None  # until that has been said
        if service:
            identity = digest([service.name, service.address, service.identity])
        else:
            identity = self._command.identity if self._command else ""
        # Somebody's own engine was never asked to be thread-safe, and we cannot tell when it changes.
        self._cache = Cache(identity, folder if identity else None)
        self._slots = Semaphore(AT_ONCE if identity else 1)
        self._breaker = Breaker(clock)
        self._lock = Lock()
        self._flights: dict[tuple[str, bool], Future[Reply]] = {}
        self._told: set[str] = set()

    def ask(self, brief: Brief, cancel: Event | None = None, *, fresh: bool = False) -> Reply:
        """Raises EngineError, which has been logged, or Cancelled. A `fresh` answer replaces the kept one."""
        cancel, key = cancel or Event(), self._key(brief)
        while True:
            _heed(cancel)
            with self._lock:
                flight = self._flights.setdefault((key, fresh), ours := Future[Reply]())
            if flight is ours:
                try:
                    ours.set_result((not fresh and self._kept(key)) or self._fetch(key, brief, cancel))
                except EngineError as error:
                    ours.set_exception(error)
                finally:
                    with self._lock:
                        del self._flights[key, fresh]
                    if not ours.done():  # whoever still wants the answer takes the call over
                        ours.set_exception(Cancelled())
            while not wait([flight], POLL).done:
                _heed(cancel)
            if not isinstance(flight.exception(), Cancelled):
                return flight.result()

    def recall(self, name: str) -> Any:
        """What was remembered of this same engine, or None."""
        return self._cache.get(["value", name])

    def remember(self, name: str, value: Any) -> None:
        self._cache.put(["value", name], value)

    def _key(self, brief: Brief) -> str:
        """Without what changes as the memory grows, or a sentence would be paid for at every visit."""
        if not self._service:
            return digest([brief.text.text, brief.source, brief.target])
        nearest = brief.examples[-1:] if brief.near and self.learns else ()
        terms = sorted(brief.terms), sorted(brief.forbidden)
        again = brief.answered, brief.lacking
        return digest([astuple(brief.text), brief.source, brief.target, terms, nearest, again])

    def _kept(self, key: str) -> Reply | None:
        match self._cache.get(key):
            case [str(markup), str(sent), bool(cut_off)] if markup:
                return Reply(markup, sent, cut_off)
        return None

    def _fetch(self, key: str, brief: Brief, cancel: Event) -> Reply:
        while not self._slots.acquire(timeout=POLL):
            _heed(cancel)
        try:
            _heed(cancel)
            with self._breaker.call():
                reply = self._call(brief, cancel)
        except EngineError as error:
            self._tell(message := f"the engine {self.name} failed: {error}")
            raise EngineError(message, down=error.down) from None
        finally:
            self._slots.release()
        with self._lock:
            self._told.clear()
        self._cache.put(key, astuple(reply))
        return reply

    def _call(self, brief: Brief, cancel: Event) -> Reply:
        with self._lock:
            if self._abroad:
                log.warning(
                    "your text, and stored translations that bear on it, leave this machine: "
                    f"the engine {self.name} is at {self._abroad}"
                )
                self._abroad = None
        try:
            return _whole(self._service.ask(brief, cancel) if self._service else self._plain(brief, cancel))
        except Exception as error:  # somebody else's code must not end the translator's work
            _heed(cancel)
            down = error.down if self._service and isinstance(error, EngineError) else True
            raise EngineError(" ".join(str(error).split()) or type(error).__name__, down=down) from None

    def _plain(self, brief: Brief, cancel: Event) -> Reply:
        text = brief.text.text
        answer: object = (
            self._command.run(text, cancel)
            if self._command
            else self._engine.translate(text, brief.source, brief.target)
        )
        if answer is not None and not isinstance(answer, str):
            raise EngineError(f"it returned {type(answer).__name__}, not text")
        return Reply(escape(answer or ""), text)

    def _tell(self, message: str) -> None:
        with self._lock:
            if message not in self._told:
                self._told.add(message)
                log.warning(message)


def _heed(cancel: Event) -> None:
    if cancel.is_set():
        raise Cancelled("the call was cancelled")


def _whole(reply: Reply) -> Reply:
    if not reply.markup.strip():
        raise EngineError("it returned nothing", down=False)
    if any("\ud800" <= character <= "\udfff" for character in reply.markup):  # JSON can carry them
        raise EngineError("its answer is not valid Unicode", down=False)
    return reply


def _remote_host(address: str) -> str | None:
    """By its spelling alone, since even to look a name up would tell somebody of it."""
    host = "an unknown address"
    try:
        host = urlsplit(address).hostname or host
        number = ip_address(host)
    except ValueError:
        return None if host.removesuffix(".") == "localhost" else host
    return None if (getattr(number, "ipv4_mapped", None) or number).is_loopback else host
