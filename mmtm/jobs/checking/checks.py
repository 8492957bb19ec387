"""The public face of quality assurance."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from mmtm.corpus.progress import Progress, silent
from mmtm.jobs.checking import dismissals, files, runner
from mmtm.jobs.checking import settings as configured
from mmtm.jobs.checking.finding import Finding
from mmtm.jobs.checking.sheets import Sheet, job_rows
from mmtm.jobs.workbench.job import Job
from mmtm.jobs.workspace import Workspace


class Checks:
    """Checks files and jobs, as `Memory.checks`. Severities and dismissals are the user's, in every memory."""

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
        return runner.run(self._workspace, sheets, chosen, dismissed, progress)

    def job(self, job: Job, *, dismissed: bool = False, progress: Progress = silent) -> list[Finding]:
        """Checks an open job, also while another thread edits it. A finding is of `segments[segment - 1]`."""
        sheet = Sheet(job.languages, job_rows(job.path, list(job.segments), job._passages))
        return runner.run(self._workspace, [sheet], configured.load(), dismissed, progress)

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

    def set_severity(self, kind: str, severity: str) -> None:
        """Saves a check's severity in the user's checks.toml. "off" switches the check off."""
        configured.save_severity(kind, severity)
