"""What a request may hold, and how one is turned down."""

import re
from collections.abc import Sequence

BODY = 1_000_000  # bytes
TEXT = 10_000  # characters
PATIENCE = 3.0  # seconds in the queue, after which nothing is composed. Weblate waits five
BATCH = 100  # texts
HEAD = 256_000  # bytes of the address and the headers; the longest text fits, percent-encoded
SENDING = 30  # seconds for a body to arrive
WAITING = 200  # requests in one queue
UNFIT = re.compile("[\0\ud800-\udfff]")


class Refusal(Exception):
    """A request that cannot be served. Each protocol puts it in its own form."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status, self.message = status, message.encode(errors="backslashreplace").decode()


class UnknownLanguage(Refusal):
    """A code or a name that is no language's, as opposed to a pair that has no translations."""

    def __init__(self, message: str) -> None:
        super().__init__(400, message)


def within_limits(texts: Sequence[str]) -> None:
    if len(texts) > BATCH:
        raise Refusal(413, f"a request may hold {BATCH} texts, and this one has {len(texts)}")
    if (longest := max(map(len, texts), default=0)) > TEXT:
        raise Refusal(413, f"a text may have {TEXT} characters, and this one has {longest}")
    if any(map(UNFIT.search, texts)):
        raise Refusal(400, "a text holds a NUL character, or is not valid Unicode")
