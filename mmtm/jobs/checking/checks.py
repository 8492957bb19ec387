"""The public face of quality assurance."""

import logging
from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path

from mmtm.checks.fault import KINDS
from mmtm.corpus.progress import Progress, silent
from mmtm.errors import MmtmError
from mmtm.jobs.checking import dismissals, files, runner
from mmtm.jobs.checking import settings as configured
from mmtm.jobs.checking.finding import Finding
from mmtm.jobs.checking.sheets import Sheet, job_rows
from mmtm.jobs.checking.spelling import Spelling
from mmtm.jobs.enclosures import enclosed
from mmtm.jobs.workbench.job import Job
from mmtm.jobs.workbench.segments import Pair
from mmtm.jobs.workspace import Workspace

log = logging.getLogger("mmtm")


class Checks:
    """Checks files and jobs, as `Memory.checks`. Severities and dismissals hold in every memory."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def files(
        self,
        *paths: str | PathLike[str],
        severities: Mapping[str, str] | None = None,
        settings: str | PathLike[str] | None = None,
        dismissed: bool = False,
        drafts: str | PathLike[str] | bool = True,
        encoding: str | None = None,
        markup: bool = False,
        progress: Progress = silent,
    ) -> list[Finding]:
        """Checks bilingual files and saved jobs as one job, in the order of their segments.

        `severities` and a `settings` file hold for this call. With `dismissed`, such findings are listed too.
        A document is checked as the workbench left it, unless `drafts` is False; it may name their folder.
        """
        chosen = configured.load(Path(settings) if settings else None, severities)
        folder = drafts if isinstance(drafts, bool) else Path(drafts)
        sheets = [
            sheet
            for path in dict.fromkeys(map(Path, paths))
            for sheet in files.read(self._workspace, path, encoding, markup, folder)
        ]
        with ExitStack() as held:
            for path in dict.fromkeys(map(Path, paths)):
                held.enter_context(enclosed(self._workspace, path, progress))
            return runner.run(self._workspace, sheets, chosen, dismissed, progress)

    def job(
        self,
        job: Job,
        *,
        only: Collection[int] | None = None,
        dismissed: bool = False,
        progress: Progress = silent,
    ) -> list[Finding]:
        """Checks an open job, also while another thread edits it. A finding is of `segments[segment - 1]`.

        `only` names some segments by their index. `Job.warnings` follows what is found.
        """
        segments = list(job.segments)
        wanted = {n for n in range(len(segments)) if only is None or n in only}
        # Those that share a text with one of them are needed to judge its consistency.
        texts = {text.casefold() for n in wanted for text in segments[n].pair if text}
        needed = [n for n, s in enumerate(segments) if n in wanted or texts & {*map(str.casefold, s.pair)}]
        rows = job_rows(job.path, [segments[n] for n in needed], job._passages)
        sheet = Sheet(job.languages, [replace(row, number=needed[row.number - 1] + 1) for row in rows])
        found = runner.run(self._workspace, [sheet], configured.load(), dismissed, progress)
        found = [each for each in found if each.segment - 1 in wanted]
        warnings: dict[Pair, dict[str, None]] = {segments[n].pair: {} for n in wanted}
        for each in found:
            if each.severity != "note" and not each.dismissed:
                warnings[segments[each.segment - 1].pair][each.message] = None
        job._warnings.update((pair, list(messages)) for pair, messages in warnings.items())
        return found

    def _confirmed(self, job: Job, segments: Sequence[int]) -> None:
        """A fault in the user's settings must not keep a translation out of the memory."""
        try:
            self.job(job, only=set(segments))
        except MmtmError as error:
            log.warning(f"the checks did not run: {error}")

    def spelling(self, languages: tuple[str, str] | None = None) -> Spelling:
        """Spelling in the target language of the memory, or of a job's `languages`."""
        return Spelling(self._workspace, languages)

    def dismiss(self, finding: Finding | str) -> None:
        """Hides a finding, given as itself or its id, until its segment's text changes."""
        dismissals.record(finding if isinstance(finding, str) else finding.id, dismiss=True)

    def restore(self, finding: Finding | str) -> None:
        """Takes a dismissal back."""
        dismissals.record(finding if isinstance(finding, str) else finding.id, dismiss=False)

    @property
    def severities(self) -> dict[str, str]:
        """Every kind of check, with its severity: error, warning, note or off."""
        return dict(configured.load().severities)

    @property
    def usual_severities(self) -> dict[str, str]:
        """As they are before the user has changed any."""
        return dict(KINDS)

    def set_severity(self, kind: str, severity: str) -> None:
        """Saves a check's severity in the user's checks.toml. "off" switches the check off."""
        configured.save_severity(kind, severity)
