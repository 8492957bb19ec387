"""Files in and out. A format is a module, found by the file's extension and imported when first used.

A module has any of the four functions below. Its readers take a path and `Options`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from mmtm.errors import FileError
from mmtm.formats.reading import Entries, Options, Pair, Progress, Skipped
from mmtm.lexicon.entry import Entry
from mmtm.text.language import normalise
from mmtm.text.unit import Unit

__all__ = ["Skipped", "read_entries", "read_units", "write_entries", "write_units"]

TSV = dict.fromkeys((".tsv", ".tab", ".txt"), "tsv")
UNIT_READERS = UNIT_WRITERS = {".tmx": "tmx", **TSV}
ENTRY_READERS = TSV | dict.fromkeys((".index", ".dict", ".dict.dz"), "dictd")
ENTRY_WRITERS = TSV


def read_units(
    path: Path,
    source: str | None = None,
    target: str | None = None,
    *,
    encoding: str | None = None,
    markup: bool = False,
    fallback: Pair | None = None,
    progress: Progress | None = None,
) -> Iterator[Unit | Skipped]:
    """Stream a memory. A FileError can come at any point, the very end too, so commit only after it."""
    read: Callable[..., Iterator[Unit | Skipped]] = _format(
        path, UNIT_READERS, "read a memory from"
    ).read_units
    return read(path, Options.of(source, target, encoding, fallback, markup, progress))


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], *, markup: bool = False) -> int:
    """Write every variant of the units, in the order of `languages`, whose first is the source."""
    write: Callable[..., int] = _format(path, UNIT_WRITERS, "write a memory to").write_units
    return write(path, units, [normalise(code) for code in languages], markup)


def read_entries(
    path: Path,
    source: str | None = None,
    target: str | None = None,
    *,
    encoding: str | None = None,
    fallback: Pair | None = None,
) -> Entries:
    """A lexicon's language pair, and a stream of its entries in that direction."""
    read: Callable[..., Entries] = _format(path, ENTRY_READERS, "read a lexicon from").read_entries
    return read(path, Options.of(source, target, encoding, fallback))


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    write: Callable[..., int] = _format(path, ENTRY_WRITERS, "write a lexicon to").write_entries
    return write(path, entries, (normalise(pair[0]), normalise(pair[1])))


def _format(path: Path, modules: dict[str, str], job: str) -> Any:
    name = path.name.lower().removesuffix(".gz")
    for extension, module in modules.items():
        if name.endswith(extension):
            return import_module(f"{__name__}.{module}")
    if path.is_dir():
        raise FileError(path, "is a folder, not a file")
    raise FileError(path, f"cannot {job} this kind of file; use {', '.join(modules)}, with or without .gz")
