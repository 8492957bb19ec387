"""What the memory says of a term."""

import re

from textual.content import Content

import mmtm

from ..text import MUTED, lines, marked, plain

STYLE = "bold underline $text-accent"
EXAMPLES, READ = 5, 40  # the shortest of those read


def evidence(memory: "mmtm.Memory", entry: "mmtm.Entry") -> Content:
    """Examples of this translation, and the term's other translations."""
    found = memory.search(entry.source, examples=READ, by_lemma=True, grouped=True).translations
    wanted = entry.target.casefold()
    same = [each for each in found if wanted in map(str.casefold, (each.target, *each.forms))]
    pairs = [
        (marked(e.source, [e.source_chars], STYLE), marked(e.target, [e.target_chars], STYLE))
        for e in sorted((e for each in same for e in each.examples), key=lambda e: len(e.source))
    ][:EXAMPLES] or _mined_from(memory, entry)
    rows = [row for source, target in pairs for row in (Content("• ") + source, Content("  ") + target)]
    if others := ", ".join(
        f"{each.target} ×{each.count}" for each in [e for e in found if e not in same][:5]
    ):
        rows.insert(0, plain("Also translated as: ", MUTED) + plain(others))
    return lines(rows or [plain("The memory has no example of it.", MUTED)])


def _mined_from(memory: "mmtm.Memory", entry: "mmtm.Entry") -> list[tuple[Content, Content]]:
    """The units that the note names. Mining joins a verb and its prefix, which a search cannot find."""
    pairs = []
    for id in re.findall(r"\d+", "".join(re.findall(r"^mined .*; units ([\d, ]+)", entry.note))):
        try:
            row, layers = memory.units.row(int(id)), memory.units.layers(int(id))
        except mmtm.MmtmError:  # deleted since
            continue
        source, target = (
            marked(text, (t.chars for t in tokens if _part_of(term, t.text, t.lemma)), STYLE)
            for text, tokens, term in (
                (row.source, layers.source, entry.source),
                (row.target, layers.target, entry.target),
            )
        )
        pairs.append((source, target))
    return pairs


def _part_of(term: str, *forms: str) -> bool:
    return any(
        word == form or (len(form) > 2 and word.endswith(form))
        for word in term.casefold().split()
        for form in map(str.casefold, forms)
    )
