"""The forms that an entry's translation will take in suggestions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile

from mmtm.analysis.agreement.nouns import Nouns
from mmtm.analysis.agreement.paradigms import NUMBERS, PLAIN, Cell
from mmtm.analysis.builder import analyse
from mmtm.analysis.morphology import Listed, Morphology
from mmtm.analysis.tela import NOUNS, Reading, Token
from mmtm.analysis.words import Word
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.grammar import NAMES, name_of, read_features

CASES = [name for (feature, value), name in NAMES.items() if feature == "Case" and value != "Nom"]

# The forms of a verb that manuals use most. Each is in the third person singular.
VERB_FORMS = (
    "definite",
    "imperative definite",
    "imperative indefinite",
    "past definite",
    "past indefinite",
    "potential definite",
    "infinitive",
    "present participle",
    "past participle",
    "verbal noun",
)


@dataclass(frozen=True, slots=True)
class WordForm:
    """One inflected form of a translation."""

    name: str  # such as "accusative plural", which an entry's `forms` takes too
    text: str
    listed: bool  # whether the entry gives it


def paradigm(entry: Entry, source_language: str, morphology: Morphology) -> list[WordForm]:
    """The generated forms, with the entry's own in their place, and then the rest of its own."""
    generated = list(_conjugated(entry, morphology))
    if not generated and _is_noun(entry, source_language, morphology.language):
        generated = list(_declined(entry, morphology))
    forms, own = [], dict(entry.forms)
    for features, text in generated:
        same = next((each for each in own if Listed(forms=((each, text),)).form(features)), None)
        forms.append(WordForm(name_of(same or features), own.pop(same) if same else text, bool(same)))
    return forms + [WordForm(name_of(features), text, True) for features, text in own.items()]


def _conjugated(entry: Entry, morphology: Morphology) -> Iterator[tuple[str, str]]:
    from mmtm.analysis.inflection.conjugator import conjugator_for  # it loads Hunspell

    if entry.pos not in ("", "VERB") or not conjugator_for(morphology.language):
        return
    tokens = analyse(entry.target, morphology.language).tokens
    if len(tokens) == 1 and (entry.pos or tokens[0].pos) == "VERB":
        for features in map(read_features, VERB_FORMS):
            if made := morphology.conjugated(entry.target, features):
                yield features, made.text


def _is_noun(entry: Entry, source_language: str, target_language: str) -> bool:
    """A tagger often mistakes a word that stands alone, so either side may tell."""
    if entry.pos or entry.gender:
        return entry.pos in ("", *NOUNS)
    sides = ((entry.target, target_language), (entry.source, source_language))
    return any(token.pos in NOUNS for side in sides for token in analyse(*side).tokens)


def _declined(entry: Entry, morphology: Morphology) -> Iterator[tuple[str, str]]:
    from mmtm.analysis.inflection.inflector import inflector_for  # it loads Hunspell

    tokens = analyse(entry.target, morphology.language).tokens
    nouns = [token for token in tokens if token.pos in NOUNS]
    if not tokens:
        return
    head = tokens[-1] if inflector_for(morphology.language).head_last else (nouns or tokens)[0]
    if morphology.nouns:
        yield from _agreeing(entry, tokens, head, morphology.nouns)
        return
    word = Word(head.text, "", Reading(head.text, "NOUN", "Case=Nom|Number=Sing"))

    def spelt(name: str) -> str:
        new = morphology.inflected(word, dict(each.split("=") for each in read_features(name).split("|")))
        return entry.target[: head.start] + (new or word).text + entry.target[head.end :]

    plural = spelt("plural")
    yield read_features("plural"), plural
    # A form that is the singular or the plural again shows nothing: the language may not have its case.
    for name in (*CASES, "possessive", *(f"{case} plural" for case in CASES)):
        if (text := spelt(name)) not in (entry.target, plural):
            yield read_features(name), text


def _agreeing(entry: Entry, tokens: Sequence[Token], head: Token, nouns: Nouns) -> Iterator[tuple[str, str]]:
    """In a language with agreement, the noun and the adjectives beside it, as they stand with no article."""
    grammar, at = nouns.grammar, tokens.index(head)
    genders = {entry.gender} & {*grammar.genders} or nouns.genders(head.text, head.readings[0])
    gender = min(genders, key=grammar.genders.index)
    beside = (tokens[:at][::-1], tokens[at + 1 :])
    adjectives = [token for side in beside for token in takewhile(lambda token: token.pos == "ADJ", side)]
    for cell in (Cell(gender, number, case) for number in NUMBERS for case in grammar.cases):
        case = f"Case={cell.case}|" if cell.case != grammar.cases[0] else ""
        if not case and cell.number == "Sing":
            continue
        text = entry.target
        for token in sorted([head, *adjectives], key=lambda token: -token.start):
            if token is head:
                new = nouns.form(head.text, cell)
            else:
                endings = grammar.adjective(token.text, token.lemma, PLAIN)
                new = endings.form(cell) if endings else None
            text = text[: token.start] + (new or token.text) + text[token.end :]
        yield read_features(case + "plural" * (cell.number == "Plur")), text
