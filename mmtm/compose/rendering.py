"""Writes pieces of target text as a sentence: spacing, articles and capitals."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from mmtm.analysis.morphology import Morphology
from mmtm.analysis.orthography import UNSPACED_LETTER, glued, mend
from mmtm.analysis.tela import Tela
from mmtm.analysis.words import Word
from mmtm.compose.pieces import Piece
from mmtm.corpus.pairs import Example
from mmtm.text.casing import casing_for
from mmtm.text.joining import gap
from mmtm.text.segment import Span
from mmtm.text.words import UNSPACED

SCRIPTS_MEET = regex.compile(rf"[{UNSPACED}]( ?)[%A-Za-z0-9]|[A-Za-z0-9]( ?)[{UNSPACED}]", regex.V1)
ENDS = (".", "!", "?")
WIDE_ENDS = "。！？"
JOINTS = "-‐‑'’/"


class Style(NamedTuple):
    """How a translation is to look, by its source and by the examples' own habits."""

    capital: bool  # it begins with one
    shouted: bool = False
    several: bool = False  # it has more than one sentence
    opening: str = ""  # the example's first word, as it was written
    between_scripts: str = " "  # what parts a Latin word from a script without spaces


def style_for(source: Tela, examples: Sequence[Example] = ()) -> Style:
    """The first example is the one that is followed."""
    text = source.text
    style = Style(
        _begins_with_capital(text),
        text.isupper() and sum(word.isalpha() and len(word) > 1 for word in text.strip(".!?:").split()) > 1,
        any(a.text in ENDS and b.text[0].isupper() for a, b in pairwise(source.tokens)),
    )
    for example in examples[:1]:
        if _begins_with_capital(example.source.text) == style.capital and example.target.tokens:
            opening = example.target.tokens[0].text
            by_example = opening[0].isalpha() and not example.source.text.startswith(opening)
            style = style._replace(
                capital=opening[0].isupper() if by_example else style.capital, opening=opening
            )
    for example in examples:
        if gaps := [a or b for a, b in SCRIPTS_MEET.findall(example.target.text, overlapped=True)]:
            return style._replace(between_scripts=max(gaps, key=gaps.count))
    return style


def _begins_with_capital(text: str) -> bool:
    return next((letter.isupper() for letter in text if letter.isalpha()), False)


def render(pieces: Sequence[Piece], style: Style, morphology: Morphology) -> tuple[str, list[Span]]:
    """The sentence, and the characters of each word. Stored neighbours keep their spelling and spacing."""
    pieces, language = [piece for piece in pieces if piece.words], morphology.language
    words, seams = list(pieces[0].words) if pieces else [], set()
    for left, right in pairwise(pieces):
        if not right.follows(left):
            seams.add(len(words) - 1)
        words += right.words
    # An article agrees with the first word after it, which may stand past a quote and a seam.
    junctions = {
        i
        for seam in seams
        for i in (seam, seam - 1)
        if i >= 0 and words[i].reading.pos != "PRON" and (i == seam or not words[seam].text[0].isalnum())
    }
    texts = mend([word.text for word in words], language, at=junctions, gender=morphology.gender)

    casing = casing_for(language)
    text, spans, last = "", [], ""
    for i, (word, written) in enumerate(zip(words, texts, strict=True)):
        intact = i - 1 not in seams and texts[i - 1] == words[i - 1].text
        if not i and pieces[0].position == 0 and casing.lower(written) == casing.lower(style.opening):
            written = style.opening
        elif written.islower() and (
            style.capital if not text else style.several and last in ENDS and word.space and not intact
        ):
            written = casing.capitalise(written)
        if style.shouted and written[:1].isalpha():
            written = casing.upper(written)
        if text and written:
            text += word.space if intact else _space(words[i - 1], last, word, written, style, language)
        spans.append((len(text), len(text := text + written)))
        last = written or last
    return text, spans


@lru_cache(maxsize=1 << 12)
def _space(left: Word, left_text: str, right: Word, right_text: str, style: Style, language: str) -> str:
    """Marks keep the spacing that they had where they were found; only they know which way they face."""
    left, right = left._replace(text=left_text), right._replace(text=right_text)
    sides = left.text[-1], right.text[0]
    if sides[0] in WIDE_ENDS and sides[1].isalnum():
        return gap(left.text, right.text, language)
    if not right.space and sides[1] in JOINTS:  # a clitic, such as -vous or 'l
        return ""
    if (
        sides[0].isalnum()
        and (sides[1].isalnum() or sides[1] == "%")
        and any(map(UNSPACED_LETTER.match, sides))
    ):
        return "" if all(map(UNSPACED_LETTER.match, sides)) else style.between_scripts
    if not right.text[0].isalnum() and right.reading.pos != "X":
        return "" if left.tight and not left.text[-1].isalnum() else right.space
    if not left.text[-1].isalnum() and left.tight:
        return ""
    return "" if glued(left.text, right.text, language) and left.text[-1] != '"' else right.space or " "
