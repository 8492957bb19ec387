"""Runs the stages in order. The first that succeeds ends the chain, unless all are asked for."""

import logging
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from mmtm.corpus.corpus import Corpus
from mmtm.engines.engine import BUILT_IN
from mmtm.errors import MmtmError
from mmtm.retrieval import shortlist
from mmtm.retrieval.candidates import Candidate
from mmtm.suggest.checking import check
from mmtm.suggest.fitness import fittest, guessed, misfits
from mmtm.suggest.marking import with_mark
from mmtm.suggest.messages import Translator
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.stages.exact import exact
from mmtm.suggest.stages.fuzzy import fuzzy
from mmtm.suggest.suggestion import DETOURS, Kind, Stage, Suggestion, Way
from mmtm.suggest.tagging import parted, tagged
from mmtm.text import icu
from mmtm.text.markup import to_markup
from mmtm.text.plurals import is_ambiguous
from mmtm.text.segment import Segment
from mmtm.text.usage import Usage
from mmtm.text.words import words

if TYPE_CHECKING:
    from mmtm.suggest.drafting import Composition
    from mmtm.suggest.ranking import Ranked

PRECEDENTS = 5  # stored ICU messages in which the texts of a new one are sought
LONGEST = 500  # words and marks; matching grows with the square of the length

log = logging.getLogger("mmtm")


Found = tuple[tuple[Suggestion, ...], tuple[Stage, ...]]
Held = Callable[[], AbstractContextManager[Sequence[Corpus]]]  # the memory, then any reference documents
Consult = Callable[[Query, Sequence[Suggestion]], Outcome | None]  # adds an outside engine's answer to ours


def run(
    query: Query, held: Held, kinds: Sequence[Kind], every: bool, engine: str | Consult, markup: bool
) -> Found:
    if not icu.parse(query.text) or len(words(query.text)) > LONGEST:
        return _consulting(query, held, kinds, every, engine, markup)
    # An ICU message is taken whole from the memory, or else translated by its parts.
    found, stages = _consulting(query, held, [k for k in kinds if k == "exact"], every, engine, markup)
    if (found and not every) or not (later := [kind for kind in kinds if kind != "exact"]):
        return found, stages
    made = _by_parts(query, held, later, engine, markup)
    reason = (
        "each text of the ICU message was looked up alone"
        if made
        else "a text of the ICU message has no match"
    )
    stages += (Stage(made.kind if made else later[0], bool(made), reason),)
    found += (made,) if made else ()
    return tuple(replace(s, trace=replace(s.trace, stages=stages)) for s in found), stages


def _by_parts(
    query: Query, held: Held, kinds: Sequence[Kind], engine: str | Consult, markup: bool
) -> Suggestion | None:
    @cache
    def look_up(segment: Segment, form: str | None) -> Suggestion | None:
        part = Query(segment, query.threshold, 1, usage=query.usage._replace(form=form))
        return next(iter(_consulting(part, held, ["exact", *kinds], False, engine, True)[0]), None)

    with held() as corpora:
        language = corpora[0].scope.target
        hits = [
            hit for each in corpora for hit in each.sentences.nearest(query.text, PRECEDENTS, shortlist.FLOOR)
        ]
    made = Translator(
        query.segment, language, look_up, [hit.pair for hit in hits], query.threshold
    ).translate()
    if not made or (made[1].kind == "machine" and "machine" not in kinds):
        return None
    target, suggestion = made
    kind = suggestion.kind if suggestion.kind in kinds else kinds[0]
    return replace(
        suggestion,
        kind=kind,
        target=to_markup(target) if markup else target.text,
        direction=_direction(suggestion),
    )


def _consulting(
    query: Query, held: Held, kinds: Sequence[Kind], every: bool, engine: str | Consult, markup: bool
) -> Found:
    """Our own stages, then an outside engine. Where only the machine stage is wanted, the engine alone."""
    own = [] if callable(engine) and list(kinds) == ["machine"] else kinds
    with held() as corpora, corpora[0].database.one_read():
        found, stages = _in_stages(
            query, corpora, own, every, BUILT_IN[0] if callable(engine) else engine, markup
        )
    asks = "machine" in kinds and 0 < len(words(query.text)) <= LONGEST
    if callable(engine) and asks and (outcome := engine(query, found)):
        found = tuple(outcome.suggestions)
        reason = "; ".join([outcome.reason, *(each.reason for each in stages if each.stage == "machine")])
        passed = any(each.kind == "machine" for each in found)
        stages = *(each for each in stages if each.stage != "machine"), Stage("machine", passed, reason)
    return tuple(replace(s, trace=replace(s.trace, stages=stages)) for s in found), stages


def _in_stages(
    query: Query, corpora: Sequence[Corpus], kinds: Sequence[Kind], every: bool, engine: str, markup: bool
) -> Found:
    stages: list[Stage] = []
    found: list[Suggestion] = []
    length, apart = len(words(query.text)), query._replace(segment=parted(query.segment))
    ready = [(corpus, _stages(corpus, query, apart, "composed" in kinds, engine)) for corpus in corpora]
    for kind in kinds if length else ():
        if kind != "exact" and length > LONGEST:
            log.warning(reason := f"a segment of over {LONGEST} words is only matched exactly; split it")
            stages.append(Stage(kind, False, reason))
            break
        outcomes = [(corpus, _survived(each[kind], kind, query.text)) for corpus, each in ready]
        outcomes.sort(
            key=lambda item: max(map(_merit, item[1].suggestions[:1]), default=(-1, 0)), reverse=True
        )
        distinct: dict[str, tuple[Corpus, Suggestion]] = {}
        for corpus, outcome in outcomes:
            for suggestion in outcome.suggestions:
                distinct.setdefault(suggestion.target, (corpus, suggestion))
        best = sorted(distinct.values(), key=lambda item: -item[1].score)[: query.limit]
        asking = query if kind == "exact" else apart
        found += [finished(corpora[0], corpus, asking, suggestion, markup) for corpus, suggestion in best]
        stages.append(Stage(kind, bool(best), outcomes[0][1].reason))
        if best and not every:
            break
    return tuple(found), tuple(stages)


def _stages(
    corpus: Corpus, query: Query, apart: Query, composing: bool, engine: str
) -> dict[Kind, Callable[[], Outcome]]:
    """Each stage, ready to run. What several of them need is worked out once, by the first that does.

    The stages that compose are imported when they are reached, so an exact match does not wait for numpy.
    """

    @cache
    def candidates() -> list[Candidate]:
        return fittest(shortlist.nearest(corpus, apart.segment, query.threshold, query.limit), query.usage)

    @cache
    def composition() -> tuple["Composition", list["Ranked"]]:
        from mmtm.suggest.drafting import compose
        from mmtm.suggest.ranking import rank

        made = compose(corpus, apart.text, candidates())
        return made, rank(made, made.drafts, corpus.rules, corpus.morphology)

    def run_composed() -> Outcome:
        from mmtm.analysis.hunspell.tagger import preload

        preload(corpus.scope.target)  # while the rest loads
        from mmtm.suggest.stages.composed import composed

        return composed(corpus, apart, candidates(), composition)

    def run_fuzzy() -> Outcome:
        near = (
            candidates()
            if composing
            else shortlist.passing(corpus, apart.segment, query.threshold, query.limit)
        )
        return fuzzy(corpus, apart, fittest(near, query.usage), composing)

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


def finished(
    memory: Corpus,
    origin: Corpus,
    query: Query,
    suggestion: Suggestion,
    markup: bool,
    given: Segment | None = None,
) -> Suggestion:
    """With the source's tags, and checked against the memory's terms wherever it came from.

    An engine may have `given` the tags their places.
    """
    source, form, scope = query.segment, query.usage.form, memory.scope
    if suggestion.kind != "exact":
        suggestion = with_mark(source.text, suggestion, scope.source)
    placed = given if given and given.tags and given.text == suggestion.target else None
    target = placed or tagged(origin, source, suggestion)
    cautions = [*suggestion.warnings, *check(memory, source, target, form)]
    if (
        suggestion.kind != "exact"
        and is_ambiguous(scope.target, form)
        and not _has_form(origin, suggestion, query)
    ):
        cautions.append(guessed(form))
    warnings = tuple(dict.fromkeys(cautions))
    return replace(
        suggestion,
        target=to_markup(target) if markup else target.text,
        warnings=warnings,
        direction=_direction(suggestion),
    )


def _has_form(corpus: Corpus, suggestion: Suggestion, query: Query) -> bool:
    """Whether all its words come from a pair that has the plural form."""
    units = suggestion.trace.units
    if len(units) != 1 or any(part.origin not in ("example", "value") for part in suggestion.trace.parts):
        return False
    stored = (pair for pair in corpus.pairs.exact(units[0].source) if pair.unit_id == units[0].id)
    return any(not misfits(pair, Usage(form=query.usage.form)) for pair in stored)


def _direction(suggestion: Suggestion) -> Way:
    ways = {unit.direction for unit in suggestion.trace.units}
    return next((way for way in DETOURS if way in ways), "direct")
