"""Which segments are in view."""

import unicodedata
from collections.abc import Callable, Iterable

import mmtm

from .. import tags

Test = Callable[["mmtm.Job", int], object]
REVISED = "changed in the source"


def state_name(status: str) -> str:
    """Programs know a translated segment as "confirmed"."""
    return "translated" if status == "confirmed" else status


def _having(*statuses: str) -> Test:
    return lambda job, n: job.segments[n].state in statuses


FILTERS: dict[str, Test] = {
    "all": lambda job, n: True,
    "not done": _having("new", "draft"),
    "new": _having("new"),
    "drafts": _having("draft"),
    "translated": _having("confirmed", "repeated"),
    "reviewed": _having("reviewed"),
    "locked": _having("locked"),
    "with notes": lambda job, n: job.segments[n].note or job.notes(n),
    "with warnings": lambda job, n: job.warnings(n),
    REVISED: lambda job, n: job.segments[n].former is not None,
}


def containing(job: "mmtm.Job", text: str, among: Iterable[int]) -> Iterable[int]:
    """The segments with this text in their source, target or notes, in any case."""
    sought = _folded(text)

    def has_it(n: int) -> bool:
        each = job.segments[n]
        texts = (*map(tags.text_of, each.pair), each.note, *job.notes(n))
        return any(sought in _folded(text) for text in texts)

    return filter(has_it, among) if text else among


def passing(job: "mmtm.Job", name: str, text: str) -> list[int]:
    return list(containing(job, text, (n for n in range(len(job.segments)) if FILTERS[name](job, n))))


def described(name: str, text: str) -> str:
    """Empty where every segment is in view."""
    return f"{name} containing “{text}”" if text else "" if name == "all" else name


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold()
