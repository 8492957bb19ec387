"""The public face. Its methods may be called from any thread."""

import logging
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Self

from mmtm import formats
from mmtm.corpus.annotation import AnnotationReport, Progress
from mmtm.errors import MmtmError
from mmtm.jobs import linking, storing
from mmtm.jobs.linking import Linkage
from mmtm.jobs.storing import ImportReport
from mmtm.jobs.terms import Terms
from mmtm.jobs.workspace import Workspace, segment
from mmtm.store import memories, pairs, units
from mmtm.store.memories import Level, MemoryInfo
from mmtm.suggest import chain
from mmtm.suggest.engines import Engine
from mmtm.suggest.query import Query
from mmtm.suggest.suggestion import KINDS, Kind, Lookup
from mmtm.text.unit import Unit

log = logging.getLogger("mmtm")


def _silent(task: str, done: int, total: int) -> None:
    pass


class Memory:
    """A translation memory, as `mmtm.open` returns it."""

    def __init__(self, workspace: Workspace, engine: Engine | str) -> None:
        self._workspace, self._engine = workspace, engine
        self._told_of_direction = False
        self.lexicon = Terms(workspace)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._workspace.database.close()

    @property
    def languages(self) -> tuple[str, str] | None:
        """The source and target in use; None where none was named and the database has no only pair."""
        return self._workspace.only_pair()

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
        progress: Progress = _silent,
    ) -> ImportReport:
        """Stores the whole file or nothing of it, then annotates what is new.

        It may be a folder or an archive. With further paths, all are line-parallel files, one a language.
        """
        report = storing.import_file(
            self._workspace, list(map(Path, (path, *parallel))), encoding, markup, progress
        )
        if annotate:
            self.annotate(retrain=False, progress=progress)
        return report

    def annotate(self, *, retrain: bool = True, progress: Progress = _silent) -> AnnotationReport:
        """Annotates what is pending. Without `retrain`, word links are learned afresh only if much is new."""
        return storing.annotate(self._workspace, progress, retrain)

    def add(
        self,
        source: str,
        target: str,
        *,
        markup: bool = False,
        document: str | None = None,
        position: int | None = None,
    ) -> int:
        """Stores a confirmed translation, ready for the next look-up. Returns the unit's id."""
        return storing.add(
            self._workspace, segment(source, markup), segment(target, markup), document, position
        )

    def suggest(
        self,
        text: str,
        *,
        all_stages: bool = False,
        only: Kind | None = None,
        threshold: int = 70,
        limit: int = 5,
        markup: bool = False,
    ) -> Lookup:
        """Runs the chain. `limit` holds for each stage."""
        if only not in (None, *KINDS):
            raise MmtmError(f"{only!r} is not a stage; use {', '.join(KINDS)}")
        if not 0 <= threshold <= 100 or limit < 1:
            raise MmtmError("the threshold runs from 0 to 100, and the limit from 1")
        with self._workspace.corpus() as corpus:
            query = Query(segment(text, markup), corpus, threshold, limit)
            suggestions, stages = chain.run(query, [only] if only else KINDS, all_stages, self._engine)
        if not self._told_of_direction and all(s.kind == "machine" for s in suggestions):
            self._told_of_direction, scope = True, corpus.scope
            with corpus.database.read() as connection:
                reverse = replace(scope, source=scope.target, target=scope.source)
                if not pairs.any_in(connection, scope):
                    other = ", only the other way round" if pairs.any_in(connection, reverse) else ""
                    log.warning(
                        f"the memory has no translations from {scope.source} to {scope.target}{other}"
                    )
        return Lookup(text, suggestions, stages)

    def link(self, source: str, target: str, *, tokenized: bool = False, markup: bool = False) -> Linkage:
        """Aligns a pair with what the memory knows, and stores nothing."""
        with self._workspace.corpus() as corpus:
            (left,) = linking.build([source], corpus.scope.source, tokenized, markup)
            (right,) = linking.build([target], corpus.scope.target, tokenized, markup)
            return linking.linkage(left, right, corpus.aligner.align(left, right))

    def unit(self, unit_id: int) -> Unit:
        with self._workspace.database.read() as connection:
            return units.get(connection, unit_id)

    def links_of(self, unit_id: int) -> Linkage:
        with self._workspace.corpus() as corpus:
            return linking.linkage(*linking.example_of(corpus, unit_id)[1:])

    def correct(self, unit_id: int, source: tuple[int, int], target: tuple[int, int] | None) -> None:
        """Says which tokens translate a noun phrase, or that none do. This outlives any re-annotation."""
        with self._workspace.corpus() as corpus:
            linking.correct(corpus, unit_id, source, target)

    def delete(self, unit_id: int) -> Unit:
        with self._workspace.database.write() as connection:
            return units.remove(connection, unit_id)

    def export(self, path: str | PathLike[str], *, markup: bool = False, xliff_version: str = "1.2") -> int:
        """Writes the format that the extension names. Returns the number of units."""
        return storing.export(self._workspace, Path(path), markup, xliff_version)

    def memories(self) -> list[MemoryInfo]:
        with self._workspace.database.read() as connection:
            return memories.describe(connection)

    def create_memory(self, name: str, *, level: Level = "personal", directional: bool = True) -> None:
        with self._workspace.database.write() as connection:
            memories.create(connection, segment(name).text, level, directional)


def open(
    database: str | PathLike[str] | None = None,
    *,
    source: str | None = None,
    target: str | None = None,
    memory: str | None = None,
    engine: Engine | str = chain.ENGINES[0],
) -> Memory:
    """Opens or creates a database by path or URL. The default is MMTM_DB, else the user's own.

    Languages default to its only pair. With no `memory`, look-ups use all and writes go to "default".
    """
    if isinstance(engine, str) and engine not in chain.ENGINES:
        raise MmtmError(f"{engine!r} is not a built-in engine; use {' or '.join(chain.ENGINES)}")
    return Memory(Workspace(database, source, target, memory), engine)
