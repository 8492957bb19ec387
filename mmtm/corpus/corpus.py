"""The stored work of one scope, part by part, kept in step with the database."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import compress
from typing import TYPE_CHECKING, Any

from mmtm import compiled
from mmtm.analysis.government import Governor
from mmtm.analysis.morphology import Morphology
from mmtm.corpus.layers import Layers
from mmtm.corpus.lexicons import Lexicons
from mmtm.corpus.models import AlignmentModels
from mmtm.corpus.pairs import Pairs
from mmtm.lexicon.entry import Entry
from mmtm.rules import Rules, rules_for
from mmtm.store import analyses, changes, texts
from mmtm.store.database import Database
from mmtm.store.pairs import Scope
from mmtm.store.unaligned import Texts, unaligned_texts

# These load numpy, so each is imported where it is first needed. An exact match needs neither.
if TYPE_CHECKING:
    from mmtm.corpus.phrase_index import PhraseIndex
    from mmtm.corpus.sentences import Sentences

FEW_TEXTS = 200  # with no more, work need not wait for the compiler


class Corpus:
    """Owns the parts of a language pair's stored work, and tells each of what has changed.

    The parts do the work, and each loads at its first use. Jobs and retrieval open a corpus; composition and
    the checks are given what was found in it.
    """

    def __init__(self, database: Database, scope: Scope, borrowed: Sequence[Entry] = ()) -> None:
        self.database, self.scope = database, scope
        self.lexicons = Lexicons(database, scope, borrowed)
        self.layers = Layers(database, scope.source)
        self.models = AlignmentModels(database, scope, self.lexicons)
        self.pairs = Pairs(database, scope, self.layers, self.models)
        self._phrases: PhraseIndex | None = None
        with database.read() as connection:
            self.revision = changes.revision(connection)
            compiled.expect(small=texts.last_id(connection) <= FEW_TEXTS)

    def __reduce__(self) -> tuple[Any, ...]:
        return Corpus, (self.database, self.scope)

    def refresh(self) -> None:
        with self.database.read() as connection:
            news = changes.since(connection, self.revision)
            if not news:
                return
            compiled.expect(small=texts.last_id(connection) <= FEW_TEXTS)
        kinds, touched = {change.kind for change in news}, changes.units_in(news)
        if "sentences" in vars(self):
            self.sentences.catch_up()
            self.sentences.reconsider(touched)
        if touched is None or "links" in kinds:
            vars(self).pop("has_pending", None)
        vars(self).pop("unaligned", None)
        if "lexicon" in kinds:
            self.lexicons.forget()
        self.models.follow(kinds, changes.relinked(news))
        self.pairs.forget()
        if "links" in kinds:
            self.layers.forget()
        vars(self).pop("morphology", None)
        vars(self).pop("government", None)
        self.revision = news[-1].revision

    @cached_property
    def rules(self) -> Rules:
        return rules_for(self.scope.source, self.scope.target)

    @cached_property
    def has_pending(self) -> bool:
        """Whether an import has left some pair without layers."""
        with self.database.read() as connection:
            return analyses.any_lacking(connection, self.scope)

    @cached_property
    def unaligned(self) -> list[Texts]:
        """The pairs that `phrases` lacks, since they have no word links yet."""
        with self.database.read() as connection:
            found = unaligned_texts(connection, self.scope)
        return list(compress(found, ~self.phrases.bitext.holds([each.key for each in found])))

    @cached_property
    def sentences(self) -> "Sentences":
        from mmtm.corpus.sentences import Sentences

        return Sentences(self.database, self.scope)

    @property
    def phrases(self) -> "PhraseIndex":
        """It catches up here and not in `refresh`, as storing does not need it."""
        if not self._phrases:
            from mmtm.corpus.phrase_index import PhraseIndex

            self._phrases = PhraseIndex(self.database, self.scope)
        elif self._phrases.revision < self.revision:
            self._phrases.catch_up()
        return self._phrases

    @cached_property
    def morphology(self) -> Morphology:
        """Of the target language."""
        return Morphology(
            self.scope.target,
            lambda form: self.phrases.bitext.target.count(form),
            lambda word: self.phrases.bitext.sightings(word),
            self.lexicons.listed,
        )

    @cached_property
    def government(self) -> Callable[[Governor], Counter[str]]:
        """The cases in which the nouns under a verb or a preposition were translated."""
        from mmtm.corpus.government import cases_under

        return lru_cache(maxsize=4096)(lambda governor: cases_under(self.phrases.bitext, governor))
