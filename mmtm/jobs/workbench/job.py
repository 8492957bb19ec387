"""A document that a person is translating."""

import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Self

from platformdirs import user_data_path

from mmtm.corpus.progress import Progress
from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents import Document
from mmtm.formats.documents.folder import Folder
from mmtm.formats.review import asks_for_xliff, write_rows
from mmtm.jobs.bands import match_all
from mmtm.jobs.enclosures import enclosed
from mmtm.jobs.storing import refuse_database
from mmtm.jobs.suggesting import Asked, Suggester
from mmtm.jobs.translating import DocumentReport, Paths, named_languages, open_document, report_on
from mmtm.jobs.workbench import segments as segmenting
from mmtm.jobs.workbench import states
from mmtm.jobs.workbench.drafts import State
from mmtm.jobs.workbench.exchange import ReviewReport, read_back, rows
from mmtm.jobs.workbench.files import JobFile, files_of, first_passages
from mmtm.jobs.workbench.history import Change, History
from mmtm.jobs.workbench.naming import output_for, real_paths
from mmtm.jobs.workbench.opening import begin, recalled, watch
from mmtm.jobs.workbench.origin import Origin, same_content
from mmtm.jobs.workbench.pretranslating import as_passages, filled
from mmtm.jobs.workbench.replacing import Replacement, Replacements, Search, applied
from mmtm.jobs.workbench.segments import JobSegment
from mmtm.jobs.workbench.storing import settle
from mmtm.jobs.workspace import Workspace, segment
from mmtm.text.casing import casing_for
from mmtm.text.language import compatible
from mmtm.text.usage import ANYWHERE, Usage


class Job:
    """Every change is on disk when its method returns. Only `store` and `save` are slow.

    They may run in another thread while one thread edits. With no document, a job holds typed sentences.
    """

    def __init__(
        self,
        workspace: Workspace,
        path: Paths | None,
        drafts: Path | None,
        encoding: str | None,
        srx: Path | None,
        check: Callable[["Job", Sequence[int]], object] = lambda *_: None,
        previous: Paths | None = None,
    ) -> None:
        self._check = check
        self._warnings: dict[segmenting.Pair, Sequence[str]] = {}  # kept up by `Checks.job`
        self.given, self._workspace = path, workspace  # what opens the job again
        self._document: Document | None
        self._document, self._scope = (
            open_document(workspace, path, encoding, srx) if path else (None, workspace.scope)
        )
        self.path = self._document.path if self._document else None  # of several files, their folder
        self._changed_files = watch(self._document) if self._document else list
        self._passages = self._document.passages if self._document else ()
        if self.path and not self._passages:
            raise FileError(self.path, "has no text to translate")
        self.languages = self._scope.source, self._scope.target
        self.named_languages = named_languages(path) if path else (None, None)  # by the file itself
        self._storing = threading.Lock()
        self._firsts = first_passages(self._passages, self.path.name if self.path else "")
        # The files of a folder that are no part of the job, each with its reason.
        self.left_out = dict(self._document.left_out) if isinstance(self._document, Folder) else {}
        folder = drafts or user_data_path("mmtm") / "drafts"
        other = previous and real_paths(previous) != real_paths(path)
        earlier = self._work_on(previous, folder, encoding, srx) if previous and other else None
        # `changes` is None unless this opening has found a revised source.
        self._drafts, self._state, self.changes = begin(folder, path, self._document, self.languages, earlier)
        try:
            self._enclosures = ExitStack()
            self._enclosures.enter_context(enclosed(workspace, path if isinstance(path, Path) else None))
        except BaseException:
            self._drafts.close()
            raise
        self._history = History(self._state, self._drafts)

    def _work_on(self, previous: Paths, folder: Path, encoding: str | None, srx: Path | None) -> State:
        if not self.path:
            raise MmtmError("`previous=` needs the revised document too")
        if isinstance(previous, Path) and not os.path.exists(previous):
            return recalled(folder, previous, self.languages)
        with Job(self._workspace, previous, folder, encoding, srx) as old:
            if not all(map(compatible, old.languages, self.languages)):
                raise MmtmError(f"{old.path} is from {' to '.join(old.languages)}, unlike {self.path}")
            return old._state

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def flush(self) -> None:
        """Writes the changes that a fault, such as a full disk, has kept out of the drafts."""
        self._history.flush()

    def close(self) -> None:
        self._history.close()
        self._enclosures.close()

    @property
    def segments(self) -> Sequence[JobSegment]:
        return self._state.segments

    @property
    def done(self) -> int:
        """How many segments are done."""
        return self._history.done

    @property
    def revision(self) -> int:
        """Rises with every change to the segments."""
        return self._history.revision

    @property
    def position(self) -> int:
        """The segment at which the job will resume."""
        return min(self._state.position, len(self.segments) - 1)

    @position.setter
    def position(self, n: int) -> None:
        if n != self._state.position:
            self._state.position = range(len(self.segments))[n]
            self._drafts.note(position=self._state.position)

    @property
    def files(self) -> Sequence[JobFile]:
        return files_of(self.segments, self._firsts)

    def neighbours(self, n: int) -> tuple[str | None, str | None]:
        """A segment's `before` and `after`, for `Memory.suggest`. Context ends with the file."""
        before, after = (
            self.segments[k].source
            if self.path and 0 <= k < len(self.segments) and self.file_of(k) == self.file_of(n)
            else None
            for k in (n - 1, n + 1)
        )
        return before, after

    def _match(
        self, suggester: Suggester, asked: Asked, progress: Progress, fill: bool
    ) -> tuple[DocumentReport, int]:
        """For `Memory.analyze` and `Memory.pretranslate`: the counts, and how many segments were filled."""
        if not self.path:
            raise MmtmError("no document is open")
        segments = list(self.segments)
        passages = as_passages(segments, self._passages)
        matches = match_all(suggester, passages, replace(asked, scope=self._scope), self.path.name, progress)
        with self._history.turn:
            count = self._history.put(filled(segments, matches, self.segments)) if fill else 0
        return report_on(self.path, passages, matches), count

    def usage(self, n: int) -> tuple[str | None, str | None]:
        """A segment's `context` and `plural_form`, for `Memory.suggest`."""
        usage = self._usage(self.segments[n])
        return usage.context, usage.form

    def file_of(self, n: int) -> str:
        """In a job of several files, the relative path of a segment's own."""
        return self._passages[self.segments[n].passages[0]].file if self.path else ""

    def gap_before(self, n: int) -> str | None:
        """The white space between a segment's target and the one before; None where a paragraph begins."""
        if not n or not self.path:
            return None
        return segmenting.gap_between(self.segments[n - 1], self.segments[n], self._passages, self.languages)

    def _usage(self, each: JobSegment) -> Usage:
        return self._passages[each.passages[0]].usage if self.path else ANYWHERE

    def edit(self, n: int, target: str, *, amend: bool = False, origin: Origin | None = None) -> None:
        """With `amend`, one `undo` takes back this and the edit of the segment before it.

        The target counts as typed, unless `origin` says what it began as.
        """
        old = self._unlocked(n)
        for text in (target, origin.source, origin.target) if origin else (target,):
            segment(text, markup=True)
        new = old.drafted(target, origin)
        same = target == old.target or (old.done and same_content(target, old.target))
        if not same or (origin and new.origin != old.origin):
            self._history.do([Change(n, [old], [new])], amend)

    def retype(self, n: int, source: str, *, amend: bool = False) -> None:
        """Sets the source of a typed sentence."""
        if self.path:
            raise MmtmError("a document's source cannot be changed")
        segment(source, markup=True)
        if source != (old := self.segments[n]).source:
            self._history.do(
                [Change(n, [old], [replace(old.drafted(old.target, old.origin), source=source)])], amend
            )

    def confirm(self, n: int) -> int:
        """Marks a segment for `store`, and fills its repetitions. Returns their number."""
        return self.review(n, self._segment(n).reviewed)

    def review(self, n: int, reviewed: bool = True) -> int:
        """As `confirm`, and says whether a reviewer has passed the segment."""
        old = self._unlocked(n)
        if not all(segment(text, markup=True).text.strip() for text in (old.source, old.target)):
            raise MmtmError("a pair needs text on both sides")
        repeated = Origin("repeated", 0, *old.pair)
        changes = [
            Change(k, [other], [replace(other.drafted(old.target, repeated), status="repeated")])
            for k, other in enumerate(self.segments if self._history.sources[old.source] > 1 else ())
            if k != n
            and other.source == old.source
            and (other.status in ("new", "repeated") or other.suggested)
            if self.usage(k) == self.usage(n)
        ]
        new = states.confirmed(old, reviewed)
        blank = [JobSegment("")] if not self.path and n == len(self.segments) - 1 else []
        self._history.do([Change(n, [old], [new, *blank]), *changes])
        return len(changes)

    def lock(self, n: int, locked: bool = True) -> None:
        """Protects a segment from every change. Unlocked, it has its earlier status again."""
        old = self._segment(n) if locked or self._segment(n).unlocked else self._unlocked(n)
        self._history.put({n: states.locked(old) if locked else states.unlocked(old)})

    def annotate(self, n: int, note: str) -> None:
        """Sets the user's note on a segment. An empty one removes it."""
        self._history.put({n: states.noted(self._segment(n), note)})

    def notes(self, n: int) -> tuple[str, ...]:
        """The file's own notes on a segment."""
        first, last = self._segment(n).passages
        return tuple(note for passage in self._passages[first : last + 1] for note in passage.notes)

    def context(self, n: int) -> str | None:
        """A software string's context, or else its key."""
        usage = self._usage(self._segment(n))
        return usage.context or usage.resource

    def replacements(
        self, find: str, new: str, *, whole_word: bool = False, match_case: bool = False, regex: bool = False
    ) -> Replacements:
        """What replacing `find` in the targets would change. Pass any of its `changes` to `replace`."""
        search = Search(find, new, whole_word, match_case, regex)
        return search.preview(list(self.segments), casing_for(self.languages[1]))

    def replace(self, changes: Iterable[Replacement]) -> int:
        """Makes the changes as one step, and returns the number of segments, which are now drafts."""
        return self._history.put(applied(self.segments, changes))

    def split(self, n: int, at: int) -> None:
        """`at` counts the characters of the source without its tags."""
        self._history.do([Change(n, [self.segments[n]], segmenting.split(self._unlocked(n), at))])

    def join(self, n: int) -> None:
        """Joins a segment to the next."""
        if n + 1 >= len(self.segments) or (not self.path and self.segments[n + 1].gap is None):
            raise MmtmError("no segment of a document follows this one")
        first, second = self._unlocked(n), self._unlocked(n + 1)
        if self.path and second.passages[0] > first.passages[1]:
            before, after = self._passages[first.passages[1]], self._passages[second.passages[0]]
            if before.bilingual:
                raise MmtmError("the segments of a bilingual file cannot be joined")
            if before.paragraph != after.paragraph:
                raise MmtmError("segments of different paragraphs cannot be joined")
            if after.source.tags:
                raise MmtmError("the next sentence has tags, which cannot leave it")
        whole = segmenting.joined(first, second, self.languages)
        if self.path:
            held = segmenting.of_passage(whole.passages[0], self._passages[whole.passages[0]])
            if (
                replace(whole, status=held.status, reviewed=held.reviewed, edited=False) == held
            ):  # as the file has it
                whole = held
        self._history.do([Change(n, [first, second], [whole])])

    def undo(self) -> bool:
        """Takes back the last change, and moves to it. The next `store` takes it out of the memory."""
        return self._history.undo()

    def redo(self) -> bool:
        return self._history.redo()

    def warnings(self, n: int) -> Sequence[str]:
        """The errors and warnings of a segment that is done, when it was stored or last checked."""
        each = self.segments[n]
        stored = self._state.stored.get(each.pair)
        return self._warnings.get(each.pair, stored.warnings if stored else ()) if each.done else ()

    def store(self) -> list[int]:
        """Brings the memory in line with the confirmations. Returns the segments that it stored.

        A pair that this job added, and that has since been corrected or undone, is removed.
        After a fault, the next call goes on where this one stopped, even in a later run.
        """

        def check(segments: Sequence[int]) -> Mapping[segmenting.Pair, Sequence[str]]:
            self._check(self, segments)
            return self._warnings

        with self._storing:
            return settle(
                self._workspace, self._scope, self._state, self._drafts, self._passages, self._firsts, check
            )

    @property
    def offered_output(self) -> Path | None:
        """A fitting place for `save`, such as a return package beside a project package."""
        return output_for(self.given, self.languages[1]) if self.given else None

    def save(self, out: str | PathLike[str]) -> None:
        """Writes a copy of the document. Drafts are marked for review; empty targets keep the source."""
        if not self._document or not self.path:
            raise MmtmError("there is no document to save")
        if asks_for_xliff(self._document, Path(out)):
            self.export_review(out)
            return
        refuse_database(self._workspace, Path(out))
        if changed := self._changed_files():
            cause = "has changed since it was opened; nothing was written. Open it again: your work is kept"
            raise FileError(", ".join(map(str, changed)), cause)
        self._document.write(
            Path(out), segmenting.translations(list(self.segments), self.languages, self._passages)
        )

    def export_review(self, out: str | PathLike[str]) -> None:
        """Writes every segment with its state and notes, as a Word table (.docx) or as XLIFF (.xlf)."""
        refuse_database(self._workspace, Path(out))
        if self._document:
            self._document.protect(Path(out))
        name = self.path.name if self.path else "typed sentences"
        write_rows(Path(out), rows(list(self.segments), self._passages, self.languages), name, self.languages)

    def import_review(
        self, path: str | PathLike[str], *, overwrite: bool = False, dry_run: bool = False
    ) -> ReviewReport:
        """Brings in what a reviewer changed in such a file, as one step for `undo`.

        A target that has changed here since the export stays, unless you `overwrite` it.
        """
        ours = rows(self.segments, self._passages, self.languages)
        changed, report = read_back(Path(path), self.segments, ours, overwrite)
        if not dry_run:
            self._history.put(changed)
        return report

    def _unlocked(self, n: int) -> JobSegment:
        if (found := self._segment(n)).status == "locked":
            raise MmtmError(f"segment {n + 1} is locked{'' if found.unlocked else ' in the file'}")
        return found

    def _segment(self, n: int) -> JobSegment:
        if not 0 <= n < len(self.segments):
            raise MmtmError(f"there is no segment {n + 1}")
        return self.segments[n]
