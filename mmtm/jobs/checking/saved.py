"""Finds and reads the drafts of a job, without claiming them: its workbench may be open."""

import json
import logging
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents import document_languages, read_document
from mmtm.jobs.checking.sheets import Sheet, job_rows
from mmtm.jobs.workbench.drafts import State, read_state
from mmtm.jobs.workbench.naming import file_for
from mmtm.jobs.workbench.resuming import resumed
from mmtm.jobs.workbench.segments import of_passage
from mmtm.jobs.workspace import Workspace
from mmtm.text.language import compatible

log = logging.getLogger("mmtm")


def of_drafts(workspace: Workspace, file: Path, encoding: str | None) -> list[Sheet]:
    state = _read(file)
    if state.segments:
        return [_sheet(workspace, file, state, Path(state.path) if state.path else None, encoding)]
    if not state.sources or not state.languages:
        raise FileError(file, "holds no drafts of the workbench")
    # Those of a job of several files only name its members.
    members = [Path(state.path, name) for name in state.sources]
    files = {file_for(file.parent, member, state.languages): member for member in members}
    return [_sheet(workspace, own, _read(own), member, encoding) for own, member in files.items()]


def of_document(workspace: Workspace, document: Path, folder: Path, encoding: str | None) -> list[Sheet]:
    """A sheet for each language in which work was done on it; of a folder, for each of its files."""
    sheets = []
    for file in dict.fromkeys(_files(workspace, document, folder)):
        state = _read(file)
        if any(segment.edited for segment in state.segments):
            sheets.append(_sheet(workspace, file, state, document, encoding))
        elif state.sources and not state.segments:
            sheets += of_drafts(workspace, file, encoding)
    return sheets


def _files(workspace: Workspace, document: Path, folder: Path) -> Iterator[Path]:
    named = document_languages(document)
    wanted = workspace.source or named[0], workspace.target or named[1]
    for file in sorted(folder.glob("*.jsonl")):
        with suppress(OSError, ValueError, LookupError, TypeError), file.open("rb") as lines:
            header = json.loads(lines.readline())
            fitting = (compatible(a or b, b) for a, b in zip(wanted, header["languages"], strict=True))
            if header["path"] == os.path.realpath(document) and all(fitting):
                yield file
    with suppress(MmtmError):  # earlier drafts name no languages, but their own name follows from those
        scope = workspace.scope_for(*named)
        if (file := file_for(folder, document, (scope.source, scope.target))).exists():
            yield file


def _read(file: Path) -> State:
    state, damaged = read_state(file)
    if damaged and state.segments:
        log.warning(f"{file}: {damaged} lines of these drafts are damaged, and are not checked")
    return state


def _sheet(workspace: Workspace, file: Path, state: State, path: Path | None, encoding: str | None) -> Sheet:
    there = path if path and path.exists() else None
    scope = workspace.scope_for(*(state.languages or (document_languages(there) if there else (None, None))))
    passages = read_document(there, scope.source, scope.target, encoding=encoding).passages if there else ()
    # A document that now splits otherwise may have been opened with SRX rules, and its drafts are whole.
    same = state.sources == [of_passage(n, passage).source for n, passage in enumerate(passages)]
    if there and (same or any(passage.target for passage in passages)):
        now, _ = resumed(state, passages, there.name, (scope.source, scope.target), lambda: file)
        rows = job_rows(there, now.segments, passages)
    else:
        rows = job_rows(path or file, state.segments, ())
    return Sheet((scope.source, scope.target), rows)
