"""The machine stage: a translation with no near example behind it. It scores 0, as it is no match."""

import logging
from collections.abc import Sequence
from dataclasses import replace

from mmtm.suggest.assembly import assemble
from mmtm.suggest.checks import check
from mmtm.suggest.engines import Engine
from mmtm.suggest.gloss import gloss
from mmtm.suggest.pieces import Piece
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Part, Suggestion, Trace
from mmtm.text.segment import Segment

log = logging.getLogger("mmtm")


def machine(query: Query, engine: Engine | str) -> Outcome:
    if not isinstance(engine, str):
        return _external(query, engine)
    return _phrases(query) if engine == "phrases" and query.corpus.bitext.size else _gloss(query)


def _phrases(query: Query) -> Outcome:
    """Sentences that would pass as fuzzy matches are the other stages' to follow."""
    drafts = query.generation.drafts
    loose = [
        draft for draft in drafts if all(100 * zone.similarity < query.threshold for zone in draft.zones)
    ]
    ranked = query.generation.ranked(loose or drafts)
    if not ranked:
        return _gloss(query)
    if _knows_nothing(ranked[0].draft.pieces):
        return Outcome([], "the memory and the lexicon know none of the words")
    found = [
        replace(query.generation.suggestion(each, "machine", 0), engine="memory phrases") for each in ranked
    ]
    return Outcome(found, "built from the memory's phrases and the lexicon")


def _knows_nothing(pieces: Sequence[Piece]) -> bool:
    origins = {piece.origin for piece in pieces if any(map(str.isalpha, piece.text))}
    return "untranslated" in origins and origins <= {"untranslated", "copied", "value"}


def _gloss(query: Query) -> Outcome:
    pieces = gloss(query, 0, len(query.tela.tokens))
    if _knows_nothing(pieces):
        return Outcome([], "the lexicon knows none of the words")
    suggestion = replace(assemble(query, pieces, "machine", 0), engine="lexicon gloss")
    return Outcome([suggestion], "a word-for-word gloss from the lexicon, not a translation")


def _external(query: Query, engine: Engine) -> Outcome:
    try:
        text = engine.translate(query.text, query.corpus.scope.source, query.corpus.scope.target)
        cause = "it returned nothing"
    except Exception as error:  # somebody else's code must not end the translator's work
        text, cause = "", " ".join(str(error).split()) or type(error).__name__
    if not text:
        log.warning(reason := f"the engine {engine.name} failed: {cause}")
        return Outcome([], reason)
    if banned := [
        c.message for c in check(query.corpus, query.segment, Segment(text)) if c.kind == "forbidden_term"
    ]:
        log.warning(reason := f"the answer of {engine.name} is withheld: {banned[0]}")
        return Outcome([], reason)
    trace = Trace(parts=(Part(text, (0, len(text)), "engine", query.text),))
    return Outcome(
        [Suggestion(text, "machine", 0, trace, engine=engine.name)], f"translated by {engine.name}"
    )
