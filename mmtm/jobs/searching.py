"""Phrase search: a phrase's translations, ranked by probability.

It follows Callison-Burch, Bannard and Schroeder, sections 2.2 and 2.3.
"""

import logging
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from mmtm.analysis.builder import analyse
from mmtm.analysis.tela import Tela
from mmtm.analysis.words import Word
from mmtm.corpus import concordance
from mmtm.corpus.columns import Ints
from mmtm.corpus.concordance import Place, Span
from mmtm.corpus.corpus import Corpus
from mmtm.corpus.side import Side
from mmtm.errors import MmtmError
from mmtm.jobs.workspace import Workspace, segment
from mmtm.lexicon.entry import Entry, Status
from mmtm.lexicon.index import key
from mmtm.store.pairs import Key

SAMPLE = 500  # places that are read, unless all examples are asked for
NOWHERE = 0, 0

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class Occurrence:
    """A stored pair, with the places of a phrase and of its translation. `source` is the side searched."""

    source: str
    target: str
    source_chars: Span
    target_chars: Span  # (0, 0) where no word link shows the translation
    unit: int


@dataclass(frozen=True)
class PhraseTranslation:
    """One translation of a phrase, with its probability and examples."""

    target: str
    probability: float
    count: int
    examples: tuple[Occurrence, ...]
    forms: tuple[str, ...] = ()  # the inflected forms that were grouped under it
    status: Status | None = None  # where the user's lexicon approves or forbids it


@dataclass(frozen=True)
class Concordance:
    """The translations that the memory has for a phrase, ranked."""

    phrase: str
    translations: tuple[PhraseTranslation, ...]
    occurrences: int  # of the phrase in the memory
    read: int  # how many of them the counts come from: fewer, where they were sampled
    sampled: bool
    unlinked: int = 0  # of those read, the ones under no translation: no word link shows which it is
    unlinked_examples: tuple[Occurrence, ...] = ()


class Hit(NamedTuple):
    """One place where the phrase stands, with the words that translate it there, if links show any."""

    corpus: Corpus
    reverse: bool
    place: Place
    span: Span | None
    words: tuple[Word, ...]


def text_of(words: tuple[Word, ...]) -> str:
    return "".join(word.space + word.text for word in words).strip()


def dictionary_form(words: tuple[Word, ...]) -> str:
    """The words with their last noun or verb uninflected, and no article before them."""
    words = words[1:] if len(words) > 1 and words[0].reading.feature("PronType") == "Art" else words
    heads = [i for i, word in enumerate(words) if word.reading.pos in ("NOUN", "PROPN", "VERB")]
    at = heads[-1] if heads else len(words) - 1
    if any(word.reading.pos == "ADP" for word in words[1:at]):  # as in "barre d'outils", the head came first
        at = heads[0]
    return text_of((*words[:at], words[at]._replace(text=words[at].reading.lemma), *words[at + 1 :]))


def search(
    workspace: Workspace, phrase: str, examples: int, by_lemma: bool, grouped: bool, in_target: bool
) -> Concordance:
    if examples < 0:
        raise MmtmError("the number of examples cannot be negative")
    text, scope = segment(phrase).text, workspace.scope
    analysed = analyse(text, scope.target if in_target else scope.source) if by_lemma else None
    with (
        workspace.corpus(scope) as forward,
        workspace.corpus(
            replace(scope, source=scope.target, target=scope.source, direction="this")
        ) as backward,
    ):
        places = [(forward, in_target, _places(forward, in_target, text, analysed))]
        places.append((backward, not in_target, _places(backward, not in_target, text, analysed, forward)))
        waiting = _unaligned(forward, backward, text, analysed, in_target)
        total = sum(len(found) for _, _, found in places) + len(waiting)
        step = max(1, total / SAMPLE) if examples else 1
        chosen = [(corpus, reverse, _sample(found, step)) for corpus, reverse, found in places]
        groups, bare = defaultdict(list), list[Hit]()
        for hit in (hit for each in chosen for hit in _hits(*each)):
            if hit.words:
                groups[(dictionary_form if grouped else text_of)(hit.words).lower()].append(hit)
            else:
                bare.append(hit)
        waiting = [waiting[n] for n in _sample(np.arange(len(waiting), dtype=np.int32), step)]
        unlinked = len(bare) + len(waiting)
        shown = (*map(_occurrence, bare[: examples or None]), *waiting)[: examples or None]
        statuses = _statuses(forward.lexicons.terms.entries, text, in_target)
        aligned = sum(map(len, groups.values()))
        found = [_translation(hits, aligned, examples, grouped, statuses) for hits in groups.values()]
        if (forward.has_pending or backward.has_pending) and not (total and workspace.told_of_pending):
            workspace.told_of_pending = True
            log.warning("search marks translations in annotated units alone; run `mmtm annotate`")
    found.sort(key=lambda each: (each.status != "approved", -each.count, each.target))
    return Concordance(phrase, tuple(found), total, aligned + unlinked, step > 1, unlinked, shown)


def _statuses(entries: Iterable[Entry], text: str, in_target: bool) -> dict[str, Status]:
    """What the lexicon says of each counterpart of the phrase."""
    sides = ((e.target, e.source, e.status) if in_target else (e.source, e.target, e.status) for e in entries)
    return {key(other): status for own, other, status in sides if key(own) == key(text)}


def _unaligned(
    forward: Corpus, backward: Corpus, text: str, analysed: Tela | None, in_target: bool
) -> list[Occurrence]:
    """The places in pairs that neither bitext holds. A unit with no direction is in both lists."""
    pattern, found = concordance.in_plain_text(text, analysed), {}
    for corpus, other in ((forward, backward), (backward, forward)):
        linked = other.phrases.bitext.holds(Key(*each.key[::-1]) for each in corpus.unaligned)
        for ids, unit, *sides in compress(corpus.unaligned, ~linked):
            source, target = sides if (corpus is forward) != in_target else sides[::-1]
            for match in filter(lambda match: match[0], pattern.finditer(source)):
                found[frozenset(ids), match.span()] = Occurrence(source, target, match.span(), NOWHERE, unit)
    return list(found.values())


def _sample(places: Ints, step: float) -> Ints:
    count = math.ceil(len(places) / step - 1e-6)  # rounding must not add a place past the end
    return places.take((np.arange(count) * step).astype(int), axis=0)


def _sides(corpus: Corpus, reverse: bool) -> tuple[Side, Side]:
    bitext = corpus.phrases.bitext
    return (bitext.target, bitext.source) if reverse else (bitext.source, bitext.target)


def _places(
    corpus: Corpus, reverse: bool, text: str, analysed: Tela | None, other: Corpus | None = None
) -> Ints:
    found = np.stack(concordance.find(_sides(corpus, reverse)[0], text, analysed), axis=1)
    found = found[corpus.phrases.bitext.live.values[found[:, 0]]]
    if (
        other and other.phrases.bitext.size
    ):  # a unit with no direction may be aligned both ways, and counts once
        found = found[~corpus.phrases.bitext.mirrored_in(other.phrases.bitext, found[:, 0])]
    return np.asarray(found, np.int32)


def _hits(corpus: Corpus, reverse: bool, places: Ints) -> Iterator[Hit]:
    own, other = _sides(corpus, reverse)
    for place in map(Place._make, places.tolist()):
        if span := concordance.translation(own, other, place):
            first = other.starts.values[place.row]
            yield Hit(corpus, reverse, place, span, other.words(first + span[0], first + span[1]))
        else:
            yield Hit(corpus, reverse, place, None, ())


def _translation(
    hits: list[Hit], total: int, examples: int, grouped: bool, statuses: dict[str, Status]
) -> PhraseTranslation:
    forms = [form for form, _ in Counter(text_of(hit.words) for hit in hits).most_common()]
    bare = Counter(dictionary_form(hit.words) for hit in hits[:20]).most_common(1)[0][0]
    shown = tuple(map(_occurrence, hits[: examples or None]))
    status = statuses.get(key(bare)) or statuses.get(key(forms[0]))
    return PhraseTranslation(
        bare if grouped else forms[0],
        round(len(hits) / total, 4),
        len(hits),
        shown,
        tuple(forms) * grouped,
        status,
    )


def _occurrence(hit: Hit) -> Occurrence:
    (source, source_chars), (target, target_chars) = (
        side.sentence(hit.place.row, *span)
        for side, span in zip(
            _sides(hit.corpus, hit.reverse), (hit.place[1:], hit.span or NOWHERE), strict=True
        )
    )
    unit = hit.corpus.phrases.bitext.unit_of(hit.place.row)
    return Occurrence(source, target, source_chars, target_chars, unit)
