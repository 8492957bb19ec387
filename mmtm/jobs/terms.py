"""The user's lexicon."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from mmtm import formats
from mmtm.corpus.corpus import analyse
from mmtm.errors import MmtmError
from mmtm.formats.parts_of_speech import universal_tag
from mmtm.jobs.storing import ImportReport, Skips, refuse_database
from mmtm.jobs.workspace import Workspace, segment
from mmtm.lexicon.entry import Entry, Status
from mmtm.lexicon.index import Lexicon, key
from mmtm.store import alignments, entries, memories
from mmtm.store.codec import decode_tokens
from mmtm.store.database import Connection
from mmtm.store.pairs import Scope
from mmtm.text.language import general
from mmtm.text.words import words


class Terms:
    """The lexicon of the memory's language pair. A change takes effect at the next look-up."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def entries(self, containing: str = "", *, status: Status | None = None) -> list[Entry]:
        """The user's own entries, oldest first; those of the starter lexicon are not listed."""
        with self._workspace.database.read() as connection:
            found = entries.load(connection, self._workspace.scope)
        wanted = segment(containing).text.lower()
        return [
            e for e in found if status in (None, e.status) and wanted in f"{e.source}\n{e.target}".lower()
        ]

    def look_up(self, text: str) -> list[Entry]:
        """The entries, the starter lexicon's too, whose source stands in the text in any inflected form."""
        with self._workspace.corpus() as corpus:
            matches = corpus.lexicon.matches(analyse(segment(text).text, corpus.scope.source).tokens)
        ordered = sorted(matches, key=lambda match: (match.start, -match.end))
        return list(dict.fromkeys(entry for match in ordered for entry in match.entries))

    def add(
        self,
        source: str,
        target: str,
        *,
        pos: str = "",
        domain: str = "",
        note: str = "",
        status: Status = "approved",
    ) -> Entry:
        """Adds an entry. One that is there already takes the new status, and the note if there is one."""
        scope, entry = self._workspace.scope, _valid(Entry(source, target, pos, domain, note, status))
        for known in self.entries(entry.source):
            if entries.identity(known) == entries.identity(entry) and known.id:
                return self.edit(known.id, status=status, note=note or None)
        with self._workspace.database.write() as connection:
            entry = entries.add(connection, scope, entry)
            _mark_affected(connection, scope, [entry])
        return entry

    def edit(
        self,
        entry_id: int,
        *,
        source: str | None = None,
        target: str | None = None,
        pos: str | None = None,
        domain: str | None = None,
        note: str | None = None,
        status: Status | None = None,
    ) -> Entry:
        given: dict[str, Any] = dict(
            source=source, target=target, pos=pos, domain=domain, note=note, status=status
        )
        scope = self._workspace.scope
        with self._workspace.database.write() as connection:
            old = entries.get(connection, scope, entry_id)
            new = _valid(replace(old, **{name: value for name, value in given.items() if value is not None}))
            entries.change(connection, scope, new)
            if (old.source, old.target, old.status) != (new.source, new.target, new.status):
                _mark_affected(connection, scope, [old, new])
        return new

    def remove(self, entry_id: int) -> Entry:
        scope = self._workspace.scope
        with self._workspace.database.write() as connection:
            entry = entries.get(connection, scope, entry_id)
            entries.remove(connection, entry_id)
            _mark_affected(connection, scope, [entry])
        return entry

    def import_file(self, path: str | PathLike[str], *, encoding: str | None = None) -> ImportReport:
        """Stores the whole file or nothing of it. An entry that is there already stays as it is."""
        workspace, skips = self._workspace, Skips(path := Path(path))
        pair, read = formats.read_entries(
            path, workspace.source, workspace.target, encoding=encoding, fallback=workspace.only_pair()
        )
        scope, found = Scope(*pair), list(skips.without(read))
        with workspace.database.write() as connection:
            known = {entries.identity(entry): entry for entry in entries.load(connection, scope)}
            new = [entry for entry in found if known.setdefault(entries.identity(entry), entry) is entry]
            entries.store(connection, scope, new)
            _mark_affected(connection, scope, new)
        if differing := sum(known[entries.identity(entry)].status != entry.status for entry in found):
            logging.getLogger("mmtm").warning(
                f"{path}: {differing} entries keep the status that they had already"
            )
        return ImportReport(str(path), len(new), len(found) - len(new), skips.report())

    def export(self, path: str | PathLike[str], *, status: Status | None = None) -> int:
        refuse_database(self._workspace, Path(path))
        scope = self._workspace.scope
        return formats.write_entries(Path(path), self.entries(status=status), (scope.source, scope.target))


def _valid(entry: Entry) -> Entry:
    source, target, pos, domain, note = (
        " ".join(segment(text).text.split())
        for text in (entry.source, entry.target, entry.pos, entry.domain, entry.note)
    )
    if not source or not target:
        raise MmtmError("an entry needs text on both sides")
    if entry.status not in get_args(Status):
        raise MmtmError(f"{entry.status!r} is not a status; use {', '.join(get_args(Status))}")
    if (tag := universal_tag(pos) if pos else "") is None:
        raise MmtmError(f"{pos!r} is not a part of speech; use a Universal Dependencies tag such as NOUN")
    return Entry(source, target, tag, domain, note, entry.status, entry.id)


def _mark_affected(connection: Connection, scope: Scope, changed: Sequence[Entry]) -> None:
    """Marks for realignment the pairs that hold a changed entry on both sides. Candidates are no evidence."""
    evidence = [replace(entry, status="approved") for entry in changed if entry.status != "candidate"]
    if not evidence:
        return
    for direction in {general(*pair) for pair in memories.pairs(connection)}:
        if scope.serves(*direction):
            lexicon = Lexicon(evidence)
        elif scope.serves(*direction[::-1]):
            lexicon = Lexicon(replace(e, source=e.target, target=e.source) for e in evidence)
        else:
            continue
        linked = alignments.linked(connection, Scope(*direction))
        if len(evidence) < 10:  # decoding every pair takes seconds; a word of each entry rules most out
            needed = [max(words(key(entry.source)), key=len) for entry in lexicon.entries]
            linked = (pair for pair in linked if any(word in pair.source_tokens.lower() for word in needed))
        affected = [
            p.key
            for p in linked
            if lexicon.translated(decode_tokens(p.source_tokens), decode_tokens(p.target_tokens))
        ]
        alignments.mark_stale(connection, affected)
