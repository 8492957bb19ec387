"""The checks of a job: on opening, on saving, and on request."""

from collections.abc import Callable, Collection, Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

import mmtm

from ... import tags
from ...tasks import Cancelled, run
from ...text import counted
from ..desk import Desk
from .lists import FindingList, tally

QUICK = 500  # segments that are checked before one would wonder whether the file was saved


class Checking(Desk):
    """Runs the checks in the background, and leads from their list to a segment."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "alt+q",
            "check",
            "Check",
            show=False,
            tooltip="List what the checks find in the whole job",
            id="translate.check",
        )
    ]

    _findings: Sequence["mmtm.Finding"] = ()  # of the last whole check, with the dismissed ones

    def _loaded(self, job: "mmtm.Job") -> None:
        super()._loaded(job)
        self._findings = ()

        def tell(findings: Sequence["mmtm.Finding"]) -> None:
            found = tally([each for each in findings if each.kind != "empty"])
            message = f"{found}. Alt+Q lists them." if found else "nothing found."
            self.bench.say(
                f"Checked the file's translations: {message}", "warning" if found else "information"
            )

        if any(each.origin.kind == "file" and not each.edited for each in job.segments):
            self._check(tell)
        else:
            self._review_warnings()

    def _check(
        self,
        then: Callable[[Sequence["mmtm.Finding"]], object],
        only: Collection[int] | None = None,
        wanted: Callable[[], bool] = lambda: True,
        failed: Callable[[], object] = lambda: None,
    ) -> None:
        """It stops when it is no longer `wanted`, or another job is opened."""
        if not (job := self.job):
            return
        memory = self.memory

        def go_on(*_: object) -> None:
            if self.job is not job or self.memory is not memory or not wanted():
                raise Cancelled

        def work() -> Sequence["mmtm.Finding"]:
            try:
                return memory.checks.job(job, only=only, dismissed=True, progress=go_on)
            finally:
                go_on()  # neither the findings nor the faults of a closed job matter

        def done(findings: Sequence["mmtm.Finding"]) -> None:
            if self.job is job:
                self._findings = findings if only is None else self._findings
                self.grid.refresh()
                self._show_status()
                then(findings)

        run(self, work, done, failed=lambda _: failed(), doing="Checking")

    def _review_warnings(self) -> None:
        """A segment loses its mark when its findings have been dismissed or switched off."""
        if (job := self.job) and (marked := {n for n in range(len(job.segments)) if job.warnings(n)}):
            self._check(lambda _: None, marked)

    def words_changed(self) -> None:
        self._review_warnings()

    def add_word(self, word: str) -> None:
        if self.attempt(lambda job: self.memory.checks.spelling(job.languages).add(word)):
            self.words_changed()

    def say_written(self, job: "mmtm.Job", written: str) -> None:
        """Follows the news that a translation has been written with what remains to be done in it."""
        open_segments = [each for each in job.segments if not each.done]
        empty = sum(not each.target for each in open_segments)
        left = counted(len(open_segments), "unconfirmed segment") + f" ({empty:,} empty)" * bool(empty)

        def tell(findings: Sequence["mmtm.Finding"]) -> None:
            errors = sum(
                each.severity == "error" and not each.dismissed and each.kind != "empty" for each in findings
            )
            message = f"{written}. {counted(errors, 'error')} and {left} remain."
            message += " Alt+Q lists the errors." * bool(errors)
            self.bench.say(message, "warning" if errors or open_segments else "information")

        def tell_unchecked() -> None:
            self.bench.say(f"{written}; {left}.")

        if len(job.segments) > QUICK or job is not self.job:
            tell_unchecked()
        if job is self.job:
            self._check(tell, failed=tell_unchecked)

    def action_check(self) -> None:
        if not (job := self.job):
            return

        def refresh() -> None:
            self._check(listing.show, wanted=lambda: not listing.closed, failed=listing.give_up)

        def closed(finding: "mmtm.Finding | None") -> None:
            self._findings = listing.findings
            self._review_warnings()
            if finding and self.job is job:
                self.go(finding.segment - 1)
                self.set_focus(self.target)
                if finding.span and tags.without_tags(self.target.text) == finding.target:
                    self.target.move_to(finding.span[1])

        # A long job takes a while to check, and meanwhile the list has what still holds of the last check.
        standing = [
            each
            for each in self._findings
            if each.segment <= len(job.segments)
            and tuple(map(tags.text_of, job.segments[each.segment - 1].pair)) == (each.source, each.target)
        ]
        listing = FindingList(standing, job.position + 1, refresh, self.add_word)
        self.app.push_screen(listing, closed)
