"""The word model of a language pair, and the aligner that rests on it."""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from mmtm.corpus.lexicons import Lexicons
from mmtm.store import alignments, analyses, models, settings
from mmtm.store.codec import batched
from mmtm.store.database import Connection, Database
from mmtm.store.pairs import Key, Scope
from mmtm.text.language import general

if TYPE_CHECKING:  # they load numpy
    from mmtm.alignment.words.model import WordModel
    from mmtm.corpus.aligner import Aligner


class Trained(NamedTuple):
    """The stored word models that this version can use."""

    shared: models.Training | None
    own: models.Training | None  # a role's on a server, which serves it until the owner's has caught up


def trained(connection: Connection, source: str, target: str) -> Trained:
    from mmtm.alignment.words.model import VERSION

    found = (models.training(connection, source, target, own) for own in (False, True))
    shared, own = (each if each and each.made_by == VERSION else None for each in found)
    return Trained(shared, None if own and shared and own.last_variant <= shared.last_variant else own)


class AlignmentModels:
    """The trained word model, with every pair that was stored since counted into it."""

    def __init__(self, database: Database, scope: Scope, lexicons: Lexicons) -> None:
        self._database, self._lexicons = database, lexicons
        # The word model serves every memory, and every regional variant of the two languages.
        self.scope = Scope(*general(scope.source, scope.target))
        self.setting = f"aligner {self.scope.source} {self.scope.target}"
        self._counted: set[Key] = set()
        self._learned_up_to = 0  # by a role's own model; `learned` speaks only of the shared one

    def follow(self, kinds: Collection[str], relinked: Collection[int]) -> None:
        """Takes in changes of these kinds, and the links of these units."""
        if "model" in kinds:
            vars(self).pop("words", None)
        if not {"lexicon", "model", "settings"}.isdisjoint(kinds):
            vars(self).pop("aligner", None)
        if relinked and "words" in vars(self):
            with self._database.read() as connection:
                self._count(connection, self.words, alignments.unlearned(connection, self.scope, relinked))

    @cached_property
    def words(self) -> "WordModel":
        from mmtm.alignment.words.model import WordModel

        languages = self.scope.source, self.scope.target
        with self._database.read() as connection:
            shared, own = trained(connection, *languages)
            data = models.data(connection, *languages, bool(own)) if own or shared else None
            self._learned_up_to = own.last_variant if own else 0
            model = WordModel.from_bytes(data) if data else WordModel()
            self._counted.clear()
            self._count(connection, model, alignments.unlearned(connection, self.scope))
        return model

    def _count(self, connection: Connection, model: "WordModel", keys: Iterable[Key]) -> None:
        for batch in batched(
            key for key in keys if key not in self._counted and max(key) > self._learned_up_to
        ):
            telas = analyses.load(connection, [variant for key in batch for variant in key])
            for key, alignment in alignments.load(connection, batch, telas).items():
                model.add(telas[key.source], telas[key.target], alignment.links)
            self._counted.update(batch)

    @cached_property
    def aligner(self) -> "Aligner":
        from mmtm.alignment.noun_phrases.aligner import Coefficients
        from mmtm.corpus.aligner import Aligner

        with self._database.read() as connection:
            chosen = settings.get(connection, self.setting) or {}
        fitted, dictionary_only = chosen.get("coefficients"), chosen.get("method") == "dictionary"
        return Aligner(self._lexicons.whole, self.words, dictionary_only, fitted and Coefficients(**fitted))
