"""What a look-up knows: the stored pairs of one scope, their index, lexicon and models."""

from collections.abc import Collection, Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from mmtm import formats, resources
from mmtm.alignment.noun_phrases.skeleton import Alignment, Slot
from mmtm.analysis.builder import builder_for
from mmtm.analysis.tela import Tela
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.rules import Rules, rules_for
from mmtm.store import alignments, analyses, borrowed, changes, entries, models, pairs, settings
from mmtm.store.codec import batched
from mmtm.store.database import Connection, Database
from mmtm.store.pairs import Key, Pair, Scope
from mmtm.text.language import base, general

# These are slow to load, so each is imported where it is first needed. An exact match needs none.
if TYPE_CHECKING:
    from mmtm.alignment.words.model import WordModel
    from mmtm.corpus.aligner import Aligner
    from mmtm.corpus.bitext import Bitext
    from mmtm.corpus.phrase_index import PhraseIndex
    from mmtm.corpus.phrasebook import Phrasebook
    from mmtm.corpus.sentences import Sentences

CACHED_EXAMPLES = 5000


class Example(NamedTuple):
    pair: Pair
    source: Tela
    target: Tela
    alignment: Alignment


class Corpus:
    """Each part loads at its first use. `refresh` brings the loaded ones up to date with the database."""

    def __init__(self, database: Database, scope: Scope) -> None:
        self.database, self.scope = database, scope
        # The word model serves every memory, and every regional variant of the two languages.
        self.model_scope = Scope(*general(scope.source, scope.target))
        self._examples: dict[Key, Example] = {}
        self._layers: dict[str, Tela] = {}
        self._inflected: dict[tuple[str, str], str | None] = {}
        self._genders: dict[str, str | None] = {}
        self._phrase_index: PhraseIndex | None = None
        self._phrases_behind = False  # it catches up at its next use, as storing does not need it
        self._counted: set[Key] = set()  # the pairs added to the word model since it was trained
        with database.read() as connection:
            self._revision = changes.revision(connection)

    def __reduce__(self) -> tuple[Any, ...]:
        return Corpus, (self.database, self.scope)

    def refresh(self) -> None:
        with self.database.read() as connection:
            news = changes.since(connection, self._revision)
        if not news:
            return
        kinds = {change.kind for change in news}
        if sum(change.kind == "unit" for change in news) > changes.REPLAYED:
            kinds.add("units")
            news = [news[-1]._replace(kind="units", unit_id=None)]
        self._examples.clear()
        self._inflected.clear()
        self._genders.clear()
        self._phrases_behind = True
        if "sentences" in vars(self):
            self.sentences.catch_up()
            if not kinds <= {"unit", "lexicon", "model"}:
                self.sentences.reconsider(None)
        if not kinds.isdisjoint(changes.WHOLESALE):
            self._forget("has_pending")
        if "lexicon" in kinds:
            self._forget("lexicon", "terms", "aligner")
        if "model" in kinds:
            self._forget("model", "aligner")
        if "settings" in kinds:
            self._forget("aligner")
        for unit_id in dict.fromkeys(change.unit_id for change in news if change.kind in ("unit", "units")):
            self._reload(unit_id)
        self._revision = news[-1].revision

    def _forget(self, *parts: str) -> None:
        for part in parts:
            vars(self).pop(part, None)

    def _reload(self, unit_id: int | None) -> None:
        if unit_id and "sentences" in vars(self):
            self.sentences.reconsider(unit_id)
        if "model" in vars(self):
            with self.database.read() as connection:
                self._count(
                    connection, self.model, alignments.unlearned(connection, self.model_scope, unit_id)
                )

    @cached_property
    def lexicon(self) -> Lexicon:
        """The user's terms, then the starter lexicon, then dictionaries, whose senses come in no order."""
        with self.database.read() as connection:
            own = entries.load(connection, self.scope)
        starter = starter_entries(self.scope.source, self.scope.target)
        return Lexicon([*(e for e in own if e.binding), *starter, *(e for e in own if not e.binding)])

    @cached_property
    def terms(self) -> Lexicon:
        """The user's own terms and bans alone."""
        with self.database.read() as connection:
            own = entries.load(connection, self.scope, binding=True)
        return Lexicon(entry for entry in own if entry.status != "candidate")

    @cached_property
    def has_pending(self) -> bool:
        """Whether an import has left some pair without layers."""
        with self.database.read() as connection:
            return analyses.any_lacking(connection, self.scope)

    @cached_property
    def rules(self) -> Rules:
        return rules_for(self.scope.source, self.scope.target)

    @cached_property
    def model(self) -> "WordModel":
        from mmtm.alignment.words.model import VERSION, WordModel

        languages = self.model_scope.source, self.model_scope.target
        with self.database.read() as connection:
            trained = models.training(connection, *languages)
            data = models.data(connection, *languages) if trained and trained.made_by == VERSION else None
            model = WordModel.from_bytes(data) if data else WordModel()
            self._counted.clear()
            self._count(connection, model, alignments.unlearned(connection, self.model_scope))
        return model

    def _count(self, connection: Connection, model: "WordModel", keys: Iterable[Key]) -> None:
        for batch in batched(key for key in keys if key not in self._counted):
            telas = analyses.load(connection, [variant for key in batch for variant in key])
            for key, alignment in alignments.load(connection, batch).items():
                model.add(telas[key.source], telas[key.target], alignment.links)
            self._counted.update(batch)

    @cached_property
    def aligner(self) -> "Aligner":
        from mmtm.alignment.noun_phrases.aligner import Coefficients
        from mmtm.corpus.aligner import Aligner

        with self.database.read() as connection:
            chosen = settings.get(connection, self.aligner_setting) or {}
        fitted = chosen.get("coefficients")
        return Aligner(
            self.lexicon, self.model, chosen.get("method") == "dictionary", fitted and Coefficients(**fitted)
        )

    @property
    def aligner_setting(self) -> str:
        return f"aligner {self.model_scope.source} {self.model_scope.target}"

    @cached_property
    def sentences(self) -> "Sentences":
        from mmtm.corpus.sentences import Sentences

        return Sentences(self.database, self.scope)

    @property
    def _phrases(self) -> "PhraseIndex":
        if not self._phrase_index:
            from mmtm.corpus.phrase_index import PhraseIndex

            self._phrase_index = PhraseIndex(self.database, self.scope)
        elif self._phrases_behind:
            self._phrase_index.catch_up()
        self._phrases_behind = False
        return self._phrase_index

    @property
    def bitext(self) -> "Bitext":
        return self._phrases.bitext

    @property
    def phrasebook(self) -> "Phrasebook":
        return self._phrases.phrasebook

    def inflect(self, lemma: str, features: str) -> str | None:
        """A target word's form, preferring one that the translations hold."""
        if (lemma, features) not in self._inflected:
            from mmtm.analysis.inflection.inflector import inflector_for

            inflector = inflector_for(self.scope.target)
            self._inflected[lemma, features] = inflector.inflect(lemma, features, self._attested)
        return self._inflected[lemma, features]

    def gender(self, word: str) -> str | None:
        """As the determiners before it show in the translations. Taggers guess it too often wrongly."""
        if word not in self._genders:
            self._genders[word] = self.bitext.target.gender(word)
        return self._genders[word]

    def _attested(self, form: str) -> int:
        target = self.bitext.target
        return len(target.word.positions(target.id(form)))

    def noun_phrases(self, key: str, limit: int) -> list[tuple[Example, Slot]]:
        with self.database.read() as connection:
            found = alignments.with_phrase(connection, self.scope, key, limit)
            borrows = len(found) < limit and borrowed.possible(connection, self.scope)
        if borrows:  # the noun phrases of reverse and indirect pairs are not stored
            stored = {pair for pair, _ in found}
            others = self.examples(
                [pair for pair in self.bitext.holding(key.split(), limit) if pair not in stored]
            )
            found += [(e.pair.key, s) for e in others for s in e.alignment.slots if s.key == key and s.target]
        examples = {example.pair.key: example for example in self.examples([key for key, _ in found])}
        return [(examples[key], slot) for key, slot in found if key in examples]

    def exact(self, text: str) -> list[Pair]:
        with self.database.read() as connection:
            return pairs.exact(connection, self.scope, text)

    def stood_beside(self, pair: Pair, offset: int, text: str) -> bool:
        """Whether a document had a unit with this source so many places after the pair."""
        with self.database.read() as connection:
            return pairs.stood_beside(connection, pair, offset, text)

    def layers(self, text: str, language: str) -> Tela:
        """A text's layers: from the database if it has them, so that no analyser need be loaded."""
        if language == self.scope.source and text in self._layers:
            return self._layers[text]
        with self.database.read() as connection:
            stored = analyses.of_text(connection, text, language)
        return stored or analyse(text, language)

    def pairs(self, keys: Collection[Key]) -> list[Pair]:
        with self.database.read() as connection:
            return pairs.by_key(connection, self.scope, keys)

    def recall(self, found: Iterable[Pair]) -> None:
        """Makes the stored layers of the pairs' sources ready for `analysed`."""
        with self.database.read() as connection:
            stored = analyses.load(connection, [pair.key.source for pair in found])
        self._layers.update((tela.text, tela) for tela in stored.values())

    def analysed(self, texts: Collection[str]) -> dict[str, Tela]:
        """The layers of source texts. Those that are not at hand take one batch, which is far quicker."""
        found = {text: self._layers[text] for text in texts if text in self._layers}
        if missing := [text for text in dict.fromkeys(texts) if text not in found]:
            found.update(zip(missing, builder_for(self.scope.source).build(missing), strict=True))
        if len(self._layers) > CACHED_EXAMPLES:
            self._layers.clear()
        self._layers.update(found)
        return found

    def examples(self, keys: Collection[Key]) -> list[Example]:
        """The pairs with their layers and links. What `annotate` has not reached is annotated here."""
        if len(self._examples) > CACHED_EXAMPLES:
            self._examples.clear()
        if missing := [key for key in keys if key not in self._examples]:
            with self.database.read() as connection:
                found = pairs.by_key(connection, self.scope, missing)
                telas = analyses.load(connection, [variant for key in missing for variant in key])
                aligned = alignments.load(connection, missing)
                corrections = alignments.corrections_of(connection, missing)
                lent = borrowed.links(connection, [key for key in missing if key not in aligned])
            for pair in found:
                source = telas.get(pair.key.source) or self.analysed([pair.source.text])[pair.source.text]
                target = telas.get(pair.key.target) or analyse(pair.target.text, pair.target_language)
                alignment = aligned.get(pair.key) or self.aligner.align(
                    source, target, corrections.get(pair.key, ()), lent.get(pair.key, ())
                )
                self._examples[pair.key] = Example(pair, source, target, alignment)
        return [self._examples[key] for key in keys if key in self._examples]


def analyse(text: str, language: str) -> Tela:
    return builder_for(language).build([text])[0]


def starter_entries(source: str, target: str) -> tuple[Entry, ...]:
    source, target = base(source), base(target)
    names = (f"{source}-{target}.tsv", f"{target}-{source}.tsv")
    path = next(filter(None, (resources.find("lexicons", name) for name in names)), None)
    return _read_starter(path, source, target, path.stat().st_mtime) if path and source != target else ()


@cache
def _read_starter(path: Path, source: str, target: str, _modified: float) -> tuple[Entry, ...]:
    return tuple(entry for entry in formats.read_entries(path, source, target)[1] if isinstance(entry, Entry))
