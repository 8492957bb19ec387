"""Fits the text around a replaced value to it: the ending after it, and the article before it."""

import re
from collections.abc import Iterable

from mmtm.analysis.orthography import mend
from mmtm.rules.rendering import Unclear
from mmtm.rules.values import Value

Edit = tuple[int, int, str]
WORD_BEFORE = re.compile(r"""(?<![\w'’-])([^\W\d_]+(?:['’]|(?=\s)))(\s*)[„“"«(\[=$]*$""")
LOOK_BACK = 24  # characters; the words that change are short


def edits_for(text: str, old: Value, new: str, language: str) -> list[Edit]:
    edits = [(old.start, old.end, new)]
    if old.ending and (ending := _ending(old, new, language)) != old.ending:
        edits.append((old.end + 1, old.end + 1 + len(old.ending), ending))
    if before := WORD_BEFORE.search(text, max(0, old.start - LOOK_BACK), old.start):
        word = before[1]
        # What stands before the word tells the article A from the letter A.
        context = text[: before.start()].split()[-1:]
        rest = text[old.end : old.end + 1].strip()
        *kept, mended, following = mend(
            [*context, word, new + rest.strip(",;:")], language, at={len(context)}
        )
        if mended != word and following.startswith(new):
            start = before.start()
            if kept != context:  # a contraction takes in the word before, as when à l' becomes au
                start, mended = text.rindex(context[0], 0, start), f"{kept[0]} {mended}".strip()
            mended = mended.replace("'", "’") if "’" in text else mended
            space = "" if mended[-1] in "'’" else before[2] or " "
            if space == before[2]:
                edits.insert(0, (start, before.end(1), mended))
            else:
                edits.insert(0, (start, before.end(2), mended + space))
    return edits


def _ending(old: Value, new: str, language: str) -> str:
    from mmtm.analysis.inflection.inflector import inflector_for

    reattach = inflector_for(language).reattach
    before, after = old.text, new
    if old.kind == "date":  # the ending is that of the last number, as in 2007. március 2-án
        before, after = (re.split(r"\W", text)[-1] for text in (before, after))
    if ending := reattach(before, old.ending, after):
        return ending
    if reattach(before, old.ending, before) or len(old.ending) <= 3:
        raise Unclear(f"the ending -{old.ending} cannot be fitted to it")
    return old.ending  # a word in a compound: PDF-fájl


def apply(text: str, edits: Iterable[Edit]) -> str:
    for start, end, written in sorted(edits, reverse=True):
        text = text[:start] + written + text[end:]
    return text
