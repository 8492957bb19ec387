"""A draft word by word, with the source word that each stands for."""

from collections.abc import Sequence
from typing import NamedTuple

from mmtm.analysis.agreement.phrases import describes, plain
from mmtm.analysis.tela import NOUNS, Tela, Token
from mmtm.analysis.words import Word
from mmtm.compose.repair.changes import Path
from mmtm.retrieval.examples import Zone


class Origin(NamedTuple):
    """Where a word of a draft comes from."""

    option: int
    run: int  # words of one run stood side by side in the memory
    position: int | None  # in the example's translation
    tokens: Sequence[Token]  # of the source
    token: int | None  # the word there that it translates
    old_number: str | None  # of the noun in that word's place in the example's source

    @property
    def source(self) -> Token | None:
        return None if self.token is None else self.tokens[self.token]

    @property
    def renumbered(self) -> bool:
        return {noun_number(self.source), self.old_number} == {"Sing", "Plur"}


class Sentence(NamedTuple):
    """A draft, word by word."""

    words: list[Word]
    texts: list[str]  # each as the grammar lists it, and then an empty one
    origins: list[Origin]
    adjectives: set[int]  # the words that translate one, or a participle


def sentence_of(path: Path, source: Tela, zones: Sequence[Zone]) -> Sentence:
    was = {
        step.input: noun_number(zone.example.source.tokens[step.candidate])
        for zone in zones
        for step in zone.steps
        if step.input is not None and step.candidate is not None
    }
    words, origins, run, last = list[Word](), [], 0, None
    for n, option in enumerate(path):
        if not (piece := option.piece).words:
            continue
        run, last = run + (not (last and piece.follows(last))), piece
        heads = {word % len(piece.words): token for token, word in option.heads}
        if option.span[1] - option.span[0] == 1 and not heads:
            heads = {len(piece.words) - 1: option.span[0]}
        for k in range(len(piece.words)):
            origins.append(
                Origin(n, run, piece.position, source.tokens, heads.get(k), was.get(heads.get(k, -1)))
            )
        words += piece.words
    return Sentence(
        words,
        [*map(plain, words), ""],
        origins,
        {i for i, each in enumerate(origins) if describes(each.source)},
    )


def noun_number(token: Token | None) -> str | None:
    return token.readings[0].feature("Number") if token and token.pos == "NOUN" else None


def source_phrase(origin: Origin) -> tuple[Sequence[Token], Sequence[Token]]:
    """The source up to the noun's phrase, and that phrase up to the noun."""
    if (start := origin.token) is None:
        return (), ()
    tokens = origin.tokens
    while start and (tokens[start - 1].pos in NOUNS or describes(tokens[start - 1])):
        start -= 1
    start -= bool(start and tokens[start - 1].pos == "DET")
    return tokens[:start], tokens[start : (origin.token or 0) + 1]
