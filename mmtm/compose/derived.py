"""Options that are made from others: in another form, as a compound, or by the rules for values."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from mmtm.analysis.morphology import NOMINAL, Form, Morphology, form_of
from mmtm.analysis.orthography import compound
from mmtm.analysis.tela import NOUNS, Reading, Tela
from mmtm.analysis.words import Word, words_of
from mmtm.compose.options import TranslationOption, features, lemmas
from mmtm.compose.pieces import Piece, inflected
from mmtm.compose.repair.inside import in_compounds, in_dotted_names
from mmtm.compose.repair.plans import RepairPlan
from mmtm.compose.units import with_units
from mmtm.decoding.features import WEIGHTS, Feature
from mmtm.retrieval.phrases import PER_SPAN, Phrases
from mmtm.rules import Rules

Ranking = Mapping[tuple[int, int], Sequence[TranslationOption]]  # the options of each span, best first

INFLECTED = 2  # the best translations of a span that are offered in an example's form too
USUAL = 4  # the commonest forms in the memory, in which the very best is offered besides
REPAIRED_INSIDE = 2  # examples whose words are taken apart
BARE = form_of(Reading("", ""))


def with_derived(
    source: Tela,
    options: Sequence[TranslationOption],
    rules: Rules,
    plans: Sequence[RepairPlan],
    phrases: Phrases,
    morphology: Morphology,
) -> list[TranslationOption]:
    wanted: defaultdict[int, set[Form]] = defaultdict(set)
    for i, form in (each for plan in plans for each in plan.forms.items()):
        wanted[i].add(form)
    usual = list(dict.fromkeys(form_of(Reading("", "", seen)) for seen in phrases.models.noun_forms))[:USUAL]
    examples = " ".join(zone.example.target.text for plan in plans for zone in plan.zones)
    known = with_units(source, _with_values(source, options, rules, examples))
    zones = [zone for plan in plans[1 : 1 + REPAIRED_INSIDE] for zone in plan.zones]
    ranked = by_span(known)
    known += [option for zone in zones for option in in_compounds(source, zone, ranked)]
    known += [*_other_forms(source, known, wanted, usual, morphology)]
    names = [option for zone in zones for option in in_dotted_names(source, zone, phrases.parts)]
    return [*known, *names, *_compounds(source, known, morphology.language)]


def by_span(options: Sequence[TranslationOption]) -> Ranking:
    """Terms first, then the best."""
    groups = defaultdict(list)
    costs = (np.array([option.features for option in options]).reshape(-1, len(WEIGHTS)) @ -WEIGHTS).tolist()
    for n in sorted(range(len(options)), key=lambda n: (options[n].piece.origin != "term", costs[n])):
        groups[options[n].span].append(options[n])
    return dict(groups)


def _with_values(
    tela: Tela, known: Sequence[TranslationOption], rules: Rules, examples: str
) -> list[TranslationOption]:
    """A number, date or code is translated whole: by a stored phrase that has it, or else by rule."""
    found, inner = {}, set[int]()
    for value in rules.values(tela.text):
        if not (span := tela.covering(value.start, value.end)) or span[0] in inner:
            continue
        start, end = tela.chars(*span)
        text = tela.text[start : value.start] + rules.convert(value, examples) + tela.text[value.end : end]
        inner.update(range(span[0] + 1, span[1]))
        words = words_of(tela, *span)
        word = Word(
            text, words[0].space, Reading(text, "NUM" if text[-1].isdigit() else "PROPN"), words[-1].tight
        )
        stored = sum(option.span == span and option.piece.origin == "phrase" for option in known)
        values = {Feature.VALUE: 1, Feature.FORWARD: -np.log(1 + stored)}
        found[span] = TranslationOption(
            span, Piece((word,), "value", span), features(values), ((span[1] - 1, 0),)
        )
    whole = (option for option in known if inner.isdisjoint(option.span))
    return [
        *found.values(),
        *(o for o in whole if o.span not in found or o.piece.origin not in ("copied", "untranslated")),
    ]


def _other_forms(
    source: Tela,
    known: Sequence[TranslationOption],
    wanted: Mapping[int, set[Form]],
    usual: Sequence[Form],
    morphology: Morphology,
) -> Iterator[TranslationOption]:
    """`wanted` holds the forms that examples give to what each word replaces."""
    nominal = [
        o
        for o in known
        if o.piece.origin != "untranslated" and o.piece.words and o.piece.words[-1].reading.pos in NOMINAL
    ]
    for (_, end), group in by_span(nominal).items():
        present = {(lemmas(option.piece.words), form_of(option.piece.words[-1].reading)) for option in group}
        for rank, option in enumerate(group[:INFLECTED]):
            if option.piece.origin in ("copied", "value") and not option.piece.words[-1].space:
                continue  # it is part of a formula or the like
            forms = set(wanted.get(end - 1, ()))
            if (
                not rank
                and option.piece.origin not in ("copied", "value")
                and source.tokens[end - 1].pos in NOUNS
            ):
                forms.update(usual)
            for form in sorted(forms, key=str):
                if (key := (lemmas(option.piece.words), form)) in present:
                    continue
                present.add(key)
                if (piece := inflected(option.piece, dict(form), morphology)) is not option.piece:
                    yield option._replace(
                        piece=piece, features=features({Feature.INFLECTED: 1}, option.features)
                    )


def _compounds(
    source: Tela, known: Sequence[TranslationOption], language: str
) -> Iterator[TranslationOption]:
    """Two nouns in a row as one word, where the target language writes them so."""
    tokens = source.tokens
    nouns = by_span([o for o in known if len(o.piece.words) == 1 and o.piece.words[0].reading.pos in NOUNS])
    for i, token in enumerate(tokens[:-1]):
        j = i + 2 if (tokens[i + 1].text, tokens[i + 1].start) == ("-", token.end) else i + 1
        modifiers = [o for o in nouns.get((i, i + 1), ()) if form_of(o.piece.words[0].reading) == BARE]
        heads = [o for o in nouns.get((j, j + 1), ()) if o.piece.origin not in ("untranslated", "copied")]
        if modifiers and heads and token.pos in NOUNS and tokens[j].pos in NOUNS:
            yield from filter(
                None, (_compound(source, modifiers[0], head, language) for head in heads[:PER_SPAN])
            )


def _compound(
    source: Tela, left: TranslationOption, right: TranslationOption, language: str
) -> TranslationOption | None:
    (first,), (second,), (i, _), (j, end) = left.piece.words, right.piece.words, left.span, right.span
    foreign = first.text.lower() == source.tokens[i].text.lower()
    if not (text := compound(first.text, second.text, language, foreign)):
        return None
    lemma = text[: -len(second.text)] + second.reading.lemma.lower()
    reading = second.reading._replace(lemma=lemma, parts=(first.reading.lemma, second.reading.lemma))
    piece = Piece(
        (first._replace(text=text, reading=reading, tight=second.tight),),
        "untranslated" if left.piece.origin == "untranslated" else right.piece.origin,
        (i, end),
        left.piece.keys + right.piece.keys,
        stored_as=f"{first.text} + {second.text}",
    )
    return TranslationOption(
        (i, end), piece, features({Feature.COMPOUND: 1}, left.features + right.features), ((i, 0), (j, 0))
    )
