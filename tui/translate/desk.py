"""The panes of the translation screen, kept in step with the job."""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from itertools import islice

from textual import events, on
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import OptionList, Static, TextArea

import mmtm

from .. import tags
from ..bench import Documents, as_recent
from ..page import Page
from ..tasks import run
from ..text import MUTED, counted, plain
from ..widgets.editor import Editor
from . import marks, trace
from .adviser import AHEAD, Advice, Adviser
from .alternatives import Swap, next_swap
from .doubts import Doubt, doubts_of
from .filters import described, passing, state_name
from .glance import Glance
from .grid import Grid
from .questions import Question, previous, question
from .scores import Scorer
from .target import Target

RECENT = 10
HORIZON = 200  # rows, among which the next open ones are sought to be looked up ahead
LONGEST_NAME = 28  # of a file, so that the progress has room beside it
TAKING = list("123456789")


class Desk(Page):
    """The part of the translation screen that lays out the panes and fills them."""

    CSS_PATH = "desk.tcss"
    AUTO_FOCUS = "#target"

    def __init__(self) -> None:
        super().__init__()
        self.job: mmtm.Job | None = None
        self.adviser = Adviser(self, self._answered, self._stored)
        self.advice: Advice | None = None
        self.taken: mmtm.Suggestion | None = None
        self.glance = Glance()
        self._explained: mmtm.Suggestion | None = None
        self.status_filter, self.text_filter = "all", ""
        self.grid = Grid(self._best_match)
        self.scorer = Scorer(self, self.adviser, self.grid.refresh)
        self.source, self.target = Editor("source", self._retyped), Target(self._edited)
        # By source and target, so that the marks are there again after a move or an undo.
        self._doubts: dict[tuple[str, str], Sequence[Doubt]] = {}
        self._choices = Static(id="choices")
        self.options = OptionList(id="suggestions", classes="pane")
        self._trace, self._terms = Static(), Static(id="terms")
        self._opened_with: mmtm.Memory | None = None
        self._opening = False

    def body(self) -> Iterable[Widget]:
        explained = VerticalScroll(self._trace, id="trace", classes="pane", can_focus=False)
        explained.border_title, self.options.border_title = "Trace", "Suggestions"
        self.source.read_only = self.target.read_only = True
        yield self.grid
        with Vertical(id="editors"):
            yield self.source
            yield self.target
        yield self._choices
        with Horizontal(id="advice"):
            yield self.options
            yield explained
        yield self._terms

    def on_mount(self) -> None:
        self.set_interval(0.2, self._score)

    def _score(self) -> None:
        if (job := self.job) and job.path and self.is_active and self.scorer.may_work:
            rows = (n for n in self.grid.in_view if n < len(job.segments))
            self.scorer.want([question(job, n) for n in rows if job.segments[n].status == "new"])

    def _best_match(self, n: int) -> str:
        return self.scorer.label(question(self.job, n)) if self.job else ""

    def on_unmount(self) -> None:
        self.adviser.asker.forget()
        if self.job:
            self.job.close()

    @property
    def writing(self) -> bool:
        return not self.adviser.saved

    @property
    def unsaved(self) -> str:
        try:
            if self.job:
                self.job.flush()
        except mmtm.MmtmError as error:
            return f"Your latest changes are not in the drafts: {error}."
        return ""

    @property
    def ready(self) -> bool:
        return self.job is not None or not (self._opening or self.bench.is_busy)

    def steer(self, event: events.Key | events.Paste) -> None:
        """Text goes to the target from a pane that takes none. In the suggestions, a digit takes one."""
        self.scorer.give_way()
        self.glance.touched = True
        if isinstance(event, events.Key):
            is_text = event.key == "backspace" or (event.is_printable and not event.key.startswith("alt+"))
            if not is_text or (self.focused is self.options and event.key in TAKING):
                return
        if self.focused is not self.source or self.source.read_only:
            self.set_focus(self.target)
            if self.job and self.target.read_only:
                self.bench.say("This segment cannot be edited.")

    def on_resize(self) -> None:
        self.call_after_refresh(self._rewrap)

    def _rewrap(self) -> None:
        if self.job:
            self._list(self.advice, question(self.job, self.job.position), self.suggestion)

    def reload(self) -> None:
        self.adviser.outdate()
        self.adviser.asker.forget()  # the terms may have changed, or the engine
        if not self.bench.languages:
            return
        if self._opened_with is not self.memory:
            self.adviser.answers.clear()
            self.scorer.forget()
            self.open(self.bench.file)
        else:
            self.fetch()

    def open(self, path: Documents | None, previous: Documents | None = None) -> None:
        if self._opening:
            return
        if loss := self.unsaved:
            self.bench.fail(f"{loss} The document stays open.")
            return
        app, old, memory, home = self.bench, self.job, self.memory, self.bench.home
        reading = self.bench.reading.get(path) or self.bench.reading.get(previous, {})
        self.bench.reading[path] = {name: each for name, each in reading.items() if name != "previous"}
        reading = reading | {"previous": previous} if previous else reading
        self.job, self._opening, self._opened_with = None, True, memory
        self.adviser.asker.want({})
        self.source.read_only = self.target.read_only = True

        def work() -> "mmtm.Job | tuple[str | None, str | None]":
            if old:
                with old, suppress(mmtm.MmtmError):  # what is not stored now will be when it is next opened
                    old.store()
            # A package opens only in its own languages, so the workbench takes those first.
            if path and not previous and app.better_languages(named := memory.named_languages(path)):
                return named
            return memory.open_job(path, drafts=home and home / "drafts", **reading)

        def done(found: "mmtm.Job | tuple[str | None, str | None]") -> None:
            if isinstance(found, tuple):
                self._opening, app.file = False, path
                app.suit(found)
            else:
                self._loaded(found)

        def failed(_: Exception) -> None:
            self._opening = False
            if path:
                self.open(old.given if old else None)

        run(self, work, done, failed=failed, doing="Opening")

    def _loaded(self, job: "mmtm.Job") -> None:
        app, self._opening = self.bench, False
        self.job, app.file, self.status_filter, self.text_filter = job, job.given, "all", ""
        if self._opened_with is not self.memory:
            self.open(job.given)
            return
        app.suit(job.named_languages)
        if job.given:
            recent = dict.fromkeys([as_recent(job.given), *app.settings.recent])
            app.remember(recent=list(recent)[:RECENT])
        self._doubts.clear()
        self.set_class(not job.path, "typed")
        self.source.placeholder = "Type a sentence and press Enter. Ctrl+O opens a document."
        self.call_after_refresh(self._rewrap)
        self.adviser.store(job)
        self.show_all()
        self.set_focus(self.target if job.segments[job.position].source else self.source)

    def attempt(self, change: Callable[["mmtm.Job"], object]) -> bool:
        """Whether there is a job, and the change was not refused."""
        try:
            if self.job:
                change(self.job)
        except mmtm.MmtmError as error:
            self.bench.fail(str(error))
            return False
        return self.job is not None

    def show_all(self) -> None:
        if job := self.job:
            view, every = (self.status_filter, self.text_filter), range(len(job.segments))
            self.grid.show(job, sorted({job.position, *passing(job, *view)}) if described(*view) else every)
            self.show_segment()

    def go(self, n: int) -> None:
        self.attempt(lambda job: setattr(job, "position", n))
        at = bisect_right(self.grid.rows, n)
        self.show_segment() if at and self.grid.rows[at - 1] == n else self.show_all()

    def show_segment(self) -> None:
        if not (job := self.job):
            return
        segment, self.taken, self.advice = job.segments[job.position], None, None
        self.glance = Glance()
        self.source.show(segment.source, cursor_at_end=not job.path)
        self.target.show(segment.target)
        self.target.origin = segment.origin
        if not segment.done:
            self.target.mark(self._doubts.get((segment.source, self.target.text), ()))
        self.source.read_only, self.target.read_only = bool(job.path), segment.status == "locked"
        self.grid.follow()
        self._show_status()
        self._show_advice()
        self.fetch()

    def _show_status(self) -> None:
        if not (job := self.job):
            return
        n, total, done = job.position, len(job.segments), job.done
        bar = "━" * (10 * done // total)
        only = f" · showing {view}" if (view := described(self.status_filter, self.text_filter)) else ""
        name = job.file_of(n) or (job.path.name if job.path else "")
        name = name if len(name) <= LONGEST_NAME else f"…{name[1 - LONGEST_NAME :]}"
        _title(self.grid, f"{name}{only} · {done:,} of {total:,} done {bar:┄<10}")
        _title(self.source, f"Source {n + 1}" if job.path else "Source")
        self._show_target_status()

    def _show_target_status(self) -> None:
        assert self.job
        n, left = self.job.position, len(self.target.standing)
        doubts = f" · {counted(left, 'doubt')} (Ctrl+D)" * bool(left)
        self.target.border_title = plain(f"Target · {state_name(self.job.segments[n].state)}{doubts}")
        self.show_choices()

    @property
    def swap(self) -> Swap | None:
        """What Ctrl+R does where no doubt is selected. An empty target first takes the suggestion."""
        editor = self.target
        suggestion = (self.taken if editor.text else None) or self.meant
        if not suggestion or editor.read_only:
            return None
        text = editor.text or tags.to_editor(suggestion.target)
        return next_swap(suggestion, text, len(editor.before_cursor) if editor.text else len(text))

    @on(TextArea.SelectionChanged)
    def show_choices(self) -> None:
        offer, swap = self.target.offer, self.swap
        if offer:
            self._choices.update(marks.choices(offer.coming))
        self._choices.display = offer is not None
        warnings = "; ".join(self.job.warnings(self.job.position)) if self.job else ""
        notes = [plain(hint, MUTED)] if (hint := self.hint) else []
        notes += [marks.choices(swap.coming)] if swap and not offer else []
        self.target.border_subtitle = plain("  ").join([plain(f"! {warnings}")] * bool(warnings) + notes)

    def note_doubts(self) -> None:
        """Shows the state of the target's doubts, and keeps it."""
        if self.job:
            key = self.job.segments[self.job.position].source, self.target.text
            if self.target.doubts or key in self._doubts:
                self._doubts[key] = self.target.doubts
            self._show_target_status()

    def fetch(self) -> None:
        if job := self.job:
            after = bisect_right(self.grid.rows, job.position)
            later = self.grid.rows[after : after + HORIZON]
            ahead = islice((n for n in later if n < len(job.segments) and not job.segments[n].done), AHEAD)
            wanted = [job.position, *islice(ahead, 1), *later[:1], *ahead]
            asked = {n: question(job, n) for n in wanted if n < len(job.segments)}
            undone = {each: previous(job, n) for n, each in asked.items() if not job.segments[n].done}
            self.adviser.want(list(asked.values()), undone)
            self._show_asking()

    def _show_asking(self) -> None:
        assert self.job
        engine, title = self.memory.engine, "Suggestions"
        if not isinstance(engine, str) and question(self.job, self.job.position) in self.adviser.asker.calls:
            title += f" · asking {engine.name}…"
        self.options.border_title = plain(title)

    def _answered(self, asked: Question) -> None:
        if self.job and asked == question(self.job, self.job.position):
            self._show_advice()

    def _show_advice(self) -> None:
        assert self.job
        asked, old, highlighted = question(self.job, self.job.position), self.advice, self.suggestion
        self.advice = advice = self.adviser.advice(asked)
        if old and advice and _of_engine(old) != _of_engine(advice):
            self.glance.hold(old.suggestions, highlighted)
            if not self.glance.touched and not self.target.text:
                highlighted = None
        self._show_asking()
        if not old or not advice or old[:2] != advice[:2] or not advice.suggestions:
            self._list(advice, asked, highlighted)
        self._propose(advice.suggestions if advice and self.adviser.is_fresh(asked) else ())
        self._recognise(advice.suggestions if advice else ())
        self.show_choices()
        self.follow_typing()

    def _recognise(self, suggestions: Sequence["mmtm.Suggestion"]) -> None:
        """A draft from an earlier run, or from a pre-translated file, may be a suggestion word for word."""
        assert self.job
        segment = self.job.segments[self.job.position]
        same = next((each for each in suggestions if each.target == segment.target), None)
        known = (segment.source, self.target.text) in self._doubts
        if same and same.doubts and segment.status == "draft" and not known:
            self.target.mark(doubts_of(same))
            self.note_doubts()

    def _list(self, advice: Advice | None, asked: Question, highlighted: "mmtm.Suggestion | None") -> None:
        """The highlight stays on its text, so that a late answer does not change what Enter takes."""
        suggestions = advice.suggestions if advice else ()
        width = self.options.size.width - 1  # a scroll bar may come
        rows = [marks.option(n, each, width) for n, each in enumerate(suggestions, 1)]
        loading = (
            "" if self.adviser.answers else " The first look-up loads the models; you can type meanwhile."
        )
        waiting = f"Looking up…{loading}" if asked.source.strip() else ""
        nothing = waiting if not advice else "No suggestion." if advice.lookup else "The look-up failed."
        self.options.set_options(rows or [plain(nothing, MUTED)])
        same = (n for n, each in enumerate(suggestions) if highlighted and each.target == highlighted.target)
        self.options.highlighted = next(same, 0) if rows else None
        self._explain()
        terms = marks.terms(advice.terms if advice else ())
        self._terms.update(plain("Terms " * bool(terms), "bold") + Content(" · ").join(terms))

    def _propose(self, suggestions: Sequence["mmtm.Suggestion"]) -> None:
        """An exact match stands in the editor, but is no draft until it is touched or confirmed."""
        assert self.job
        best, segment = next(iter(suggestions), None), self.job.segments[self.job.position]
        untouched = segment.status == "new" and not self.taken and not self.target.text
        sure = best and best.score >= 100 and best.kind != "machine" and not best.competing
        if best and sure and untouched and self.bench.settings.fill_exact:
            self.target.show(best.target)
            self.taken, self.target.origin = best, self.origin_of(best)
            _title(self.target, "Target · exact match")

    def origin_of(self, suggestion: "mmtm.Suggestion") -> "mmtm.Origin":
        assert self.job
        source = self.job.segments[self.job.position].source
        return mmtm.Origin(suggestion.kind, suggestion.score, source, suggestion.target)

    @property
    def suggestion(self) -> "mmtm.Suggestion | None":
        at, found = self.options.highlighted, self.advice.suggestions if self.advice else ()
        return found[at] if at is not None and at < len(found) else None

    @property
    def meant(self) -> "mmtm.Suggestion | None":
        """The highlighted suggestion, as far as the user can have seen."""
        return self.glance.highlighted(self.suggestion)

    @on(OptionList.OptionHighlighted)
    def _explain(self) -> None:
        if self.suggestion is not self._explained:
            self._explained = self.suggestion
            self._trace.update(trace.summary(self.suggestion) if self.suggestion else "")
            self.show_choices()

    def _stored(self, segments: list[int]) -> None:
        self.changed()
        for n in segments:
            if self.job and n < len(self.job.segments) and (warnings := self.job.warnings(n)):
                self.bench.say(f"Segment {n + 1}: {'; '.join(warnings)}", "warning")
        self.grid.refresh()
        self._show_status()

    def _edited(self, amend: bool) -> None:
        if not (job := self.job):
            return
        before = job.segments[job.position].status
        self.attempt(
            lambda _: job.edit(job.position, self.target.markup, amend=amend, origin=self.target.origin)
        )
        self.grid.follow()
        if job.segments[job.position].status != before:
            self._show_status()
        self.note_doubts()
        self.follow_typing()

    def _retyped(self, amend: bool) -> None:
        self.attempt(lambda job: job.retype(job.position, self.source.markup, amend=amend))
        self.grid.refresh()
        if self.job and self.taken and not self.job.segments[self.job.position].target:
            self.target.show("")  # the exact match that stood there was for another sentence
            self.taken = None
        if self.advice:
            self._show_advice()
        self.follow_typing()

    def follow_typing(self) -> None:
        """Called when the source, the target or the suggestions have changed."""

    @property
    def hint(self) -> str:
        """Keys to name below the target."""
        return ""


def _of_engine(advice: Advice) -> list[str]:
    return [each.target for each in advice.suggestions if marks.by_engine(each)]


def _title(pane: Widget, title: str, subtitle: str = "") -> None:
    pane.border_title, pane.border_subtitle = plain(title), plain(subtitle)
