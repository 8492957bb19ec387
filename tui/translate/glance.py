"""A key that was on its way when an engine's answer came is meant for the list as it stood before."""

import time
from collections.abc import Sequence

import mmtm

REACTION = 0.7  # seconds


class Glance:
    """What the user has seen of one segment's suggestions."""

    def __init__(self) -> None:
        self.touched = False  # a key has been pressed on this segment
        self._listed: Sequence[mmtm.Suggestion] = ()
        self._highlighted: mmtm.Suggestion | None = None
        self._until = 0.0

    @property
    def _holds(self) -> bool:
        return time.monotonic() < self._until

    def hold(self, listed: Sequence["mmtm.Suggestion"], highlighted: "mmtm.Suggestion | None") -> None:
        """The list is about to change."""
        if not self._holds:
            self._listed, self._highlighted = listed, highlighted
        self._until = time.monotonic() + REACTION

    def listed(self, now: Sequence["mmtm.Suggestion"]) -> Sequence["mmtm.Suggestion"]:
        return self._listed if self._holds else now

    def highlighted(self, now: "mmtm.Suggestion | None") -> "mmtm.Suggestion | None":
        is_new = now and self._holds and all(each.target != now.target for each in self._listed)
        return self._highlighted if is_new else now
