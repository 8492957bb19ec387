"""Arrays that grow with a memory, and can be saved and mapped again."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mmtm.corpus.snapshots import Arrays

Ints = NDArray[np.int32]

UNSORTED = 20_000  # new tokens that are scanned before they join the postings
AT_ONCE = 1 << 21  # tokens that are sorted


class Column:
    """An array that grows at its end."""

    def __init__(self, dtype: Any) -> None:
        self._buffer: NDArray[Any] = np.zeros(16, dtype)
        self.values = self._buffer[:0]

    def extend(self, values: Any) -> None:
        start, end = len(self.values), len(self.values) + len(values)
        if end > len(self._buffer):
            self._buffer = np.empty(end + end // 2, self._buffer.dtype)  # what is not written takes no memory
            self._buffer[:start] = self.values
        self._buffer[start:end] = values
        self.values = self._buffer[:end]

    def restore(self, values: NDArray[Any]) -> None:
        self._buffer = self.values = values


class Layer:
    """An id for each token, which follows from its form, and the positions at which each id stands."""

    def __init__(self, forms: Column) -> None:
        self._forms, self.of_form = forms, Column(np.int32)
        self._order, self._bounds = np.zeros(0, np.int32), np.zeros(1, np.int32)
        self._recent = np.zeros(0, np.int32)  # the ids of the tokens that the postings lack

    def __getitem__(self, places: Any) -> Ints:
        return self.of_form.values[self._forms.values[places]]  # type: ignore[no-any-return]

    def state(self) -> Arrays:
        self._post()
        return {"of form": self.of_form.values, "order": self._order, "bounds": self._bounds}

    def restore(self, arrays: Arrays) -> None:
        self.of_form.restore(arrays["of form"])
        self._order, self._bounds = arrays["order"], arrays["bounds"]

    def where(self, wanted: list[int]) -> NDArray[np.bool_]:
        """Whether each token has one of the ids."""
        return np.isin(self.of_form.values, wanted).take(self._forms.values)

    def positions(self, wanted: int) -> Ints:
        posted, recent = self._lists(wanted)
        return np.concatenate([posted, recent], dtype=np.int32) if len(recent) else posted

    def count(self, wanted: int) -> int:
        return sum(map(len, self._lists(wanted)))

    def counts(self, ids: int) -> NDArray[Any]:
        """Of each of the first so many ids."""
        self._follow()
        posted = np.pad(np.diff(self._bounds), (0, ids + 1 - len(self._bounds)))
        return np.asarray(posted + np.bincount(self._recent, minlength=ids))

    def _lists(self, wanted: int) -> tuple[Ints, NDArray[Any]]:
        self._follow()
        known = 0 <= wanted < len(self._bounds) - 1
        posted = self._order[self._bounds[wanted] : self._bounds[wanted + 1]] if known else self._order[:0]
        if not len(self._recent):
            return posted, self._recent
        return posted, np.flatnonzero(self._recent == wanted) + len(self._order)

    def _follow(self) -> None:
        if (lacking := len(self._forms.values) - len(self._order)) > UNSORTED:
            self._post()
        elif lacking > len(self._recent):
            self._recent = self[len(self._order) :]

    def _post(self) -> None:
        """Each new position goes to the end of its id's list."""
        for first in range(len(self._order), len(self._forms.values), AT_ONCE):
            ids = self[first : first + AT_ONCE]
            counts = np.bincount(ids, minlength=len(self._bounds) - 1)
            ends = np.pad(self._bounds, (0, len(counts) + 1 - len(self._bounds)), "edge")[1:]
            self._order = np.insert(self._order, ends.repeat(counts), first + np.argsort(ids, kind="stable"))
            self._bounds = np.concatenate([[0], ends + counts.cumsum()]).astype(np.int32)
        self._recent = self._recent[:0]
