"""Holds generated translations to the user's terms: approved ones are used, and forbidden ones never."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from mmtm.analysis.tela import Reading, Tela, Token
from mmtm.corpus.words import Word
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.suggest.gloss import fits, usable
from mmtm.suggest.pieces import Piece

if TYPE_CHECKING:
    from mmtm.suggest.frames import Zone


class Term(NamedTuple):
    span: range
    entries: Sequence[Entry]


def tokens_of(words: Iterable[Word]) -> list[Token]:
    tokens, end = [], 0
    for word in words:
        tokens.append(Token(word.text, end + len(word.space), (word.reading,)))
        end = tokens[-1].end
    return tokens


class Terminology:
    def __init__(self, terms: Lexicon, source: Tela) -> None:
        self._lexicon, tokens = terms, source.tokens
        self.forbidden: list[Term] = []
        self.required: list[Term] = []  # of two that overlap, the longer
        for match in sorted(terms.matches(tokens), key=lambda match: match.start - match.end):
            span = range(match.start, match.end)
            if forbidden := [entry for entry in match.entries if entry.status == "forbidden"]:
                self.forbidden.append(Term(span, forbidden))
            approved = [
                entry for entry in usable(match, tokens) if entry.binding and fits(entry, match, tokens)
            ]
            if approved and all(set(span).isdisjoint(term.span) for term in self.required):
                self.required.append(Term(span, approved))

    def present(self, term: Term, tokens: Sequence[Token]) -> list[Entry]:
        """The term's translations that stand in the tokens, alone or as the stem of a longer word."""
        whole = [token._replace(readings=(*token.readings, *_parts(token))) for token in tokens]
        return [entry for entry in term.entries if self._lexicon.occurrences(entry, whole)]

    def breaches(self, tokens: Sequence[Token]) -> list[Entry]:
        """The forbidden translations among the tokens. One inside an approved term is none."""
        allowed = {
            i
            for term in self.required
            for entry in term.entries
            for span in self._lexicon.occurrences(entry, tokens)
            for i in range(*span)
        }
        return [
            entry
            for term in self.forbidden
            for entry in term.entries
            if any(not allowed.issuperset(range(*span)) for span in self._lexicon.occurrences(entry, tokens))
        ]

    def allows(self, pieces: Sequence[Piece]) -> bool:
        return not self.forbidden or not self.breaches(tokens_of(w for piece in pieces for w in piece.words))

    def barred(self, zones: Sequence["Zone"]) -> set[int]:
        """The words whose translation in these examples goes against the terms."""
        tokens = [token for zone in zones for token in zone.example.target.tokens]
        breaches = set(self.breaches(tokens)) if self.forbidden else set()
        terms = [term for term in self.required if not self.present(term, tokens)]
        terms += [term for term in self.forbidden if breaches.intersection(term.entries)]
        return {i for term in terms for i in term.span}

    def admits(self, piece: Piece) -> bool:
        """A piece that touches an approved term must cover it, and translate it as approved."""
        start, end = piece.source or (0, 0)
        return self.allows([piece]) and all(
            start <= term.span.start and term.span.stop <= end and self.present(term, tokens_of(piece.words))
            for term in self.required
            if term.span.start < end and start < term.span.stop
        )


def _parts(token: Token) -> list[Reading]:
    return [reading._replace(lemma=part) for reading in token.readings[:1] for part in reading.parts]
