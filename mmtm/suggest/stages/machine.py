"""The machine stage: a translation with no near example behind it. It scores 0, as it is no match."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from mmtm.compose.gloss import gloss
from mmtm.compose.pieces import Piece
from mmtm.compose.rendering import render, style_for
from mmtm.corpus.corpus import Corpus
from mmtm.suggest.drafting import Composition
from mmtm.suggest.offering import offered
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.ranking import Ranked, rank
from mmtm.suggest.tracing import assembled


def machine(
    corpus: Corpus,
    query: Query,
    engine: str,
    compose: Callable[[], tuple[Composition, list[Ranked]]],
) -> Outcome:
    # Before any unit is annotated there are no phrases, but a stored sentence can still be followed.
    if engine == "phrases" and (
        corpus.phrases.bitext.pairs or (corpus.has_pending and any(d.plan.zones for d in compose()[0].drafts))
    ):
        return _phrases(corpus, query, *compose())
    return _gloss(corpus, query)


def _phrases(corpus: Corpus, query: Query, made: Composition, ranked: Sequence[Ranked]) -> Outcome:
    """Sentences that pass as fuzzy matches are the other stages' to follow."""
    match = made.candidates[0].comparison.score if made.candidates else 0
    if match >= query.threshold:
        loose = [
            d for d in made.drafts if all(100 * zone.similarity < query.threshold for zone in d.plan.zones)
        ]
        ranked = rank(made, loose or made.drafts, corpus.rules, corpus.morphology)
    if not (useful := [each for each in ranked if not _knows_nothing(each.draft.pieces)]):
        return _gloss(corpus, query, bool(ranked))  # it at least keeps the unknown words in their order
    found = [
        replace(offered(corpus, made, each, "machine", 0), engine="memory phrases")
        for each in useful[: query.limit]
    ]
    return Outcome(found, "built from the memory's phrases and the lexicon")


def _knows_nothing(pieces: Sequence[Piece]) -> bool:
    origins = {piece.origin for piece in pieces if any(map(str.isalpha, piece.text))}
    return "untranslated" in origins and origins <= {"untranslated", "copied", "value"}


def _gloss(corpus: Corpus, query: Query, anyway: bool = False) -> Outcome:
    source = corpus.layers.of(query.text, corpus.scope.source)
    pieces = gloss(source, 0, len(source.tokens), corpus.lexicons.whole, corpus.scope.target)
    if _knows_nothing(pieces) and not anyway:
        return Outcome([], "the lexicon knows none of the words")
    text, words = render(pieces, style_for(source), corpus.morphology)
    suggestion = replace(assembled(corpus, source, pieces, text, words, "machine", 0), engine="lexicon gloss")
    return Outcome([suggestion], "a word-for-word gloss from the lexicon, not a translation")
