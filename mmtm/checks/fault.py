"""What a check of a finished translation finds, and how much each kind of fault matters."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

from mmtm.text.segment import Span

Severity = Literal["error", "warning", "note", "off"]

KINDS: dict[str, Severity] = {
    "empty": "error",
    "untranslated": "warning",
    "unedited": "warning",
    "plural": "warning",
    "inconsistent": "warning",
    "misaligned": "error",
    "term": "warning",
    "forbidden": "error",
    "tag": "error",
    "placeholder": "error",
    "accelerator": "warning",
    "number": "error",
    "url": "error",
    "code": "warning",
    "punctuation": "warning",
    "spacing": "warning",
    "capitals": "warning",
    "repeated": "warning",
    "spelling": "warning",
    "length": "error",
    "pattern": "warning",
}
HABIT = 3  # segments
MILDER: dict[Severity, Severity] = {"error": "warning", "warning": "note", "note": "note", "off": "off"}


class Fault(NamedTuple):
    """Something wrong in one translation."""

    kind: str
    message: str
    span: Span | None = None  # in the target's text
    doubtful: bool = False  # good translations do this too, so it is reported one step milder
    severity: Severity | None = None  # in place of its kind's, as a user's rule may have
    elsewhere: str = ""  # the segment that it disagrees with, which may move while the fault stays
    habit: str = ""  # faults that share one are doubtful where there are several: a slip does not recur


def with_habits(faults: Sequence[Sequence[Fault]]) -> list[list[Fault]]:
    """The faults of each segment of a job, with those that look like its house style made doubtful."""
    counts = Counter(fault.habit for each in faults for fault in each if fault.habit)
    return [[f._replace(doubtful=True) if counts[f.habit] >= HABIT else f for f in each] for each in faults]
