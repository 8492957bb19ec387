"""The user's lexicon."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from mmtm import formats
from mmtm.analysis.builder import analyse
from mmtm.analysis.tela import FUNCTION_POS
from mmtm.analysis.wordlist import is_function_word
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.progress import Progress
from mmtm.errors import MmtmError
from mmtm.formats.parts_of_speech import universal_tag
from mmtm.jobs.storing import ImportReport, Skips, refuse_database
from mmtm.jobs.terms import mining
from mmtm.jobs.terms.mining import TermCandidate
from mmtm.jobs.terms.paradigm import WordForm, paradigm
from mmtm.jobs.workspace import Workspace, segment
from mmtm.lexicon.entry import Entry, Status, grammar_of, reverse, with_grammar
from mmtm.lexicon.grammar import GivenForms, read_grammar
from mmtm.lexicon.index import Lexicon, key
from mmtm.store import alignments, entries, entry_pages, memories, rejections
from mmtm.store.codec import decode_tokens
from mmtm.store.database import Connection
from mmtm.store.pairs import Scope
from mmtm.text.language import general
from mmtm.text.words import words

GRAMMAR = ("gender", "forms", "governs", "source_gender", "source_forms", "source_governs")


class Terms:
    """The lexicon of the memory's language pair. A change takes effect at the next look-up."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def entries(
        self, containing: str = "", *, status: Status | None = None, offset: int = 0, limit: int | None = None
    ) -> list[Entry]:
        """The user's own entries, oldest first; those of the starter lexicon are not listed."""
        if not all(0 <= number < 2**31 for number in (offset, limit or 0)):
            raise MmtmError(f"the offset and the limit run from 0 to {2**31 - 1}")
        scope, wanted = self._workspace.scope, segment(containing).text
        with self._workspace.database.read() as connection:
            return entry_pages.page(connection, scope, wanted, status, offset, limit)

    def count(self, containing: str = "", *, status: Status | None = None) -> int:
        """How many `entries` there are on all pages."""
        scope, wanted = self._workspace.scope, segment(containing).text
        with self._workspace.database.read() as connection:
            return entry_pages.count(connection, scope, wanted, status)

    def look_up(self, text: str, *, function_words: bool = True) -> list[Entry]:
        """The entries, the starter lexicon's too, whose source stands in the text in any inflected form.

        Without `function_words`, such words as "the", "not" and "have" count only as the user's own terms.
        """
        with self._workspace.corpus() as corpus:
            tokens = analyse(segment(text).text, corpus.scope.source).tokens
            matches = corpus.lexicons.whole.matches(tokens)
        found = []
        for match in sorted(matches, key=lambda match: (match.start, -match.end)):
            slight = all(is_function_word(t, corpus.scope.source) for t in tokens[match.start : match.end])
            found += [
                entry
                for entry in match.entries
                if function_words or entry.binding or not (slight or entry.pos in FUNCTION_POS)
            ]
        return list(dict.fromkeys(found))

    def forms(self, entry: Entry | int) -> list[WordForm]:
        """The inflected forms that suggestions will use for the target of an entry, or of an entry's id."""
        if isinstance(entry, int):
            with self._workspace.database.read() as connection:
                entry = entries.get(connection, self._workspace.scope, entry)
        with self._workspace.corpus() as corpus:
            return paradigm(entry, corpus.scope.source, corpus.morphology)

    def add(
        self,
        source: str,
        target: str,
        *,
        pos: str = "",
        domain: str = "",
        note: str = "",
        status: Status = "approved",
        gender: str = "",
        forms: GivenForms = (),
        governs: str = "",
        source_gender: str = "",
        source_forms: GivenForms = (),
        source_governs: str = "",
    ) -> Entry:
        """Adds an entry. One that is there already takes the new status, and any note or grammar given.

        `gender`, `forms` and `governs` are the target's, as in "f", {"plural": "Mäuse"} and "dative".
        """
        scope, entry = self._workspace.scope, _valid(Entry(source, target, pos, domain, note, status))
        of_source = read_grammar(source_gender, source_forms, source_governs)
        entry = with_grammar(entry, of_source, read_grammar(gender, forms, governs))
        with self._workspace.database.read() as connection:
            alike = entry_pages.with_source(connection, scope, entry.source)
        for known in alike:
            if entries.identity(known) == entries.identity(entry) and known.id:
                grammar: dict[str, Any] = {name: getattr(entry, name) or None for name in GRAMMAR}
                return self.edit(known.id, status=status, note=note or None, **grammar)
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
        gender: str | None = None,
        forms: GivenForms | None = None,
        governs: str | None = None,
        source_gender: str | None = None,
        source_forms: GivenForms | None = None,
        source_governs: str | None = None,
    ) -> Entry:
        """Changes the given fields. `forms` replaces all the listed forms, and "" clears a field."""
        given: dict[str, Any] = {"source": source, "target": target, "pos": pos}
        given |= {"domain": domain, "note": note, "status": status}
        grammar = (gender, forms, governs, source_gender, source_forms, source_governs)
        given |= zip(GRAMMAR, grammar, strict=True)
        scope = self._workspace.scope
        with self._workspace.database.write() as connection:
            old = entries.get(connection, scope, entry_id)
            new = _valid(replace(old, **{name: value for name, value in given.items() if value is not None}))
            entries.change(connection, scope, new)
            if (old.source, old.target, old.status) != (new.source, new.target, new.status):
                _mark_affected(connection, scope, [old, new])
        if new.forms and new.forms == old.forms and key(new.target) != key(old.target):
            logging.getLogger("mmtm").warning(f"{new.target} keeps the forms listed for {old.target}")
        return new

    def remove(self, entry_id: int) -> Entry:
        scope = self._workspace.scope
        with self._workspace.database.write() as connection:
            entry = entries.get(connection, scope, entry_id)
            entries.remove(connection, entry_id)
            _mark_affected(connection, scope, [entry])
        return entry

    def mine(
        self,
        *,
        limit: int = 100,
        min_count: int = 3,
        dry_run: bool = False,
        progress: Progress = lambda task, done, total: None,
    ) -> list[TermCandidate]:
        """Finds terms that no lexicon has, best first, and stores them as candidates unless `dry_run`."""
        if limit < 1 or min_count < 1:
            raise MmtmError("the limit and the least count run from 1")
        database, scope = self._workspace.database, self._workspace.scope
        with database.read() as connection:
            rejected = rejections.load(connection, scope)
        # A corpus of its own, so that look-ups need not wait.
        found = mining.mine(Corpus(database, scope), rejected, min_count, progress)
        if len(found) > limit:
            logging.getLogger("mmtm").info(f"these are the best {limit} of {len(found)} candidates")
        if dry_run:
            return found[:limit]
        with database.write() as connection:
            return [replace(c, entry=entries.add(connection, scope, c.entry)) for c in found[:limit]]

    def reject(self, entry_id: int) -> Entry:
        """Removes a candidate for good: mining never proposes it again."""
        scope = self._workspace.scope
        with self._workspace.database.write() as connection:
            entry = entries.get(connection, scope, entry_id)
            if entry.status != "candidate":
                raise MmtmError(f"entry {entry_id} is {entry.status}, not a candidate; remove it instead")
            entries.remove(connection, entry_id)
            rejections.add(connection, scope, key(entry.source), key(entry.target))
        return entry

    def import_file(self, path: str | PathLike[str], *, encoding: str | None = None) -> ImportReport:
        """Stores the whole file or nothing of it. A known entry only gains the grammar that it lacks."""
        workspace, skips = self._workspace, Skips(path := Path(path))
        pair, read = formats.read_entries(
            path, workspace.source, workspace.target, encoding=encoding, fallback=workspace.only_pair()
        )
        scope, found = Scope(*pair), list(skips.without(read))
        with workspace.database.write() as connection:
            known = {entries.identity(entry): entry for entry in entries.load(connection, scope)}
            new = [entry for entry in found if known.setdefault(entries.identity(entry), entry) is entry]
            entries.store(connection, scope, new)
            overruled = sum(not _complete(connection, scope, known, entry) for entry in found)
            _mark_affected(connection, scope, new)
        if differing := sum(known[entries.identity(entry)].status != entry.status for entry in found):
            logging.getLogger("mmtm").warning(
                f"{path}: {differing} entries keep the status that they had already"
            )
        if overruled:
            logging.getLogger("mmtm").warning(f"{path}: {overruled} entries keep the grammar that they had")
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
    grammar = (read_grammar(*side) for side in grammar_of(entry))
    return with_grammar(Entry(source, target, tag, domain, note, entry.status, entry.id), *grammar)


def _complete(connection: Connection, scope: Scope, known: dict[tuple[str, ...], Entry], read: Entry) -> bool:
    """Gives a known entry the grammar that it lacks. Tells whether it then has all that was read."""
    old = known[entries.identity(read)]
    given = {name: value for name in GRAMMAR if (value := getattr(read, name))}
    if old.id and (lacking := {name: value for name, value in given.items() if not getattr(old, name)}):
        with suppress(entries.NotYours):
            entries.change(connection, scope, new := replace(old, **lacking))
            old = known[entries.identity(read)] = new
    return all(getattr(old, name) == value for name, value in given.items())


def _mark_affected(connection: Connection, scope: Scope, changed: Sequence[Entry]) -> None:
    """Marks for realignment the pairs that hold a changed entry on both sides. Candidates are no evidence."""
    evidence = [replace(entry, status="approved") for entry in changed if entry.status != "candidate"]
    if not evidence:
        return
    for direction in {general(*pair) for pair in memories.pairs(connection)}:
        if scope.serves(*direction):
            lexicon = Lexicon(evidence, direction)
        elif scope.serves(*direction[::-1]):
            lexicon = Lexicon(map(reverse, evidence), direction)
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
