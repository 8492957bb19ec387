"""Word-for-word translation from the lexicon."""

from collections.abc import Sequence

from mmtm.analysis.tela import Tela, Token
from mmtm.corpus.words import words_of
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon, Match, key
from mmtm.suggest.pieces import Piece, entry_words


def usable(match: Match, tokens: Sequence[Token]) -> list[Entry]:
    """A match's approved entries that no other forbids: those of the right class first, and terms among them."""
    forbidden = {key(entry.target) for entry in match.entries if entry.status == "forbidden"}
    approved = [e for e in match.entries if e.status == "approved" and key(e.target) not in forbidden]
    single = match.end - match.start == 1
    classes = ("", tokens[match.start].pos.replace("PROPN", "NOUN"), tokens[match.start].pos)
    return sorted(approved, key=lambda entry: (single and entry.pos not in classes, not entry.binding))


def from_entries(entries: Sequence[Entry], start: int, end: int) -> Piece:
    first, *others = dict.fromkeys(entry.target for entry in entries)
    origin = "term" if entries[0].binding else "lexicon"
    return Piece(entry_words(first, entries[0].pos), origin, (start, end), alternatives=tuple(others))  # type: ignore[arg-type]


def copy(tela: Tela, i: int) -> Piece:
    """Numbers, marks, codes and names pass into a translation as they are. Any other word is a gap."""
    token = tela.tokens[i]
    plain = (
        token.text.replace("-", "").replace("'", "").isalpha() and token.text[1:] == token.text[1:].lower()
    )
    invariant = not plain or (token.pos == "PROPN" and token.text[0].isupper()) or len(token.text) == 1
    (word,) = words_of(tela, i, i + 1)
    return Piece((word._replace(text=token.text),), "copied" if invariant else "untranslated", (i, i + 1))


def gloss(tela: Tela, lexicon: Lexicon, start: int, end: int) -> list[Piece]:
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
            pieces[match.start] = from_entries(entries, match.start, match.end)
    return [pieces[i] for i in sorted(pieces)]
