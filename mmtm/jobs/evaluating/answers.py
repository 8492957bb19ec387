"""Asks the memory for each source of a test file, and keeps the answers beside the references."""

import logging
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from mmtm import formats
from mmtm.corpus import workers
from mmtm.corpus.progress import Progress
from mmtm.engines.engine import BUILT_IN, Engine
from mmtm.errors import FileError, MmtmError
from mmtm.formats.reading import served
from mmtm.jobs import storing
from mmtm.jobs.evaluating.keystrokes import Keys, spread, type_out
from mmtm.jobs.evaluating.report import Answer, Evaluation, Trial, summarise
from mmtm.jobs.predicting import Predictions
from mmtm.jobs.suggesting import Asked, Suggester
from mmtm.jobs.workspace import Workspace
from mmtm.store import alignments, copying
from mmtm.store.pairs import Scope
from mmtm.suggest.chain import LONGEST
from mmtm.suggest.suggestion import Suggestion
from mmtm.text.segment import Segment
from mmtm.text.words import words

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class Request:
    """The test files of an evaluation, and how to run it."""

    paths: list[Path]
    replay: bool
    threshold: int
    cases: int
    typing: int  # the most segments to type
    encoding: str | None


def evaluate(workspace: Workspace, engine: Engine | str, request: Request, progress: Progress) -> Evaluation:
    if request.cases < 0:
        raise MmtmError("the number of cases runs from 0")
    if request.typing < 0:
        raise MmtmError("the number of segments to type runs from 0")
    asked = Asked(all_stages=True, threshold=request.threshold)
    scope, pairs = _read(workspace, request)
    asked, outside = replace(asked, scope=scope), None if isinstance(engine, str) else engine.name
    sample = spread(len(pairs), request.typing)
    tests = [(*pair, n in sample) for n, pair in enumerate(pairs)]
    trials = []
    with _bench(workspace, scope, request.replay) as bench:
        suggester = Suggester(bench, BUILT_IN[0] if outside is not None else engine)
        task = partial(_trial, suggester, Predictions(bench), asked)
        progress("Evaluating", 0, len(pairs))
        # A replay learns from each pair before it asks for the next, so it stays on one core.
        found = workers.each(task, tests, suggester.portable and not request.replay)
        if outside is not None:
            ask = partial(_with_engine, Suggester(bench, engine), asked)
            found = map(ask, found) if request.replay else workers.ahead(ask, found)
        for trial, pair in zip(found, pairs, strict=True):
            trials.append(trial)
            if request.replay:
                storing.add(bench, *pair, None, None)
            progress("Evaluating", len(trials), len(pairs))
        with bench.database.read() as connection:
            stored = len(alignments.states(connection, scope))
    name = " + ".join(path.name for path in request.paths)
    if not request.replay and all(trial.score >= 100 for trial in trials):
        log.warning(f"{name}: the memory holds every source already, so this says nothing of new text")
    languages = scope.source, scope.target
    return summarise(name, languages, request.replay, trials, stored, request.cases, outside)


def _read(workspace: Workspace, request: Request) -> tuple[Scope, list[tuple[Segment, Segment]]]:
    path, known = request.paths[0], workspace.only_pair()
    skips, asked = storing.Skips(path), (workspace.source, workspace.target)
    units = list(
        skips.without(formats.read_units(request.paths, *asked, encoding=request.encoding, fallback=known))
    )
    skips.report()
    if not units:
        raise FileError(path, "holds no translations")
    languages = [variant.language for variant in units[0].variants]
    scope = workspace.scope_for(*languages) if not known and len(languages) == 2 else workspace.scope
    pairs = []
    for unit in units:
        segments = {v.language: v.segment for v in unit.variants if v.segment.text.strip()}
        if len(found := served([scope.source, scope.target], segments)) == 2:
            pairs.append((segments[found[scope.source]], segments[found[scope.target]]))
    if not pairs:
        raise FileError(path, f"holds no translations from {scope.source} to {scope.target}")
    if lacking := len(units) - len(pairs):
        log.warning(f"{path}: skipped {lacking} units that lack {scope.source} or {scope.target}")
    return scope, pairs


@contextmanager
def _bench(workspace: Workspace, scope: Scope, replay: bool) -> Iterator[Workspace]:
    """The workspace itself, or one on a copy of its database where there will be writing."""
    if not replay:
        yield workspace
        return
    with (
        TemporaryDirectory(prefix="mmtm-", ignore_cleanup_errors=True) as folder,
        closing(Workspace(Path(folder, "copy.db"), scope.source, scope.target, None)) as scratch,
    ):
        copying.copy(workspace.database, scratch.database)
        scratch.choices = workspace.choices
        scratch.references += workspace.references
        yield scratch


def _trial(
    suggester: Suggester, predictions: Predictions, asked: Asked, test: tuple[Segment, Segment, bool]
) -> Trial:
    source, reference, sampled = test[0].text, test[1].text, test[2]
    found = suggester.suggest(source, asked).suggestions
    best = {suggestion.kind: suggestion for suggestion in reversed(found)}
    match = best.get("exact") or best.get("fuzzy")
    if not match:
        weak = suggester.suggest(source, replace(asked, only="fuzzy", threshold=0)).suggestions
        match = weak[0] if weak else None
    offered = {
        "first": found[0] if found else None,
        "composed": best.get("composed"),
        "fuzzy": match,
        "machine": best.get("machine"),
    }
    answers = {system: _answer(suggestion) for system, suggestion in offered.items() if suggestion}
    keys = _keys(predictions, asked.scope, source, reference) if sampled else None
    return Trial(source, reference, match.score if match else 0, answers, keys)


def _with_engine(suggester: Suggester, asked: Asked, own: Trial, cancel: Event | None = None) -> Trial:
    """The engine is asked also where a look-up would do without it, though never for an exact match."""
    answers = {system: answer for system, answer in own.answers.items() if system != "machine"}
    if own.answer("first").kind == "exact":
        return own._replace(answers=answers, without=own.answer("first").text)
    first = suggester.suggest(own.source, asked, cancel=cancel).suggestions[:1]
    alone = suggester.suggest(own.source, replace(asked, only="machine"), cancel=cancel).suggestions[:1]
    answers |= {
        system: _answer(found[0]) for system, found in (("first", first), ("machine", alone)) if found
    }
    led = any(part.origin == "engine" for each in first for part in each.trace.parts)
    return own._replace(answers=answers, without=own.answer("first").text, engine_first=led)


def _keys(predictions: Predictions, scope: Scope | None, source: str, reference: str) -> Keys:
    if max(len(words(source)), len(words(reference))) > LONGEST:
        return type_out(reference, lambda _: "")  # or each key would bring a warning
    return type_out(reference, lambda typed: predictions.predict(source, typed, False, scope).likely)


def _answer(suggestion: Suggestion) -> Answer:
    trace = suggestion.trace
    units = {unit.id for unit in trace.units}.union(*(part.units for part in trace.parts))
    return Answer(
        suggestion.target, suggestion.kind, suggestion.confidence, frozenset(units), suggestion.score
    )
