"""Finds the words before a noun that agree with it. It needs no tagger: the paradigms list most of them."""

from collections.abc import Container, Sequence
from typing import NamedTuple

from mmtm.analysis.agreement.paradigms import PLAIN, Agreement, Cell, Paradigm
from mmtm.analysis.tela import Token
from mmtm.analysis.words import Word

PARTICIPLE = "Tense=Past|VerbForm=Part"


class Modifier(NamedTuple):
    """A word that agrees. Of a contraction, `text` is the determiner inside it."""

    at: int
    text: str
    paradigm: Paradigm


class Phrase(NamedTuple):
    """A noun and what stands before it, from `start`, which is its preposition if it has one."""

    start: int
    noun: int
    preposition: str
    determiner: Modifier | None
    modifiers: list[Modifier]  # the determiner among them


def describes(token: Token | None) -> bool:
    """Whether it is an adjective or a past participle."""
    if not token:
        return False
    reading = token.readings[0]
    return reading.pos == "ADJ" or PARTICIPLE in reading.features


def plain(word: Word) -> str:
    return word.text.lower().replace("’", "'")


def phrase_at(
    words: Sequence[Word], noun: int, grammar: Agreement, adjectives: Container[int] = ()
) -> Phrase:
    """`adjectives` are the words known to be such, whatever their tags."""

    def text(i: int) -> str:
        return plain(words[i]) if i >= 0 else ""

    def is_adjective(i: int) -> bool:
        if grammar.adjectives_follow or text(i) in grammar.determiners:
            return text(i) in grammar.before_noun
        tag = words[i].reading.pos
        known = tag == "ADJ" or (i in adjectives and tag in ("X", "VERB") and words[i].text.islower())
        return known and (i == noun - 1 or not grammar.undeclined.fullmatch(text(i)))

    i = noun - 1
    while i >= 0 and is_adjective(i):
        i -= 1
    between = range(i + 1, noun)
    preposition, article = grammar.expanded.get(text(i), ("", text(i)))
    determiner, modifiers = None, []
    if article in grammar.determiners:
        determiner = Modifier(i, article, grammar.determiners[article])
        modifiers, i = [determiner], i - 1
        if not preposition and text(i) in grammar.predeterminers:
            modifiers, i = [Modifier(i, text(i), grammar.predeterminers[text(i)]), determiner], i - 1
    if not preposition and i >= 0 and (text(i) in grammar.prepositions or words[i].reading.pos == "ADP"):
        preposition, i = text(i), i - 1
    declension = determiner.paradigm.declension if determiner else PLAIN
    for j in between:
        if paradigm := grammar.adjective(text(j), words[j].reading.lemma.lower(), declension):
            modifiers.append(Modifier(j, text(j), paradigm))
    return Phrase(i + 1, noun, preposition, determiner, modifiers)


def cells_of(phrase: Phrase, words: Sequence[Word], grammar: Agreement) -> set[Cell]:
    """The cells in which the phrase's preposition and modifiers can stand as they are."""
    cases = grammar.prepositions.get(phrase.preposition) or grammar.cases
    return {
        cell
        for cell in grammar.cells
        if cell.case in cases
        and all(each.paradigm.form(cell, words[each.at + 1].text) == each.text for each in phrase.modifiers)
    }
