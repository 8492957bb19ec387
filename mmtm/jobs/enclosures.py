"""The memories and glossaries that come with a document, in use while it is open and never stored."""

import logging
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm import formats
from mmtm.corpus.progress import Progress, silent
from mmtm.errors import FileError
from mmtm.formats.omegat.project import Project, is_project
from mmtm.formats.omegat.units import read_memory
from mmtm.formats.reading import Options
from mmtm.jobs import storing
from mmtm.jobs.workspace import Workspace
from mmtm.lexicon.entry import Entry
from mmtm.store import memories, units
from mmtm.text.unit import Unit

log = logging.getLogger("mmtm")


@contextmanager
def enclosed(workspace: Workspace, path: Path | None, progress: Progress = silent) -> Iterator[None]:
    """Look-ups meanwhile consult what an OmegaT project holds. Other documents bring nothing."""
    if not path or not is_project(path):
        yield
        return
    project = Project(path)
    with (
        TemporaryDirectory(prefix="mmtm-project-", ignore_cleanup_errors=True) as folder,
        closing(Workspace(Path(folder, "project.db"), project.source, project.target, None)) as scratch,
    ):
        _fill(scratch, project, progress)
        with workspace.borrowing(scratch, list(_terms(project))):
            yield


def _fill(scratch: Workspace, project: Project, progress: Progress) -> None:
    """Each file is a memory, so that a suggestion names it and it has its own penalty."""
    files = list(project.memories())
    with scratch.database.write() as connection:
        for file in files:
            read = (each for each in read_memory(project, file, Options()) if isinstance(each, Unit))
            found = (replace(unit, variants=unit.variants[:2]) for unit in read)  # no third language
            units.store(connection, memories.create(connection, file.name), found)
    scratch.choose({file.name: file.penalty for file in files}, None, None, None)
    storing.annotate(scratch, progress, False)


def _terms(project: Project) -> Iterator[Entry]:
    for file in project.glossaries():
        try:
            _, entries = formats.read_entries(file, project.source, project.target)
            yield from [each for each in entries if isinstance(each, Entry)]
        except FileError as error:
            log.warning(f"passed over the glossary {error}")
