"""Runs every check that is on, and turns faults into findings."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from mmtm.checks.fault import MILDER, Fault
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.progress import Progress
from mmtm.jobs.checking import dismissals
from mmtm.jobs.checking.finding import Finding
from mmtm.jobs.checking.settings import Settings
from mmtm.jobs.checking.sheets import Row, Sheet
from mmtm.jobs.checking.spelling import speller_for, spelling_faults
from mmtm.jobs.workspace import Workspace
from mmtm.suggest.checking import check

ORDER = ("error", "warning", "note")
RENAMED = {"forbidden_term": "forbidden", "missing_term": "term"}


def run(
    workspace: Workspace, sheets: Sequence[Sheet], settings: Settings, dismissed: bool, progress: Progress
) -> list[Finding]:
    """Findings in the order of the segments. With `dismissed`, those that the user has dismissed too."""
    gone, findings = dismissals.dismissed(), []
    for languages, same in groupby(sheets, lambda sheet: sheet.languages):
        speller = speller_for(workspace, languages) if settings.severities["spelling"] != "off" else None
        for row in (row for sheet in same for row in sheet.rows):
            with workspace.corpus(workspace.scope_of(*languages)) as corpus:
                faults = list(_faults(corpus, row))
            faults += spelling_faults(speller, row.source, row.target) if speller else []
            findings += _findings(row, faults, settings, gone)
    return [finding for finding in findings if dismissed or not finding.dismissed]


def _faults(corpus: Corpus, row: Row) -> Iterator[Fault]:
    if not row.target.text.strip():
        yield from [Fault("empty", "there is no translation")] * bool(row.source.text and not row.locked)
        return
    for caution in check(corpus, row.source, row.target, row.usage.form):
        yield Fault(RENAMED.get(caution.kind, caution.kind), caution.message)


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
