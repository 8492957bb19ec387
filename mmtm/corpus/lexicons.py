"""The lexicon of a scope: the user's entries and the starter lexicon."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property
from pathlib import Path

from mmtm import formats, resources
from mmtm.analysis.morphology import Listed
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.listings import Listings
from mmtm.store import entries
from mmtm.store.database import Database
from mmtm.store.pairs import Scope
from mmtm.text.language import base


class Lexicons:
    """Two views of the entries in scope: all that inform a translation, and those that bind it."""

    def __init__(self, database: Database, scope: Scope, borrowed: Sequence[Entry] = ()) -> None:
        """`borrowed` terms count as the user's own. Their ids are negative, as no stored entry's is."""
        self._borrowed = [replace(entry, id=-n) for n, entry in enumerate(borrowed, 1)]
        self._database, self._scope = database, scope
        self._languages = scope.source, scope.target

    @cached_property
    def whole(self) -> Lexicon:
        """The user's terms, then the starter lexicon, then dictionaries, whose senses come in no order."""
        with self._database.read() as connection:
            own = [*self._borrowed, *entries.load(connection, self._scope)]
        starter = starter_entries(self._scope.source, self._scope.target)
        return Lexicon(
            [*(e for e in own if e.binding), *starter, *(e for e in own if not e.binding)], self._languages
        )

    @cached_property
    def terms(self) -> Lexicon:
        """The user's own terms and bans alone."""
        with self._database.read() as connection:
            own = [*self._borrowed, *entries.load(connection, self._scope, binding=True)]
        return Lexicon((entry for entry in own if entry.status != "candidate"), self._languages)

    def listed(self, lemma: str) -> Listed:
        """What the entries say of a word of the target language."""
        return self._listings.of(lemma)

    @cached_property
    def _listings(self) -> Listings:
        return Listings(self.whole.entries, self._scope.target)

    def forget(self) -> None:
        for view in ("whole", "terms", "_listings"):
            vars(self).pop(view, None)


def starter_entries(source: str, target: str) -> tuple[Entry, ...]:
    source, target = base(source), base(target)
    names = (f"{source}-{target}.tsv", f"{target}-{source}.tsv")
    path = next(filter(None, (resources.find("lexicons", name) for name in names)), None)
    return _read_starter(path, source, target, path.stat().st_mtime) if path and source != target else ()


@cache
def _read_starter(path: Path, source: str, target: str, _modified: float) -> tuple[Entry, ...]:
    return tuple(entry for entry in formats.read_entries(path, source, target)[1] if isinstance(entry, Entry))
