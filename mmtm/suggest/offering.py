"""Makes a suggestion of a ranked draft, with its parts, alternatives and doubts."""

from collections.abc import Iterator
from dataclasses import replace

from mmtm.alignment.noun_phrases.skeleton import body, skeleton
from mmtm.analysis.tela import Tela
from mmtm.checks import meaning
from mmtm.compose.derived import Ranking
from mmtm.compose.drafts import Draft
from mmtm.compose.options import TranslationOption
from mmtm.compose.pieces import Piece
from mmtm.corpus.corpus import Corpus
from mmtm.decoding.features import Feature
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.tokens import kind as kind_of
from mmtm.retrieval.candidates import compared
from mmtm.suggest.doubts import merged
from mmtm.suggest.drafting import Composition
from mmtm.suggest.eligibility import NEAR
from mmtm.suggest.ranking import Ranked
from mmtm.suggest.suggestion import Kind, Suggestion
from mmtm.suggest.tracing import assembled
from mmtm.text.segment import Segment

STORED = 1.25  # a person's own word is marked only on so much more doubt
ALTERNATIVES = 4  # for a piece


def offered(corpus: Corpus, made: Composition, ranked: Ranked, kind: Kind, score: int) -> Suggestion:
    (draft, estimate), source, example = ranked, made.source, None
    if len(zones := draft.plan.zones) == 1:
        known = [
            candidate for candidate in made.candidates if candidate.pair.key == zones[0].example.pair.key
        ]
        example = (known or compared(corpus, Segment(source.text), [zones[0].example.pair]))[0]
    turns = meaning.changes(source, example.source, corpus.scope.source) if example else []
    turned = {i for change in turns if change.caution.kind != "antonym" for i in change.new}
    options = [option for option in draft.path for _ in option.piece.words]
    doubtful = [
        _is_doubtful(option, doubt, turned)
        for option, doubt in zip(options, estimate.doubt.tolist(), strict=True)
    ]
    pieces = list(_described(source, draft, doubtful, made.options, numbered=bool(example)))
    suggestion = assembled(
        corpus, source, pieces, draft.text, draft.spans, kind, score, example, _unsaid(source, draft)
    )
    trace = suggestion.trace
    if example:
        target_skeleton = zones[0].example.alignment.target_skeleton
        trace = replace(trace, source_skeleton=skeleton(example.source), target_skeleton=target_skeleton)
    doubts = [*suggestion.doubts, *(span for span, doubt in zip(draft.spans, doubtful, strict=True) if doubt)]
    confidence = round(min(0.99, max(0.01, 1 - estimate.edit_rate)), 2)
    return replace(suggestion, trace=trace, confidence=confidence, doubts=merged(draft.text, doubts))


def _is_doubtful(option: TranslationOption, doubt: float, turned: set[int]) -> bool:
    """Whatever the estimate, a word is in doubt where its source is gone or the meaning has turned."""
    if (
        option.features[Feature.STALE]
        or option.piece.unconfirmed
        or not turned.isdisjoint(range(*option.span))
    ):
        return True
    return option.piece.origin != "term" and doubt > (STORED if option.piece.origin == "example" else 1)


def _unsaid(source: Tela, draft: Draft) -> list[int]:
    """Content words that nothing translates: a phrase has no link for them, or a change was not made."""
    covered = {i for option in draft.path for i in range(*option.span)}
    # Where a near match does without a word too, its translator saw no need for one.
    excused = draft.plan.guide.optional & (len(draft.plan.zones) == 1 and draft.plan.similarity >= NEAR)
    left = [
        i
        for i, token in enumerate(source.tokens)
        if i not in covered and not excused[i] and kind_of(token.text, token.readings[0]) == CONTENT
    ]
    # A compound may well hold a word that is not linked to it.
    simple = [piece for piece in draft.pieces if all(len(word.reading.parts) < 2 for word in piece.words)]
    return sorted([*left, *(i for piece in simple for i in piece.unlinked)])


def _described(
    source: Tela, draft: Draft, doubtful: list[bool], options: Ranking, numbered: bool
) -> Iterator[Piece]:
    """Joins the example's sound words into stretches, and gives other pieces their slot and alternatives."""
    stretch, at = None, 0
    for piece in filter(lambda piece: piece.words, draft.pieces):
        sound, at = piece.origin == "example" and not (doubtful[at] or piece.reason), at + len(piece.words)
        if sound and stretch and stretch.keys == piece.keys:
            stretch = replace(stretch, words=stretch.words + piece.words)
            continue
        if stretch:
            yield stretch
        stretch = replace(piece, source=None) if sound else None
        if not sound:
            texts = [*piece.alternatives, *(o.piece.text for o in options.get(piece.source or (0, 0), ()))]
            rivals = {text.lower(): text for text in texts if text and text.lower() != piece.text.lower()}
            piece = replace(piece, alternatives=tuple(rivals.values())[:ALTERNATIVES])
            yield piece if piece.origin == "example" else _in_slot(source, piece, numbered)
    if stretch:
        yield stretch


def _in_slot(source: Tela, piece: Piece, numbered: bool) -> Piece:
    start, end = piece.source or (0, 0)
    for number, phrase in enumerate(source.noun_phrases or (), 1):
        if piece.source and phrase.start <= start and end <= phrase.end:
            whole = piece.origin == "phrase" and start <= body(source, phrase) and end == phrase.end
            return replace(
                piece, slot=number if numbered else None, origin="noun_phrase" if whole else piece.origin
            )
    return piece
