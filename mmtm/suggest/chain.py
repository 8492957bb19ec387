"""Runs the stages in order. The first that succeeds ends the chain, unless all are asked for."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from mmtm.corpus.corpus import Corpus
from mmtm.engines.engine import Engine
from mmtm.errors import MmtmError
from mmtm.retrieval import shortlist
from mmtm.retrieval.candidates import Candidate
from mmtm.suggest.checking import check
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.stages.exact import exact
from mmtm.suggest.stages.fuzzy import fuzzy
from mmtm.suggest.suggestion import DETOURS, Kind, Stage, Suggestion
from mmtm.suggest.tagging import parted, tagged
from mmtm.text.markup import to_markup
from mmtm.text.segment import Segment
from mmtm.text.words import words

if TYPE_CHECKING:
    from mmtm.suggest.drafting import Composition
    from mmtm.suggest.ranking import Ranked

LONGEST = 500  # words and marks; matching grows with the square of the length

log = logging.getLogger("mmtm")


def run(
    query: Query,
    corpora: Sequence[Corpus],
    kinds: Sequence[Kind],
    every: bool,
    engine: Engine | str,
    markup: bool,
) -> tuple[tuple[Suggestion, ...], tuple[Stage, ...]]:
    """The first corpus is the memory; any others are reference documents."""
    stages: list[Stage] = []
    found: list[Suggestion] = []
    length, apart = len(words(query.text)), query._replace(segment=parted(query.segment))
    ready = [(corpus, _stages(corpus, query, apart, "composed" in kinds, engine)) for corpus in corpora]
    for kind in kinds if length else ():
        if kind != "exact" and length > LONGEST:
            log.warning(reason := f"a segment of over {LONGEST} words is only matched exactly; split it")
            stages.append(Stage(kind, False, reason))
            break
        asked = ready if kind != "machine" or isinstance(engine, str) else ready[:1]
        outcomes = [(corpus, _survived(each[kind], kind, query.text)) for corpus, each in asked]
        outcomes.sort(
            key=lambda item: max(map(_merit, item[1].suggestions[:1]), default=(-1, 0)), reverse=True
        )
        distinct: dict[str, tuple[Corpus, Suggestion]] = {}
        for corpus, outcome in outcomes:
            for suggestion in outcome.suggestions:
                distinct.setdefault(suggestion.target, (corpus, suggestion))
        best = sorted(distinct.values(), key=lambda item: -item[1].score)[: query.limit]
        source = query.segment if kind == "exact" else apart.segment
        found += [_finished(corpora[0], corpus, source, suggestion, markup) for corpus, suggestion in best]
        stages.append(Stage(kind, bool(best), outcomes[0][1].reason))
        if best and not every:
            break
    return tuple(replace(s, trace=replace(s.trace, stages=tuple(stages))) for s in found), tuple(stages)


def _stages(
    corpus: Corpus, query: Query, apart: Query, composing: bool, engine: Engine | str
) -> dict[Kind, Callable[[], Outcome]]:
    """Each stage, ready to run. What several of them need is worked out once, by the first that does.

    The stages that compose are imported when they are reached, so an exact match does not wait for numba.
    """

    @cache
    def candidates() -> list[Candidate]:
        return shortlist.nearest(corpus, apart.segment, query.threshold, query.limit)

    @cache
    def composition() -> tuple["Composition", list["Ranked"]]:
        from mmtm.suggest.drafting import compose
        from mmtm.suggest.ranking import rank

        made = compose(corpus, apart.text, candidates())
        return made, rank(made, made.drafts, corpus.rules, corpus.morphology)

    def run_composed() -> Outcome:
        from mmtm.suggest.stages.composed import composed

        return composed(corpus, apart, candidates(), composition)

    def run_fuzzy() -> Outcome:
        near = (
            candidates()
            if composing
            else shortlist.passing(corpus, apart.segment, query.threshold, query.limit)
        )
        return fuzzy(corpus, apart, near, composing)

    def run_machine() -> Outcome:
        from mmtm.suggest.stages.machine import machine

        return machine(corpus, apart, engine, composition)

    return {
        "exact": lambda: exact(corpus, query),
        "composed": run_composed,
        "fuzzy": run_fuzzy,
        "machine": run_machine,
    }


def _survived(stage: Callable[[], Outcome], kind: Kind, text: str) -> Outcome:
    try:
        return stage()
    except MmtmError:
        raise
    except Exception as error:  # a bug that one sentence meets must not cost the rest of a document
        reason = f"the {kind} stage broke on {text[:40]!r}, which is a bug in mmtm: {error!r}"
        log.error(reason, exc_info=True)
        return Outcome([], reason)


def _merit(suggestion: Suggestion) -> tuple[float, float]:
    return suggestion.score, suggestion.confidence or 0


def _finished(
    memory: Corpus, origin: Corpus, source: Segment, suggestion: Suggestion, markup: bool
) -> Suggestion:
    """With the source's tags, and checked against the memory's terms wherever it came from."""
    target = tagged(origin, source, suggestion)
    warnings = tuple(dict.fromkeys([*suggestion.warnings, *check(memory, source, target)]))
    ways = {unit.direction for unit in suggestion.trace.units}
    return replace(
        suggestion,
        target=to_markup(target) if markup else target.text,
        warnings=warnings,
        direction=next((way for way in DETOURS if way in ways), "direct"),
    )
