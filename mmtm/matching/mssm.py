"""Multi-level Similar Segment Matching (Planas and Furuse, sections 1 to 3).

A segment is a sequence of tokens, and a token a sequence of layers, lowest first. A layer holds a set of
values, since a token may have several readings. Positions count from 0 and layers, as in the paper, from 1.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

Layers = Sequence[frozenset[str]]


class Step(NamedTuple):
    """An equality on `layer`; with layer 0 a deletion (no input), an insertion (no candidate) or a change."""

    candidate: int | None
    input: int | None
    layer: int


class Cell(NamedTuple):
    """The score of the best path to one cell of the array (section 2.3)."""

    equalities: tuple[int, ...]  # a count for each layer
    deletions: int
    equal: int  # the layer on which the last step was an equality; 0 for a deletion

    def rank(self) -> tuple[int, ...]:
        # Every cell of a column holds as many equalities as the next, so deletions decide first.
        return (-self.deletions, *self.equalities)


@dataclass(frozen=True)
class Match:
    """How a segment was found in a candidate: the trace, and the equalities on each layer."""

    trace: tuple[Step, ...]  # a step for each token of the candidate
    equalities: tuple[int, ...]
    zone: tuple[int, int]  # the candidate's tokens from the first match to the last

    @property
    def similarity(self) -> tuple[float, ...]:
        """The share matched up to each layer, then the complements of deletions in the zone and in all."""
        m, n = sum(self.equalities), len(self.trace)
        shares = (sum(self.equalities[: layer + 1]) / m for layer in range(len(self.equalities)))
        return (*shares, 1 - (self.zone[1] - self.zone[0] - m) / m, 1 - (n - m) / n)


def agreement(a: Layers, b: Layers, exhaustive: bool = False) -> int:
    """The lowest layer on which two tokens agree, or 0. Exhaustive: no layer above it may disagree."""
    found = 0
    for layer, (x, y) in enumerate(zip(a, b, strict=False), 1):
        if not x.isdisjoint(y):
            if not exhaustive:
                return layer
            found = found or layer
        elif x and y:
            found = 0
    return found


def band(
    candidate: Sequence[Layers], segment: Sequence[Layers], exhaustive: bool = False
) -> dict[tuple[int, int], Cell | None]:
    """The m(n-m+1) cells that a path without insertions can cross, by (row, column) from 1."""
    cells: dict[tuple[int, int], Cell | None] = {}
    for j, token in enumerate(segment, 1):
        for i in range(j, j + len(candidate) - len(segment) + 1):
            # A path may start at any row, free of charge.
            diagonal = cells[i - 1, j - 1] if j > 1 else Cell((0,) * len(token), 0, 0)
            paths = []
            if diagonal and (layer := agreement(candidate[i - 1], token, exhaustive)):
                counts = tuple(count + (f == layer) for f, count in enumerate(diagonal.equalities, 1))
                paths.append(Cell(counts, diagonal.deletions, layer))
            if above := cells.get((i - 1, j)):
                paths.append(Cell(above.equalities, above.deletions + 1, 0))
            cells[i, j] = max(paths, key=Cell.rank, default=None)
    return cells


def match(candidate: Sequence[Layers], segment: Sequence[Layers], exhaustive: bool = False) -> Match | None:
    """The best way to find all of `segment` in `candidate`; None where that needs an insertion."""
    rest = iter(candidate)  # most candidates fail, and one pass shows it
    if not all(any(agreement(other, token, exhaustive) for other in rest) for token in segment):
        return None
    cells, j = band(candidate, segment, exhaustive), len(segment)
    ends = [(i, cell) for (i, column), cell in cells.items() if column == j and cell]
    if not ends:
        return None
    end, best = max(ends, key=lambda item: item[1].rank())
    trace, i = [Step(position, None, 0) for position in range(len(candidate))], end
    while j:
        cell = cells[i, j]
        i -= 1
        if cell and cell.equal:
            j -= 1
            trace[i] = Step(i, j, cell.equal)
    return Match(tuple(trace), best.equalities, (i, end))
