"""Changes to the lexicon: shown at once, written one after another, and taken back in turn."""

from collections import deque
from collections.abc import Callable
from dataclasses import asdict
from typing import Any, NamedTuple

import mmtm

from ..page import Page
from ..tasks import run


class Change(NamedTuple):
    """None stands for an entry that is not there."""

    before: "mmtm.Entry | None"
    after: "mmtm.Entry | None"
    languages: tuple[str, str] | None
    rejection: bool = False


def identity(entry: "mmtm.Entry") -> tuple[str, ...]:
    """An id would not do: a restored entry gets a new one, and a deleted entry's is given out again."""
    return entry.source, entry.target, entry.pos, entry.domain


def stored_id(memory: "mmtm.Memory", entry: "mmtm.Entry") -> int:
    ids = [e.id for e in memory.lexicon.entries(entry.source) if e.id and identity(e) == identity(entry)]
    if not ids:
        raise mmtm.MmtmError(f"{entry.source} → {entry.target} is no longer in the lexicon")
    return entry.id if entry.id in ids else ids[0]


class Ledger:
    """The queue of changes to the lexicon, and the means to undo them."""

    def __init__(self, page: Page, settled: Callable[[], None]) -> None:
        self._page, self._settled = page, settled
        self._waiting: deque[tuple[Change, bool]] = deque()
        self._past: list[Change] = []
        self._shown: dict[tuple[str, ...], mmtm.Entry | None] = {}

    @property
    def writing(self) -> bool:
        return bool(self._waiting)

    def now(self, entry: "mmtm.Entry") -> "mmtm.Entry | None":
        """What has become of an entry since the list was read."""
        return self._shown.get(identity(entry), entry)

    def forget(self) -> None:
        if not self.writing:
            self._shown.clear()

    def note(
        self, before: "mmtm.Entry | None", after: "mmtm.Entry | None", rejection: bool = False
    ) -> Change:
        """For a change that is written already."""
        self._past.append(change := Change(before, after, self._page.bench.languages, rejection))
        self._show(before, after)
        return change

    def write(self, before: "mmtm.Entry", after: "mmtm.Entry | None", *, rejection: bool = False) -> None:
        self._queue(self.note(before, after, rejection), undoing=False)

    def undo(self) -> Change | None:
        languages = self._page.bench.languages
        last = next((each for each in reversed(self._past) if each.languages == languages), None)
        if last:
            self._past = [each for each in self._past if each is not last]
            self._show(last.after, last.before)
            self._queue(last, undoing=True)
        return last

    def _show(self, old: "mmtm.Entry | None", new: "mmtm.Entry | None") -> None:
        earlier = [name for name, shown in self._shown.items() if old and shown == old]
        self._shown |= dict.fromkeys([*earlier, *(identity(each) for each in (old, new) if each)], new)

    def _queue(self, change: Change, undoing: bool) -> None:
        self._waiting.append((change, undoing))
        if len(self._waiting) == 1:
            self._next()

    def _next(self) -> None:
        change, undoing = self._waiting[0]
        old, new = (change.after, change.before) if undoing else change[:2]

        def done(_: None) -> None:
            self._waiting.popleft()
            self._page.changed()
            if self._waiting:
                self._next()
                return
            self._settled()
            if isinstance(shown := self._page.app.screen, Page):  # the user may have gone on
                shown.catch_up()

        def failed(_: Exception) -> None:
            self._show(new, old)
            self._past = [each for each in self._past if each is not change] + [change] * undoing
            done(None)

        run(self._page, lambda: self._apply(old, new, change.rejection), done, failed=failed, doing="Saving")

    def _apply(self, old: "mmtm.Entry | None", new: "mmtm.Entry | None", rejection: bool) -> None:
        memory = self._page.memory
        fields: dict[str, Any] = asdict(new) if new else {}
        fields.pop("id", None)
        if not old:
            memory.lexicon.add(**fields)
        elif new:
            memory.lexicon.edit(stored_id(memory, old), **fields)
        elif rejection:
            id = stored_id(memory, old)
            if old.status != "candidate":  # a second thought, in the queue
                memory.lexicon.edit(id, status="candidate")
            memory.lexicon.reject(id)
        else:
            memory.lexicon.remove(stored_id(memory, old))
