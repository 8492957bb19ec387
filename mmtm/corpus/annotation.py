"""Derives layers, links, noun phrase pairs and skeletons for stored units.

Every batch commits on its own, and what is pending is read from the database, so a run can stop anywhere.
"""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from hashlib import blake2b
from itertools import groupby
from typing import Any, TypeVar

from mmtm.alignment.words.corpus import Packed, pack
from mmtm.alignment.words.model import VERSION, WordModel
from mmtm.analysis.builder import builder_for
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.models import trained
from mmtm.corpus.progress import Progress, silent
from mmtm.corpus.workers import spread
from mmtm.store import alignments, analyses, changes, memories, models, pairs, settings
from mmtm.store.claims import claim, queueing
from mmtm.store.codec import batched
from mmtm.store.database import Database
from mmtm.store.pairs import Key, Scope
from mmtm.text.language import general

Task = Callable[[Corpus, Any], int]  # does what is still pending of a batch, and counts that

T = TypeVar("T")

BATCH = 500
WORTH_WORKERS = 2000  # fewer items are done before a worker has loaded its models
WORTH_TRAINING = 0.1  # the share of new pairs from which an import trains the word model afresh

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class AnnotationReport:
    """How much one run of annotation did."""

    analysed: int  # variants
    aligned: int  # pairs


def annotate(
    database: Database, pair: tuple[str, str] | None, progress: Progress = silent, thorough: bool = False
) -> AnnotationReport:
    """Units without a direction serve more than they were stored in, so `pair` is aligned as well."""
    with database.read() as connection:
        if not memories.writes_any(connection):
            return AnnotationReport(0, 0)
    analysed = analyse_pending(database, progress)
    with database.read() as connection:
        directions = {general(*each) for each in [*memories.pairs(connection), *filter(None, [pair])]}
    corpora = [Corpus(database, Scope(*each)) for each in sorted(directions)]
    return AnnotationReport(analysed, sum(align_pending(corpus, progress, thorough) for corpus in corpora))


def analyse_pending(database: Database, progress: Progress) -> int:
    with database.read() as connection:
        languages = sorted({language for pair in memories.pairs(connection) for language in pair})
    done = 0
    for language in languages:
        builder = builder_for(language)
        with database.read() as connection:
            pending = analyses.pending(connection, language, builder.name)
        if pending:
            announce(database, language)
        done += _run(
            f"Analysing {language}", _analyse, Corpus(database, Scope(language, language)), pending, progress
        )
    return done


def announce(database: Database, language: str) -> None:
    """Says which analyser serves a language, once for each database and analyser."""
    description, name = builder_for(language).description, f"analyser {language}"
    with database.read() as connection:
        if description in (settings.get(connection, name), settings.get_own(connection, name)):
            return
    log.info(description)
    with database.write() as connection:
        settings.put_own(connection, name, description)


def align_pending(corpus: Corpus, progress: Progress, thorough: bool) -> int:
    """With `thorough`, one pair that the word model has not learned from is reason to train it afresh."""
    with claim(corpus.database, f"Training {corpus.scope.source} {corpus.scope.target}", 0, wait=True):
        states = _train(corpus, progress, thorough)
    corpus.refresh()
    made_by = _made_by(corpus)[0]
    pending = [s.key for s in states if s.writable and (s.stale or s.made_by != made_by)]
    return _run("Aligning", _align_pending, corpus, pending, progress)


def _train(corpus: Corpus, progress: Progress, thorough: bool) -> list[alignments.State]:
    languages = corpus.scope.source, corpus.scope.target
    with corpus.database.read() as connection:
        states, (shared, own) = alignments.states(connection, corpus.scope), trained(connection, *languages)
        for_everyone = memories.administers(connection)
    states = [state for state in states if state.analysed]
    keys = [state.key for state in states]
    if not keys:
        return []
    analysers = [builder_for(language).name for language in languages]
    fingerprint = blake2b(ascii([VERSION, analysers, keys]).encode(), digest_size=8).hexdigest()
    if last := own or shared:
        much_is_new = sum(max(key) > last.last_variant for key in keys) >= WORTH_TRAINING * len(keys)
        if fingerprint == last.fingerprint or not (much_is_new or (thorough and for_everyone)):
            return states
    model = WordModel.learn(list(_prepared(corpus, keys, progress)))
    training = models.Training(VERSION, fingerprint, max(map(max, keys)))
    with corpus.database.write(progress) as connection:
        models.save(connection, *languages, training, model.to_bytes())
        if for_everyone:  # the new model has counted these pairs itself
            alignments.mark_learned(connection, keys)
    return states


def annotate_unit(corpus: Corpus, unit_id: int) -> None:
    """Annotates one stored unit with the current models, and leaves training for later."""
    with corpus.database.read() as connection:
        found = pairs.of_unit(
            connection, replace(corpus.scope.whole, direction=corpus.scope.direction), unit_id
        )
        known = analyses.load(connection, [variant for pair in found for variant in pair.key])
    for pair in found:
        for variant, language in zip(pair.key, (pair.source_language, pair.target_language), strict=True):
            if variant not in known:
                announce(corpus.database, language)
                _analyse(Corpus(corpus.database, Scope(language, language)), [variant])
    _align(corpus, [pair.key for pair in found], unit_id)


def _run(name: str, task: Task, corpus: Corpus, items: Sequence[Any], progress: Progress) -> int:
    if not items:
        return 0
    with corpus.database.write(progress):  # a wait at the start can be cancelled
        pass
    # Batches go by id, so that every machine draws the same ones.
    batches = [(n, list(batch)) for n, batch in groupby(items, lambda i: (_first_id(i) - 1) // (2 * BATCH))]
    results = _mapper(len(items))(partial(_claimed, name, task, corpus), batches)
    progress(name, done := 0, len(items))
    own, elsewhere = 0, []
    with queueing(corpus.database) if len(items) >= WORTH_WORKERS else nullcontext():
        for count, (number, batch) in zip(results, batches, strict=True):
            if count is None:
                elsewhere.append((number, batch))
            else:
                own += count
                progress(name, done := done + len(batch), len(items))
    for number, batch in elsewhere:  # waits for the other worker, and does the batch if that one died
        own += _claimed(name, task, corpus, (number, batch), wait=True) or 0
        progress(name, done := done + len(batch), len(items))
    return own


def _first_id(item: int | Key) -> int:
    return item if isinstance(item, int) else item.source


def _claimed(
    name: str, task: Task, corpus: Corpus, numbered: tuple[int, Any], wait: bool = False
) -> int | None:
    number, batch = numbered
    with claim(corpus.database, f"{name} {corpus.scope.source} {corpus.scope.target}", number, wait) as held:
        return task(corpus, batch) if held else None


def _mapper(items: int) -> Callable[[Callable[[Any], T], Sequence[Any]], Iterator[T]]:
    return map if items < WORTH_WORKERS else spread


def _analyse(corpus: Corpus, variant_ids: list[int]) -> int:
    builder = builder_for(corpus.scope.source)
    with corpus.database.read() as connection:
        variant_ids = analyses.pending(connection, corpus.scope.source, builder.name, variant_ids)
        texts = analyses.texts(connection, variant_ids)
    distinct = list(dict.fromkeys(texts.values()))
    telas = dict(zip(distinct, builder.build(distinct), strict=True))
    with corpus.database.write() as connection:
        analyses.save(connection, builder.name, {key: telas[text] for key, text in texts.items()})
    return len(variant_ids)


def _align_pending(corpus: Corpus, keys: list[Key]) -> int:
    made_by = _made_by(corpus)[0]
    with corpus.database.read() as connection:
        keys = alignments.pending(connection, keys, made_by)
    return _align(corpus, keys) if keys else 0


def _align(corpus: Corpus, keys: list[Key], unit_id: int | None = None) -> int:
    made_by, last_learned = _made_by(corpus)
    with corpus.database.read() as connection:
        telas = analyses.load(connection, [variant for key in keys for variant in key])
        corrections = alignments.corrections_of(connection, keys)
    found = {
        key: corpus.models.aligner.align(telas[key.source], telas[key.target], corrections.get(key, ()))
        for key in keys
        if key.source in telas and key.target in telas
    }
    with corpus.database.write() as connection:
        alignments.save(connection, made_by, found, {key for key in keys if max(key) <= last_learned})
        changes.record(connection, "unit" if unit_id else "units", unit_id)
    return len(keys)


def _made_by(corpus: Corpus) -> tuple[str, int]:
    """What would make an alignment now, and the newest variant that the shared word model has learned."""
    with corpus.database.read() as connection:
        shared, own = trained(connection, corpus.models.scope.source, corpus.models.scope.target)
        chosen = settings.get(connection, corpus.models.setting)
    method = blake2b(ascii(chosen).encode(), digest_size=4).hexdigest()
    # Roles' own models go by one name, or two writers of a memory would redo each other's links.
    model = "own" if own else shared.fingerprint if shared else "untrained"
    return f"{VERSION}+{model}+{method}", shared.last_variant if shared else 0


def _prepared(corpus: Corpus, keys: Sequence[Key], progress: Progress) -> Iterator[Packed]:
    progress("Learning word links", 0, len(keys))
    parts: Iterator[Packed] = _mapper(len(keys))(partial(_pack, corpus), list(batched(keys, BATCH)))
    for number, part in enumerate(parts, 1):
        progress("Learning word links", min(number * BATCH, len(keys)), len(keys))
        yield part


def _pack(corpus: Corpus, keys: Sequence[Key]) -> Packed:
    with corpus.database.read() as connection:
        telas = analyses.load(connection, [variant for key in keys for variant in key])
    return pack(((telas[s], telas[t]) for s, t in keys if s in telas and t in telas), corpus.lexicons.whole)
