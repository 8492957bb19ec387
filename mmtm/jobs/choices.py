"""What look-ups consult."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any, get_args

from mmtm.errors import MmtmError
from mmtm.store.filters import Filters
from mmtm.store.memories import Penalties
from mmtm.store.pairs import NO_FILTERS, Direction

# A name, several, or each with the points that its matches lose.
Memories = str | Sequence[str] | Mapping[str, int]


@dataclass(frozen=True)
class Choices:
    """The memories, filters and language direction that look-ups use."""

    memories: Penalties = ()  # none: all of them
    filters: Filters = NO_FILTERS
    direction: Direction = "this"

    def __post_init__(self) -> None:
        if self.direction not in get_args(Direction):
            raise MmtmError(f"{self.direction!r} is not a direction; use {', '.join(get_args(Direction))}")
        for name, penalty in self.memories:
            if type(penalty) is not int or not 0 <= penalty <= 100:
                raise MmtmError(f"the penalty of {name!r} must be a whole number from 0 to 100")


def penalties(memory: Memories | None) -> Penalties:
    if isinstance(memory, Mapping):
        return tuple(memory.items())
    return tuple((name, 0) for name in ([memory] if isinstance(memory, str) else memory or ()) if name)


def narrowed(filters: Filters, given: Filters | None) -> Filters:
    """What is given replaces the same filter, but exclusions add up: none is dropped unawares."""
    changed = {
        name: getattr(filters, name) + value if name.startswith("exclude") else value
        for name, value in vars(given or NO_FILTERS).items()
        if value
    }
    return replace(filters, **changed)


def encode(choices: Choices) -> dict[str, Any]:
    return asdict(choices)


def decode(data: dict[str, Any]) -> Choices:
    return Choices(penalties(dict(data["memories"])), Filters(**data["filters"]), data["direction"])
