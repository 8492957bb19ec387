"""Runs every check that is on, and turns faults into findings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from mmtm.analysis.builder import builder_for
from mmtm.analysis.tela import Tela
from mmtm.checks import (
    capitals,
    codes,
    completeness,
    consistency,
    length,
    order,
    punctuation,
    repetition,
    spacing,
    tags,
    values,
)
from mmtm.checks.fault import MILDER, Fault, with_habits
from mmtm.checks.screening import screen_for
from mmtm.checks.terms import term_faults
from mmtm.corpus.progress import Progress
from mmtm.jobs.checking import dismissals
from mmtm.jobs.checking.finding import Finding
from mmtm.jobs.checking.settings import Settings
from mmtm.jobs.checking.sheets import Row, Sheet
from mmtm.jobs.checking.spelling import speller_for, spelling_faults
from mmtm.jobs.workspace import Workspace
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.terminology import Terminology
from mmtm.rules import rules_for
from mmtm.text.language import base, compatible
from mmtm.text.segment import Segment

ORDER = ("error", "warning", "note")
BREAKING = ("empty", "tag", "placeholder")  # these spoil the file, whatever explains them
BATCH = 500  # rows that are analysed together, between two reports of progress

Languages = tuple[str, str]


def run(
    workspace: Workspace, sheets: Sequence[Sheet], settings: Settings, dismissed: bool, progress: Progress
) -> list[Finding]:
    """Findings in the order of the segments. With `dismissed`, those that the user has dismissed too."""
    rows = [row for sheet in sheets for row in sheet.rows]
    places: dict[Languages, list[int]] = defaultdict(list)
    for n, languages in enumerate(sheet.languages for sheet in sheets for _ in sheet.rows):
        places[languages].append(n)
    faults: list[list[Fault]] = [[] for _ in rows]
    done = 0
    for languages, same in places.items():
        checker = Checker(workspace, languages, settings)
        for start in range(0, len(same), BATCH):
            batch = same[start : start + BATCH]
            for n, found in zip(batch, checker.faults([rows[n] for n in batch]), strict=True):
                faults[n] = found
            progress("Checking", done := done + len(batch), len(rows))
    for same in _comparable(places):
        for n, fault in _inconsistencies([rows[n] for n in same]):
            faults[same[n]].append(fault)
    for same in places.values() if settings.severities["misaligned"] != "off" else ():
        for stretch in order.stretches([(rows[n].source.text, rows[n].target.text) for n in same]):
            for n in (same[k] for k in stretch.rows):
                faults[n] = [f if f.kind in BREAKING else f._replace(severity="note") for f in faults[n]]
            faults[same[stretch.rows[0]]].append(stretch.fault)
    faults, gone = with_habits(faults), dismissals.dismissed()
    findings = (
        f for row, each in zip(rows, faults, strict=True) for f in _findings(row, each, settings, gone)
    )
    return [finding for finding in findings if dismissed or not finding.dismissed]


class Checker:
    """The checks that look at one segment at a time, with the terms and rules of one language pair."""

    def __init__(self, workspace: Workspace, languages: Languages, settings: Settings) -> None:
        self._languages, self._settings = languages, settings
        self._own = [r for r in settings.rules if compatible(r.language or languages[1], languages[1])]
        self._rules, self._terms = rules_for(*languages), Lexicon()
        self._speller = speller_for(workspace, languages) if self._on("spelling") else None
        if self._on("term") or self._on("forbidden"):
            with workspace.corpus(workspace.scope_of(*languages)) as corpus:
                self._terms = corpus.lexicons.terms

    def _on(self, kind: str) -> bool:
        return self._settings.severities[kind] != "off"

    def faults(self, rows: Sequence[Row]) -> list[list[Fault]]:
        found = [list(self._faults(row)) for row in rows]
        for n, faults in self._term_faults(rows):
            found[n] += faults
        return found

    def _faults(self, row: Row) -> Iterator[Fault]:
        source, target, languages, settings = row.source, row.target, self._languages, self._settings
        if not target.text.strip():
            if source.text.strip() and not row.locked:
                yield Fault("empty", "there is no translation")
            return
        if not source.text.strip():
            yield Fault("empty", "the translation has no source", doubtful=True)
            return
        if row.unedited is not None and not row.locked:
            yield completeness.unedited(row.unedited)
        yield from length.check(source.text, target.text, row.limit, settings.shortest, settings.longest)
        for rule in self._own if self._on("pattern") else ():
            yield from rule.faults(source.text, target.text)
        yield from values.faults(self._rules, source, target, languages, row.usage.form)
        yield from tags.placed(source, target)
        yield from spacing.check(source, target)
        if completeness.is_copy(source.text, target.text):
            yield from () if row.locked else completeness.untranslated(source.text, languages)
            return
        yield from spelling_faults(self._speller, source, target) if self._speller else ()
        source, target = values.comparable(source, target)
        for fault in self._in_writing(source, target):
            yield fault if target is row.target else fault._replace(span=None)

    def _in_writing(self, source: Segment, target: Segment) -> Iterator[Fault]:
        yield from tags.written(source.text, target.text)
        yield from codes.addresses(source.text, target.text)
        yield from codes.check(source.text, target.text)
        yield from punctuation.check(source, target, self._languages)
        yield from capitals.check(source, target, self._languages)
        yield from repetition.check(source, target, self._languages)

    def _term_faults(self, rows: Sequence[Row]) -> Iterator[tuple[int, list[Fault]]]:
        """Analysis is slow, so each side has it only where a term may be at fault."""
        if not self._terms.entries:
            return
        screen, (ours, theirs) = screen_for(self._terms, self._languages), self._languages
        pairs = {
            n: (row.source.text, row.target.text) for n, row in enumerate(rows) if row.target.text.strip()
        }
        pairs = {n: pair for n, pair in pairs.items() if screen.suspects(*pair)}
        sources = _analysed([source for source, _ in pairs.values()], ours)
        terms = {n: Terminology(self._terms, sources[source], theirs) for n, (source, _) in pairs.items()}
        terms = {n: each for n, each in terms.items() if screen.doubts(each, pairs[n][1])}
        targets = _analysed([pairs[n][1] for n in terms], theirs)
        for n, each in terms.items():
            yield n, term_faults(each, targets[pairs[n][1]].tokens)


def _analysed(texts: Sequence[str], language: str) -> dict[str, Tela]:
    distinct = list(dict.fromkeys(texts))
    return dict(zip(distinct, builder_for(language).build(distinct), strict=True)) if texts else {}


def _comparable(places: dict[Languages, list[int]]) -> list[list[int]]:
    """Files in hu and in hu-HU are of one job; those in pt-BR and in pt-PT may well differ."""
    groups: dict[Languages, list[int]] = {}
    for pair, same in places.items():
        known = (other for other in groups if all(map(_same_language, pair, other)))
        groups.setdefault(next(known, pair), []).extend(same)
    return list(groups.values())


def _same_language(a: str, b: str) -> bool:
    return a == b or (compatible(a, b) and base(a) in (a, b))


def _inconsistencies(rows: Sequence[Row]) -> Iterator[tuple[int, Fault]]:
    for n, k, fault in consistency.check([(row.source.text, row.target.text, row.usage) for row in rows]):
        file = f" of {rows[k].file}" * (rows[k].file != rows[n].file)
        yield n, fault._replace(elsewhere=f"segment {rows[k].number}{file}")


def _findings(row: Row, faults: Sequence[Fault], settings: Settings, gone: set[str]) -> list[Finding]:
    """The gravest first."""
    found: dict[str, Finding] = {}
    for fault in faults:
        usual = settings.severities[fault.kind]
        severity = fault.severity or (MILDER[usual] if fault.doubtful else usual)
        if "off" not in (usual, severity):
            id = dismissals.identify(fault, row.source, row.target)
            message = f"{fault.elsewhere} {fault.message}".lstrip()
            texts = row.source.text, row.target.text
            finding = Finding(
                row.file, row.number, fault.kind, severity, message, *texts, fault.span, id, id in gone
            )
            found.setdefault(id, finding)
    return sorted(found.values(), key=lambda finding: ORDER.index(finding.severity))
