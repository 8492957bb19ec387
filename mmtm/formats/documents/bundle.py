"""Several documents as one, such as the files of a folder or of an agency's package."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import TypeVar

from mmtm.errors import FileError
from mmtm.formats.documents.document import Document, Passage, Translation
from mmtm.formats.files import faults

T = TypeVar("T")


class Bundle(Document):
    """The passages of its members in a row. It is written as a folder, with each member under its name."""

    def __init__(self, path: Path, members: Mapping[str, Document]) -> None:
        """A member's name is a relative path with slashes."""
        self.members = members
        self._places: dict[str, range] = {}
        passages: list[Passage] = []
        for name, member in members.items():
            first = passages[-1].paragraph + 1 if passages else 0
            self._places[name] = range(len(passages), len(passages) + len(member.passages))
            passages += [
                replace(each, paragraph=first + each.paragraph, file=str(PurePosixPath(name, each.file)))
                for each in member.passages
            ]
        super().__init__(path, passages)

    def shares(self, values: Mapping[int, T]) -> Iterator[tuple[str, Document, dict[int, T]]]:
        """Each member with its name, and its passages' values, such as translations, by its own indexes."""
        for name, place in self._places.items():
            own = {n - place.start: values[n] for n in place if n in values}
            yield name, self.members[name], own

    def check_output(self, path: Path) -> None:
        if os.path.exists(path) and not path.is_dir():
            raise FileError(path, "is a file, and several documents are written to a folder")
        if not path.parent.is_dir():
            raise FileError(path, "its folder does not exist")
        sources = {os.path.realpath(member.path) for member in self.members.values()}
        if any(os.path.realpath(path / name) in sources for name in self.members):
            raise FileError(path, "holds the documents being translated; write to another folder")

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        for name, member, own in self.shares(translations):
            with faults(path):
                (path / name).parent.mkdir(parents=True, exist_ok=True)
            member.write(path / name, own)
