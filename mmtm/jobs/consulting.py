"""Asks an outside engine. The memory is held to brief it and to check its answer, but never during a call."""

import logging
import random
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from threading import Event, Lock
from typing import NamedTuple

from mmtm.corpus import snapshots, workers
from mmtm.corpus.corpus import Corpus
from mmtm.engines.caller import Caller
from mmtm.engines.engine import Brief, Cancelled, Engine, EngineError, Pairs, Reply
from mmtm.estimation.estimator import estimator
from mmtm.jobs.workspace import Workspace
from mmtm.retrieval import shortlist
from mmtm.retrieval.candidates import Candidate
from mmtm.store import memories
from mmtm.store.pairs import Pair, Scope
from mmtm.suggest.chain import finished
from mmtm.suggest.outside.briefing import brief
from mmtm.suggest.outside.glossary import Glossary, glossary
from mmtm.suggest.outside.judging import SUSPECTED, Verdict, judge
from mmtm.suggest.outside.offering import is_settled, offered, placed
from mmtm.suggest.outside.trial import Attempt, EngineTrial, summarise
from mmtm.suggest.query import Outcome, Query
from mmtm.suggest.suggestion import Suggestion
from mmtm.suggest.tagging import parted
from mmtm.text.segment import Segment
from mmtm.text.words import words

ALONE, HELPED = 12, 6  # pairs of a trial: with near matches hidden, and with one shown
DRAWN = 60  # pairs among which those are sought
SMALLEST = 20  # pairs of a memory that an engine is tried on
LENGTHS = range(5, 45)  # of their sources, in words and marks
NEAR = 0.5  # the similarity of a near match

log = logging.getLogger("mmtm")


class Question(NamedTuple):
    """A brief, and what its answer is checked and estimated by."""

    brief: Brief
    known: Glossary
    match: Candidate | None  # the near match that the engine is shown


class Consultant:
    """One engine at the service of one workspace."""

    def __init__(self, workspace: Workspace, engine: Engine) -> None:
        self._workspace = workspace
        self._caller = Caller(engine, snapshots.folder_of(workspace.database) / "engines")
        self._trying, self._told = Lock(), set[str]()

    def consult(
        self,
        scope: Scope,
        markup: bool,
        previous: Pairs,
        cancel: Event | None,
        query: Query,
        own: Sequence[Suggestion],
    ) -> Outcome | None:
        """All the suggestions, with the engine's among them if it is usable. None where it is not needed."""
        if is_settled(own):
            return None
        name, source = self._caller.name, parted(query.segment)
        with self._workspace.corpora(scope) as corpora:
            question = self._question(corpora, source, previous)
        try:
            reply, verdict = self._answer(scope, question, cancel)
            if verdict.refused:
                if name not in self._told:
                    log.warning(
                        f"an answer of {name} is withheld: {verdict.refused}. The trace names any others"
                    )
                    self._told.add(name)
                return Outcome(own, f"the answer of {name} is withheld: {verdict.refused}")
            trial = EngineTrial(
                name, ALONE
            )  # one that breaks off has shown nothing, and is taken up again later
            with suppress(EngineError):
                trial = self.trial(scope, cancel)
        except (EngineError, Cancelled) as error:
            return Outcome(own, str(error))
        rate = trial.expected(question.match and estimator().rate_of(question.match.comparison.score))
        answer = offered(name, verdict, reply.sent, question.known, own, rate, trial.edit_rate is not None)
        with self._workspace.corpus(scope) as corpus:
            answer = finished(corpus, corpus, query._replace(segment=source), answer, markup, verdict.target)
        return Outcome(placed(answer, own, query.limit), f"translated by {name}")

    def _question(
        self,
        corpora: Sequence[Corpus],
        source: Segment,
        previous: Pairs = (),
        hidden: Callable[[Candidate], bool] = lambda _: False,
    ) -> Question:
        memory = corpora[0]
        with memory.database.read() as connection:
            private = memories.private(connection)
        near = [shortlist.nearest(corpus, source, 70, 5) for corpus in corpora]
        barred = {each.pair for each in near[0] if each.pair.memory in private or hidden(each)}
        with memory.phrases.bitext.without(each.pair.key for each in near[0] if hidden(each)):
            known = glossary(memory, source.text)
        shown = [each for found in near for each in found if each.pair not in barred]
        shown.sort(key=lambda each: -each.comparison.score)
        told = brief(
            memory, source, known, shown, lambda pair: pair.memory not in private and pair not in barred
        )
        match = next((each for each in shown[:1] if each.comparison.similarity >= NEAR), None)
        before = tuple(_sendable(memory, *each, private) for each in previous)
        return Question(replace(told, previous=before), known, match if self._caller.learns else None)

    def _answer(
        self, scope: Scope, question: Question, cancel: Event | None, fresh: bool = False
    ) -> tuple[Reply, Verdict]:
        def ask(told: Brief) -> tuple[Reply, Verdict]:
            reply = self._caller.ask(told, cancel, fresh=fresh)
            with self._workspace.corpus(scope) as corpus:
                return reply, judge(corpus, told.text, question.known, reply)

        found = [ask(question.brief)]
        if (lacking := found[0][1].lacking) and self._caller.learns:
            with suppress(EngineError):
                found.append(ask(replace(question.brief, answered=found[0][0].markup, lacking=lacking)))
        return min(
            found,
            key=lambda each: (bool(each[1].refused), each[1].unrelated > SUSPECTED, len(each[1].lacking)),
        )

    def trial(self, scope: Scope, cancel: Event | None = None, fresh: bool = False) -> EngineTrial:
        """It is remembered until the memory has grown about fourfold."""
        with self._workspace.corpus(scope) as corpus:
            size = corpus.phrases.bitext.pairs
        if size < SMALLEST:
            return EngineTrial(self._caller.name)
        name = f"trial {scope.source} {scope.target} {scope.memories} {size.bit_length() // 2}"
        with self._trying:
            if not fresh and (kept := self._caller.recall(name)):
                return EngineTrial(**kept)
            with self._workspace.corpus(scope) as corpus:
                questions = self._held_out(corpus)

            def attempt(pair: Pair, failed: Event) -> Attempt:
                question = questions[pair]
                verdict = self._answer(scope, question, cancel or failed, fresh)[1]
                answer = None if verdict.refused else verdict.target.text
                return Attempt(answer, pair.target.text, question.match and question.match.pair.target.text)

            trial = summarise(self._caller.name, list(workers.ahead(attempt, questions)))
            self._caller.remember(name, asdict(trial))
        return trial

    def test(self, scope: Scope, cancel: Event | None = None) -> EngineTrial:
        """A fresh trial, or where the memory is too small for one, a call to see that the engine answers."""
        if not (trial := self.trial(scope, cancel, fresh=True)).pairs:
            self._caller.ask(Brief(Segment("1, 2, 3."), scope.source, scope.target), cancel, fresh=True)
        return trial

    def _held_out(self, corpus: Corpus) -> dict[Pair, Question]:
        """Stored pairs, each with a brief that does not give it away."""
        bitext, found = corpus.phrases.bitext, dict[Pair, Question]()
        with corpus.database.read() as connection:
            private = memories.private(connection)
        live = bitext.live.values.nonzero()[0]
        rows = live[random.Random(0).sample(range(len(live)), min(len(live), 5 * DRAWN))].tolist()
        pairs = [
            pair
            for pair in corpus.pairs.by_key([bitext.key(row) for row in rows])
            if pair.memory not in private and pair.target.text.strip() not in ("", pair.source.text)
            if len(words(pair.source.text)) in LENGTHS
        ][:DRAWN]
        alone = ALONE + HELPED * (not self._caller.learns)
        for pair in pairs[:alone]:
            found[pair] = self._question(
                [corpus], Segment(pair.source.text), (), lambda c: c.comparison.similarity >= NEAR
            )
        for pair in pairs[alone:]:
            if len(found) == ALONE + HELPED:
                break

            def same(each: Candidate, pair: Pair = pair) -> bool:
                return each.comparison.score >= 99 or each.pair.target.text == pair.target.text

            if (question := self._question([corpus], Segment(pair.source.text), (), same)).match:
                found[pair] = question
        return found


def _sendable(corpus: Corpus, source: str, target: str, private: set[str]) -> tuple[str, str]:
    """A previous segment with its translation, given or stored, unless that is a private memory's."""
    stored = corpus.pairs.exact(source)
    secret = {pair.target.text for pair in stored if pair.memory in private}
    targets = [target] if target else [pair.target.text for pair in stored]
    return source, next((each for each in targets if each not in secret), "")
