"""The public face. Its methods may be called from any thread."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from os import PathLike
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Self

from mmtm import formats
from mmtm.checks.caution import Caution
from mmtm.corpus.progress import Progress, silent
from mmtm.engines.engine import BUILT_IN, Engine, known
from mmtm.errors import MmtmError
from mmtm.jobs.choices import Memories
from mmtm.jobs.suggesting import Asked, Suggester
from mmtm.jobs.workspace import Workspace, segment
from mmtm.store.filters import Filters
from mmtm.store.pairs import Direction
from mmtm.suggest.checking import check
from mmtm.suggest.suggestion import Kind, Lookup
from mmtm.text.unit import Unit
from mmtm.text.usage import Usage

if TYPE_CHECKING:
    from mmtm.corpus.annotation import AnnotationReport
    from mmtm.jobs.aligning.editor import AlignmentSet, DocumentAlignment
    from mmtm.jobs.attributes import DocumentAttributes
    from mmtm.jobs.checking.checks import Checks
    from mmtm.jobs.evaluating.report import Evaluation
    from mmtm.jobs.linking.pairs import Linkage
    from mmtm.jobs.linking.settings import AlignerSettings, Method
    from mmtm.jobs.managing.documents import Documents
    from mmtm.jobs.managing.team import Team
    from mmtm.jobs.managing.units import Layers, Units
    from mmtm.jobs.predicting import Predictions
    from mmtm.jobs.searching import Concordance
    from mmtm.jobs.storing import ImportReport
    from mmtm.jobs.terms.lexicon import Terms
    from mmtm.jobs.translating import DocumentReport
    from mmtm.jobs.workbench.job import Job
    from mmtm.suggest.outside.trial import EngineTrial
    from mmtm.suggest.prediction.prediction import Prediction


class Memory:
    """A translation memory, as `mmtm.open` returns it."""

    def __init__(self, workspace: Workspace, engine: Engine | str) -> None:
        self._workspace, self._suggester = workspace, Suggester(workspace, engine)

    @property
    def engine(self) -> Engine | str:
        """What makes machine suggestions: an outside engine, or the name of a built-in one. It can be set."""
        return self._suggester.engine

    @engine.setter
    def engine(self, engine: Engine | str) -> None:
        self._suggester = Suggester(self._workspace, known(engine))

    def try_engine(self, cancel: Event | None = None, *, engine: Engine | str | None = None) -> EngineTrial:
        """Tries the outside engine, or another `engine`, afresh on a few stored pairs that it never sees."""
        suggester = self._suggester if engine is None else Suggester(self._workspace, engine)
        if not (consultant := suggester.consultant):
            raise MmtmError("no outside engine is chosen")
        return consultant.test(self._workspace.scope, cancel)

    @cached_property
    def lexicon(self) -> Terms:
        from mmtm.jobs.terms.lexicon import Terms

        return Terms(self._workspace)

    @cached_property
    def aligner(self) -> AlignerSettings:
        from mmtm.jobs.linking.settings import AlignerSettings

        return AlignerSettings(self._workspace)

    @cached_property
    def units(self) -> Units:
        from mmtm.jobs.managing.units import Units

        return Units(self._workspace)

    @cached_property
    def documents(self) -> Documents:
        from mmtm.jobs.managing.documents import Documents

        return Documents(self._workspace)

    @cached_property
    def team(self) -> Team:
        from mmtm.jobs.managing.team import Team

        return Team(self._workspace)

    @cached_property
    def checks(self) -> Checks:
        from mmtm.jobs.checking.checks import Checks

        return Checks(self._workspace)

    @cached_property
    def _predictions(self) -> Predictions:
        from mmtm.jobs.predicting import Predictions

        return Predictions(self._workspace)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._workspace.close()

    @property
    def languages(self) -> tuple[str, str] | None:
        """The source and target in use; None where none was named and the database has no only pair."""
        return self._workspace.only_pair()

    def language_pairs(
        self, source: str | None = None, target: str | None = None, *, new: bool = False
    ) -> list[tuple[str, str]]:
        """The pairs that have translations for look-ups. Given languages, those that serve them, best first.

        With `new`, where there is none, the pair that a first translation would begin.
        """
        return self._workspace.served_pairs(source, target, new)

    @staticmethod
    def group_files(paths: list[Path]) -> list[tuple[Path, ...]]:
        """The arguments for each `import_file`: files named as a.en and a.hu go together."""
        return formats.group_files(paths)

    def import_file(
        self,
        path: str | PathLike[str],
        *parallel: str | PathLike[str],
        annotate: bool = True,
        encoding: str | None = None,
        markup: bool = False,
        attributes: DocumentAttributes | None = None,
        progress: Progress = silent,
    ) -> ImportReport:
        """Stores a file, then annotates what is new. Up to 100,000 units are stored whole or not at all.

        It may be a folder or an archive. With further paths, all are line-parallel files, one a language.
        """
        from mmtm.jobs.indexing import prepare
        from mmtm.jobs.storing import import_file

        report = import_file(
            self._workspace, list(map(Path, (path, *parallel))), encoding, markup, progress, attributes
        )
        prepare(self._workspace, phrases=False)
        if annotate:
            self.annotate(retrain=False, progress=progress)
        return report

    def annotate(self, *, retrain: bool = True, progress: Progress = silent) -> AnnotationReport:
        """Annotates what is pending. Without `retrain`, word links are learned afresh only if much is new."""
        from mmtm.jobs.storing import annotate

        return annotate(self._workspace, progress, retrain)

    def add(
        self,
        source: str,
        target: str,
        *,
        markup: bool = False,
        document: str | None = None,
        position: int | None = None,
        attributes: DocumentAttributes | None = None,
    ) -> int:
        """Stores a confirmed translation, ready for the next look-up. Returns the unit's id."""
        from mmtm.jobs.storing import add

        left, right = segment(source, markup), segment(target, markup)
        return add(self._workspace, left, right, document, position, attributes=attributes)

    def suggest(
        self,
        text: str,
        *,
        all_stages: bool = False,
        only: Kind | None = None,
        threshold: int = 70,
        limit: int = 5,
        markup: bool = False,
        before: str | None = None,
        after: str | None = None,
        context: str | None = None,
        plural_form: str | None = None,
        ask_engine: bool = True,
        previous: Iterable[tuple[str, str]] = (),
        cancel: Event | None = None,
    ) -> Lookup:
        """Runs the chain. `limit` holds for each stage.

        A match scores 101 where it was stored after the source `before` or, lacking that, before `after`.
        A software string may have a `context`, gettext's msgctxt, and a `plural_form` of CLDR, such as few.
        An outside engine is told the `previous` sources and translations, and is left once `cancel` is set.
        """
        asked = Asked(all_stages, only, threshold, limit, markup, ask_engine=ask_engine)
        usage = Usage(context, plural_form)
        return self._suggester.suggest(text, asked, before, after, usage, tuple(previous), cancel)

    def suggest_all(
        self,
        texts: Iterable[str],
        *,
        all_stages: bool = False,
        only: Kind | None = None,
        threshold: int = 70,
        limit: int = 5,
        markup: bool = False,
        context: str | None = None,
        plural_form: str | None = None,
    ) -> Iterator[Lookup]:
        """`suggest` for each text, in order, on all cores where there are many."""
        asked = Asked(all_stages, only, threshold, limit, markup)
        usage = Usage(context, plural_form)
        return self._suggester.suggest_all([(text, None, None, usage) for text in texts], asked)

    def predict(self, source: str, typed: str = "", *, markup: bool = False) -> Prediction:
        """How the translation of a source goes on from what has been typed, whose last space counts.

        The first call for a source takes as long as a suggestion, and later ones a few milliseconds.
        """
        return self._predictions.predict(source, typed, markup)

    def predict_all(self, pairs: Iterable[tuple[str, str]], *, markup: bool = False) -> Iterator[Prediction]:
        """`predict` for each source and typed text, in order, on all cores where there are many."""
        return self._predictions.predict_all(pairs, markup)

    def check(self, source: str, target: str, *, markup: bool = False) -> list[Caution]:
        """Numbers, placeholders, tags and terms in which a translation departs from its source."""
        with self._workspace.corpus() as corpus:
            return check(corpus, segment(source, markup), segment(target, markup))

    def search(
        self,
        phrase: str,
        *,
        examples: int = 3,
        by_lemma: bool = False,
        grouped: bool = False,
        in_target: bool = False,
    ) -> Concordance:
        """How the memory translates a phrase, whichever way its units run. `examples=0` gives them all.

        With `in_target`, the phrase is in the target language, and its translations in the source language.
        """
        from mmtm.jobs.searching import search

        return search(self._workspace, phrase, examples, by_lemma, grouped, in_target)

    def translate(
        self,
        path: str | PathLike[str] | Sequence[str | PathLike[str]],
        out: str | PathLike[str],
        *,
        threshold: int = 70,
        machine: bool = True,
        encoding: str | None = None,
        srx: str | PathLike[str] | None = None,
        progress: Progress = silent,
    ) -> DocumentReport:
        """Writes a copy of a document with the best suggestion for each segment. Stores nothing.

        A folder, or several files, are written to the folder `out`.
        """
        from mmtm.jobs.translating import as_paths, translate

        asked, rules = Asked(threshold=threshold, machine=machine), Path(srx) if srx else None
        return translate(self._suggester, as_paths(path), Path(out), asked, encoding, rules, progress)

    def analyze(
        self,
        path: str | PathLike[str] | Sequence[str | PathLike[str]] | Job,
        *,
        threshold: int = 70,
        encoding: str | None = None,
        srx: str | PathLike[str] | None = None,
        progress: Progress = silent,
    ) -> DocumentReport:
        """Counts a document's segments and words by match band.

        Repetitions count across several files. In an open job, what is done is in the band "translated".
        """
        from mmtm.jobs.translating import analyze, as_paths

        asked, rules = Asked(threshold=threshold, machine=False), Path(srx) if srx else None
        if isinstance(path, str | PathLike | Sequence):
            return analyze(self._suggester, as_paths(path), asked, encoding, rules, progress)
        return path._match(self._suggester, asked, progress, fill=False)[0]

    def pretranslate(
        self, job: Job, *, threshold: int = 70, machine: bool = True, progress: Progress = silent
    ) -> int:
        """Gives a job's empty segments their best suggestions as drafts, in one step. Returns how many."""
        return job._match(self._suggester, Asked(threshold=threshold, machine=machine), progress, fill=True)[
            1
        ]

    def evaluate(
        self,
        path: str | PathLike[str],
        *parallel: str | PathLike[str],
        replay: bool = False,
        threshold: int = 70,
        cases: int = 10,
        typing: int = 200,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> Evaluation:
        """Measures suggestions against the translations in a memory file, and stores nothing.

        With `replay`, a scratch copy of the database learns each translation once it has been measured.
        A simulated translator types at most `typing` of the translations, evenly spread, to count keystrokes.
        """
        from mmtm.jobs.evaluating.answers import Request, evaluate

        request = Request(list(map(Path, (path, *parallel))), replay, threshold, cases, typing, encoding)
        return evaluate(self._workspace, self.engine, request, progress)

    @staticmethod
    def named_languages(
        path: str | PathLike[str] | Sequence[str | PathLike[str]],
    ) -> tuple[str | None, str | None]:
        """The source and target language that a document names, such as a package. None where it does not."""
        from mmtm.jobs.translating import as_paths, named_languages

        return named_languages(as_paths(path))

    def open_job(
        self,
        path: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
        *,
        previous: str | PathLike[str] | Sequence[str | PathLike[str]] | None = None,
        drafts: str | PathLike[str] | None = None,
        encoding: str | None = None,
        srx: str | PathLike[str] | None = None,
    ) -> Job:
        """A document, a folder or several files to translate by hand, as they were left.

        The work on `previous`, an earlier version under another name, is carried over.
        `drafts` is a folder; by default, the user's.
        """
        from mmtm.jobs.translating import as_paths
        from mmtm.jobs.workbench.job import Job

        document, earlier = (as_paths(each) if each else None for each in (path, previous))
        folder, rules = (Path(each) if each else None for each in (drafts, srx))
        return Job(self._workspace, document, folder, encoding, rules, self.checks._confirmed, earlier)

    def complete(self, typed: str) -> str:
        """How the memory's translations go on from a text that ends inside a word; "" if it has no idea."""
        from mmtm.jobs.workbench.completion import complete

        with self._workspace.corpus() as corpus:
            return complete(corpus.phrases.bitext, segment(typed).text)

    def layers(self, source: str, target: str) -> Layers:
        """The words, lemmas and parts of speech of any pair. Stores nothing."""
        from mmtm.jobs.managing.units import layers_of

        with self._workspace.corpus() as corpus:
            sides = (source, corpus.scope.source), (target, corpus.scope.target)
            return layers_of(*(corpus.layers.of(segment(text).text, language) for text, language in sides))

    def link(
        self,
        source: str,
        target: str,
        *,
        tokenized: bool = False,
        markup: bool = False,
        method: Method | None = None,
    ) -> Linkage:
        """Aligns a pair with what the memory knows, and stores nothing. `method` holds for this call."""
        return next(self.link_all([(source, target)], tokenized=tokenized, markup=markup, method=method))

    def link_all(
        self,
        pairs: Iterable[tuple[str, str]],
        *,
        tokenized: bool = False,
        markup: bool = False,
        method: Method | None = None,
    ) -> Iterator[Linkage]:
        """`link` for each source and target, in order, on all cores where there are many."""
        from mmtm.jobs.linking.pairs import link_all

        return link_all(self._workspace, pairs, tokenized, markup, method)

    def align(
        self,
        original: str | PathLike[str],
        translation: str | PathLike[str],
        *,
        segmented: bool = False,
        encoding: str | None = None,
        attributes: DocumentAttributes | None = None,
    ) -> DocumentAlignment:
        """Aligns a document with its translation, and stores nothing. `segmented`: a sentence a line."""
        if Path(original).is_dir():
            raise MmtmError(f"{original}: is a folder, not a file")
        found = self.align_all(
            original, translation, segmented=segmented, encoding=encoding, attributes=attributes
        )
        return found.alignments[0]

    def align_all(
        self,
        original: str | PathLike[str],
        *translations: str | PathLike[str],
        segmented: bool = False,
        encoding: str | None = None,
        attributes: DocumentAttributes | None = None,
        progress: Progress = silent,
    ) -> AlignmentSet:
        """The same for several translations, or for folders, whose files pair up by name."""
        from mmtm.jobs.aligning.documents import Request, align_all
        from mmtm.jobs.aligning.editor import AlignmentSet

        request, paths = Request(segmented, encoding, attributes), list(map(Path, translations))
        sheets = align_all(self._workspace, Path(original), paths, request, progress)
        return AlignmentSet(self._workspace, sheets)

    def open_alignment(self, saved: str | PathLike[str] | Iterable[Unit]) -> DocumentAlignment:
        """Goes on with a saved alignment, or sets units side by side for correction."""
        from mmtm.jobs.aligning.editor import DocumentAlignment
        from mmtm.jobs.aligning.saved import load, of_units

        if isinstance(saved, str | PathLike):
            return DocumentAlignment(self._workspace, load(Path(saved)))
        scope = self._workspace.scope
        return DocumentAlignment(self._workspace, of_units(saved, (scope.source, scope.target)))

    def add_reference(
        self,
        original: str | PathLike[str],
        translation: str | PathLike[str],
        *,
        segmented: bool = False,
        encoding: str | None = None,
        progress: Progress = silent,
    ) -> int:
        """Aligns two documents or folders as a memory that lasts until `close`. Returns its size in units."""
        from mmtm.jobs.aligning.documents import Request, add_reference

        request = Request(segmented, encoding)
        return add_reference(self._workspace, Path(original), Path(translation), request, progress)

    def export(
        self,
        path: str | PathLike[str],
        *,
        document: str | None = None,
        markup: bool = False,
        xliff_version: str = "1.2",
    ) -> int:
        """Writes all, or a document in its order, in the format that the extension names. Counts units."""
        from mmtm.jobs.storing import export

        return export(self._workspace, Path(path), markup, xliff_version, document)


def open(
    database: str | PathLike[str] | None = None,
    *,
    source: str | None = None,
    target: str | None = None,
    memory: Memories | None = None,
    filters: Filters | None = None,
    direction: Direction | None = None,
    profile: str | None = None,
    engine: Engine | str = BUILT_IN[0],
) -> Memory:
    """Opens or creates a database by path or URL. The default is MMTM_DB, else the user's own.

    Languages default to its only pair. `memory` is a name, several, or a mapping of names to penalties.
    Look-ups use those, else all; writes go to the first, else to the user's own.
    """
    known(engine)  # a fault here leaves no new database
    return Memory(Workspace(database, source, target, memory, filters, direction, profile), engine)
