"""Word-for-word translation from the lexicon."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from mmtm.analysis.tela import Tela, Token
from mmtm.corpus.corpus import Corpus, analyse
from mmtm.corpus.words import Word, words_of
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Match, key
from mmtm.suggest.pieces import Piece
from mmtm.suggest.query import Query


def fits(entry: Entry, match: Match, tokens: Sequence[Token]) -> bool:
    """Whether a single word is of the entry's class, where both are known."""
    pos = tokens[match.start].pos
    return match.end - match.start > 1 or pos == "X" or entry.pos in ("", pos, pos.replace("PROPN", "NOUN"))


def usable(match: Match, tokens: Sequence[Token]) -> list[Entry]:
    """A match's approved entries that no other forbids: those of the right class first, terms among them."""
    forbidden = {key(entry.target) for entry in match.entries if entry.status == "forbidden"}
    approved = [e for e in match.entries if e.status == "approved" and key(e.target) not in forbidden]
    return sorted(approved, key=lambda entry: (not fits(entry, match, tokens), not entry.binding))


def from_entries(corpus: Corpus, entries: Sequence[Entry], start: int, end: int) -> Piece:
    first, *others = dict.fromkeys(entry.target for entry in entries)
    words = _entry_words(first, entries[0].pos, corpus.scope.target)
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


def gloss(query: Query, start: int, end: int) -> list[Piece]:
    """The longest entries first, in source order."""
    tela = query.tela
    matches = [m for m in query.matches if start <= m.start and m.end <= end]
    pieces = {i: copy(tela, i) for i in range(start, end)}
    free = set(pieces)
    for match in sorted(matches, key=lambda match: match.start - match.end):
        span = range(match.start, match.end)
        if free.issuperset(span) and (entries := usable(match, tela.tokens)):
            free.difference_update(span)
            for i in span:
                del pieces[i]
            pieces[match.start] = from_entries(query.corpus, entries, match.start, match.end)
    return [pieces[i] for i in sorted(pieces)]
