"""Finds the word with which an example translated the verb that a new one replaces."""

from collections.abc import Sequence
from typing import NamedTuple

from mmtm.analysis.inflection.conjugator import conjugator_for, endings_of, separable_prefixes
from mmtm.analysis.morphology import form_of
from mmtm.analysis.tela import Tela, Token
from mmtm.analysis.words import words_of
from mmtm.compose.verbs.syntax import clause, syntax_for
from mmtm.retrieval.examples import Zone
from mmtm.store.pairs import Key


class Precedent(NamedTuple):
    """A verb in an example's translation, or a word made from one."""

    key: Key
    position: int
    token: Token
    features: str
    prefix: int | None  # the position of its prefix, where that stands apart
    alike: bool  # the two sources have their verbs in the same form


def precedent_for(source: Tela, i: int, zones: Sequence[Zone], language: str) -> Precedent | None:
    syntax = syntax_for(language)
    for zone in zones:
        pair, old, target, alignment = zone.example
        steps = [(j, k, layer) for j, k, layer in zone.steps if j is not None]
        gone = [j for j, _, layer in steps if layer not in (1, 2) and old.tokens[j].pos == "VERB"]
        for j in [j for j, k, _ in steps if k == i] + gone * (len(gone) == 1):
            shown = syntax.form_for(old, j)
            alike = shown == syntax.form_for(source, i) and bool(
                shown or old.tokens[j].readings[0].features == source.tokens[i].readings[0].features
            )
            linked = [link.target for link in alignment.links if link.source == j]
            for position in sorted(linked, key=lambda k: target.tokens[k].pos != "VERB"):
                token = target.tokens[position]
                if token.lemma in syntax.auxiliaries or (token.pos != "VERB" and old.tokens[j].pos != "VERB"):
                    continue
                if (features := _features(token, shown, language)) is not None:
                    prefix = _prefix(target, position, language)
                    return Precedent(pair.key, position, token, features, prefix, alike)
    return None


def _features(token: Token, shown: str | None, language: str) -> str | None:
    """Of two readings, as húzza has, the source's own form chooses."""
    reading, conjugator = token.readings[0], conjugator_for(language)
    for each in token.readings if shown else ():
        if each.pos == "VERB" and endings_of(each.features) == endings_of(shown or ""):
            return each.features
    if reading.pos == "VERB":
        return reading.features
    if not conjugator or not (derivation := conjugator.derivation(reading)):
        return None
    nominal = (*form_of(reading), ("Number", reading.feature("Number"))) if reading.pos == "NOUN" else ()
    return "|".join([*(f"{name}={value}" for name, value in nominal if value), derivation])


def _prefix(target: Tela, at: int, language: str) -> int | None:
    """It follows the verb, stands before its auxiliary, or ends the clause."""
    tokens, prefixes = target.tokens, separable_prefixes(language)
    if tokens[at].pos != "VERB" or not any(token.text.lower() in prefixes for token in tokens):
        return None
    span = clause(words_of(target, 0, len(tokens)), at)
    places = [at + 1, span.stop - 1]
    if syntax_for(language).auxiliaries:
        places[1:] = [
            k - 1 for k in range(span.start, at) if tokens[k].lemma in syntax_for(language).auxiliaries
        ]
    return next((k for k in places if k in span and tokens[k].text.lower() in prefixes), None)
