"""The form that each noun of the new sentence must take, in a language with cases."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from mmtm.analysis.government import Governor, Role, counts_in_singular, role_of
from mmtm.analysis.morphology import NOMINAL, POSSESSOR, Form, Morphology, form_of, number_of, value
from mmtm.analysis.tela import Tela, Token
from mmtm.retrieval.examples import Zone

Government = Callable[[Governor], Counter[str]]  # how often the memory has a noun under it in each case

SEEN = 3  # nouns under a governor, before the memory has a say
USUAL, POSSIBLE = 0.55, 0.25  # a case's share of them


class Demand(NamedTuple):
    """What a noun's place asks of its translation."""

    form: Form  # empty where that is unknown
    cause: str
    start: int  # a stored phrase that begins at this token has the governor too, and knows better
    verb: int | None = None  # it holds only while this token is translated by a verb


def demands(
    new: Tela, zones: Sequence[Zone], learned: Government, listed: Mapping[int, str], morphology: Morphology
) -> dict[int, Demand]:
    """By token. `listed` has the case that the lexicon gives for the object of a verb."""
    counted_singular = counts_in_singular(morphology.language)
    before = {i: (zone, j) for zone in zones for j, i, _ in zone.steps if i is not None and j is not None}
    tokens, found = _tagged_alike(new, zones), {}
    for i, token in enumerate(tokens):
        if not (role := role_of(tokens, i)):
            if token.pos == "VERB" and i in before and (noun := _verbal_noun(*before[i])):
                found[i] = Demand(form_of(noun.readings[0]), f"as {noun.text} was", -1)
            continue
        # Where a longer phrase replaces a noun, the match may have set any of its words against that.
        against = (before[k] for k in dict.fromkeys([i, *range(i, role.start, -1)]) if k in before)
        old = next(filter(None, (_predecessor(*each, morphology) for each in against)), None)
        kept = bool(old and old[1].governor == role.governor)
        if not kept and (_is_bare(old, role) if old else token.text[0].isupper()):
            continue  # a label may stay bare under any governor, and so may the possessor of a verbal noun
        case, cause = _case(role, old, learned, listed)
        form: list[tuple[str, str | None]] = [("Case", case)] if case else []
        if role.counted and counted_singular:
            form.append(("Number", "Sing"))
        elif old and (number := _number(token, *old)):
            form.append(("Number", number))
        if (
            old
            and old[1].possessed == role.possessed
            and (old[1].possessed, old[2].readings[0].feature(POSSESSOR[0])) != (True, None)
        ):
            form += [(name, value(old[2].readings[0], name)) for name in POSSESSOR]
        if case or (old and old[1].governor != role.governor):
            found[i] = Demand(
                tuple(form) if case else (),
                cause,
                role.start,
                None if kept or role.governor.preposition else role.verb,
            )
        elif role.counted and counted_singular:
            found[i] = Demand(tuple(form), "after a numeral", -1)
    return found


def _tagged_alike(new: Tela, zones: Sequence[Zone]) -> list[Token]:
    """A tagger may read the same words otherwise in two sentences, which is no change in the source."""
    tokens = list(new.tokens)
    for zone in zones:
        old, same = zone.example.source.tokens, [True, *(step.layer == 1 for step in zone.steps), True]
        for n, (j, i, layer) in enumerate(zone.steps):
            if i is None or j is None:
                continue
            if layer == 1 and (same[n] or same[n + 2]):
                tokens[i] = tokens[i]._replace(readings=old[j].readings)
            elif same[n] and same[n + 2] and old[j].pos == "NOUN" and tokens[i].pos in ("ADJ", "VERB", "X"):
                tokens[i] = tokens[i]._replace(readings=(tokens[i].readings[0]._replace(pos="NOUN"),))
    return tokens


Predecessor = tuple[Token, Role, Token]  # the example's noun in this place, its role and its translation


def _predecessor(zone: Zone, j: int, morphology: Morphology) -> Predecessor | None:
    _, source, target, alignment = zone.example
    heads = [t for s, t, _ in alignment.links if s == j and target.tokens[t].pos in NOMINAL]
    if not heads or not (role := role_of(source.tokens, j)):
        return None
    head = target.tokens[max(heads)]
    # Of several readings, the one whose lemma the translations know best: sort is a row, and seldom shorts.
    readings = [reading for reading in head.readings if reading.feature("Case") and reading.pos == head.pos]
    best = sorted(readings, key=lambda reading: -morphology.attested(reading.lemma.lower()))
    return (source.tokens[j], role, head._replace(readings=tuple(best))) if best else None


def _is_bare(old: Predecessor, role: Role) -> bool:
    return (
        old[1].governor.preposition == role.governor.preposition
        and value(old[2].readings[0], "Case") == "Nom"
    )


def _verbal_noun(zone: Zone, j: int) -> Token | None:
    """The example's translation of a verb, if that is a noun with an ending."""
    _, source, target, alignment = zone.example
    linked = [target.tokens[t] for s, t, _ in alignment.links if s == j and source.tokens[j].pos == "VERB"]
    nouns = [token for token in linked if token.pos == "NOUN" and value(token.readings[0], "Case") != "Nom"]
    return nouns[-1] if nouns else None


def _case(
    role: Role, old: Predecessor | None, learned: Government, listed: Mapping[int, str]
) -> tuple[str | None, str]:
    """The predecessor's case, unless another governor is known to call for another."""
    case, inherited = (old[2].readings[0].feature("Case"), f"as {old[2].text} was") if old else (None, "")
    verb, preposition = role.governor
    if old and old[1].governor == role.governor:
        return case, inherited
    same_preposition = bool(old and old[1].governor.preposition == preposition)
    if role.verb in listed and role.verb == role.start - bool(preposition):
        return listed[role.verb], f"as the lexicon has it for “{verb}”"
    for governor in dict.fromkeys(
        [role.governor, *[role.governor._replace(verb="")] * (not same_preposition)]
    ):
        seen = Counter(learned(governor))
        if old and not preposition:
            del seen["Nom"]
        if seen.total() < SEEN:
            continue
        if case and seen[case] >= POSSIBLE * seen.total():
            return case, inherited
        usual, count = seen.most_common(1)[0]
        if count >= USUAL * seen.total() and (old or usual != "Nom"):
            return usual, f"as the memory has it after “{' … '.join(filter(None, governor))}”"
    return (case, inherited) if same_preposition else (None, "")


def _number(token: Token, old: Token, role: Role, translation: Token) -> str | None:
    """Where a plural was translated by a singular, so is its replacement, unless a numeral was the cause."""
    ours, theirs, written = (number_of(each.readings[0]) for each in (token, old, translation))
    if ours == theirs and not role.counted:
        return written if ours == "Plur" else None
    return ours
