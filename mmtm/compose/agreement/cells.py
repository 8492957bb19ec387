"""Works out the gender, number and case that a noun phrase needs."""

from collections.abc import Iterable

from mmtm.analysis.agreement.nouns import Nouns
from mmtm.analysis.agreement.paradigms import Agreement, Cell
from mmtm.analysis.agreement.phrases import Phrase, cells_of, phrase_at
from mmtm.analysis.tela import NOUNS
from mmtm.compose.agreement.sentence import (
    Sentence,
    noun_number,
    source_phrase,
)
from mmtm.compose.repair.plans import RepairPlan


def replaced_cells(phrase: Phrase, sentence: Sentence, plan: RepairPlan, nouns: Nouns) -> set[Cell]:
    """The cells of the example's phrase that stood in this one's place."""
    kept = [
        (position, i)
        for i in range(max(phrase.start - 1, 0), phrase.noun + 1)
        if (position := sentence.origins[i].position) is not None
    ]
    if not kept or len(nouns.grammar.cases) == 1:
        return set()
    (position, at), stored = kept[-1], [option.piece.words[0] for option in plan.stored]
    first = position + (at != phrase.noun)
    noun = next((i for i in range(first, len(stored)) if stored[i].reading.pos == "NOUN"), None)
    if noun is None:
        return set()
    old, word = phrase_at(stored, noun, nouns.grammar), stored[noun]
    if old.start > position + (at < phrase.start) or old.preposition != phrase.preposition:
        return set()
    cells = cells_of(old, stored, nouns.grammar)
    genders = nouns.genders(word.text, word.reading)
    return {
        c
        for c in cells
        if c.gender in genders and c.number in nouns.numbers(word.text, word.reading, c.gender)
    } or cells


def wanted_cells(phrase: Phrase, sentence: Sentence, old: set[Cell], nouns: Nouns) -> list[Cell]:
    """The cells that the phrase may have to stand in."""
    grammar, word, origin = nouns.grammar, sentence.words[phrase.noun], sentence.origins[phrase.noun]
    genders = nouns.genders(word.text, word.reading)
    intact = [each for each in phrase.modifiers if sentence.origins[each.at].run == origin.run]
    if intact and (
        shown := cells_of(phrase._replace(modifiers=intact, preposition=""), sentence.words, grammar)
    ):
        genders = (
            _narrowed(genders, (cell.gender for cell in shown))
            if genders & {c.gender for c in shown}
            else frozenset(c.gender for c in shown)
        )
    frame = cells_of(phrase._replace(modifiers=phrase.modifiers[:1]), sentence.words, grammar)
    wanted, framed = noun_number(origin.source), {cell.number for cell in frame}
    if origin.old_number and not origin.renumbered and len(framed) == 1:
        inherited = (
            framed != {wanted}
            and phrase.determiner
            and sentence.origins[phrase.determiner.at].position is not None
        )
        wanted = None if inherited else wanted  # the example's translator chose another number

    cells = []
    for gender in sorted(genders):
        numbers = nouns.numbers(word.text, word.reading, gender)
        if phrase.determiner and wanted and (origin.renumbered or not intact) and wanted not in numbers:
            possible = any(cell.number == wanted for cell in phrase.determiner.paradigm.forms)
            if possible and not nouns.stands_for(word.text, wanted):
                numbers = frozenset([wanted])
        for hint in (
            {c.number for c in shown} if intact and not origin.renumbered else (),
            [wanted or ""],
            {c.number for c in old or frame},
        ):
            numbers = _narrowed(numbers, hint)
        own = (
            {cell for cell in frame if cell.gender == gender and cell.number in numbers} if intact else frame
        )
        cases = _cases(phrase, sentence, old, own or frame, grammar)
        cells += [Cell(gender, number, case) for number in sorted(numbers) for case in sorted(cases)]
    return cells


def _cases(
    phrase: Phrase, sentence: Sentence, old: set[Cell], own: set[Cell], grammar: Agreement
) -> frozenset[str]:
    """By its preposition, the phrase that it replaces, its own words, and its part in the sentence."""
    cases = grammar.prepositions.get(phrase.preposition) or frozenset(grammar.cases)
    cases = _narrowed(cases, (cell.case for cell in old))
    if phrase.preposition or not phrase.modifiers:
        return _narrowed(cases, (cell.case for cell in own))
    before, source = source_phrase(sentence.origins[phrase.noun])
    previous = sentence.words[phrase.start - 1] if phrase.start else None
    role = ""
    if not previous or (source and (not before or before[-1].pos in ("SCONJ", "AUX"))):
        role = "subject"
    elif previous.reading.pos in NOUNS and (not before or before[-1].pos == "ADP"):
        role = "attribute"
    elif before and before[-1].pos == "VERB" and phrase.determiner:
        role = "object"
    shown = {cell.case for cell in own}
    if role == "object" and shown == {grammar.roles.get("subject")}:  # it was stored as a subject
        shown = set()
    return _narrowed(_narrowed(cases, shown), [grammar.roles.get(role, "")])


def _narrowed(values: frozenset[str], hint: Iterable[str]) -> frozenset[str]:
    return values.intersection(hint) or values
