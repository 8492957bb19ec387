"""What governs a noun: the verb and the preposition before it."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from mmtm import resources
from mmtm.analysis.tela import NOUNS, Token

MODIFIERS = (*NOUNS, "DET", "ADJ", "NUM", "X", "SYM")
QUOTES = "\"'“”‘’"


class Governor(NamedTuple):
    """Lemmas; either may be empty."""

    verb: str
    preposition: str


class Role(NamedTuple):
    """The place of a noun that heads its phrase."""

    governor: Governor
    start: int  # the token that governs it directly, or the phrase's first
    verb: int | None
    counted: bool  # a numeral stands before it
    possessed: bool  # it has a possessor, or a noun that may be translated as one


def role_of(tokens: Sequence[Token], head: int) -> Role | None:
    """None for a word that heads no noun phrase."""
    after = tokens[head + 1 : head + 3]
    hyphenated = len(after) == 2 and after[0].text == "-" and after[0].start == tokens[head].end
    if tokens[head].pos not in NOUNS or hyphenated or (after and after[0].pos in NOUNS):
        return None
    start = head
    while start and tokens[start].pos != "DET" and _modifies(tokens, start - 1):
        start -= 1
    inside = tokens[start:head]
    preposition = tokens[start - 1].lemma.lower() if start and tokens[start - 1].pos == "ADP" else ""
    verb: int | None = start - 1 if start and tokens[start - 1].pos == "VERB" else None
    for at in range(start - 2, -1, -1) if preposition else ():
        if tokens[at].pos in ("VERB", "PUNCT", "CCONJ", "SCONJ", "AUX") and not _modifies(tokens, at):
            verb = at if tokens[at].pos == "VERB" else None
            break
    owned = any(token.pos in NOUNS or token.readings[0].feature("Poss") for token in inside)
    return Role(
        Governor("" if verb is None else tokens[verb].lemma.lower(), preposition),
        start - bool(preposition or verb is not None),
        verb,
        any(token.pos == "NUM" for token in inside),
        owned or any(token.pos == "ADP" for token in after[:1]),
    )


@cache
def counts_in_singular(language: str) -> bool:
    return bool(resources.grammar(language, "endings.toml").get("singular_after_numeral"))


def _modifies(tokens: Sequence[Token], at: int) -> bool:
    token = tokens[at]
    participle = token.pos == "VERB" and at > 0 and tokens[at - 1].pos == "DET"
    return token.pos in MODIFIERS or participle or token.text in QUOTES or token.text == "-"
