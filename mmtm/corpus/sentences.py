"""The index of one language's stored texts: a large part in a file, and the newest few in memory.

It knows nothing of memories, filters or deletions. The database is asked about each id that it finds, and an
id that is out of scope is hidden and the search repeated, so the best in scope are never cut off.
"""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from mmtm.corpus import snapshots
from mmtm.corpus.snapshots import Snapshot
from mmtm.corpus.workers import spread
from mmtm.matching.index import Index
from mmtm.matching.keys import Keys, hashes
from mmtm.rules import Rules, rules_for
from mmtm.store import changes, pairs, texts
from mmtm.store.database import Database
from mmtm.store.pairs import Pair, Scope
from mmtm.text import accelerators
from mmtm.text.language import base

RECENT = 5000  # texts that are kept in memory before the file is written anew
BATCH = 40_000  # ids
WORTH_WORKERS = 5  # batches
PATIENCE = 3  # searches that may find ids out of scope before all such are hidden at once
WIDER = 32
SHORT = 8  # words; in a longer text, one that is spelt otherwise does not hide the match

log = logging.getLogger("mmtm")


class Hit(NamedTuple):
    """A stored pair, and how near its source is by word edit distance."""

    similarity: float
    pair: Pair


class Sentences:
    """Finds the stored pairs in scope whose sources are nearest to a text."""

    def __init__(self, database: Database, scope: Scope) -> None:
        self._database, self._scope = database, scope
        self._rules = rules_for(scope.source, scope.target)
        self._path = snapshots.path_of(database, f"sentences-{base(scope.source)}", self._rules.version)
        self._recent = Keys.of([], [])
        self._hidden, saved = np.zeros(0, bool), snapshots.load(database, self._path)
        self._last = int(saved.arrays.pop("last")[0]) if saved else 0
        self._parts = [Index(**saved.arrays) if saved else Index.of(self._recent)]
        self.catch_up()

    def catch_up(self) -> None:
        with self._database.read() as connection:
            revision, last = changes.revision(connection), texts.last_id(connection)
            many = last - self._last > 2 * RECENT
            if last <= self._last or (many and not pairs.at_least(connection, self._scope, 1)):
                return
        spans = [(after, min(after + BATCH, last)) for after in range(self._last, last, BATCH)]
        if many:
            log.info(f"indexing the {base(self._scope.source)} texts")
        task = partial(_keys, self._database, self._scope)
        new = map(task, spans) if len(spans) < WORTH_WORKERS else spread(task, spans)
        self._recent, self._last = Keys.joined([self._recent, *new]), last
        if len(self._recent.ids) > RECENT:
            self._parts[0] = Index.of(Keys.joined([self._parts[0].keys(), self._recent]))
            self._recent = Keys.of([], [])
            arrays = self._parts[0]._asdict() | {"last": np.array([last])}
            snapshots.save(self._database, self._path, Snapshot(revision, arrays))
        self._parts[1:] = [Index.of(self._recent)]

    def reconsider(self, unit_ids: Iterable[int] | None) -> None:
        """Changed units, or with None any unit, may have come into scope."""
        if unit_ids is None:
            self._hidden[:] = False
        elif len(self._hidden):
            with self._database.read() as connection:
                ids = [i for unit_id in unit_ids for i in texts.of_unit(connection, unit_id)]
            self._hidden[[i for i in ids if i < len(self._hidden)]] = False

    def nearest(self, text: str, limit: int, floor: float) -> list[Hit]:
        """The pairs in scope that are nearest by word edit distance, down to a similarity of `floor`."""
        query = _keys_of(self._rules, [(0, text)], by_letters=False)
        return self._in_scope(lambda part: part.nearest(query, limit, floor, self._hidden), limit)

    def down_to(self, text: str, floor: float) -> list[Hit]:
        """All of them."""
        limit = WIDER
        while len(hits := self.nearest(text, limit, floor)) >= limit:
            limit *= WIDER
        return hits

    def alike(self, text: str, limit: int) -> list[Pair]:
        """Those nearest by their letters, for a text whose words may be spelt or joined otherwise."""
        query = Keys.of([0], [masked := self._rules.mask(text)], by_letters=False)
        if (
            len(query.words) > SHORT
            and np.any([part.knows(query) for part in self._parts], axis=0).mean() > 0.8
        ):
            return []
        query = Keys.of([0], [masked])
        return [
            pair for _, pair in self._in_scope(lambda part: part.alike(query, limit, self._hidden), limit)
        ]

    def _in_scope(self, search: Callable[[Index], list[tuple[float, int]]], limit: int) -> list[Hit]:
        for attempt in count(1):
            hits = sorted(
                (hit for part in self._parts if len(part.ids) for hit in search(part)), reverse=True
            )
            if not (ranks := {i: rank for rank, (_, i) in enumerate(hits[:limit])}):
                break
            with self._database.read() as connection:
                found = pairs.of_sources(connection, self._scope, ranks)
                if not (outside := ranks.keys() - {pair.key.source for pair in found}):
                    found.sort(key=lambda pair: (ranks[pair.key.source], pair.key.target))
                    return [Hit(hits[ranks[pair.key.source]][0], pair) for pair in found]
                self._hidden = np.pad(self._hidden, (0, self._last + 1 - len(self._hidden)))
                if attempt == PATIENCE:
                    inside = [i for i in texts.sources(connection, self._scope) if i <= self._last]
                    self._hidden[:] = True
                    self._hidden[inside] = False
                self._hidden[list(outside)] = True
        return []


def _keys(database: Database, scope: Scope, span: tuple[int, int]) -> Keys:
    with database.read() as connection:
        rows = texts.between(connection, base(scope.source), *span)
    return _keys_of(rules_for(scope.source, scope.target), rows)


def _keys_of(rules: Rules, rows: Iterable[tuple[int, str]], by_letters: bool = True) -> Keys:
    """A text with one token for each value and, where that differs, as it stands: it may match either way.

    What may be an accelerator mark is left out of the first.
    """
    ids, forms = [], []
    for number, text in rows:
        marks = accelerators.possible(text)
        masked = rules.mask(text[: marks[0].start] + text[marks[0].end :] if len(marks) == 1 else text)
        for form in [masked] if masked == text or hashes(masked) == hashes(text) else [masked, text]:
            ids.append(number)
            forms.append(form)
    return Keys.of(ids, forms, by_letters)
