"""The places in an aligned pair where a term may stand."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple
from unicodedata import category

from mmtm.alignment.noun_phrases.skeleton import Alignment
from mmtm.analysis.tela import FUNCTION_POS, NounPhrase, Reading, Tela, Token

LONGEST = 4  # words of a term
NOMINAL = frozenset({"NOUN", "PROPN", "X"})
MODIFYING = NOMINAL | {"ADJ", "VERB"}
JOINING = frozenset("-‐'’")


class Phrase(NamedTuple):
    """Words as they stand in a sentence. Equal spellings are equal wherever they stand."""

    words: tuple[tuple[str, str, Reading], ...]  # the space before each, its text and its reading
    head: int

    @property
    def reading(self) -> Reading:
        return self.words[self.head][2]

    @property
    def pos(self) -> str:
        return "NOUN" if self.reading.pos in NOMINAL else self.reading.pos

    def key(self, lemma: str | None = None) -> str:
        """What its inflected forms share. Words after the head may agree with it."""
        before = [text for _, text, _ in self.words[: self.head]]
        after = [reading.lemma for _, _, reading in self.words[self.head + 1 :]]
        return " ".join([*before, lemma or self.reading.lemma, *after]).lower()


class Sighting(NamedTuple):
    """A possible term in one stored pair, with its translation there."""

    source: Phrase
    target: Phrase | None  # None: it has no translation of its own here
    whole: bool  # not a mere part of a longer noun phrase


def with_prefixes(tela: Tela, separable: Collection[str]) -> Tela:
    """Joins each separated prefix to its verb's lemma, and leaves it behind as a mere particle."""
    tokens = list(tela.tokens)
    for i, token in enumerate(tela.tokens):
        if token.text.lower() in separable and (at := _verb_of(tela.tokens, i)) is not None:
            reading = tokens[at].readings[0]
            tokens[at] = tokens[at]._replace(
                readings=(reading._replace(lemma=token.text.lower() + reading.lemma),)
            )
            tokens[i] = token._replace(readings=(Reading(token.lemma, "PART"),))
    return replace(tela, tokens=tuple(tokens))


def _verb_of(tokens: tuple[Token, ...], i: int) -> int | None:
    """A prefix follows its verb, closes its clause, or stands before its auxiliary."""
    before, after = [t.pos for t in tokens[:i]], [t.pos for t in tokens[i + 1 : i + 3]]
    if after[:1] in ([], ["PUNCT"], ["CCONJ"]):
        near = next((j for j in reversed(range(i)) if before[j] in ("VERB", "PUNCT")), None)
        return near if near is not None and before[near] == "VERB" else None
    if tokens[i].pos in ("ADP", "DET", "PRON"):
        return None
    if before[-1:] == ["VERB"]:
        return i - 1
    return i + 2 if after in (["AUX", "VERB"], ["VERB", "VERB"]) else None


def sightings(source: Tela, target: Tela, alignment: Alignment) -> Iterator[Sighting]:
    """Each noun phrase, each shorter one around its head, and each noun, verb and adjective."""
    links = [link[:2] for link in alignment.links]
    spans: dict[NounPhrase, tuple[NounPhrase | None, bool]] = {}
    inside: set[int] = set()
    for slot in alignment.slots:
        if not (core := _trimmed(source, slot.source)):
            continue
        inside.update(range(core.start, core.end))
        for start in range(core.start, core.head + 1):
            if source.tokens[start].pos in MODIFYING:
                spans[core._replace(start=start)] = None, False
        spans[core] = slot.target and _trimmed(target, slot.target), True
    for i, token in enumerate(source.tokens):
        if token.pos in MODIFYING:
            spans.setdefault(NounPhrase(i, i + 1, i), (None, i not in inside))
    for span, (paired, whole) in spans.items():
        if phrase := _phrase(source, span):
            other = _projected(source, target, links, span, paired)
            translation = other and _phrase(target, other)
            fitting = translation and translation.pos == phrase.pos
            yield Sighting(phrase, translation if fitting else None, whole)


def _trimmed(tela: Tela, phrase: NounPhrase) -> NounPhrase | None:
    start, end, head = phrase
    while start < head and tela.tokens[start].pos not in MODIFYING:
        start += 1
    while end - 1 > head and tela.tokens[end - 1].pos not in MODIFYING:
        end -= 1
    return NounPhrase(start, end, head) if tela.tokens[head].pos in NOMINAL else None


def _projected(
    source: Tela, target: Tela, links: list[tuple[int, int]], span: NounPhrase, paired: NounPhrase | None
) -> NounPhrase | None:
    """The words that translate the span and nothing else; they lie within the paired phrase, if any."""
    own = range(span.start, span.end)
    found = [(i, j) for i, j in links if i in own and target.tokens[j].pos not in ("DET", "PART", "PUNCT")]
    if not {i for i, _ in found}.issuperset(i for i in own if _content(source.tokens[i])) or not found:
        return None
    linked = sorted(j for _, j in found)
    other = range(linked[0], linked[-1] + 1)
    if any(j in other and i not in own and _content(source.tokens[i]) for i, j in links):
        return None
    if paired and paired.head in other and paired.start <= other.start and other.stop <= paired.end:
        return _trimmed(target, NounPhrase(other.start, other.stop, paired.head))
    if len(other) == 1:
        return NounPhrase(other.start, other.stop, other.start)
    heads = [phrase.head for phrase in target.noun_phrases or () if phrase.head in other]
    heads = heads or [j for i, j in found if i == span.head]
    return _trimmed(target, NounPhrase(other.start, other.stop, heads[0])) if len(heads) == 1 else None


def _content(token: Token) -> bool:
    return token.pos not in FUNCTION_POS and token.pos != "PUNCT"


def _phrase(tela: Tela, span: NounPhrase) -> Phrase | None:
    """None for what holds a number, a symbol or a lone letter, or is cut out of a hyphenated word."""
    tokens = tela.tokens[span.start : span.end]
    start, end = tela.chars(span.start, span.end)
    if {tela.text[start - 1 : start], tela.text[end : end + 1]} & set("-‐_"):
        return None
    words = [token for token in tokens if token.text not in JOINING]
    if not 0 < len(words) <= LONGEST or not all(map(_wordlike, words)):
        return None
    spaces = ["", *(" " * bool(tela.space(i)) for i in range(span.start + 1, span.end))]
    spelt = tuple((space, t.text, t.readings[0]) for space, t in zip(spaces, tokens, strict=True))
    return Phrase(spelt, span.head - span.start)


def _wordlike(token: Token) -> bool:
    letters = [letter for letter in token.text if letter not in JOINING]
    lone = len(letters) == 1 and token.text.isascii() and token.pos not in FUNCTION_POS
    marks = all(letter.isalpha() or category(letter)[0] == "M" for letter in letters)
    return marks and not lone and token.pos not in ("NUM", "CCONJ", "PRON")
