"""Runs the stages in order. The first that succeeds ends the chain, unless all are asked for."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from mmtm.errors import MmtmError
from mmtm.suggest.checks import check
from mmtm.suggest.engines import Engine
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import DETOURS, Kind, Stage, Suggestion
from mmtm.suggest.tagging import parted, tagged
from mmtm.text.markup import to_markup
from mmtm.text.words import words

ENGINES = ("phrases", "gloss")  # built in; the first is the default
LONGEST = 500  # words and marks; matching grows with the square of the length

log = logging.getLogger("mmtm")


def run(
    queries: Sequence[Query], kinds: Sequence[Kind], every: bool, engine: Engine | str, markup: bool
) -> tuple[tuple[Suggestion, ...], tuple[Stage, ...]]:
    """The first query asks the memory; any others ask reference documents about the same sentence."""
    stages: list[Stage] = []
    found: list[Suggestion] = []
    length = len(words(queries[0].text))
    for kind in kinds if length else ():
        if kind != "exact" and length > LONGEST:
            log.warning(reason := f"a segment of over {LONGEST} words is only matched exactly; split it")
            stages.append(Stage(kind, False, reason))
            break
        if kind != "exact":
            queries = [
                replace(q, segment=apart) if (apart := parted(q.segment)) != q.segment else q for q in queries
            ]
        asked = queries if kind != "machine" or isinstance(engine, str) else queries[:1]
        outcomes = [(query, _stage(kind, query, engine)) for query in asked]
        outcomes.sort(
            key=lambda item: max(map(_merit, item[1].suggestions[:1]), default=(-1, 0)), reverse=True
        )
        distinct: dict[str, tuple[Query, Suggestion]] = {}
        for query, outcome in outcomes:
            for suggestion in outcome.suggestions:
                distinct.setdefault(suggestion.target, (query, suggestion))
        best = sorted(distinct.values(), key=lambda item: -item[1].score)[: queries[0].limit]
        found += [_finished(queries[0], query, suggestion, markup) for query, suggestion in best]
        stages.append(Stage(kind, bool(best), outcomes[0][1].reason))
        if best and not every:
            break
    return tuple(replace(s, trace=replace(s.trace, stages=tuple(stages))) for s in found), tuple(stages)


def _merit(suggestion: Suggestion) -> tuple[float, float]:
    return suggestion.score, suggestion.confidence or 0


def _finished(main: Query, query: Query, suggestion: Suggestion, markup: bool) -> Suggestion:
    target = tagged(query, suggestion)
    warnings = tuple(dict.fromkeys([*suggestion.warnings, *check(main.corpus, query.segment, target)]))
    ways = {unit.direction for unit in suggestion.trace.units}
    return replace(
        suggestion,
        target=to_markup(target) if markup else target.text,
        warnings=warnings,
        direction=next((way for way in DETOURS if way in ways), "direct"),
    )


def _stage(kind: Kind, query: Query, engine: Engine | str) -> Outcome:
    # A stage is imported when it is reached, so an exact match waits for no numerical library.
    stage = getattr(import_module(f"mmtm.suggest.{kind}"), kind)
    try:
        outcome: Outcome = stage(query, engine) if kind == "machine" else stage(query)
    except MmtmError:
        raise
    except Exception as error:  # a bug that one sentence meets must not cost the rest of a document
        reason = f"the {kind} stage broke on {query.text[:40]!r}, which is a bug in mmtm: {error!r}"
        log.error(reason, exc_info=True)
        return Outcome([], reason)
    return outcome
