"""Files in and out. A format is a module, found by the file's extension and imported when first used.

A module has any of the four read and write functions below. Its readers take a path and `Options`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from mmtm.errors import FileError, MmtmError
from mmtm.formats.limits import check_segment
from mmtm.formats.reading import EXPORT_TERMBASE, Entries, Options, Pair, Progress, Skipped
from mmtm.lexicon.entry import Entry
from mmtm.text.language import normalise
from mmtm.text.unit import Unit

__all__ = ["Skipped", "group_files", "read_entries", "read_units", "write_entries", "write_units"]

TABLES = {
    ".tsv": "tables.tsv",
    ".tab": "tables.tsv",
    ".txt": "tables.tsv",
    ".csv": "tables.csv",
    ".xlsx": "tables.xlsx",
}
UNIT_WRITERS = {
    ".tmx": "tmx.units",
    **TABLES,
    ".xlf": "xliff.units",
    ".xliff": "xliff.units",
    ".po": "po.units",
}
UNIT_READERS = UNIT_WRITERS | {
    ".txt": "txt",
    ".sdlxliff": "xliff.units",
    ".mqxliff": "xliff.units",
    ".mxliff": "xliff.units",
    ".mo": "po.mo",
    ".sdltm": "trados.memory",
    ".sdlppx": "trados.package",
    ".sdlrpx": "trados.package",
}
ARCHIVES = (".zip", ".mqxlz")
ENTRY_WRITERS = TABLES | {".tbx": "tbx", ".txt": "tables.glossary", ".utf8": "tables.glossary"}
ENTRY_READERS = ENTRY_WRITERS | dict.fromkeys((".index", ".dict", ".dict.dz"), "dictd")
XLIFF_VERSIONS = {"1.2": "xliff.units", "2.0": "xliff.version2"}


def group_files(paths: Sequence[Path]) -> list[tuple[Path, ...]]:
    """Each file alone, but line-parallel files together, as their names show them: a.en, a.hu."""
    from mmtm.formats import parallel

    return parallel.group(paths, {*UNIT_READERS, *ARCHIVES} - {".txt"}, across_stems=True)


def read_units(
    path: Path | Sequence[Path],
    source: str | None = None,
    target: str | None = None,
    *,
    encoding: str | None = None,
    markup: bool = False,
    fallback: Pair | None = None,
    progress: Progress | None = None,
    whole: bool = False,
) -> Iterator[Unit | Skipped]:
    """Stream a file, a folder, an archive, or several line-parallel files.

    A FileError can come at any point, the very end too, so commit only after it.
    """
    paths = [path] if isinstance(path, Path) else path
    options = Options.of(source, target, encoding, fallback, markup, progress)
    return _read(paths, replace(options, whole=whole))


def _read(paths: Sequence[Path], options: Options) -> Iterator[Unit | Skipped]:
    path = paths[0]
    if len(paths) > 1:
        items = _module("parallel").read_units(paths, options)
    elif _module("omegat.project").is_project(path):
        items = _module("omegat.units").read_units(path, options)
    elif path.is_dir() or path.suffix.lower() in ARCHIVES:
        items = _module("folder").read_units(path, options, _read, UNIT_READERS)
    else:
        items = _format(path, UNIT_READERS, "read a memory from").read_units(path, options)
    for item in items:
        for variant in item.variants if isinstance(item, Unit) else ():
            check_segment(path, variant.segment.text)
        yield item


def write_units(
    path: Path,
    units: Iterable[Unit],
    languages: Sequence[str],
    *,
    markup: bool = False,
    xliff_version: str = "1.2",
) -> int:
    """Write the units in the order of `languages`. A bilingual format takes the first two, source first."""
    if xliff_version not in XLIFF_VERSIONS:
        raise MmtmError(f"cannot write XLIFF {xliff_version}; use {' or '.join(XLIFF_VERSIONS)}")
    writers = UNIT_WRITERS | dict.fromkeys((".xlf", ".xliff"), XLIFF_VERSIONS[xliff_version])
    write: Callable[..., int] = _format(path, writers, "write a memory to").write_units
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
    pair, entries = read(path, Options.of(source, target, encoding, fallback))

    def checked() -> Iterator[Entry | Skipped]:
        for entry in entries:
            for term in (entry.source, entry.target) if isinstance(entry, Entry) else ():
                check_segment(path, term)
            yield entry

    return pair, checked()


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    write: Callable[..., int] = _format(path, ENTRY_WRITERS, "write a lexicon to").write_entries
    return write(path, entries, (normalise(pair[0]), normalise(pair[1])))


def check_writable(path: Path, *, lexicon: bool) -> None:
    """Refuses a name as `write_units` or `write_entries` would."""
    _format(
        path, *((ENTRY_WRITERS, "write a lexicon to") if lexicon else (UNIT_WRITERS, "write a memory to"))
    )


def _module(name: str) -> Any:
    return import_module(f"{__name__}.{name}")


def _format(path: Path, modules: dict[str, str], job: str) -> Any:
    name = path.name.lower().removesuffix(".gz")
    if job.startswith("write") and path.name.lower().endswith(".xlsx.gz"):
        raise FileError(path, "a workbook is packed already; end the name in .xlsx")
    for extension, module in modules.items():
        if name.endswith(extension):
            return _module(module)
    if path.is_dir():
        raise FileError(path, "is a folder, not a file")
    if job.startswith("read") and name.endswith(".sdltb"):
        raise FileError(path, f"is a MultiTerm termbase, which mmtm cannot read; {EXPORT_TERMBASE}")
    if modules is UNIT_READERS and name.endswith(".tbx"):
        raise FileError(path, "is a lexicon; use `mmtm lexicon import`")
    if modules is UNIT_READERS and name.endswith(".srx"):
        raise FileError(path, "holds rules for splitting sentences, and no translations")
    if modules is UNIT_READERS and name.endswith((".docx", ".pptx", ".odt", ".html", ".htm", ".md")):
        raise FileError(path, "is a document in one language; `mmtm align` pairs it with its translation")
    others = ", a folder, a .zip, or line-parallel files such as a.en a.hu" if modules is UNIT_READERS else ""
    raise FileError(path, f"cannot {job} this kind of file; use {', '.join(modules)}{others}")
