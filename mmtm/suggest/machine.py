"""The machine stage: a translation made with no example to follow. It scores 0, as nothing was matched."""

import logging
from dataclasses import replace

from mmtm.suggest.assembly import assemble
from mmtm.suggest.engines import Engine
from mmtm.suggest.gloss import gloss
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Part, Suggestion, Trace

log = logging.getLogger("mmtm")


def machine(query: Query, engine: Engine | str) -> Outcome:
    return _gloss(query) if isinstance(engine, str) else _external(query, engine)


def _gloss(query: Query) -> Outcome:
    pieces = gloss(query.tela, query.corpus.lexicon, 0, len(query.tela.tokens))
    origins = {piece.origin for piece in pieces}
    if "untranslated" in origins and origins <= {"untranslated", "copied"}:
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
    trace = Trace(parts=(Part(text, (0, len(text)), "engine", query.text),))
    return Outcome(
        [Suggestion(text, "machine", 0, trace, engine=engine.name)], f"translated by {engine.name}"
    )
