"""What a sentence pair says about its noun phrases: target candidates, and the counts that score them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mmtm.alignment.links import Link
from mmtm.analysis.tela import FUNCTION_POS, NounPhrase, Tela
from mmtm.lexicon.index import Lexicon

MINOR_POS = FUNCTION_POS | {"PUNCT"}
NOMINAL_POS = frozenset({"NOUN", "PROPN", "PRON", "NUM", "SYM", "X"})
BASIC_POS = {"PROPN": "NOUN", "AUX": "VERB"}
COGNATE_PREFIX = 4


class Counts(NamedTuple):
    """The terms of the matching score, each over the number of words that count (W - RFW)."""

    dictionary: float  # DMW
    elsewhere: float  # -DNMW
    cognate: float  # CMW
    pos: float  # PMW
    function_word: float  # -RFW
    linked: float
    crossing: float


class Candidate(NamedTuple):
    source: NounPhrase
    target: NounPhrase
    counts: Counts


def cognate_key(word: str) -> str | None:
    """Cognates are longer than a character, hold a capital, digit or special character, and begin alike."""
    if len(word) < 2 or (word.isalpha() and word == word.lower()):
        return None
    return word if word[0].isdigit() else word[:COGNATE_PREFIX]


class Evidence:
    def __init__(self, source: Tela, target: Tela, lexicon: Lexicon, links: Sequence[Link] | None) -> None:
        self.source, self.target, self.links = source, target, links or ()
        self.source_pos = [BASIC_POS.get(token.pos, token.pos) for token in source.tokens]
        self.target_pos = [BASIC_POS.get(token.pos, token.pos) for token in target.tokens]
        self.entries = lexicon.translated(source.tokens, target.tokens)
        places: dict[str | None, list[int]] = {}
        for j, token in enumerate(target.tokens):
            for found in {cognate_key(token.text), cognate_key(token.lemma)} - {None}:
                places.setdefault(found, []).append(j)
        self.cognates = [places.get(cognate_key(token.text), []) for token in source.tokens]

    def candidates(self) -> Iterator[Candidate]:
        for phrase in self.source.noun_phrases or ():
            targets = list(self.target.noun_phrases or ())
            guided = self.extract(phrase)
            if guided and all(guided[:2] != other[:2] for other in targets):
                targets.append(guided)
            for target in targets:
                yield Candidate(phrase, target, self.count(phrase, target))

    def extract(self, phrase: NounPhrase) -> NounPhrase | None:
        options = []
        for i in range(phrase.start, phrase.end):
            if self.source_pos[i] not in MINOR_POS:
                spans = [(link.target, link.target + 1) for link in self.links if link.source == i]
                spans = spans or [
                    t for s, t in self.entries if phrase.start <= s[0] <= i < s[1] <= phrase.end
                ]
                options.append(spans or [(j, j + 1) for j in self.cognates[i]])
        options = [spans for spans in options if spans]
        if not options:
            return None
        windows = []
        for start, _ in (span for spans in options for span in spans):
            ends = [min((b for a, b in spans if a >= start), default=0) for spans in options]
            if all(ends):
                windows.append((max(ends) - start, start, max(ends)))
        _, start, end = min(windows)
        if start and self.target_pos[start - 1] == "DET":
            start -= 1
        return NounPhrase(start, end, end - 1)

    def count(self, source: NounPhrase, target: NounPhrase) -> Counts:
        left, right = set(range(source.start, source.end)), set(range(target.start, target.end))
        words = len(left) + len(right)
        entries = [(range(*s), range(*t)) for s, t in self.entries if left.issuperset(range(*s))]
        for s, t in entries:
            if left.issuperset(s) and right.issuperset(t):
                left.difference_update(s)
                right.difference_update(t)
        dictionary = words - len(left) - len(right)
        elsewhere = {i for s, t in entries for i in s if i in left and not target.start <= t[0] < target.end}
        elsewhere = {i for i in elsewhere if self.source_pos[i] not in MINOR_POS}
        cognate = pos = 0
        for i in sorted(left):
            j = next((j for j in self.cognates[i] if j in right), None)
            if j is not None:
                left.remove(i)
                right.remove(j)
                cognate += 2
        for i in sorted(left):
            j = next((j for j in sorted(right) if self.target_pos[j] == self.source_pos[i] != "X"), None)
            if j is not None:
                left.remove(i)
                right.remove(j)
                pos += 2
        function = sum(self.source_pos[i] in MINOR_POS for i in left)
        function += sum(self.target_pos[j] in MINOR_POS for j in right)
        linked = crossing = 0.0
        for i, j, strength in self.links:
            if self.source_pos[i] not in MINOR_POS:
                sides = (source.start <= i < source.end) + (target.start <= j < target.end)
                linked += 2 * strength * (sides == 2)
                crossing += strength * (sides == 1)
        size = max(words - function, 1)
        terms = (dictionary, -len(elsewhere), cognate, pos, -function, linked, -crossing)
        return Counts(*(term / size for term in terms))
