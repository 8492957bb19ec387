"""Works out, from the match trace and the word links, which words of an example's target still hold."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mmtm.alignment.words.links import Link
from mmtm.analysis.morphology import NOMINAL, Form, form_of, number_of
from mmtm.analysis.tela import Tela
from mmtm.analysis.words import Word, words_of
from mmtm.compose.options import TranslationOption, features
from mmtm.compose.pieces import Piece
from mmtm.compose.rendering import Style, style_for
from mmtm.compose.repair.demands import Demand
from mmtm.compose.repair.inside import dotted_names
from mmtm.compose.repair.noun_first import noun_first
from mmtm.compose.units import codes
from mmtm.corpus.pairs import Example
from mmtm.decoding.features import Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.problem import Guide
from mmtm.decoding.tokens import digits, kind
from mmtm.lexicon.terminology import Terminology
from mmtm.matching.mssm import Step
from mmtm.retrieval.examples import Zone

NEAR, FAR = 3, 8  # how many example words a replacement, and an insertion, may stand from its place


class RepairPlan(NamedTuple):
    """What may stay of an example's translation, and where and in what form the new words go."""

    zones: Sequence[Zone]
    guide: Guide
    stored: list[TranslationOption]  # the words of its translation
    words: list[TranslationOption]  # those that may be kept
    forms: dict[int, Form]  # for a new word, the form of the noun that it replaces
    verbatim: set[int]  # new words in the place of words that the example left as they were
    replacing: set[int]  # new words in the place of words that had a translation of their own
    style: Style
    features: Array
    demands: Mapping[int, Demand] = {}  # the forms that are not up to the search

    @property
    def similarity(self) -> float:
        return float(self.features[Feature.EXAMPLE_SIMILARITY])


class Reach(NamedTuple):
    """What one zone adds to a plan. Positions count its target's tokens."""

    stored: list[TranslationOption]
    # The words that may be kept, and the new words that each translates.
    words: dict[int, tuple[TranslationOption, list[int]]]
    places: dict[int, list[int]]  # for a new word, the positions that it replaces or belongs beside
    inserted: set[int]
    optional: set[int]
    forms: dict[int, Form]
    verbatim: set[int]
    replacing: set[int]


def plans_for(new: Tela, examples: Sequence[Sequence[Zone]], terms: Terminology) -> list[RepairPlan]:
    """A plan with no example, then one for each."""
    nearest = [zone.example for zones in examples for zone in zones]
    plans = [
        _plan(
            new,
            zones,
            terms.barred([token for zone in zones for token in zone.example.target.tokens]),
            nearest,
        )
        for zones in [(), *examples]
    ]
    best = max(plan.similarity for plan in plans)
    for plan in plans[1:]:
        plan.features[Feature.EXAMPLE_RANK] = best - plan.similarity
    return plans


def _plan(new: Tela, zones: Sequence[Zone], barred: set[int], nearest: Sequence[Example]) -> RepairPlan:
    """`barred` are the new words that must be translated afresh. With no zones, every word is."""
    length = len(new.tokens)
    reaches = [_reach(new, zone, barred) for zone in zones]
    words = [word for reach in reaches for word in reach.words.values()]
    covers = np.zeros((len(words), length), np.bool_)
    for position, (_, translated) in enumerate(words):
        covers[position, translated] = True
    distance = np.zeros((len(words) + 1, length), np.int64)
    inserted, optional = np.zeros(length, np.bool_), np.zeros(length, np.bool_)
    gaps, offset = np.arange(len(words) + 1), 0
    for reach in reaches:
        kept = np.array(list(reach.words), np.int64)
        for i, places in reach.places.items():
            sides = offset + np.searchsorted(kept, [*places, *(place + 1 for place in places)])
            away = np.abs(gaps[:, None] - sides).min(axis=1)
            distance[:, i] = np.where(away <= (FAR if i in reach.inserted else NEAR), away, -1)
        inserted[list(reach.inserted)] = optional[list(reach.optional)] = True
        inserted &= ~optional
        offset += len(kept)
    if words and not new.tokens[-1].text[0].isalnum() and words[-1][1] == [length - 1]:
        distance[-1, :-1] = np.where(
            distance[-2, :-1] < 0, distance[-1, :-1], -1
        )  # nothing follows the last mark
    values = {
        Feature.EXAMPLE: len(zones),
        Feature.EXAMPLE_SIMILARITY: sum(zone.similarity for zone in zones) / max(len(zones), 1),
        Feature.EXAMPLE_LOSS: sum(len(zone.example.target.tokens) for zone in zones) - len(words),
        Feature.FREE_WORDS: optional.sum(),
    }
    forms = {i: form for reach in reaches for i, form in reach.forms.items()}
    verbatim = {i for reach in reaches for i in reach.verbatim}
    replacing = {i for reach in reaches for i in reach.replacing}
    guide = Guide(covers, distance, inserted, optional)
    stored, kept_words = [o for reach in reaches for o in reach.stored], [option for option, _ in words]
    style = style_for(new, [*(zone.example for zone in zones), *nearest])
    return RepairPlan(zones, guide, stored, kept_words, forms, verbatim, replacing, style, features(values))


def _counterparts(new: Tela, old: Tela, steps: Sequence[Step]) -> dict[int, int]:
    """For each old word that is still there, in its place or moved, its position now."""
    found = {
        s.candidate: s.input
        for s in steps
        if s.layer in (1, 2) and s.candidate is not None and s.input is not None
    }
    # Two words that have only changed places are each replaced where they stand.
    replaced = {
        (old.tokens[j].text.lower(), new.tokens[i].text.lower()): i
        for j, i, layer in steps
        if i is not None and j is not None and layer not in (1, 2)
    }
    swapped = {i for (was, now), i in replaced.items() if (now, was) in replaced}
    spare = defaultdict(list)
    for step in steps:
        if step.input is not None and step.layer not in (1, 2) and step.input not in swapped:
            spare[new.tokens[step.input].text.lower()].append(step.input)
    for j, token in enumerate(old.tokens):
        if j not in found and kind(token.text, token.readings[0]) == CONTENT and spare[token.text.lower()]:
            found[j] = spare[token.text.lower()].pop(0)
    return found


def _links(zone: Zone) -> list[Link]:
    """A dotted name or a code is one word, into however many tokens it was cut."""
    _, source, target, _ = zone.example
    units = {(j, j + 1): span for j, span in dotted_names(zone).items()}
    for span in codes(source):
        if (at := target.text.find(code := source.phrase(*span))) >= 0:
            units[span] = target.covering(at, at + len(code)) or (0, 0)
    whole = [Link(j, t, 1.0) for ours, theirs in units.items() for j in range(*ours) for t in range(*theirs)]
    sources, targets = {link.source for link in whole}, {link.target for link in whole}
    return [
        link for link in noun_first(zone.example) if link.source not in sources and link.target not in targets
    ] + whole


def _reach(new: Tela, zone: Zone, barred: set[int]) -> Reach:
    old, target = zone.example.source, words_of(zone.example.target, 0, len(zone.example.target.tokens))
    now = {j: i for j, i in _counterparts(new, old, zone.steps).items() if i not in barred}
    for span in codes(new):
        if not set(range(*span)) <= set(now.values()):
            now = {j: i for j, i in now.items() if i not in range(*span)}
    content = [kind(token.text, token.readings[0]) == CONTENT for token in old.tokens]
    targets, sources = defaultdict(list), defaultdict(list)
    for link in _links(zone):
        gone = content[link.source] and link.source not in now and old.tokens[link.source].pos != "VERB"
        if gone and target[link.target].reading.pos in ("ADP", "DET"):
            continue  # a particle or article goes with the place, not with the word that stood there
        targets[link.source].append(link.target)
        sources[link.target].append(link)
    stale = {
        position
        for position, links in sources.items()
        if any(content[link.source] and link.source not in now for link in links)
        or not any(link.source in now for link in links)
    }
    orphaned = any(content[j] and j not in now and j not in targets for j in range(len(content)))
    numbers = {digits(token.text) for token in new.tokens}

    reach = Reach([], {}, {}, set(), set(), {}, set(), set())
    for position, word in enumerate(target):
        links = sources.get(position, [])
        piece = Piece((word,), "example", None, (zone.example.pair.key,), position=position)
        strength = {Feature.KEPT_STRENGTH: max((link.strength for link in links), default=0.0)}
        if position in stale or (not links and digits(word.text) not in numbers | {0}):
            reach.stored.append(TranslationOption((0, 0), piece, features(strength | {Feature.STALE: 1})))
            continue
        translated = sorted(now[link.source] for link in links if link.source in now)
        if translated:
            changed = any(
                new.tokens[now[j]].text.lower() != old.tokens[j].text.lower() for j, *_ in links if j in now
            )
            values = {
                Feature.KEPT: 1,
                Feature.KEPT_SIMILARITY: zone.similarity**2,
                Feature.KEPT_OTHER_FORM: changed,
                Feature.KEPT_PARTLY: len(translated) < len(links),
            }
        else:
            weighty = kind(word.text, word.reading) == CONTENT
            beside = not stale.isdisjoint((position - 1, position + 1))
            values = {
                Feature.KEPT_CONTENT if weighty else Feature.KEPT_FUNCTION: 1,
                Feature.KEPT_UNLINKED_SIMILARITY: zone.similarity**2,
                Feature.KEPT_DOUBTFUL: weighty * (beside + orphaned),
            }
        heads = tuple(
            (now[j], 0)
            for j, *_ in links
            if j in now and content[j] and position == _head(targets[j], target)
        )
        span = (translated[0], translated[-1] + 1) if translated else (0, 0)
        piece = replace(piece, source=span if translated else None)
        reach.stored.append(TranslationOption(span, piece, features(values | strength), heads))
        reach.words[position] = reach.stored[-1], translated

    for j, i in now.items():
        if j in targets:
            reach.places[i] = targets[j]
            _note_form(reach, i, targets[j], target)
        elif content[j] and (hosts := _compounds_beside(j, old, now, targets, target)):
            reach.places[i] = hosts
        elif not content[j] or not orphaned:
            reach.optional.add(i)
    _place_new_words(reach, zone.steps, now, targets, target)
    for position in stale:  # the new words in its place, whose options are its alternatives
        if heirs := [
            i for i in reach.places.keys() - reach.inserted - {*now.values()} if position in reach.places[i]
        ]:
            option = reach.stored[position]
            reach.stored[position] = option._replace(
                piece=replace(option.piece, source=(min(heirs), max(heirs) + 1))
            )
    for j, i in (
        (s.candidate, s.input) for s in zone.steps if s.candidate is not None and s.input is not None
    ):
        if j not in now and any(len(sources[place]) == 1 for place in targets.get(j, [])):
            reach.replacing.add(i)
        if j not in now and i in reach.forms and j in targets:
            # Where a plural was translated by a singular, as after a numeral, so is its replacement.
            ours, theirs = (number_of(token.readings[0]) for token in (new.tokens[i], old.tokens[j]))
            if ours == theirs != (written := number_of(target[max(targets[j])].reading)):
                reach.forms[i] += (("Number", written),)
        if j not in now and content[j]:
            reach.verbatim.update(
                i for place in targets.get(j, []) if _copies(target[place].text, old.tokens[j].text)
            )
    return reach


def _place_new_words(
    reach: Reach,
    steps: Sequence[Step],
    now: dict[int, int],
    targets: dict[int, list[int]],
    target: Sequence[Word],
) -> None:
    """A changed stretch goes where the old one's translation stood, an added one beside its neighbours'."""
    stretches: list[list[Step]] = [[]]
    for step in steps:
        if step.layer in (1, 2) and step.candidate in now:
            stretches.append([])
        else:
            stretches[-1].append(step)
    for stretch in stretches:
        places = [
            p
            for s in stretch
            if s.candidate is not None and s.candidate not in now
            for p in targets.get(s.candidate, [])
        ]
        words = [step.input for step in stretch if step.input is not None and step.input not in reach.places]
        if places and words:
            reach.places.update(dict.fromkeys(words, places))
            _note_form(reach, words[-1], places, target)
            for j, i, layer in stretch:
                if layer and j is not None and i in words:
                    _note_form(reach, i, targets.get(j, []), target)
    placed = sorted(reach.places)
    for i in (step.input for step in steps if step.input is not None and step.input not in placed):
        left, right = [k for k in placed if k < i][-1:], [k for k in placed if k > i][:1]
        edges = [-1] * (not left) + [len(target)] * (not right)
        reach.places[i] = edges + [place for k in left + right for place in reach.places[k]]
        reach.inserted.add(i)


def _compounds_beside(
    j: int, old: Tela, now: dict[int, int], targets: dict[int, list[int]], target: Sequence[Word]
) -> list[int]:
    """The translations of its changed neighbours that are long enough to hold an unlinked word as well."""
    return [
        place
        for k in (j - 1, j + 1)
        if k not in now
        for place in targets.get(k, [])
        if len(target[place].text) >= len(old.tokens[k].text) + max(4, len(old.tokens[j].text) - 1)
    ]


def _copies(translation: str, word: str) -> bool:
    """A name may have taken an ending."""
    return translation == word or (not word.islower() and len(word) > 2 and translation.startswith(word))


def _head(places: Sequence[int], target: Sequence[Word]) -> int:
    return max(places) if target[max(places)].reading.pos in ("NOUN", "PROPN", "VERB") else min(places)


def _note_form(reach: Reach, i: int, places: Sequence[int], target: Sequence[Word]) -> None:
    if nouns := [place for place in places if target[place].reading.pos in NOMINAL]:
        reach.forms[i] = form_of(target[max(nouns)].reading)
