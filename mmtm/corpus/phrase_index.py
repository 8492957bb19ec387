"""The aligned pairs of a scope and the models made from them, from a snapshot where one is good."""

import logging
from functools import cached_property
from typing import TYPE_CHECKING

from mmtm.corpus import snapshots
from mmtm.corpus.bitext import Bitext
from mmtm.corpus.snapshots import Arrays, Snapshot, named, within
from mmtm.store import alignments, changes
from mmtm.store.database import Database
from mmtm.store.pairs import Scope

if TYPE_CHECKING:
    from mmtm.corpus.phrasebook import Phrasebook

WORTH_SAVING = 2000  # pairs

log = logging.getLogger("mmtm")


class PhraseIndex:
    def __init__(self, database: Database, scope: Scope) -> None:
        self._database, self._scope = database, scope
        self.bitext = Bitext()
        self._saved_models: Arrays = {}
        path = snapshots.path_of(database, "phrases", scope)
        saved = snapshots.load(database, path)
        with database.read() as connection:
            revision = changes.revision(connection)
            news = changes.since(connection, saved.revision) if saved else []
            units = list(dict.fromkeys(change.unit_id for change in news if change.unit_id))
            if len(units) > changes.REPLAYED or any(change.kind in changes.WHOLESALE for change in news):
                saved = None
            if not saved:
                self.bitext.add(alignments.linked(connection, scope))
        if saved:
            self.bitext.restore(within(saved.arrays, "pairs "))
            self._saved_models = within(saved.arrays, "models ")
            for unit_id in units:
                self.reload(unit_id)
        elif self.bitext.size >= WORTH_SAVING:
            log.info(f"indexing the {scope.source}-{scope.target} phrases")
            arrays = named("pairs ", self.bitext.state()) | named("models ", self.phrasebook.state())
            snapshots.save(database, path, Snapshot(revision, arrays))

    def reload(self, unit_id: int) -> None:
        self.bitext.remove(unit_id)
        with self._database.read() as connection:
            self.bitext.add(alignments.linked(connection, self._scope, unit_id))

    @cached_property
    def phrasebook(self) -> "Phrasebook":
        from mmtm.corpus.phrasebook import Phrasebook  # it loads numba

        phrasebook = Phrasebook(self.bitext, self._scope.source, self._scope.target)
        if self._saved_models:
            phrasebook.restore(self._saved_models)
        return phrasebook
