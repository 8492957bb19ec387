"""Builds the indexes of a large memory after a bulk change, so that the next look-up need not."""

from mmtm.jobs.workspace import Workspace
from mmtm.store import texts

LARGE = 10_000  # variants


def prepare(workspace: Workspace, phrases: bool) -> None:
    with workspace.database.read() as connection:
        large = texts.last_id(connection) > LARGE
    if large and workspace.only_pair():
        with workspace.corpus() as corpus:
            if phrases:
                corpus.phrases.save()
            else:
                _ = corpus.sentences
