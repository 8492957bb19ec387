"""Takes a sentence to the chain."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from threading import Event
from typing import TYPE_CHECKING

from mmtm.corpus import workers
from mmtm.engines.engine import BUILT_IN, Engine, Pairs
from mmtm.errors import MmtmError
from mmtm.jobs.workspace import Workspace, segment
from mmtm.retrieval import shortlist
from mmtm.store import borrowed, pairs
from mmtm.store.pairs import Scope
from mmtm.suggest import chain
from mmtm.suggest.query import Query
from mmtm.suggest.suggestion import KINDS, Kind, Lookup
from mmtm.text.plurals import CATEGORIES
from mmtm.text.usage import ANYWHERE, Usage
from mmtm.text.words import words

if TYPE_CHECKING:
    from mmtm.jobs.consulting import Consultant

Request = tuple[str, str | None, str | None, Usage]  # a text, the ones before and after it, and its usage

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class Asked:
    """The options of a look-up."""

    all_stages: bool = False
    only: Kind | None = None
    threshold: int = 70
    limit: int = 5
    markup: bool = False
    machine: bool = True
    scope: Scope | None = None  # where a document has named its languages
    ask_engine: bool = True  # an outside one

    def __post_init__(self) -> None:
        if self.only not in (None, *KINDS):
            raise MmtmError(f"{self.only!r} is not a stage; use {', '.join(KINDS)}")
        if not 0 <= self.threshold <= 100 or self.limit < 1:
            raise MmtmError("the threshold runs from 0 to 100, and the limit from 1")


class Suggester:
    """Answers sentences from a workspace's memory, its reference documents and its engine."""

    def __init__(self, workspace: Workspace, engine: Engine | str) -> None:
        self.workspace, self.engine = workspace, engine
        self.consultant: Consultant | None = None
        if not isinstance(engine, str):
            from mmtm.jobs import consulting  # it loads numpy

            self.consultant = consulting.Consultant(workspace, engine)
        self._told_of_direction = self._checked_for_pairs = False

    def suggest(
        self,
        text: str,
        asked: Asked,
        before: str | None = None,
        after: str | None = None,
        usage: Usage = ANYWHERE,
        previous: Pairs = (),
        cancel: Event | None = None,
    ) -> Lookup:
        if usage.form not in (None, *CATEGORIES):
            raise MmtmError(f"{usage.form!r} is not a plural form; use {', '.join(CATEGORIES)}")
        new, kinds = (
            segment(text, asked.markup),
            [asked.only] if asked.only else KINDS[: None if asked.machine else -1],
        )
        sides = (
            (offset, segment(other, asked.markup).text)
            for offset, other in ((-1, before), (1, after))
            if other
        )
        context = next(sides, None)
        query, scope = (
            Query(new, asked.threshold, asked.limit, context, usage),
            asked.scope or self.workspace.scope,
        )
        engine: str | chain.Consult = self.engine if isinstance(self.engine, str) else BUILT_IN[0]
        if self.consultant and asked.ask_engine:
            earlier = previous or ((before, ""),) * bool(before)
            plain = tuple(
                (segment(s or "", asked.markup).text, segment(t, asked.markup).text) for s, t in earlier
            )
            engine = partial(self.consultant.consult, scope, asked.markup, plain, cancel)
        held = partial(self.workspace.corpora, scope)
        suggestions, stages = chain.run(query, held, kinds, asked.all_stages, engine, asked.markup)
        if all(suggestion.kind == "machine" for suggestion in suggestions) and not self.workspace.references:
            self._tell_of_direction(scope, query, asked)
        return Lookup(text, suggestions, stages)

    @property
    def portable(self) -> bool:
        """Scratch memories and other people's engines stay in this process."""
        return not self.consultant and not self.workspace.references

    def suggest_all(self, requests: Sequence[Request], asked: Asked) -> Iterator[Lookup]:
        if self.consultant and asked.machine and asked.ask_engine and len(requests) > 1:
            return workers.ahead(
                lambda each, cancel: self.suggest(each[0], asked, *each[1:], (), cancel), requests
            )
        return workers.each(partial(self._answer, asked), requests, self.portable)

    def _answer(self, asked: Asked, request: Request) -> Lookup:
        return self.suggest(request[0], asked, *request[1:])

    def _tell_of_direction(self, scope: Scope, query: Query, asked: Asked) -> None:
        """For a document, once is enough."""
        with self.workspace.database.read() as connection:
            if not self._checked_for_pairs and not pairs.at_least(connection, scope, 1):
                reverse = pairs.at_least(connection, replace(scope, direction="either"), 1)
                other = ', only the other way round; `direction="either"` uses those' if reverse else ""
                narrowed = " that pass the filters" if scope.filters else ""
                log.warning(
                    f"the memory has no translations from {scope.source} to {scope.target}{narrowed}{other}"
                )
                self._checked_for_pairs = True
                return
            self._checked_for_pairs = True
            if (
                scope.direction == "any"
                or (asked.scope and self._told_of_direction)
                or not borrowed.possible(connection, scope)
            ):
                return
        with self.workspace.corpus(replace(scope, direction="any")) as wider:
            found = wider.pairs.exact(query.text)
            if not found and asked.only != "exact" and 0 < len(words(query.text)) <= chain.LONGEST:
                near = shortlist.passing(wider, query.segment, query.threshold, query.limit)
                found = [each.pair for each in near if each.comparison.score >= query.threshold]
        ways = {pair.direction for pair in found}
        if "reverse" in ways and scope.direction == "this":
            log.warning(f'{query.text[:40]!r} has a match in the other direction; use `direction="either"`')
        elif "indirect" in ways:
            log.warning(f'{query.text[:40]!r} has a match by way of a third language; use `direction="any"`')
        self._told_of_direction |= bool(ways - {"direct"})
