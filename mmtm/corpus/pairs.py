"""Reads the pairs of a scope: bare, or as examples with their layers and links."""

from collections.abc import Collection
from typing import NamedTuple

from mmtm.alignment.noun_phrases.skeleton import Alignment
from mmtm.analysis.builder import analyse
from mmtm.analysis.tela import Tela
from mmtm.corpus.layers import REMEMBERED, Layers
from mmtm.corpus.models import AlignmentModels
from mmtm.store import alignments, analyses, borrowed, pairs
from mmtm.store.database import Database
from mmtm.store.pairs import Key, Pair, Scope


class Example(NamedTuple):
    """A stored pair with the layers of both sides, its word links and its noun phrase pairs."""

    pair: Pair
    source: Tela
    target: Tela
    alignment: Alignment


class Pairs:
    """The stored pairs of a scope, by text or by key."""

    def __init__(self, database: Database, scope: Scope, layers: Layers, models: AlignmentModels) -> None:
        self._database, self._scope, self._layers, self._models = database, scope, layers, models
        self._examples: dict[Key, Example] = {}

    def forget(self) -> None:
        self._examples.clear()

    def exact(self, text: str) -> list[Pair]:
        with self._database.read() as connection:
            return pairs.exact(connection, self._scope, text)

    def by_key(self, keys: Collection[Key]) -> list[Pair]:
        with self._database.read() as connection:
            return pairs.by_key(connection, self._scope, keys)

    def stood_beside(self, pair: Pair, offset: int, text: str) -> bool:
        """Whether a document had a unit with this source so many places after the pair."""
        with self._database.read() as connection:
            return pairs.stood_beside(connection, pair, offset, text)

    def examples(self, keys: Collection[Key]) -> list[Example]:
        """What `annotate` has not reached is annotated here."""
        if len(self._examples) > REMEMBERED // 5:  # each has two texts, and links
            self._examples.clear()
        if missing := [key for key in keys if key not in self._examples]:
            with self._database.read() as connection:
                found = pairs.by_key(connection, self._scope, missing)
                telas = analyses.load(connection, [variant for key in missing for variant in key])
                aligned = alignments.load(connection, missing, telas)
                unaligned = [key for key in missing if key not in aligned]
                corrections = alignments.corrections_of(connection, unaligned)
                lent = borrowed.links(connection, unaligned)
            for pair in found:
                text = pair.source.text
                source = telas.get(pair.key.source) or self._layers.of_sources([text])[text]
                target = telas.get(pair.key.target) or analyse(pair.target.text, pair.target_language)
                alignment = aligned.get(pair.key) or self._models.aligner.align(
                    source, target, corrections.get(pair.key, ()), lent.get(pair.key, ())
                )
                self._examples[pair.key] = Example(pair, source, target, alignment)
        return [self._examples[key] for key in keys if key in self._examples]
