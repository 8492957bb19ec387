"""Words lifted out of their sentence, to be used in another."""

from typing import NamedTuple

from mmtm.analysis.tela import Reading, Tela, Token


class Word(NamedTuple):
    text: str
    space: str  # what stood before it
    reading: Reading
    tight: bool = False  # whether the next word followed with no space


def lift(token: Token, space: str, tight: bool, first: bool) -> Word:
    """A word that opened its sentence loses the capital that it had for that reason alone."""
    text = token.text
    if first and token.pos != "PROPN" and token.lemma[:1].islower() and not any(map(str.isupper, text[1:])):
        text = text.lower()
    return Word(text, " " if first else space, token.readings[0], tight)


def words_of(tela: Tela, start: int, end: int) -> tuple[Word, ...]:
    last = len(tela.tokens) - 1
    return tuple(
        lift(tela.tokens[i], tela.space(i), i < last and not tela.space(i + 1), i == 0)
        for i in range(start, end)
    )
