"""Faults that a user can mend. Each message is one line that names the cause.

An error or a notice names an argument as a call would give it, in backquotes: `encoding=`, `markup=True` or
`direction="either"`. The command line and the terminal UI put that in their own terms. It is plain text,
so that it survives being quoted by another error or sent back by a worker.
"""

from os import PathLike


class MmtmError(Exception):
    """Bad input or an unusable database, as opposed to a bug."""


class DatabaseError(MmtmError):
    """The database cannot be reached, read or written, whatever was asked of it."""


class FileError(MmtmError):
    """A file that cannot be read or written."""

    def __init__(self, path: str | PathLike[str], cause: str, line: int | None = None) -> None:
        super().__init__(path, cause, line)
        self.path, self.cause, self.line = path, cause, line

    def __str__(self) -> str:
        return f"{self.path}{f', line {self.line}' if self.line else ''}: {self.cause}"
