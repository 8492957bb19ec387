"""OmegaT glossaries: source, target and comment between tabs, with no header and no quoting."""

from collections.abc import Iterable
from pathlib import Path

from mmtm.formats.files import write_text
from mmtm.formats.reading import Pair, log
from mmtm.formats.tables.tsv import read_entries
from mmtm.lexicon.entry import Entry, grammar_of

__all__ = ["read_entries", "write_entries"]


def write_entries(path: Path, entries: Iterable[Entry], pair: Pair) -> int:
    count, left_out, details, grammar = 0, 0, False, False
    with write_text(path) as file:
        file.write(f"# Glossary from {pair[0]} to {pair[1]} -*- coding: utf-8 -*-\n")
        for entry in entries:
            # A glossary would recommend a forbidden term, and take a leading # for a comment.
            if entry.status != "approved" or entry.source.startswith("#"):
                left_out += 1
                continue
            cells = (" ".join(text.split()) for text in (entry.source, entry.target, entry.note))
            file.write("\t".join(cells).rstrip("\t") + "\n")
            count, details = count + 1, details or bool(entry.pos or entry.domain)
            grammar = grammar or any(map(any, grammar_of(entry)))
    if left_out:
        log.warning(f"{path}: left out {left_out} entries that are not approved, or begin with #")
    if details:
        log.warning(f"{path}: a glossary leaves out parts of speech and domains; export to TBX to keep them")
    if grammar:
        log.warning(f"{path}: a glossary leaves out gender, forms and governed cases; TBX keeps them")
    return count
