"""Results go to standard output; progress and notices to standard error."""

import json
import logging
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields, is_dataclass
from typing import Any

import mmtm

# JSON lets these through, but a terminal obeys some and a reader of lines splits at others.
UNSAFE = re.compile("[\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
ARGUMENT = re.compile(r'`([a-z_]+)=(?:True|"(\w+)")?`')  # as mmtm.errors describes
QUIET = 5  # seconds between lines of progress where there is no terminal


def say(*cells: object) -> None:
    print(*(mmtm.printable(str(cell)) for cell in cells), sep="  ", flush=True)


def record(value: Any) -> None:
    line = json.dumps(value, ensure_ascii=False, default=_plain)
    print(UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04x}", line), flush=True)


def _plain(value: Any) -> Any:
    """`asdict` would copy everything first, which takes longer than a fuzzy look-up."""
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return value.isoformat()


def show(value: Any, as_json: bool, *cells: object) -> None:
    record(value) if as_json else say(*cells)


def notice(message: str) -> None:
    print(mmtm.printable(message), file=sys.stderr, flush=True)


def with_flags(message: str) -> str:
    """An error or a notice, with flags in place of the arguments that it names."""
    return ARGUMENT.sub(lambda found: f"--{found[1].replace('_', '-')} {found[2] or ''}".rstrip(), message)


class Notices(logging.Handler):
    """Writes the library's log records to standard error."""

    def emit(self, record: logging.LogRecord) -> None:
        notice(with_flags(record.getMessage()))


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    if not sys.stderr.isatty():
        due = time.monotonic() + 1

        def log(task: str, done: int, total: int) -> None:
            nonlocal due
            if total and time.monotonic() > due:
                due = time.monotonic() + QUIET
                notice(f"{task}: {100 * done // max(total, 1)}%")

        yield log
        return

    from rich import progress as bars
    from rich.console import Console

    columns = (
        bars.TextColumn("{task.description}", markup=False),
        *(bars.BarColumn(), bars.TaskProgressColumn(), bars.TimeRemainingColumn()),
    )
    with bars.Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as shown:
        tasks: dict[str, bars.TaskID] = {}

        def draw(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = shown.add_task(mmtm.printable(task))
            shown.update(tasks[task], completed=done, total=total)

        yield draw
