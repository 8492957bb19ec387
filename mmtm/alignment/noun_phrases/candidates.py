"""Target phrases that may translate a source noun phrase: the chunker's, and those the source guides to.

The chunker's phrases stand beside those of guided extraction (Hodász and Pohl, section 3.2).
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from mmtm.alignment.noun_phrases.evidence import Evidence, Terms
from mmtm.analysis.tela import NounPhrase

NOMINAL_POS = frozenset({"NOUN", "PRON", "NUM", "SYM", "X"})
CLOSING = {"(": ")", "[": "]", "{": "}", "„": "”", "“": "”", "«": "»"}


class Candidate(NamedTuple):
    """A target phrase that may translate a source phrase, with the terms of their score."""

    source: NounPhrase
    target: NounPhrase
    terms: Terms


def candidates(evidence: Evidence) -> Iterator[Candidate]:
    """Every pair with some word in common. Parts of speech alone are too weak to make a pair."""
    chunks = evidence.chunks
    places = {phrase: evidence.places(phrase) for phrase in evidence.source.noun_phrases or ()}
    touched = {
        phrase: {j for options in found.values() for place in options for j in place}
        for phrase, found in places.items()
    }
    claimed = set().union(*touched.values())
    for phrase, found in places.items():
        if not found:
            continue
        foreign = claimed - touched[phrase]
        targets = sorted({chunks[j] for j in touched[phrase] if j in chunks})
        # A dictionary knows few of the words, so a chunk that does not contradict it is trusted.
        if evidence.has_links or not any(_fits(chunk, found, foreign) for chunk in targets):
            spans = {chunk[:2] for chunk in targets}
            for start, end in _tightest(found):
                guided = _extract(evidence, phrase, found, range(start, end), foreign)
                if guided and guided[:2] not in spans:
                    targets.append(guided)
        for target in targets:
            yield Candidate(phrase, target, evidence.terms(phrase, target))


def _fits(chunk: NounPhrase, places: dict[int, list[range]], foreign: set[int]) -> bool:
    """Whether a chunk holds all that is known of a phrase, and nothing of another."""
    return foreign.isdisjoint(range(chunk.start, chunk.end)) and all(
        any(chunk.start <= place.start and place.stop <= chunk.end for place in options)
        for options in places.values()
    )


def _tightest(places: dict[int, list[range]]) -> list[tuple[int, int]]:
    """The shortest stretches that hold a translation of every mapped word."""
    # Of two translations that begin together, the longer is meant.
    choices = [sorted((place.start, -place.stop) for place in options) for options in places.values()]
    windows = []
    for start in sorted({start for options in choices for start, _ in options}):
        if all(options[-1][0] >= start for options in choices):
            windows.append((start, max(-options[bisect_left(options, (start,))][1] for options in choices)))
    shortest = min(end - start for start, end in windows)
    return [(start, end) for start, end in windows if end - start == shortest]


def _extract(
    evidence: Evidence,
    phrase: NounPhrase,
    places: dict[int, list[range]],
    window: range,
    foreign: set[int],
) -> NounPhrase | None:
    """Grow the mapped words into a phrase (3.2). None where they make no noun phrase."""
    pos, tokens = evidence.target_pos, evidence.target.tokens
    start, end = window.start, window.stop
    mapped = {j for options in places.values() for place in options for j in place}
    spare = Counter(pos[j] for j in window if j not in mapped)

    def free(j: int, *tags: str) -> bool:
        return 0 <= j < len(pos) and pos[j] in tags and j not in foreign and not evidence.is_linked(j)

    for i in evidence.content(phrase):
        tag = evidence.source_pos[i]
        if i in places:
            continue
        if spare[tag]:
            spare[tag] -= 1
        elif i == phrase.head and pos[end - 1] not in NOMINAL_POS and free(end, "NOUN"):
            end += 1
        elif free(start - 1, tag, "X"):
            start -= 1
        elif free(end, tag, "X"):
            end += 1
    if "VERB" in pos[start:end] and "VERB" not in evidence.source_pos[phrase.start : phrase.end]:
        return None
    texts = [token.text for token in tokens[start:end]]
    if end < len(pos) and tokens[end].text in {CLOSING.get(text) for text in texts}.difference(texts):
        end += 1
    while start and pos[start - 1] == "DET" and start - 1 not in foreign:
        start -= 1
    head = _head(evidence, range(start, end), places.get(phrase.head, []))
    return None if head is None else NounPhrase(start, end, head)


def _head(evidence: Evidence, span: range, translations: list[range]) -> int | None:
    """The word that carries the ending, else the chunker's head, else the source head's translation."""
    nominal = [j for j in span if evidence.target_pos[j] in NOMINAL_POS]
    chunks, last = evidence.chunks, span[-1]
    # A stretch that ends in a modifier of some later noun cannot stand alone.
    if not nominal or (last not in nominal and last in chunks and chunks[last].head > last):
        return None
    cases = [evidence.target.tokens[j].readings[0].feature("Case") for j in nominal]
    if cases[-1] not in (None, "Gen") and set(cases[:-1]) <= {None, "Nom"}:
        return nominal[-1]
    chunked = [j for j in nominal if j in chunks and chunks[j].head == j]
    translated = [j for j in nominal if any(j in place for place in translations)]
    return ([j for j in chunked if j in translated] or chunked or translated or nominal)[-1]
