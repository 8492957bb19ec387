"""An open database, with the choices that its user made on opening it."""

import logging
import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from itertools import chain
from os import PathLike

from platformdirs import user_data_path

from mmtm.corpus.corpus import Corpus
from mmtm.errors import MmtmError
from mmtm.formats.extensions import DATABASE, check_extension
from mmtm.formats.language_names import code_of
from mmtm.jobs import choices
from mmtm.jobs.choices import Choices, Memories
from mmtm.lexicon.entry import Entry
from mmtm.store import choices as profiles
from mmtm.store import memories, units
from mmtm.store.database import Connection, Database, file_of
from mmtm.store.filters import Filters, idle_exclusions
from mmtm.store.pairs import NO_FILTERS, Direction, Scope
from mmtm.text.language import CODE, base, compatible, distinct, normalise
from mmtm.text.markup import composed, parse_markup
from mmtm.text.segment import Segment

DEFAULT_MEMORY = "default"

State = tuple[Database, str | None, str | None, Choices]

log = logging.getLogger("mmtm")


class Workspace:
    """The database, the languages and filters chosen for it, and a corpus for each scope in use."""

    told_of_pending = False  # units that await annotation; searches that find something say it once
    told_of_spelling: frozenset[str] = frozenset()  # languages that have no dictionary

    def __init__(
        self,
        database: str | PathLike[str] | None,
        source: str | None,
        target: str | None,
        memory: Memories | None,
        filters: Filters | None = None,
        direction: Direction | None = None,
        profile: str | None = None,
    ) -> None:
        codes = [code_of(name) for name in (source, target) if name]  # a fault here leaves no new database
        if len(set(codes)) < len(codes):
            raise MmtmError(f"the source and the target are both {codes[0]}")
        location = database or os.environ.get("MMTM_DB") or user_data_path("mmtm") / "memory.db"
        if (file := file_of(location)) and not os.path.exists(file):
            check_extension(file, "a new database", DATABASE)
        self.database = Database(location)
        self._corpora: dict[Scope, Corpus] = {}
        self.references: list[Workspace] = []  # scratch memories that look-ups consult too
        self.cleanup = ExitStack()  # removes those
        self._borrowed: list[Sequence[Entry]] = []  # glossaries that bind, though they are not stored
        self._lock = threading.RLock()
        try:
            self.source, self.target = self.language(source), self.language(target)
            self.choose(memory, filters, direction, profile)
        except MmtmError:
            self.close()
            raise

    def __getstate__(self) -> State:
        """A worker process gets the database and the choices, but no reference documents."""
        return self.database, self.source, self.target, self.choices

    def __setstate__(self, state: State) -> None:
        self.database, self.source, self.target, self.choices = state
        self._corpora, self.references, self.cleanup, self._lock = {}, [], ExitStack(), threading.RLock()
        self._borrowed = []

    def language(self, name: str | None) -> str | None:
        """The code for a code or a name. A three-letter code stays as it is if work is stored under it."""
        if not name:
            return None
        code, typed = code_of(name), name.strip().lower().replace("_", "-")
        if base(typed) == base(code) or not CODE.fullmatch(typed):
            return code
        with self.database.read() as connection:
            stored = [*memories.pairs(connection), *memories.lexicon_pairs(connection)]
        return normalise(typed) if any(base(typed) in map(base, pair) for pair in stored) else code

    def choose(
        self,
        memory: Memories | None,
        filters: Filters | None,
        direction: Direction | None,
        profile: str | None,
    ) -> None:
        saved = Choices()
        if profile:
            with self.database.read() as connection:
                saved = choices.decode(profiles.profile(connection, checked(profile)))
        named = tuple((checked(name), penalty) for name, penalty in choices.penalties(memory))
        self.choices = Choices(
            named or saved.memories, choices.narrowed(saved.filters, filters), direction or saved.direction
        )
        self.forget()
        if self.choices.filters:  # a misspelt exclusion would let a client's words through unseen
            with self.database.read() as connection:
                for name, value in idle_exclusions(connection, self.choices.filters):
                    log.warning(
                        f"no unit has the {name.replace('_', ' ')} {value!r}; excluding it has no effect"
                    )

    def forget(self) -> None:
        with self._lock:
            self._corpora.clear()

    @contextmanager
    def borrowing(self, memory: "Workspace", terms: Sequence[Entry]) -> Iterator[None]:
        """Look-ups meanwhile use another memory and further terms."""
        with self._lock:
            self.references.append(memory)
            self._borrowed.append(terms)
            self.forget()
        try:
            yield
        finally:
            with self._lock:
                self.references[:] = [each for each in self.references if each is not memory]
                self._borrowed.remove(terms)
                self.forget()

    def close(self) -> None:
        self.references.clear()
        self.cleanup.close()
        self.database.close()

    @property
    def writes_to(self) -> str:
        """The first memory named. Where that is a virtual group, or none is named, the user's own."""
        if self.choices.memories:
            with self.database.read() as connection:
                if memories.members(connection, name := self.choices.memories[0][0]) is None:
                    return name
        return self.database.user if self.database.shared else DEFAULT_MEMORY

    def where(self, connection: Connection, filters: Filters | None = None) -> units.Where:
        """The units that the choices leave, whatever their languages."""
        chosen = self.choices
        return units.chosen(connection, chosen.memories, chosen.filters) + units.chosen(
            connection, (), filters or NO_FILTERS
        )

    def known_pairs(self) -> list[tuple[str, str]]:
        """The stored pairs that fit the languages asked for. Regional variants count as one."""
        with self.database.read() as connection:
            stored = memories.pairs(connection, self.choices.memories) or memories.pairs(connection)
            stored = stored or memories.lexicon_pairs(connection)
        fitting = [pair for pair in stored if self._fits(*pair)] or [
            (t, s) for s, t in stored if self._fits(t, s)
        ]
        return fitting if len(fitting) == 1 else distinct(fitting)

    def served_pairs(self, source: str | None, target: str | None, new: bool) -> list[tuple[str, str]]:
        with self.database.read() as connection:
            stored = memories.pairs(connection, self.choices.memories)
        if self.choices.direction != "this":
            stored += [(t, s) for s, t in stored if (t, s) not in stored]
        asked = self.language(source), self.language(target)
        found = [
            p
            for p in stored
            if self._fits(*p) and all(map(compatible, (asked[0] or p[0], asked[1] or p[1]), p))
        ]
        first, second = asked[0] or self.source, asked[1] or self.target
        if new and not found and first and second and self._fits(first, second):
            return [(first, second)]
        found = found if all(asked) else distinct(found)
        return sorted(found, key=lambda pair: (pair[1] != asked[1], pair[0] != asked[0]))

    def _fits(self, source: str, target: str) -> bool:
        return compatible(self.source or source, source) and compatible(self.target or target, target)

    def only_pair(self) -> tuple[str, str] | None:
        if self.source and self.target:
            return self.source, self.target
        known = self.known_pairs()
        return (self.source or known[0][0], self.target or known[0][1]) if len(known) == 1 else None

    @property
    def scope(self) -> Scope:
        if pair := self.only_pair():
            return self.scope_of(*pair)
        known = ", ".join(f"{source} to {target}" for source, target in self.known_pairs())
        cause = f"the memory holds {known}" if known else "the memory holds no such language pair yet"
        raise MmtmError(f"{cause}; name the languages with `source=` and `target=`")

    def scope_of(self, source: str, target: str) -> Scope:
        return Scope(source, target, self.choices.memories, self.choices.filters, self.choices.direction)

    def scope_for(self, source: str | None, target: str | None) -> Scope:
        """For a file that may name its languages. Those asked for come first, and the memory's last."""
        source, target = self.source or source, self.target or target
        if source and target:
            return self.scope_of(source, target)
        known = [
            pair
            for pair in self.known_pairs()
            if compatible(source or pair[0], pair[0]) and compatible(target or pair[1], pair[1])
        ]
        scope = self.scope_of(*known[0]) if len(known) == 1 else self.scope
        return replace(scope, source=source or scope.source, target=target or scope.target)

    @contextmanager
    def corpus(self, scope: Scope | None = None) -> Iterator[Corpus]:
        """An up-to-date corpus, held by this thread alone."""
        scope = scope or self.scope
        with self._lock:
            if scope not in self._corpora:
                self._corpora[scope] = Corpus(self.database, scope, [*chain(*self._borrowed)])
            self._corpora[scope].refresh()
            yield self._corpora[scope]

    @contextmanager
    def corpora(self, scope: Scope | None = None) -> Iterator[list[Corpus]]:
        """The same, followed by those of the reference documents."""
        with ExitStack() as held:
            own = held.enter_context(self.corpus(scope))
            whole = own.scope.whole
            others = (each.corpus(replace(whole, memories=each.choices.memories)) for each in self.references)
            yield [own, *map(held.enter_context, others)]


def checked(text: str) -> str:
    if "\0" in text:
        raise MmtmError("the text holds a NUL character")
    try:
        text.encode()
    except UnicodeEncodeError:
        raise MmtmError(f"the text is not valid Unicode: {text[:40]!a}") from None
    return text


def segment(text: str, markup: bool = False) -> Segment:
    return parse_markup(checked(text)) if markup else composed(checked(text))
