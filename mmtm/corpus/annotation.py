"""Derives layers, links, noun phrase pairs and skeletons for stored units.

Every batch commits on its own, and what is pending is read from the database, so a run can stop anywhere. A
large memory is taken in rounds, each from analysis to links, so suggestions improve while the rest waits.
"""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from hashlib import blake2b
from itertools import chain

from mmtm.alignment.words.model import VERSION
from mmtm.analysis.builder import builder_for
from mmtm.corpus import batches
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.models import trained
from mmtm.corpus.progress import Progress, silent
from mmtm.corpus.training import train
from mmtm.store import alignments, analyses, changes, memories, pairs, settings
from mmtm.store.alignments import State
from mmtm.store.codec import batched
from mmtm.store.database import Database
from mmtm.store.pairs import Key, Scope
from mmtm.text.language import general

ROUND = 50_000  # pairs

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class AnnotationReport:
    """How much one run of annotation did."""

    analysed: int  # variants
    aligned: int  # pairs


def annotate(
    database: Database,
    pair: tuple[str, str] | None,
    progress: Progress = silent,
    thorough: bool = False,
    between_rounds: Callable[[], None] = lambda: None,
) -> AnnotationReport:
    """Units without a direction serve more than they were stored in, so `pair` is aligned as well."""
    with database.read() as connection:
        if not memories.writes_any(connection):
            return AnnotationReport(0, 0)
        if not analyses.storable(connection):
            log.warning("nothing is annotated until the database's owner opens it with this release of mmtm")
            return AnnotationReport(0, 0)
        stored = memories.pairs(connection)
        languages = sorted(set(chain(*stored)))
        pending = {
            each: set(analyses.pending(connection, each, builder_for(each).name)) for each in languages
        }
    analysed = aligned = 0
    for direction in sorted({general(*each) for each in [*stored, *filter(None, [pair])]}):
        corpus = Corpus(database, Scope(*direction))
        with database.read() as connection:
            states = [s for s in alignments.states(connection, corpus.scope) if s.analysed or s.writable]
        everything = [state.key for state in states]
        rounds = list(batched(sorted(states, key=lambda state: max(state.key)), ROUND))
        for number, own in enumerate(rounds, 1):
            own.sort(key=lambda state: state.key)
            told = partial(_in_round, progress, f" ({number} of {len(rounds)})" * (len(rounds) > 1))
            keys = [state.key for state in own]
            fresh = {each: ids.intersection(chain(*keys)) for each, ids in pending.items()}
            analysed += _analyse_all(database, fresh, told)
            train(corpus, everything, keys, told, thorough)
            aligned += (done := _align_all(corpus, own, set().union(*fresh.values()), told))
            for language, ids in fresh.items():
                pending[language] -= ids
            if done and number < len(rounds):
                between_rounds()
    return AnnotationReport(analysed + _analyse_all(database, pending, progress), aligned)


def _in_round(progress: Progress, suffix: str, task: str, done: int, total: int) -> None:
    progress(task + suffix, done, total)


def _analyse_all(database: Database, pending: dict[str, set[int]], progress: Progress) -> int:
    done = 0
    for language, ids in pending.items():
        if ids:
            announce(database, language)
            corpus = Corpus(database, Scope(language, language))
            done += batches.run(f"Analysing {language}", _analyse, corpus, sorted(ids), progress)
    return done


def _align_all(corpus: Corpus, states: Sequence[State], analysed: set[int], progress: Progress) -> int:
    """The variants that were just `analysed` have lost any links that they had."""
    corpus.refresh()
    made_by = _made_by(corpus)[0]
    pending = [
        each.key
        for each in states
        if each.writable and (each.stale or each.made_by != made_by or not analysed.isdisjoint(each.key))
    ]
    return batches.run("Aligning", _align_pending, corpus, pending, progress)


def announce(database: Database, language: str) -> None:
    """Says which analyser serves a language, once for each database and analyser."""
    description, name = builder_for(language).description, f"analyser {language}"
    with database.read() as connection:
        if description in (settings.get(connection, name), settings.get_own(connection, name)):
            return
    log.info(description)
    with database.write() as connection:
        settings.put_own(connection, name, description)


def annotate_unit(corpus: Corpus, unit_id: int) -> None:
    """Annotates one stored unit with the current models, and leaves training for later."""
    with corpus.database.read() as connection:
        if not analyses.storable(connection):
            return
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
        if unit_id:
            changes.record(connection, "unit", unit_id)
        else:
            changes.record_links(connection, [key.source for key in keys])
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
