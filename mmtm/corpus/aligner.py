"""Everything that is derived from a pair of TELA structures, in one step."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from mmtm.alignment.noun_phrases.aligner import Coefficients, align_noun_phrases
from mmtm.alignment.noun_phrases.skeleton import Alignment, PhrasePair, alignment_of, body
from mmtm.alignment.words.links import Link
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.tela import NounPhrase, Tela
from mmtm.lexicon.index import Lexicon
from mmtm.store.alignments import Correction

LONGEST = 1000  # tokens

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class Aligner:
    """Links the words of a pair, pairs its noun phrases and makes its skeletons."""

    lexicon: Lexicon
    model: WordModel
    dictionary_only: bool = False  # the paper's method for noun phrases, which uses no word links
    coefficients: Coefficients | None = None

    def align(
        self, source: Tela, target: Tela, corrections: Sequence[Correction] = (), links: tuple[Link, ...] = ()
    ) -> Alignment:
        """With `links`, the word model is not asked for them."""
        if max(len(source.tokens), len(target.tokens)) > LONGEST:
            log.warning(f"a segment of over {LONGEST} words is not aligned: {source.text[:40]!r}...")
            return alignment_of(
                source, target, (), [PhrasePair(p, None, 0) for p in source.noun_phrases or ()]
            )
        links = links or self.model.align(source, target, self.lexicon)
        evidence, model = (None, None) if self.dictionary_only else (links, self.model)
        pairs = align_noun_phrases(source, target, self.lexicon, evidence, model, self.coefficients)
        for fixed in corrected_pairs(source, target, corrections):
            links = _relinked(source, target, links, fixed)
            pairs = [
                PhrasePair(pair.source, None, 0) if _overlap(pair.target, fixed.target) else pair
                for pair in pairs
                if not _overlap(pair.source, fixed.source)
            ]
            pairs.append(fixed)
        return alignment_of(source, target, links, sorted(pairs, key=lambda pair: pair.source))


def _relinked(source: Tela, target: Tela, links: tuple[Link, ...], fixed: PhrasePair) -> tuple[Link, ...]:
    """A person's word rules out the links that cross it, and ties loose words to the other side's head."""
    own, other = fixed.source, fixed.target
    left, right = range(*own[:2]), range(*other[:2]) if other else ()
    kept = {link for link in links if (link.source in left) == (link.target in right)}
    if other:
        sources, targets = {link.source for link in kept}, {link.target for link in kept}
        kept |= {Link(i, other.head, 1.0) for i in range(body(source, own), own.end) if i not in sources}
        kept |= {Link(own.head, j, 1.0) for j in range(body(target, other), other.end) if j not in targets}
    return tuple(sorted(kept))


def corrected_pairs(source: Tela, target: Tela, corrections: Sequence[Correction]) -> list[PhrasePair]:
    return [
        PhrasePair(phrase, correction.target and _phrase(target, correction.target), 1.0)
        for correction in corrections
        if (phrase := _phrase(source, correction.source))
    ]


def _phrase(tela: Tela, chars: tuple[int, int]) -> NounPhrase | None:
    if not (span := tela.covering(*chars)):
        return None
    heads = [phrase.head for phrase in tela.noun_phrases or () if phrase.head in range(*span)]
    return NounPhrase(*span, heads[-1] if heads else span[1] - 1)


def _overlap(a: NounPhrase | None, b: NounPhrase | None) -> bool:
    return bool(a and b and a.start < b.end and b.start < a.end)
