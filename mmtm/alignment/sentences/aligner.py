"""Paragraphs first, then sentences. Each pass learns its parameters and word pairs from the one before.

The two phases, and words as evidence beside lengths, follow EURAMIS (Blatt, sections 2.2 and 2.3).
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

import numpy as np

from mmtm import compiled
from mmtm.alignment.sentences import Sentence, SentenceLink, band, estimates, lattice, translations
from mmtm.alignment.sentences.band import Point
from mmtm.alignment.sentences.sides import Side
from mmtm.alignment.sentences.translations import Bags, WordPair

PASSES = 3
MOST_PASSES = 8  # while the path keeps to the edge of its band
FIRST_WIDTH, WIDTH, WIDEST = 16, 8, 32
SURE = 0.5  # only links above this teach the next pass

TextPairs = Collection[tuple[str, str]]


def align(
    source: Sequence[Sentence], target: Sequence[Sentence], terms: TextPairs = (), examples: TextPairs = ()
) -> list[SentenceLink]:
    """Links that hold each sentence once, in order. `terms` come from a lexicon, `examples` from a memory."""
    if not source or not target:
        return [SentenceLink(range(i, i + 1), range(0), 1.0) for i in range(len(source))] + [
            SentenceLink(range(0), range(j, j + 1), 1.0) for j in range(len(target))
        ]
    compiled.expect(small=False)
    left, right = Side(source, {a for a, _ in examples}), Side(target, {b for _, b in examples})
    given = {
        *translations.cognates(left, right),
        *translations.from_terms(terms, left, right),
        *translations.from_examples(examples, left, right),
    }
    remembered = [(translations.bag(a, left), translations.bag(b, right)) for a, b in examples]
    path = _by_paragraph(source, target, terms) if left.has_paragraphs and right.has_paragraphs else []
    path = path or band.landmarks(left, right)
    links: list[SentenceLink] = []
    width = np.full(left.size + 1, FIRST_WIDTH)
    for done in range(1, MOST_PASSES + 1):
        cells = band.around(path, left.size, right.size, width)
        links = _pass(left, right, cells, given, remembered, links)
        path = _corners(link for link in links if link.source and link.target and link.confidence > SURE)
        strayed = band.strays(path, cells, WIDTH // 2)
        if done >= PASSES and not strayed:
            break
        width[:] = WIDTH
        for row in strayed:
            width[max(row - 2 * WIDEST, 0) : row + 2 * WIDEST] = WIDEST
    return links


def _corners(links: Iterable[SentenceLink]) -> list[Point]:
    return [(link.source.stop, link.target.stop) for link in links]


def _by_paragraph(source: Sequence[Sentence], target: Sequence[Sentence], terms: TextPairs) -> list[Point]:
    """The ends of the paragraphs that surely go together; none if the two are divided too differently."""
    (left, left_ends), (right, right_ends) = _paragraphs(source), _paragraphs(target)
    links = align(left, right, terms)
    sure = _corners(link for link in links if link.source and link.target and link.confidence > 0.9)
    if 2 * len(sure) < max(len(left), len(right)):
        return []
    return [(left_ends[i], right_ends[j]) for i, j in sure]


def _paragraphs(sentences: Sequence[Sentence]) -> tuple[list[Sentence], list[int]]:
    paragraphs, ends = [], [0]
    for _, group in groupby(sentences, lambda sentence: sentence.paragraph):
        members = list(group)
        paragraphs.append(Sentence(" ".join(member.text for member in members), style=members[0].style))
        ends.append(ends[-1] + len(members))
    return paragraphs, ends


def _pass(
    source: Side,
    target: Side,
    cells: lattice.Band,
    given: set[WordPair],
    remembered: Sequence[Bags],
    before: Sequence[SentenceLink],
) -> list[SentenceLink]:
    sure = [link for link in before if link.source and link.target and link.confidence > SURE]
    bags = [(_words(source, link.source), _words(target, link.target)) for link in sure]
    learned = set(translations.learned([*bags, *remembered], source, target)) - given
    forth = estimates.expectations(source, given | learned)
    back = estimates.expectations(target, ((b, a) for a, b in given | learned))
    ratio, spread = estimates.length_model(source, target, sure)
    left = estimates.evidence(
        source, ratio**0.5, forth, back, {a for a, _ in learned}, [(s, t) for s, t, _ in sure]
    )
    right = estimates.evidence(
        target, ratio**-0.5, back, forth, {b for _, b in learned}, [(t, s) for s, t, _ in sure]
    )
    table = lattice.scores(cells, left, right, estimates.shape_priors(before), spread)
    lattice.to_posteriors(cells, table)
    shapes, links = lattice.SHAPES.tolist(), []
    for i, j, shape, probability in lattice.best_path(cells, table).tolist():
        a, b = shapes[int(shape)]
        confidence = min(1.0, max(0.0, probability))
        links.append(SentenceLink(range(int(i) - a, int(i)), range(int(j) - b, int(j)), confidence))
    return links


def _words(side: Side, span: range) -> tuple[int, ...]:
    return tuple({word for n in span for word in side.words[n]})
