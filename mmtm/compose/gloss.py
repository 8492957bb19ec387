"""Word-for-word translation from the lexicon."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from mmtm.analysis.builder import analyse
from mmtm.analysis.tela import Tela
from mmtm.analysis.words import Word, words_of
from mmtm.compose.pieces import Piece
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.lexicon.terminology import usable


def from_entries(entries: Sequence[Entry], start: int, end: int, language: str) -> Piece:
    first, *others = dict.fromkeys(entry.target for entry in entries)
    words = _entry_words(first, entries[0].pos, language)
    return Piece(words, "term" if entries[0].binding else "lexicon", (start, end), alternatives=tuple(others))


@lru_cache(maxsize=1 << 14)
def _entry_words(text: str, pos: str, language: str) -> tuple[Word, ...]:
    """Spelt as the entry has them. The last is read as a dictionary form, whatever else it looks like."""
    tela = analyse(text, language)
    *words, last = (
        w._replace(text=t.text) for w, t in zip(words_of(tela, 0, len(tela.tokens)), tela.tokens, strict=True)
    )
    readings = sorted(
        tela.tokens[-1].readings,
        key=lambda r: (r.lemma.lower() != last.text.lower(), r.pos != (pos or "NOUN")),
    )
    return (*words, last._replace(reading=readings[0]))


def copy(tela: Tela, i: int) -> Piece:
    """Numbers, marks, codes and names pass into a translation as they are. Any other word is a gap."""
    token = tela.tokens[i]
    letters = "".join(c for c in token.text if c not in "-'" and unicodedata.category(c)[0] != "M")
    plain = letters.isalpha() and token.text[1:] == token.text[1:].lower()
    letter = len(token.text) == 1 and unicodedata.category(token.text) != "Lo"  # an ideograph is a word
    invariant = not plain or (token.pos == "PROPN" and token.text[0].isupper()) or letter
    (word,) = words_of(tela, i, i + 1)
    return Piece((word._replace(text=token.text),), "copied" if invariant else "untranslated", (i, i + 1))


def gloss(tela: Tela, start: int, end: int, lexicon: Lexicon, language: str) -> list[Piece]:
    """The longest entries first, in source order."""
    matches = [m for m in lexicon.matches(tela.tokens) if start <= m.start and m.end <= end]
    pieces = {i: copy(tela, i) for i in range(start, end)}
    free = set(pieces)
    for match in sorted(matches, key=lambda match: match.start - match.end):
        span = range(match.start, match.end)
        if free.issuperset(span) and (entries := usable(match, tela.tokens)):
            free.difference_update(span)
            for i in span:
                del pieces[i]
            pieces[match.start] = from_entries(entries, match.start, match.end, language)
    return [pieces[i] for i in sorted(pieces)]
