"""An open database, with the choices that its user made on opening it."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from os import PathLike

from platformdirs import user_data_path

from mmtm.corpus.corpus import Corpus
from mmtm.errors import MmtmError
from mmtm.store import memories
from mmtm.store.database import Database
from mmtm.store.pairs import Scope
from mmtm.text.language import compatible, general, normalise
from mmtm.text.markup import composed, parse_markup
from mmtm.text.segment import Segment

DEFAULT_MEMORY = "default"


class Workspace:
    def __init__(
        self, database: str | PathLike[str] | None, source: str | None, target: str | None, memory: str | None
    ) -> None:
        self.source, self.target = (normalise(code) if code else None for code in (source, target))
        if self.source and self.source == self.target:
            raise MmtmError(f"the source and the target are both {self.source}")
        self.memory = memory and checked(memory)
        self.chosen = ((self.memory, 0),) if self.memory else ()
        self.database = Database(
            database or os.environ.get("MMTM_DB") or user_data_path("mmtm") / "memory.db"
        )
        self._corpora: dict[Scope, Corpus] = {}
        self.references: list[Workspace] = []  # scratch memories that look-ups consult too
        self.cleanup = ExitStack()  # removes those
        self._lock = threading.RLock()

    def close(self) -> None:
        self.references.clear()
        self.cleanup.close()
        self.database.close()

    @property
    def writes_to(self) -> str:
        return self.memory or DEFAULT_MEMORY

    def known_pairs(self) -> list[tuple[str, str]]:
        """The stored pairs that fit the languages asked for. Regional variants count as one."""
        with self.database.read() as connection:
            stored = memories.pairs(connection, self.chosen) or memories.pairs(connection)
            stored = stored or memories.lexicon_pairs(connection)
        fitting = [pair for pair in stored if self._fits(*pair)] or [
            (t, s) for s, t in stored if self._fits(t, s)
        ]
        return fitting if len(fitting) == 1 else sorted({general(*pair) for pair in fitting})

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
        raise MmtmError(f"{cause}; name the languages with --source and --target")

    def scope_of(self, source: str, target: str) -> Scope:
        return Scope(source, target, self.chosen)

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
                self._corpora[scope] = Corpus(self.database, scope)
            self._corpora[scope].refresh()
            yield self._corpora[scope]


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
