"""Calls to a service's JSON routes: retries, the time limit, and errors of one line with no key in them."""

import json
import math
import random
import re
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from datetime import UTC
from email.utils import parsedate_to_datetime
from http.client import responses
from threading import Event, Lock
from typing import Any

from mmtm.engines.address import HIDDEN, Address, Secret, scrubbed
from mmtm.engines.engine import Cancelled, EngineError
from mmtm.errors import MmtmError
from mmtm.text.display import printable

TRIES = 4
BACKOFF = 0.5  # seconds before the second try; it doubles
LONGEST = 300  # characters of a service's message
REAL_KEY = 16  # characters. A shorter key, such as "ollama", may well be a word of a translation
# A request is refused either for its text, or for a setting that the next request will have too.
TOO_LONG = re.compile(r"too (long|large)|exceed|context.(size|length|window)", re.IGNORECASE)
BAD_TEXT = re.compile(r"parsing|content.(filter|policy|management)", re.IGNORECASE)


class Refusal(EngineError):
    """A service's answer with an error status."""

    def __init__(self, status: int, message: str, advice: str = "") -> None:
        self.status, self.message = status, message
        self.too_long = status in (413, 414) or (status in (400, 422) and bool(TOO_LONG.search(message)))
        own_fault = self.too_long or (status == 400 and bool(BAD_TEXT.search(message)))
        cause = f"HTTP {status}: {message}" if message else f"HTTP {status}"
        super().__init__(f"{cause.rstrip('.')}; {advice}" if advice else cause, down=not own_fault)


class Client:
    """A service's routes. Threads share it, and all of them wait when the service asks one to."""

    def __init__(
        self,
        address: Address,
        key: Secret,
        timeout: float,
        *,
        scheme: str = "",
        retried: Callable[[Refusal], bool],
        advice: Mapping[int, str],
        rest: float = 0,
    ) -> None:
        """The key goes in a header if it has a `scheme`. A 429 that names no wait gets one of `rest`."""
        self.address, self.timeout = address, timeout
        self._retried, self._advice, self._rest = retried, advice, rest
        self._secrets = [Secret(each) for each in (key, *address.secrets)]
        self._headers = {"Content-Type": "application/json", "User-Agent": "mmtm"}
        if key and scheme and address.login:
            raise MmtmError("the engine has both a key and a user in its URL; only one can be sent")
        if key and scheme:
            self._headers["Authorization"] = Secret(f"{scheme} {key}")
        elif address.login:
            self._headers["Authorization"] = Secret(f"Basic {address.basic}")
        self._lock, self._resume = Lock(), 0.0

    def deadline(self) -> float:
        return time.monotonic() + self.timeout

    def call(self, route: str, body: Mapping[str, Any] | None, cancel: Event, deadline: float) -> Any:
        """Posts the body, or gets the route if there is none."""
        from mmtm.engines.exchange import Failure, exchange  # httpx loads at the first call

        url = Secret(f"{self.address}{route}?{self.address.query}".removesuffix("?"))
        error: EngineError | None = None
        backoff = 0.0
        for n in range(TRIES):
            self._wait(backoff, error, cancel, deadline)
            answer = exchange(url, self._headers, _encoded(body), self.address.loopback, cancel, deadline)
            if answer is None:
                raise EngineError(f"no answer in {self.timeout:g} s")
            backoff = BACKOFF * 2**n * random.uniform(0.75, 1)
            if isinstance(answer, Failure):
                error, again = (
                    EngineError(self.line(f"{self.address.origin}: {answer.cause}")),
                    answer.passing,
                )
            elif answer.status < 300:
                return self._value(answer.body)
            else:
                error = self._refusal(answer.status, answer.headers, answer.body)
                again, asked = self._retried(error), retry_after(answer.headers)
                if answer.status == 429 and not asked and self._rest:
                    self._hold(self._rest)
                elif asked is not None and (again or answer.status == 429):
                    self._hold(asked)
                    backoff = 0
            if not again:
                break
        assert error
        raise error

    def text(self, value: Any, *path: str | int) -> str:
        """The translation at this path in an answer. A null is an empty one."""
        with suppress(LookupError, TypeError):
            for step in path:
                value = value[step]
            if value is None or isinstance(value, str):
                text = re.sub("[\ud800-\udfff]", "\ufffd", value or "")
                for secret in self._secrets:
                    text = text.replace(secret, HIDDEN) if len(secret) >= REAL_KEY else text
                return text
        raise EngineError(f"the answer from {self.address} holds no translation; check the URL")

    def line(self, message: str) -> str:
        """A service's words, fit for an error."""
        line = printable(" ".join(scrubbed(message, self._secrets).split()))
        return line if len(line) <= LONGEST else line[:LONGEST] + "…"

    def _hold(self, seconds: float) -> None:
        with self._lock:
            self._resume = max(self._resume, time.monotonic() + seconds)

    def _wait(self, backoff: float, last: EngineError | None, cancel: Event, deadline: float) -> None:
        """A wait that would take over half of the time left is not begun."""
        until = time.monotonic() + backoff
        while not cancel.is_set():
            now = time.monotonic()
            if (pause := max(until, self._resume) - now) <= 0:
                return
            if pause > (deadline - now) / 2:
                if last and self._resume <= until:
                    raise last
                advice = f"the service is not to be asked for {math.ceil(pause)} s"
                raise EngineError(f"{str(last).rstrip('.')}; {advice}" if last else advice)
            cancel.wait(pause)
        raise Cancelled

    def _value(self, body: bytes) -> Any:
        value = _decoded(body)
        if not isinstance(value, dict):
            raise EngineError(f"the answer from {self.address} is not a JSON object; check the URL")
        if value.get("error"):  # some gateways say so with the status 200
            raise EngineError(self.line(_message(value)) or "the service reports an error")
        return value

    def _refusal(self, status: int, headers: Mapping[str, str], body: bytes) -> Refusal:
        if status < 400:
            place = self.line(re.sub(r"(?<=//)[^/]*@|[?#].*", "", headers.get("location", "")))
            advice = "mmtm follows no redirect, so give the final URL if you trust it"
            return Refusal(status, f"a redirect to {place}" if place else "a redirect", advice)
        value, plain = _decoded(body), body.decode(errors="replace").strip()
        message = _message(value) if value is not None else "" if plain.startswith("<") else plain
        return Refusal(status, self.line(message) or responses.get(status, ""), self._advice.get(status, ""))


def retry_after(headers: Mapping[str, str]) -> float | None:
    """The seconds that a service asks for: as milliseconds, as seconds or as a date."""
    for name, unit in (("retry-after-ms", 0.001), ("retry-after", 1)):
        with suppress(KeyError, ValueError):
            if 0 <= (seconds := float(headers[name]) * unit) < math.inf:
                return seconds
    with suppress(KeyError, ValueError, OverflowError):
        date = parsedate_to_datetime(headers["retry-after"])
        if (seconds := date.replace(tzinfo=date.tzinfo or UTC).timestamp() - time.time()) > 0:
            return seconds
    return None


def _encoded(body: Mapping[str, Any] | None) -> bytes | None:
    return None if body is None else json.dumps(body, ensure_ascii=False).encode(errors="replace")


def _decoded(body: bytes) -> Any:
    with suppress(ValueError, RecursionError):
        return json.loads(body.decode("utf-8-sig", errors="replace"), strict=False)
    return None


def _message(value: Any) -> str:
    """Services wrap an error's words in different ways."""
    if isinstance(value, list) and value:
        return _message(value[0])
    if isinstance(value, dict):
        fields = ("error", "message", "msg", "detail")
        return ": ".join(dict.fromkeys(filter(None, (_message(value.get(name)) for name in fields))))
    return value if isinstance(value, str) else ""
