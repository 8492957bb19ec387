"""The items that a command works on: its arguments, or the lines of --input."""

import codecs
import io
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import typer

import mmtm

T = TypeVar("T")


def lines(path: Path) -> Iterator[str]:
    try:
        with open(sys.stdin.fileno(), "rb", closefd=False) if str(path) == "-" else path.open("rb") as raw:
            wide = raw.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
            text = io.TextIOWrapper(raw, "utf-16" if wide else "utf-8-sig", errors="surrogateescape")
            for number, line in enumerate(text, 1):
                if any("\ud800" <= letter <= "\udfff" or letter == "\0" for letter in line):
                    raise mmtm.MmtmError(f"{path}, line {number}: not UTF-8 text; save the file as UTF-8")
                yield line.removesuffix("\n")
    except UnicodeError:
        raise mmtm.MmtmError(f"{path}: broken UTF-16; save the file as UTF-8") from None
    except OSError as error:
        raise mmtm.MmtmError(f"{path}: {error.strerror}") from None


def each_at_once(text: str | None, path: Path | None, job: Callable[[list[str]], Iterator[T]]) -> Iterator[T]:
    """The same for a job that takes many items. Lines from a pipe are still answered one by one."""
    if text is not None or path is None or not path.is_file():
        return each(text, path, lambda line: next(job([line])))
    results = job(list(lines(path)))
    return each(text, path, lambda _: next(results))


def each(text: str | None, path: Path | None, job: Callable[[str], T]) -> Iterator[T]:
    """The job's result for the argument, or for each line. A fault names its line."""
    if (text is None) == (path is None):
        raise typer.BadParameter("give either the text or --input FILE")
    if path is None:
        yield job(text or "")
        return
    for number, line in enumerate(lines(path), 1):
        try:
            yield job(line)
        except mmtm.MmtmError as error:
            raise mmtm.MmtmError(f"{path}, line {number}: {error}") from None
