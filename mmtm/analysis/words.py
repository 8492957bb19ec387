"""Words lifted out of their sentence, to be used in another."""

from collections.abc import Iterable
from typing import NamedTuple

from mmtm.analysis.tela import Reading, Tela, Token
from mmtm.text.casing import casing_for


class Word(NamedTuple):
    """A token with the spacing that it had around it."""

    text: str
    space: str  # what stood before it
    reading: Reading
    tight: bool = False  # whether the next word followed with no space
    common: bool = False  # whether its capital, if it has one, is not its own

    def lowered(self) -> "Word":
        if not self.common:
            return self
        # The lemma knows the small letter: I is i or ı, by the language.
        first, initial = self.text[:1], self.reading.lemma[:1]
        small = initial if initial.islower() and initial.upper() == first else first.lower()[:1]
        return self._replace(text=small + self.text[1:].lower())

    def capitalised(self, language: str) -> "Word":
        return self._replace(text=casing_for(language).capitalise(self.text)) if self.text.islower() else self


def lift(token: Token, space: str, tight: bool, first: bool) -> Word:
    """A word that opened its sentence loses the capital that it had for that reason alone."""
    common = token.text[1:] == token.text[1:].lower() and any(r.lemma[:1].islower() for r in token.readings)
    word = Word(token.text, " " if first else space, token.readings[0], tight, common)
    return word.lowered() if first else word


def words_of(tela: Tela, start: int, end: int) -> tuple[Word, ...]:
    last = len(tela.tokens) - 1
    return tuple(
        lift(tela.tokens[i], tela.space(i), i < last and not tela.space(i + 1), i == 0)
        for i in range(start, end)
    )


def tokens_of(words: Iterable[Word]) -> list[Token]:
    tokens, end = [], 0
    for word in words:
        tokens.append(Token(word.text, end + len(word.space), (word.reading,)))
        end = tokens[-1].end
    return tokens


def text_of(words: Iterable[Word]) -> str:
    return "".join(word.space + word.text for word in words).lstrip()
