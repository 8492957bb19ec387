"""The list of what the checks have found, and the list of the checks."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import ClassVar

from textual import on
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Static

import mmtm

from ...bench import workbench
from ...text import MUTED, counted, lines, marked, plain
from ...widgets.dialogs import Dialog
from ...widgets.table import Table

STYLES = {"error": "bold $text-error", "warning": "$text-warning", "note": "", "off": MUTED}
LEAD = 40  # characters of a long target that are shown before its fault


def tally(findings: Sequence["mmtm.Finding"]) -> str:
    """Segments that are still to be translated are counted apart."""
    counts = Counter(f.kind if f.kind == "empty" else f.severity for f in findings if not f.dismissed)
    named = [counted(counts[severity], severity) for severity in STYLES if counts[severity]]
    return ", ".join(named + [f"{counts['empty']:,} empty"] * bool(counts["empty"]))


def _succeeds(dialog: Widget, change: Callable[[], object]) -> bool:
    try:
        change()
    except mmtm.MmtmError as error:
        workbench(dialog).fail(str(error))
        return False
    return True


class FindingList(Dialog["mmtm.Finding"]):
    """Answers with the finding to go to. `check` is asked for fresh findings, and hands them to `show`."""

    DEFAULT_CSS = "FindingList #finding { height: 6; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "jump", "Go", tooltip="Go to the finding's segment"),
        Binding("d", "dismiss_finding", "Dismiss", tooltip="Dismiss the finding, or bring it back"),
        Binding("s", "show_dismissed", "Show dismissed", tooltip="Show or hide the dismissed findings"),
        Binding("a", "add_word", "Add word", tooltip="Add the misspelt word to your words"),
        Binding("c", "checks", "Checks on/off", tooltip="Switch checks off or on, and set their severities"),
    ]

    def __init__(
        self,
        findings: Sequence["mmtm.Finding"],
        segment: int,
        check: Callable[[], object],
        add_word: Callable[[str], object],
    ) -> None:
        super().__init__(classes="wide")
        self.findings, self._segment, self._check, self._add_word = findings, segment, check, add_word
        self.closed = self._with_dismissed = False
        self._state = ""
        columns = {"Seg.": 5, "Severity": 9, "Check": 12, "Finding": 1.0}
        self._table: Table[mmtm.Finding] = Table("Findings", columns, _cells)
        self._detail = Static(id="finding")

    def body(self) -> Iterable[Widget]:
        yield self._table
        yield self._detail

    def on_mount(self) -> None:
        self._check_again()

    def on_unmount(self) -> None:
        self.closed = True

    def _check_again(self) -> None:
        self._state = "Checking…"
        self._list()
        self._check()

    def show(self, findings: Sequence["mmtm.Finding"]) -> None:
        self.findings, self._state = findings, ""
        self._list()

    def give_up(self) -> None:
        self._state = "The checks did not finish."
        self._list()

    def _list(self) -> None:
        """Segments that are still to be translated come last, for they would bury the rest."""
        if self.closed:
            return
        rows = sorted((f for f in self.findings if self._with_dismissed or not f.dismissed), key=_place)
        old = self._table.current
        same = (n for n, f in enumerate(rows) if old and (f.segment, f.id) == (old.segment, old.id))
        place = _place(old) if old else (False, self._segment)
        later = (n for n, f in enumerate(rows) if _place(f) >= place and (old or f.kind != "empty"))
        hidden = sum(each.dismissed for each in self.findings)
        titles = [self._state, tally(rows), f"{hidden:,} dismissed" * bool(hidden)]
        self._table.border_title = plain(" · ".join(filter(None, titles)) or "Findings")
        self._table.empty = self._state or "The checks find nothing."
        self._table.show(rows, next(same, next(later, len(rows) if old else 0)))

    @on(Table.Moved)
    def _describe(self) -> None:
        if not (finding := self._table.current):
            self._detail.update("")
            return
        target = marked(finding.target, [finding.span] if finding.span else [], "reverse")
        if finding.span and finding.span[0] > 2 * LEAD:
            target = plain("…") + target[finding.span[0] - LEAD :]
        source = plain(finding.source).truncate(max(2 * self._detail.size.width - 30, 50), ellipsis=True)
        named = [plain("Source ", MUTED) + source, plain("Target ", MUTED) + target]
        self._detail.update(lines([plain(finding.message, "bold"), *named]))

    def action_jump(self) -> None:
        if finding := self._table.current:
            self.dismiss(finding)

    def action_dismiss_finding(self) -> None:
        checks = workbench(self).memory.checks
        if not (finding := self._table.current):
            return
        change = checks.restore if finding.dismissed else checks.dismiss
        if _succeeds(self, lambda: change(finding)):
            self.findings = [
                replace(each, dismissed=not finding.dismissed) if each.id == finding.id else each
                for each in self.findings
            ]
            self._check_again() if self._state else self._list()  # a check on its way has missed this

    def action_show_dismissed(self) -> None:
        self._with_dismissed = not self._with_dismissed
        self._list()

    def action_add_word(self) -> None:
        finding = self._table.current
        if finding and finding.kind == "spelling" and finding.span:
            self._add_word(finding.target[slice(*finding.span)])
            self.findings = [each for each in self.findings if each.message != finding.message]
            self._check_again()
        else:
            workbench(self).say("This finding is not a misspelt word.")

    def action_checks(self) -> None:
        finding, checks = self._table.current, workbench(self).memory.checks

        def open_list() -> None:
            listing = CheckList(checks.severities, finding.kind if finding else "")
            self.app.push_screen(listing, lambda _: self._check_again())

        _succeeds(self, open_list)


def _place(finding: "mmtm.Finding") -> tuple[bool, int]:
    return finding.kind == "empty", finding.segment


def _cells(finding: "mmtm.Finding") -> Iterable[Content]:
    severity = "dismissed" if finding.dismissed else finding.severity
    return (
        plain(finding.segment),
        plain(severity, STYLES.get(severity, MUTED)),
        *map(plain, (finding.kind, finding.message)),
    )


class CheckList(Dialog[None]):
    """Every check with its severity. A change is saved at once."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,enter", "switch", "Off or on", key_display="space"),
        Binding("e", "set('error')", "Error"),
        Binding("w", "set('warning')", "Warning"),
        Binding("n", "set('note')", "Note"),
    ]

    def __init__(self, severities: dict[str, str], first: str) -> None:
        super().__init__(classes="wide")
        self._severities, self._first, self._before = severities, first, dict(severities)
        self._table: Table[str] = Table(
            "Checks",
            {"Check": 14, "Severity": 1.0},
            lambda kind: (kind, plain(severities[kind], STYLES[severities[kind]])),
        )

    def body(self) -> Iterable[Widget]:
        yield self._table

    def on_mount(self) -> None:
        kinds = list(self._severities)
        self._table.show(kinds, kinds.index(self._first) if self._first in kinds else 0)

    def action_switch(self) -> None:
        if kind := self._table.current:
            usual = workbench(self).memory.checks.usual_severities[kind]
            on = self._before[kind] if self._before[kind] != "off" else usual if usual != "off" else "warning"
            self.action_set(on if self._severities[kind] == "off" else "off")

    def action_set(self, severity: str) -> None:
        kind, checks = self._table.current, workbench(self).memory.checks
        if kind and _succeeds(self, lambda: checks.set_severity(kind, severity)):
            self._severities[kind] = severity
            self._table.refresh()
