"""What a request may hold, and how one is turned down."""

from collections.abc import Sequence

BODY = 1_000_000  # bytes
TEXT = 10_000  # characters
BATCH = 100  # texts


class Refusal(Exception):
    """A request that cannot be served. Each protocol puts it in its own form."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status, self.message = status, message


def within_limits(texts: Sequence[str]) -> None:
    if len(texts) > BATCH:
        raise Refusal(413, f"a request may hold {BATCH} texts, and this one has {len(texts)}")
    if (longest := max(map(len, texts), default=0)) > TEXT:
        raise Refusal(413, f"a text may have {TEXT} characters, and this one has {longest}")
