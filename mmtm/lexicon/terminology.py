"""Holds generated translations to the user's terms: approved ones are used, and forbidden ones never."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mmtm.analysis.tela import Reading, Tela, Token
from mmtm.analysis.words import Word, tokens_of
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon, Match, key


class Term(NamedTuple):
    """Tokens of a sentence, and the entries that bind their translation."""

    span: range
    entries: Sequence[Entry]


def fits(entry: Entry, match: Match, tokens: Sequence[Token]) -> bool:
    """Whether a single word is of the entry's class, where both are known."""
    pos, before = tokens[match.start].pos, tokens[max(match.start - 1, 0)]
    if (entry.pos, pos, before.pos) == ("VERB", "ADJ", "PART") and not before.readings[0].features:
        return True  # a verb that the analyser does not know, after the mark of the infinitive
    return match.end - match.start > 1 or pos == "X" or entry.pos in ("", pos, pos.replace("PROPN", "NOUN"))


def usable(match: Match, tokens: Sequence[Token]) -> list[Entry]:
    """A match's approved entries that no other forbids: those of the right class first, terms among them."""
    forbidden = {key(entry.target) for entry in match.entries if entry.status == "forbidden"}
    approved = [e for e in match.entries if e.status == "approved" and key(e.target) not in forbidden]
    return sorted(approved, key=lambda entry: (not fits(entry, match, tokens), not entry.binding))


class Terminology:
    """The approved and forbidden terms of one sentence."""

    def __init__(self, terms: Lexicon, source: Tela, language: str) -> None:
        self._language = language  # of the translation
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
        return [
            entry
            for entry in term.entries
            if self._lexicon.occurrences(entry, whole) or self._as_verb(entry, tokens)
        ]

    def _as_verb(self, entry: Entry, tokens: Sequence[Token]) -> bool:
        """Whether it stands apart from its prefix, or as a participle or verbal noun."""
        if entry.pos not in ("VERB", ""):
            return False
        from mmtm.analysis.inflection.conjugator import (
            conjugator_for,
            separable_prefixes,
        )  # it loads Hunspell

        *others, verb = entry.target.lower().split()
        stems = {stem for token in tokens for stem in token.stems}
        verbs = {r.lemma.lower() for token in tokens for r in token.readings if r.pos == "VERB"}
        conjugator = conjugator_for(self._language) if entry.pos else None
        return stems.issuperset(others) and (
            any(
                verb.startswith(prefix) and verb.removeprefix(prefix) in verbs
                for prefix in separable_prefixes(self._language) & stems
            )
            or bool(conjugator and stems & conjugator.derivatives(verb))
        )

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

    def places(self, entry: Entry, tokens: Sequence[Token]) -> list[tuple[int, int]]:
        return self._lexicon.occurrences(entry, tokens)

    def allows(self, words: Iterable[Word]) -> bool:
        return not self.forbidden or not self.breaches(tokens_of(words))

    def flaws(self, words: Sequence[Word]) -> tuple[int, int]:
        """How many forbidden terms the words have, and how many approved ones they lack."""
        tokens = tokens_of(words) if self.forbidden or self.required else []
        return len(self.breaches(tokens)), sum(not self.present(term, tokens) for term in self.required)

    def barred(self, tokens: Sequence[Token]) -> set[int]:
        """The words whose translation in these tokens of an example goes against the terms."""
        breaches = set(self.breaches(tokens)) if self.forbidden else set()
        terms = [term for term in self.required if not self.present(term, tokens)]
        terms += [term for term in self.forbidden if breaches.intersection(term.entries)]
        return {i for term in terms for i in term.span}

    def admits(self, span: tuple[int, int], words: Sequence[Word]) -> bool:
        """A span that touches an approved term must cover it, and translate it as approved."""
        start, end = span
        return self.allows(words) and all(
            start <= term.span.start and term.span.stop <= end and self.present(term, tokens_of(words))
            for term in self.required
            if term.span.start < end and start < term.span.stop
        )


def _parts(token: Token) -> list[Reading]:
    return [reading._replace(lemma=part) for reading in token.readings[:1] for part in reading.parts]
