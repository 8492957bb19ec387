"""Takes a label's accelerator mark out of the way of composition, and gives its translation one."""

from dataclasses import replace

import regex

from mmtm.checks.caution import Caution
from mmtm.suggest.suggestion import Suggestion
from mmtm.text import accelerators
from mmtm.text.segment import Span


def marked_like(text: str, example: str, language: str) -> str:
    """The text with the example's mark in place of its own, so that their common words are equal."""
    plain, mark = accelerators.unmarked(text, language), accelerators.find(example, language)
    if not mark:
        return plain
    if mark.appended:
        return plain + example[mark.start : mark.end]
    head = regex.split(r"\W", example[: mark.start])[-1]
    tail = regex.split(r"\W", example[mark.end :])[0]
    found = regex.search(rf"(?i)(?<!\w){regex.escape(head)}(?={regex.escape(tail)}(?!\w))", plain)
    return plain[: found.end()] + mark.sign + plain[found.end() :] if found else plain


def with_mark(source: str, suggestion: Suggestion, language: str) -> Suggestion:
    """With one mark if the source has one, else with none. A translator's choice of letter stays."""
    wanted = accelerators.find(source, language)
    labels = {unit: accelerators.find(unit.source, language) for unit in suggestion.trace.units}
    signs = {mark.sign for mark in (wanted, *labels.values()) if mark}
    if not signs:
        return suggestion
    text, others = suggestion.target, (unit.target for unit, mark in labels.items() if not mark)
    plain = " ".join([accelerators.unmarked(source, language), *others])  # where a sign is no mark
    marks = [
        mark
        for mark in accelerators.possible(text)
        if mark.sign in signs and (mark.appended or _word_at(text, mark.start) not in plain)
    ]
    kept = next((mark for mark in marks if not mark.appended), None) if wanted else None
    for mark in reversed(marks):
        new = wanted.sign if wanted and mark is kept else ""
        suggestion = _edited(suggestion, mark.start, mark.end, new)
    if wanted and not kept and (place := accelerators.placed(suggestion.target, wanted)):
        suggestion = _edited(suggestion, place[0], place[0], place[1])
    return replace(suggestion, warnings=tuple(each for each in suggestion.warnings if not _of(each, signs)))


def _of(caution: Caution, signs: set[str]) -> bool:
    return caution.kind == "symbol" and any(f"“{sign}”" in caution.message for sign in signs)


def _word_at(text: str, at: int) -> str:
    return regex.split(r"\W", text[:at])[-1] + text[at] + regex.split(r"\W", text[at + 1 :])[0]


def _edited(suggestion: Suggestion, start: int, end: int, new: str) -> Suggestion:
    text = suggestion.target[:start] + new + suggestion.target[end:]

    def moved(span: Span) -> Span:
        first, last = (at if at <= start else max(at, end) + len(new) - (end - start) for at in span)
        return first, last

    parts = [replace(part, chars=moved(part.chars)) for part in suggestion.trace.parts]
    parts = [replace(part, text=text[slice(*part.chars)]) for part in parts]
    return replace(
        suggestion,
        target=text,
        trace=replace(suggestion.trace, parts=tuple(part for part in parts if part.text.strip())),
        doubts=tuple(span for span in map(moved, suggestion.doubts) if span[0] < span[1]),
    )
