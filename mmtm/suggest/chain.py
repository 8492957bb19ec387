"""Runs the stages in order. The first that succeeds ends the chain, unless all are asked for."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module

from mmtm.suggest.engines import Engine
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Kind, Stage, Suggestion
from mmtm.text.words import words

ENGINES = ("gloss",)  # built in; the first is the default
LONGEST = 500  # words and marks; matching grows with the square of the length

log = logging.getLogger("mmtm")


def run(
    query: Query, kinds: Sequence[Kind], every: bool, engine: Engine | str
) -> tuple[tuple[Suggestion, ...], tuple[Stage, ...]]:
    stages: list[Stage] = []
    found: list[Suggestion] = []
    length = len(words(query.text))
    for kind in kinds if length else ():
        if kind != "exact" and length > LONGEST:
            log.warning(reason := f"a segment of over {LONGEST} words is only matched exactly; split it")
            stages.append(Stage(kind, False, reason))
            break
        suggestions, reason = _stage(kind, query, engine)
        stages.append(Stage(kind, bool(suggestions), reason))
        distinct: dict[str, Suggestion] = {}
        for suggestion in suggestions:
            distinct.setdefault(suggestion.target, suggestion)
        found += list(distinct.values())[: query.limit]
        if suggestions and not every:
            break
    return tuple(replace(s, trace=replace(s.trace, stages=tuple(stages))) for s in found), tuple(stages)


def _stage(kind: Kind, query: Query, engine: Engine | str) -> Outcome:
    # A stage is imported when it is reached, so an exact match waits for no numerical library.
    stage = getattr(import_module(f"mmtm.suggest.{kind}"), kind)
    outcome: Outcome = stage(query, engine) if kind == "machine" else stage(query)
    return outcome
