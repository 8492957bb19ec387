"""Pairs the noun phrases of a sentence with those of its translation (Hodász and Pohl, section 3)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import mul

from mmtm.alignment.noun_phrases.candidates import Candidate, candidates
from mmtm.alignment.noun_phrases.evidence import Evidence, Terms
from mmtm.alignment.noun_phrases.skeleton import PhrasePair
from mmtm.alignment.words.links import Link
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.lexicon.index import Lexicon


@dataclass(frozen=True, slots=True)
class Coefficients:
    """The weights of the matching score. The defaults are the paper's a to e, which give links no weight."""

    dictionary: float = 1.0
    elsewhere: float = 0.9
    cognate: float = 0.5
    pos: float = 0.25
    function_word: float = 0.1
    linked: float = 0.0
    learned: float = 0.0
    crossing: float = 0.0
    unlinked: float = 0.0
    cut: float = 0.0
    threshold: float = 0.3


PAPER = Coefficients()
WITH_LINKS = Coefficients(
    0.2, 0.1, 0.1, 0.05, 0.02, linked=0.7, learned=0.1, crossing=1.0, unlinked=0.15, cut=0.15, threshold=0.5
)


def align_noun_phrases(
    source: Tela,
    target: Tela,
    lexicon: Lexicon,
    links: Sequence[Link] | None = None,
    model: WordModel | None = None,
    coefficients: Coefficients | None = None,
) -> list[PhrasePair]:
    """One pair for every source noun phrase, in order. Target phrases do not overlap.

    Without links this is the paper's dictionary method, and the model is not consulted.
    """
    if not source.noun_phrases:
        return []
    found = candidates(Evidence(source, target, lexicon, links, model))
    chosen = choose(found, coefficients or (PAPER if links is None else WITH_LINKS))
    return [chosen.get(phrase) or PhrasePair(phrase, None, 0.0) for phrase in source.noun_phrases]


def choose(found: Iterable[Candidate], coefficients: Coefficients) -> dict[NounPhrase, PhrasePair]:
    """Take pairs from the best down to the threshold. Rivals that tie are ambiguous: none is taken."""
    weights = [getattr(coefficients, name) for name in Terms._fields]
    levels: dict[float, list[Candidate]] = {}
    for candidate in found:
        score = round(sum(map(mul, weights, candidate.terms)), 6)
        if score >= coefficients.threshold:
            levels.setdefault(score, []).append(candidate)
    chosen: dict[NounPhrase, PhrasePair] = {}
    settled: set[NounPhrase] = set()
    taken: set[int] = set()
    for score in sorted(levels, reverse=True):
        best: dict[NounPhrase, list[NounPhrase]] = {}
        owners: dict[int, set[NounPhrase]] = {}
        for source, target, _ in levels[score]:
            if source not in settled and taken.isdisjoint(range(target.start, target.end)):
                best.setdefault(source, []).append(target)
                for j in range(target.start, target.end):
                    owners.setdefault(j, set()).add(source)
        for source, (target, *others) in best.items():
            # Two cuts of the same phrase are no rivals; the chunker's comes first.
            alone = all(other.start < target.end and target.start < other.end for other in others)
            if alone and all(len(owners[j]) == 1 for j in range(target.start, target.end)):
                chosen[source] = PhrasePair(source, target, score)
                taken.update(range(target.start, target.end))
        settled.update(best)
    return chosen
