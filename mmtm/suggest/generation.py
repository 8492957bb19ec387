"""The ranked drafts of a sentence, which the composed and the machine stage share."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from statistics import fmean

from mmtm.alignment.noun_phrases.skeleton import body, skeleton
from mmtm.suggest.assembly import assemble
from mmtm.suggest.drafts import Draft, Drafter
from mmtm.suggest.examples import EXAMPLES, examples
from mmtm.suggest.pieces import Piece
from mmtm.suggest.query import Query
from mmtm.suggest.ranking import Ranked, rank
from mmtm.suggest.suggestion import Kind, Suggestion
from mmtm.suggest.symbols import differing
from mmtm.text.segment import Segment

ALTERNATIVES = 4  # for a piece
RIVALS, CLOSE = 3, 0.7  # whole translations that are offered, and how far below the first they may score


class Generation:
    def __init__(self, query: Query) -> None:
        self._query = query
        found = examples(query, query.candidates)
        self._drafter = Drafter(query, found)
        # How near the nearest example is, be it a whole sentence, a part of one or two joined.
        self.similarity = max((fmean(zone.similarity for zone in zones) for zones in found), default=0.0)

    @cached_property
    def drafts(self) -> list[Draft]:
        return self._drafter.drafts()

    def ranked(self, drafts: Sequence[Draft]) -> list[Ranked]:
        """The best, and any that is about as likely. One that loses a value is offered only if all do."""
        query = self._query
        matches = [(c.adaptation.target, c.comparison.similarity) for c in query.candidates[:EXAMPLES]]
        ranked = rank(drafts, matches, len(query.tela.tokens))[:20]
        sound = [each for each in ranked if self._keeps_values(each.draft.text)]
        ranked = (sound or ranked)[: min(query.limit, RIVALS)]
        return [each for each in ranked if each.draft.score >= ranked[0].draft.score - CLOSE]

    def _keeps_values(self, text: str) -> bool:
        source = self._query.text
        return not (differing(source, text) or self._query.corpus.rules.check(Segment(source), Segment(text)))

    def suggestion(self, ranked: Ranked, kind: Kind, score: int) -> Suggestion:
        query, zones = self._query, ranked.draft.zones
        followed = [query.candidate(zone.example.pair.key) for zone in zones]
        example = followed[0] if len(followed) == 1 else None
        pieces = self._described(ranked.draft.pieces, numbered=bool(example))
        suggestion = assemble(query, pieces, kind, score, example)
        trace = suggestion.trace
        if example:
            alignment = zones[0].example.alignment
            trace = replace(
                trace, source_skeleton=skeleton(example.source), target_skeleton=alignment.target_skeleton
            )
        return replace(suggestion, trace=trace, confidence=round(ranked.confidence, 2))

    def _described(self, pieces: Sequence[Piece], numbered: bool) -> list[Piece]:
        """Joins the example's words into stretches, and gives each new piece its slot and alternatives."""
        tela, described = self._query.tela, list[Piece]()
        for piece in filter(lambda piece: piece.words, pieces):
            if piece.origin == "example":
                if described and (described[-1].origin, described[-1].keys) == (piece.origin, piece.keys):
                    piece = replace(piece, words=described.pop().words + piece.words)
                described.append(replace(piece, source=None))
                continue
            start, end = piece.source or (0, 0)
            for number, phrase in enumerate(tela.noun_phrases or (), 1):
                if phrase.start <= start and end <= phrase.end:
                    whole = piece.origin == "phrase" and start <= body(tela, phrase) and end == phrase.end
                    piece = replace(
                        piece,
                        slot=number if numbered else None,
                        origin="noun_phrase" if whole else piece.origin,
                    )
            others = [text for text in self._alternatives[start, end] if text.lower() != piece.text.lower()]
            described.append(replace(piece, alternatives=tuple(others[:ALTERNATIVES])))
        return described

    @cached_property
    def _alternatives(self) -> dict[tuple[int, int], dict[str, None]]:
        found: dict[tuple[int, int], dict[str, None]] = defaultdict(dict)
        for option in self._drafter.best_options():
            if option.piece.words:
                found[option.span][option.piece.text] = None
        return found
