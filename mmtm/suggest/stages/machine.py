"""The machine stage: a translation with no near example behind it. It scores 0, as it is no match."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace

from mmtm.compose.gloss import gloss
from mmtm.compose.pieces import Piece
from mmtm.corpus.corpus import Corpus
from mmtm.engines.engine import Engine
from mmtm.suggest.checking import forbidden_terms
from mmtm.suggest.drafting import Drafts, best_of, offered
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Part, Suggestion, Trace
from mmtm.suggest.tracing import assembled

log = logging.getLogger("mmtm")


def machine(corpus: Corpus, query: Query, engine: Engine | str, drafts: Callable[[], Drafts]) -> Outcome:
    if not isinstance(engine, str):
        return _external(corpus, query, engine)
    if engine == "phrases" and corpus.phrases.bitext.size:
        return _phrases(corpus, query, drafts())
    return _gloss(corpus, query)


def _phrases(corpus: Corpus, query: Query, drafts: Drafts) -> Outcome:
    """Sentences that would pass as fuzzy matches are the other stages' to follow."""
    loose = [d for d in drafts.found if all(100 * zone.similarity < query.threshold for zone in d.zones)]
    ranked = best_of(drafts, loose or drafts.found, corpus.rules, query.limit)
    if not ranked:
        return _gloss(corpus, query)
    if _knows_nothing(ranked[0].draft.pieces):
        return Outcome([], "the memory and the lexicon know none of the words")
    found = [
        replace(offered(corpus, query, drafts, each, "machine", 0), engine="memory phrases")
        for each in ranked
    ]
    return Outcome(found, "built from the memory's phrases and the lexicon")


def _knows_nothing(pieces: Sequence[Piece]) -> bool:
    origins = {piece.origin for piece in pieces if any(map(str.isalpha, piece.text))}
    return "untranslated" in origins and origins <= {"untranslated", "copied", "value"}


def _gloss(corpus: Corpus, query: Query) -> Outcome:
    source = corpus.layers.of(query.text, corpus.scope.source)
    pieces = gloss(source, 0, len(source.tokens), corpus.lexicons.whole, corpus.scope.target)
    if _knows_nothing(pieces):
        return Outcome([], "the lexicon knows none of the words")
    suggestion = replace(assembled(corpus, source, pieces, "machine", 0), engine="lexicon gloss")
    return Outcome([suggestion], "a word-for-word gloss from the lexicon, not a translation")


def _external(corpus: Corpus, query: Query, engine: Engine) -> Outcome:
    try:
        text = engine.translate(query.text, corpus.scope.source, corpus.scope.target)
        cause = "it returned nothing"
    except Exception as error:  # somebody else's code must not end the translator's work
        text, cause = "", " ".join(str(error).split()) or type(error).__name__
    if not text:
        log.warning(reason := f"the engine {engine.name} failed: {cause}")
        return Outcome([], reason)
    if banned := forbidden_terms(corpus, query.segment, text):
        log.warning(reason := f"the answer of {engine.name} is withheld: {banned[0].message}")
        return Outcome([], reason)
    trace = Trace(parts=(Part(text, (0, len(text)), "engine", query.text),))
    return Outcome(
        [Suggestion(text, "machine", 0, trace, engine=engine.name)], f"translated by {engine.name}"
    )
