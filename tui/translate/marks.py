"""Suggestions for the eye. Every colour has a sign beside it."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from itertools import groupby

from textual.content import Content

import mmtm

from .. import tags
from ..text import MUTED, hanging, lines, plain

KINDS = {
    "exact": "$text-success",
    "composed": "$text-accent",
    "fuzzy": "$text-warning",
    "machine": "$text-primary",
}
ORIGINS = {
    "term": ("ᵀ", "$text-success"),
    "noun_phrase": ("ᴺ", "$text-accent"),
    "phrase": ("ᴾ", "$text-primary"),
    "lexicon": ("ᴸ", "$text-warning"),
    "value": ("ⱽ", "$text-success"),
    "copied": ("ᶜ", "$text-warning"),
    "untranslated": ("ˀ", "$text-error"),
}
INDENT = 4
LAYERS = {"word": ("=", ""), "lemma": ("~", "$text-success"), "pos": ("≈", "$text-warning")}
UNRELATED = ("≠", "$text-error")
LEGEND = (
    "Against the stored source: [old~new] same lemma, [old≈new] same part of speech, [old≠new] neither, "
    "[+new], [-gone].\nParts of a target: "
    + ", ".join(f"{sign} {origin.replace('_', ' ')}" for origin, (sign, _) in ORIGINS.items())
    + "; unmarked words are the example's; * has alternatives.\n"
    "⟦Doubtful⟧ words probably need an edit. In the target they are bold and underlined."
)


def by_engine(suggestion: "mmtm.Suggestion") -> bool:
    """Whether an outside engine wrote it. Our own drafts without a near example are "machine" too."""
    return any(part.origin == "engine" for part in suggestion.trace.parts)


def kind(suggestion: "mmtm.Suggestion") -> str:
    return "engine" if by_engine(suggestion) else suggestion.kind


def link_sign(layer: str | None) -> tuple[str, str]:
    return LAYERS.get(layer or "", UNRELATED)


def target(suggestion: "mmtm.Suggestion") -> Content:
    """Neighbouring parts of one origin share a mark."""
    spans = []
    for origin, group in groupby(suggestion.trace.parts, lambda part: part.origin):
        parts = [part for part in group if any(map(str.isalnum, part.text))]
        usual = suggestion.kind == "machine" and origin == "phrase"  # nearly all of it is
        if parts and origin in ORIGINS and not usual:
            sign, colour = ORIGINS[origin]
            mark = plain(sign + "*" * any(part.alternatives for part in parts), colour)
            spans.append((parts[0].chars[0], parts[-1].chars[1], f"underline {colour}", mark))
    return tags.shown(suggestion.target, spans, suggestion.doubts)


def difference(suggestion: "mmtm.Suggestion") -> Content | None:
    """The stored source, with what the new sentence has in its place."""
    words, stored = suggestion.trace.words, suggestion.matched_source
    if suggestion.kind == "machine" or all(word.layer == "word" for word in words):
        return None
    stored = stored or (suggestion.trace.units[0].source if suggestion.trace.units else "")
    pieces, end = list[Content](), 0
    for word in words:
        if word.stored_chars:
            pieces.append(
                tags.literal(stored[end : word.stored_chars[0]] or " " * (not end and bool(pieces)))
            )
            end = word.stored_chars[1]
        if word.layer == "word":
            pieces.append(tags.literal(word.stored or ""))
        elif word.word and word.stored:
            sign, colour = link_sign(word.layer)
            pieces.append(tags.literal(f"[{word.stored}{sign}{word.word}]", colour))
        elif word.word:
            pieces += [plain(" " * bool(pieces)), tags.literal(f"[+{word.word}]", "$text-error")]
        else:
            pieces.append(tags.literal(f"[-{word.stored}]", "$text-error"))
    return Content("").join(pieces)


def origin(suggestion: "mmtm.Suggestion") -> str:
    if suggestion.kind == "machine" or not suggestion.trace.units:
        return suggestion.engine or ""
    unit = suggestion.trace.units[0]
    memory = unit.memory if unit.memory != "default" else None
    return " · ".join(filter(None, [f"unit {unit.id}", memory, unit.document, unit.translator]))


def heading(suggestion: "mmtm.Suggestion") -> Content:
    score = "" if suggestion.kind == "machine" and not suggestion.score else suggestion.score
    return plain(f"{kind(suggestion):<8} {score:>3}", f"bold {KINDS[suggestion.kind]}")


def cautions(suggestion: "mmtm.Suggestion") -> Iterator[Content]:
    if suggestion.competing:
        yield plain("! the memory translates this source in several ways", "$text-warning")
    if suggestion.warnings:
        yield plain("! " + "; ".join(warning.message for warning in suggestion.warnings), "$text-warning")


def option(number: int, suggestion: "mmtm.Suggestion", width: int) -> Content:
    first = Content.assemble((f"{number} ", "bold"), heading(suggestion), " ", target(suggestion))
    changed, source = difference(suggestion), plain(origin(suggestion), MUTED)
    below = [Content.assemble(changed, "  ", source)] if changed else []
    rows = hanging(first if changed else Content.assemble(first, "  ", source), width, 0, INDENT)
    for line in (*below, *cautions(suggestion)):
        rows += hanging(line, width, INDENT, INDENT)
    return lines(rows)


def choices(coming: Sequence[str]) -> Content:
    """What Ctrl+R puts in stands next to the key's name, so a long list cannot hide it."""
    if not coming:
        return plain("No alternative is known. Type over it, or press Ctrl+D for the next doubt.", MUTED)
    later = plain(f", then {' · '.join(coming[1:])}" if coming[1:] else "", MUTED)
    return Content.assemble(("Ctrl+R ", "bold $text-accent"), plain(f"[{coming[0]}]", "bold"), later)


def edits(old: str, new: str) -> tuple[Content, int]:
    """The new text with its changes marked, and how many words and marks those are."""
    left, right = (re.findall(r"\s*(?:\w+|\S)", text) for text in (old, new))
    matcher = SequenceMatcher(None, [*map(str.strip, left)], [*map(str.strip, right)], autojunk=False)
    pieces, count = [], 0
    for change, a, b, c, d in matcher.get_opcodes():
        if change == "equal":
            pieces.append(tags.literal("".join(right[c:d])))
            continue
        count += max(b - a, d - c)
        for sign, words, style in (("-", left[a:b], "$text-error"), ("+", right[c:d], "$text-success")):
            if words:
                pieces += [
                    plain(" " * bool(pieces)),
                    tags.literal(f"[{sign}{''.join(words).strip()}]", style),
                ]
    return Content("").join(pieces), count


def terms(entries: Sequence["mmtm.Entry"]) -> list[Content]:
    """A line for each source. The user's own terms are bold, and forbidden ones crossed."""
    grouped: dict[str, dict[str, Content]] = {}
    for entry in entries:
        sign, style = {"forbidden": ("✗ ", "strike $text-error"), "candidate": ("? ", "")}.get(
            entry.status, ("★ ", "bold $text-success") if entry.binding else ("", "")
        )
        grouped.setdefault(entry.source, {}).setdefault(entry.target, plain(sign + entry.target, style))
    return [
        plain(f"{source} → ", MUTED) + Content(", ").join(each.values()) for source, each in grouped.items()
    ]
