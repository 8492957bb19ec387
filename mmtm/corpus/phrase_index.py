"""The aligned pairs of a scope and the models made from them, saved and kept in step with the database."""

import logging
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from mmtm.corpus import snapshots
from mmtm.corpus.bitext import Bitext
from mmtm.corpus.snapshots import Arrays, Snapshot, named, within
from mmtm.store import alignments, changes
from mmtm.store.database import Connection, Database
from mmtm.store.pairs import Key, Scope

if TYPE_CHECKING:
    from mmtm.corpus.phrase_table import PhraseTable

WORTH_SAVING = 2000  # pairs
DROPPED = 300  # pairs; the models cannot unlearn one, so with more they are learned afresh

log = logging.getLogger("mmtm")


class PhraseIndex:
    """Holds the bitext and its phrase table, and the revision of the database that they stand for."""

    def __init__(self, database: Database, scope: Scope) -> None:
        self._database, self._scope = database, scope
        unpenalised = tuple(sorted((name, 0) for name, _ in scope.memories))
        self._path = snapshots.path_of(database, "phrases", replace(scope, memories=unpenalised))
        self.bitext = Bitext()
        self._saved_models: Arrays = {}
        self.revision = 0
        if saved := snapshots.load(database, self._path):
            self.bitext.restore(within(saved.arrays, "pairs "))
            self._saved_models, self.revision = within(saved.arrays, "models "), saved.revision
        self.catch_up()

    def catch_up(self) -> None:
        """Takes in what has changed. After a large change, it saves the snapshot anew."""
        with self._database.read() as connection:
            touched = changes.relinked(changes.since(connection, self.revision)) if self.bitext.size else None
            if touched == set():
                return
            lacking = self._lacking(connection, touched)
            if lacking is None:
                self.bitext, self._saved_models = Bitext(), {}
                vars(self).pop("table", None)
            self.bitext.add(alignments.linked(connection, self._scope, lacking))
            self.revision = changes.revision(connection)
        if (touched is None or lacking is None) and self.bitext.size >= WORTH_SAVING:
            if lacking is None:
                log.info(f"indexing the {self._scope.source}-{self._scope.target} phrases")
            arrays = named("pairs ", self.bitext.state()) | named("models ", self.table.state())
            snapshots.save(self._database, self._path, Snapshot(self.revision, arrays))

    def _lacking(self, connection: Connection, touched: set[int] | None) -> list[Key] | None:
        """The pairs to be added, once those that are gone are dropped. None: start afresh."""
        if not self.bitext.size:
            return None
        lacking = self.bitext.reconcile(alignments.stamps(connection, self._scope, touched), touched)
        dropped = self.bitext.size - self.bitext.live.values.sum()
        return None if dropped > DROPPED or (touched is None and self.bitext.size < WORTH_SAVING) else lacking

    @cached_property
    def table(self) -> "PhraseTable":
        from mmtm.corpus.phrase_table import PhraseTable  # it loads numba

        table = PhraseTable(self.bitext, self._scope.source, self._scope.target)
        if self._saved_models:
            table.restore(self._saved_models)
        return table
