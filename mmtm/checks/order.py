"""Stretches in which translations stand beside the wrong sources: one fault, and not one in each row."""

import re
from collections.abc import Iterator, Sequence
from math import log
from statistics import median
from typing import NamedTuple

from mmtm.checks.fault import Fault

FEWEST = 10  # rows that must show it
WIDEST_GAP = 10  # between two of them
SENTENCE = 40  # characters of the longer side; a label's length says little
FAR = log(1.7)  # from the usual ratio of lengths
DENSITY = 0.3  # of the sentences in a stretch; unrelated ones are that far apart about half the time
NOT_DIGITS = re.compile(r"\D")


class Stretch(NamedTuple):
    """The rows whose faults it explains, and the fault to report at the first."""

    rows: Sequence[int]
    fault: Fault


def stretches(pairs: Sequence[tuple[str, str]]) -> Iterator[Stretch]:
    yield from _shifted(pairs)
    yield from _resorted(pairs)


def _shifted(pairs: Sequence[tuple[str, str]]) -> Iterator[Stretch]:
    """Lengths go together in a translation. A cut one is only shorter, so both directions must occur."""
    ratios = {
        n: log(len(target) / len(source))
        for n, (source, target) in enumerate(pairs)
        if source and target and source != target and max(len(source), len(target)) >= SENTENCE
    }
    usual = median(ratios.values()) if ratios else 0
    for run in _runs([n for n, ratio in ratios.items() if abs(ratio - usual) > FAR]):
        rows, longer = range(run[0], run[-1] + 1), sum(ratios[n] > usual for n in run)
        if len(run) >= DENSITY * sum(n in ratios for n in rows) and 0.2 <= longer / len(run) <= 0.8:
            message = f"by their lengths, {len(rows)} translations from here stand beside the wrong sources"
            yield Stretch(rows, Fault("misaligned", message))


def _resorted(pairs: Sequence[tuple[str, str]]) -> Iterator[Stretch]:
    """Cells that hold a number alone, which another such cell has in its source."""
    cells = {
        n: digits
        for n, pair in enumerate(pairs)
        if not any(map(str.isalpha, "".join(pair)))
        if all(digits := [NOT_DIGITS.sub("", text) for text in pair]) and digits[0] != digits[1]
    }
    sources = {source for source, _ in cells.values()}
    moved = {n for n, (_, target) in cells.items() if target in sources}
    for run in _runs(sorted(moved)):
        rows = [n for n in range(run[0], run[-1] + 1) if n in moved or n not in cells]
        message = f"{len(run)} cells from here have each other's numbers, as in a table that was sorted anew"
        yield Stretch(rows, Fault("misaligned", message))


def _runs(rows: Sequence[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for n in rows:
        if runs and n - runs[-1][-1] <= WIDEST_GAP:
            runs[-1].append(n)
        else:
            runs.append([n])
    return [run for run in runs if len(run) >= FEWEST]
