"""Line-parallel files, one a language: line n of manual.en translates line n of manual.hu."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.files import read_blocks, table_lines
from mmtm.formats.language_names import language_of
from mmtm.formats.reading import Options, Skipped, document_name, log, original_language, require
from mmtm.text.markup import composed, parse_markup
from mmtm.text.unit import Unit, Variant

LAST_PART = re.compile(r"(?:(.*?)[._-])??([a-z]{2,3}(?:[-_](?:[A-Z]{2}|[A-Z][a-z]{3}))?|[A-Z]{2})")


def named_language(path: Path) -> tuple[str, str] | None:
    """The stem and language of a.en, a.en.txt, a_pt-BR.txt and en.txt."""
    name = re.sub(r"(?i)(\.txt)?(\.gz)?$", "", path.name, count=1)
    match = LAST_PART.fullmatch(name)
    code = match and language_of(match[2])
    return (match[1] or "", code) if match and code else None


def group(paths: Sequence[Path], formats: Collection[str], across_stems: bool) -> list[tuple[Path, ...]]:
    """Files of one stem go together. With `across_stems`, so do two files that are left over."""
    groups: dict[object, list[Path]] = {}
    for n, path in enumerate(paths):
        suffix = Path(path.name.lower().removesuffix(".gz")).suffix
        named = suffix not in formats and not path.is_dir() and named_language(path)
        if named and suffix == ".txt" and re.search(b"\t|<TrU>", next(read_blocks(path), b"")[:4096]):
            named = None  # a memory in its own right
        groups.setdefault((path.parent, named[0]) if named else n, []).append(path)
    alone = [key for key, files in groups.items() if isinstance(key, tuple) and len(files) == 1]
    if across_stems and len(alone) == 2:
        groups[alone[0]] += groups.pop(alone[1])
    return [tuple(files) for files in groups.values()]


def read_units(paths: Sequence[Path], options: Options) -> Iterator[Unit | Skipped]:
    codes = _languages(paths, options)
    files = [
        table_lines(
            path, replace(options, source=code, target=None, progress=None if n else options.progress)
        )
        for n, (path, code) in enumerate(zip(paths, codes, strict=True))
    ]
    segment, name = parse_markup if options.markup else composed, document_name(paths[0])
    rows, position = zip_longest(*files), 0
    for number, row in enumerate(rows, 1):
        if None in row:
            _refuse_surplus(paths, number - 1, row, rows)
            return
        variants = {}
        for path, code, line in zip(paths, codes, row, strict=True):
            try:
                if (found := segment(unicodedata.normalize("NFC", line).strip(" \t\r\n"))).text.strip():
                    variants[code] = Variant(code, found)
            except MmtmError as error:
                raise FileError(path, str(error), number) from None
        if len(variants) > 1:
            yield Unit(
                tuple(variants.values()), original_language(options, variants, codes[0]), name, position
            )
            position += 1
        elif any(line.strip() for line in row):
            yield Skipped(number, f"has text only in {next(iter(variants))}" if variants else "has no text")


def _refuse_surplus(
    paths: Sequence[Path], shared: int, row: Sequence[str | None], rest: Iterator[Sequence[str | None]]
) -> None:
    """Empty lines at the end of a file do no harm."""
    counts, text = [shared] * len(paths), False
    while row:
        counts = [count + (line is not None) for count, line in zip(counts, row, strict=True)]
        text |= any(line and line.strip() for line in row)
        row = next(rest, ())
    if text:
        others = ", ".join(f"{path} has {count:,}" for path, count in zip(paths[1:], counts[1:], strict=True))
        raise FileError(paths[0], f"has {counts[0]:,} lines, but {others}; `mmtm align` pairs such texts")


def _languages(paths: Sequence[Path], options: Options) -> list[str]:
    codes = [named[1] for path in paths if (named := named_language(path))]
    if len(set(codes)) == len(paths):
        require(paths[0], options, codes)
        return codes
    pair = options.asked or list(options.fallback or ())
    if len(paths) != 2 or len(pair) != 2 or (len(codes) == 2 and not options.asked):
        cause = "each file needs a language: name them as a.en and a.hu, or give `source=` and `target=`"
        raise FileError(paths[0], cause)
    log.info(f"reading {paths[0]} as {pair[0]} and {paths[1]} as {pair[1]}")
    return pair
