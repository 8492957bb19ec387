"""The aligned pairs of a scope and the models made from them, saved and kept in step with the database.

One file serves a language pair. A filter or a choice of memories hides the pairs that it rules out, so no
phrase or word is taken from them, though the statistics of the language still count them.
"""

import logging
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice

from mmtm.corpus import snapshots
from mmtm.corpus.bitext import Bitext
from mmtm.corpus.phrase_table import PhraseTable
from mmtm.corpus.snapshots import Arrays, Snapshot, named, within
from mmtm.store import alignments, analyses, changes, pairs
from mmtm.store.changes import Change
from mmtm.store.database import Connection, Database
from mmtm.store.pairs import Key, Scope

WORTH_SAVING = 2000  # pairs; fewer are indexed afresh, and by themselves
WORTH_SAVING_AGAIN = 2000  # pairs that a look-up finds the file to lack
# The models cannot unlearn a pair, so once so many and such a share are gone, they are learned afresh.
DROPPED, DROPPED_SHARE = 300, 0.02

log = logging.getLogger("mmtm")


class PhraseIndex:
    """Holds the bitext and its phrase table, and the revision of the database that they stand for."""

    def __init__(self, database: Database, scope: Scope) -> None:
        self._database, self._scope = database, scope
        self._whole = replace(scope.whole, direction=scope.direction)
        self._path = snapshots.path_of(database, "phrases", self._whole)
        with database.read() as connection:
            shares = scope == self._whole or pairs.at_least(connection, scope, WORTH_SAVING)
        self._held = self._whole if shares else scope
        self.bitext = Bitext()
        self._saved_models: Arrays = {}
        self.revision = self._saved = 0  # and how many rows the file has
        if shares and (saved := snapshots.load(database, self._path)):
            self.bitext.restore(within(saved.arrays, "pairs "))
            self._saved_models, self.revision = within(saved.arrays, "models "), saved.revision
            self._saved = self.bitext.size
        self.catch_up(opening=True)
        self.save(WORTH_SAVING_AGAIN)

    def catch_up(self, opening: bool = False) -> None:
        with self._database.read() as connection:
            news = changes.since(connection, self.revision) if self.bitext.size else []
            touched = self._touched(connection, news)
            lacking = self._lacking(connection, touched)
            if lacking is None:
                self.bitext, self._saved_models, self._saved = Bitext(), {}, 0
                vars(self).pop("table", None)
            linked = alignments.linked(connection, self._held, lacking)
            first = list(islice(linked, WORTH_SAVING))
            if lacking is None and len(first) == WORTH_SAVING:
                log.info(f"indexing the {self._scope.source}-{self._scope.target} phrases")
            self.bitext.add(chain(first, linked))
            if self._held != self._scope:
                among = None if opening or lacking is None or changes.units_in(news) is None else touched
                self.bitext.confine(pairs.keys(connection, self._scope, among), among)
            self.revision = changes.revision(connection)
        if lacking is None:
            self.save()

    def save(self, least: int = 1) -> None:
        """If the file lacks at least so many pairs."""
        size = self.bitext.size
        if self._held == self._whole and size >= WORTH_SAVING and size - self._saved >= least:
            arrays = named("pairs ", self.bitext.state()) | named("models ", self.table.state())
            snapshots.save(self._database, self._path, Snapshot(self.revision, arrays))
            self._saved = size

    def _touched(self, connection: Connection, news: Sequence[Change]) -> set[int] | None:
        """The units whose pairs may have come or gone, or None for any."""
        # Those who write an older schema do not say which units they have linked.
        named_all = self._held == self._whole and analyses.storable(connection)
        return changes.relinked(news) if named_all or changes.units_in(news) is not None else None

    def _lacking(self, connection: Connection, touched: set[int] | None) -> list[Key] | None:
        """The pairs to be added, once those that are gone are dropped. None: start afresh."""
        bitext = self.bitext
        if not bitext.size:
            return None
        if touched == set():
            return []
        lacking = bitext.reconcile(alignments.stamps(connection, self._held, touched), touched)
        dropped = bitext.size - bitext.kept.values.sum()
        in_bulk = touched is None or len(touched) >= changes.STRETCH
        afresh = dropped > max(DROPPED, DROPPED_SHARE * bitext.size) or (
            in_bulk and bitext.size < WORTH_SAVING
        )
        return None if afresh else lacking

    @cached_property
    def table(self) -> PhraseTable:
        table = PhraseTable(self.bitext, self._scope.source, self._scope.target)
        if self._saved_models:
            table.restore(self._saved_models)
        return table
