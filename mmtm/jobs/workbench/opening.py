"""Finds a job's drafts, and the state in which to go on."""

import os
from collections.abc import Callable
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents import Document
from mmtm.formats.documents.collector import uncollected
from mmtm.formats.documents.folder import Folder
from mmtm.jobs.translating import Paths
from mmtm.jobs.workbench.carrying import SourceChanges
from mmtm.jobs.workbench.drafts import Drafts, State
from mmtm.jobs.workbench.naming import file_for
from mmtm.jobs.workbench.project import ProjectDrafts
from mmtm.jobs.workbench.resuming import resumed, resumed_pad, revise
from mmtm.jobs.workbench.segments import Languages


@uncollected()
def begin(
    folder: Path, given: Paths | None, document: Document | None, languages: Languages, previous: State | None
) -> tuple[Drafts, State, SourceChanges | None]:
    """Claims the drafts in `folder`. `previous` is the work on an earlier version of the source."""
    drafts: Drafts
    if not given or not document:
        drafts = _free_pad(file_for(folder, None, languages))
    elif isinstance(document, Folder):
        drafts = _project(folder, given, document.path, languages)
    else:
        drafts = Drafts(file_for(folder, document.path, languages), str(document.path))
    try:
        if not document:
            state, changes = resumed_pad(drafts.read()), SourceChanges()
        elif isinstance(drafts, ProjectDrafts) and isinstance(document, Folder):
            state, changes = drafts.resume(
                {n: m for n, m in document.members.items() if m.passages}, languages
            )
        else:
            name = document.path.name
            state, changes = resumed(drafts.read(), document.passages, name, languages, drafts.back_up)
        if previous:
            changes = revise(previous, state, languages)
        state.languages = languages
        drafts.start(state)
    except BaseException:
        drafts.close()
        raise
    return drafts, state, changes if previous or changes != SourceChanges(changes.kept) else None


def recalled(folder: Path, gone: Path, languages: Languages) -> State:
    """The work on a file or a folder that has since been renamed or deleted."""
    drafts = _project(folder, gone, gone, languages)
    try:
        state = drafts.read()
        if not state.sources:
            raise FileError(gone, "does not exist, and no work on it is known")
        return state if state.segments else drafts.recall()
    finally:
        drafts.close()


def _project(folder: Path, given: Paths, root: Path, languages: Languages) -> ProjectDrafts:
    def drafts_of(name: str) -> Drafts:
        return Drafts(file_for(folder, root / name, languages), str(root / name))

    return ProjectDrafts(file_for(folder, given, languages), str(root), drafts_of)


def _free_pad(file: Path) -> Drafts:
    """Sentences can be typed in several workbenches at once: each takes the first pad that is free."""
    try:
        return Drafts(file, "typed sentences")
    except FileError:
        raise
    except MmtmError:
        return _free_pad(file.with_stem(f"{file.stem}+"))


def watch(document: Document) -> Callable[[], list[Path]]:
    """A function that tells which of a document's files have changed since this call."""
    files = (
        [each.path for each in document.members.values()] if isinstance(document, Folder) else [document.path]
    )
    then = {file: _version(file) for file in files}
    return lambda: [file for file in files if _version(file) != then[file]]


def _version(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if os.path.isfile(path) else None
