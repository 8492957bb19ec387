"""What comes off a pair's score for where it is from."""

from collections.abc import Iterator

from mmtm.store.pairs import Pair, Scope
from mmtm.text.language import region
from mmtm.text.unit import BY_MACHINE

REGIONAL, ALIGNED, MACHINE = 2, 3, 15


def penalties(scope: Scope, pair: Pair) -> Iterator[tuple[int, str]]:
    """Points, each with its cause."""
    for asked, stored in ((scope.source, pair.source_language), (scope.target, pair.target_language)):
        if len({region(asked), region(stored)} - {None}) > 1:
            yield REGIONAL, f"it is {stored}, not {asked}"
    if pair.penalty:
        yield pair.penalty, f"it comes from the memory {pair.memory}"
    if pair.origin == "aligned":
        yield ALIGNED, "it was aligned automatically and has not been reviewed"
    if pair.origin == "imported" and (pair.translator or "").upper() == BY_MACHINE:
        yield MACHINE, "it was translated by a machine"


def penalty(scope: Scope, pair: Pair) -> int:
    return sum(points for points, _ in penalties(scope, pair))
