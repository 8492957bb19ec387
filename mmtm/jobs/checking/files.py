"""Reads what a name stands for as rows to check."""

from pathlib import Path

from mmtm.jobs.checking.sheets import Row, Sheet, file_of
from mmtm.jobs.translating import open_document
from mmtm.jobs.workspace import Workspace
from mmtm.text.segment import Segment


def read(
    workspace: Workspace, path: Path, encoding: str | None, markup: bool, drafts: Path | bool
) -> list[Sheet]:
    document, scope = open_document(workspace, path, encoding, None)
    rows = [
        Row(file_of(path, p), n, p.source, p.target or Segment(""), p.usage, p.limit, p.locked)
        for n, p in enumerate(document.passages, 1)
    ]
    return [Sheet((scope.source, scope.target), rows)]
