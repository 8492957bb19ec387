"""What a sentence pair says about its words, and the terms of the matching score that follow from it.

The terms are those of Hodász and Pohl, sections 3.1.1 to 3.1.5, with more for word links.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mmtm.alignment.words.links import Link
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.tela import FUNCTION_POS, NounPhrase, Tela, Token
from mmtm.lexicon.index import Lexicon

MINOR_POS = FUNCTION_POS | {"PUNCT"}
# These may be an ending in the other language, so their links may cross the edge of a phrase.
LOOSE_POS = frozenset({"ADP", "DET", "PART", "PUNCT"})
BASIC_POS = {"PROPN": "NOUN", "AUX": "VERB"}
COGNATE_PREFIX = 4
NUMBER = re.compile(r"\d+(?:[.,:]\d+)*")


class Terms(NamedTuple):
    """What the coefficients of the same names multiply. The paper's five are divided by W - RFW."""

    dictionary: float  # DMW
    elsewhere: float  # -DNMW
    cognate: float  # CMW
    pos: float  # PMW
    function_word: float  # -RFW
    linked: float  # the mean strength with which content words are linked inside the pair
    learned: float  # how steadily the memory makes those links
    crossing: float  # minus the strength of the links that leave the pair
    unlinked: float  # minus the source content words that have no link at all
    cut: float  # minus the words without a link that are cut off from the target's chunks


def cognate_key(word: str) -> str | None:
    """Cognates are longer than a character, hold a capital, digit or special character, and begin alike."""
    if len(word) < 2 or (word.isalpha() and word == word.lower()):
        return None
    number = NUMBER.match(word)  # 10000 is not 10005
    return number[0] if number else word[:COGNATE_PREFIX]


def _quantifies(token: Token) -> bool:
    """Whether a determiner says what a translation must keep: all, no and this, but not the or my."""
    reading = token.readings[0]
    return bool(reading.pos == "DET" and not ("Definite=" in reading.features or "Poss=" in reading.features))


class Evidence:
    """The dictionary matches, cognates and word links of one sentence pair."""

    def __init__(
        self,
        source: Tela,
        target: Tela,
        lexicon: Lexicon,
        links: Sequence[Link] | None,
        model: WordModel | None,
    ) -> None:
        self.source, self.target, self.has_links = source, target, links is not None
        self.source_pos = [BASIC_POS.get(tag, tag) for tag in (token.pos for token in source.tokens)]
        self.target_pos = [BASIC_POS.get(tag, tag) for tag in (token.pos for token in target.tokens)]
        self.chunks = {j: chunk for chunk in target.noun_phrases or () for j in range(chunk.start, chunk.end)}
        self._model = model
        self._quantifiers = {
            i for i, tag in enumerate(self.source_pos) if tag == "DET" and _quantifies(source.tokens[i])
        }
        self._entries: dict[int, list[tuple[range, range]]] = {}
        for s, t in lexicon.translated(source.tokens, target.tokens):
            self._entries.setdefault(s[0], []).append((range(*s), range(*t)))
        self._cognates: dict[str | None, list[int]] = {}
        for j, token in enumerate(target.tokens):
            if found := cognate_key(token.text):
                self._cognates.setdefault(found, []).append(j)
                if token.lemma != token.text and (bare := cognate_key(token.lemma)) not in (None, found):
                    self._cognates.setdefault(bare, []).append(j)  # EU in EU-ban
        self._from_source: dict[int, list[Link]] = {}
        self._from_target: dict[int, list[Link]] = {}
        for link in links or ():
            if self.source_pos[link.source] not in LOOSE_POS or link.source in self._quantifiers:
                self._from_source.setdefault(link.source, []).append(link)
                self._from_target.setdefault(link.target, []).append(link)

    def cognates(self, i: int) -> list[int]:
        return self._cognates.get(cognate_key(self.source.tokens[i].text), [])

    def entries(self, phrase: NounPhrase) -> list[tuple[range, range]]:
        """The dictionary's matches for the words of a source phrase, longest first."""
        inside = range(phrase.start, phrase.end)
        found = [(s, t) for i in inside for s, t in self._entries.get(i, ()) if s.stop <= phrase.end]
        return sorted(found, key=lambda match: -len(match[0]))

    def content(self, phrase: NounPhrase) -> list[int]:
        """A source phrase's content words; of a pronoun, the pronoun."""
        return [
            i
            for i in range(phrase.start, phrase.end)
            if self.source_pos[i] not in MINOR_POS or i in self._quantifiers
        ] or [phrase.head]

    def places(self, phrase: NounPhrase) -> dict[int, list[range]]:
        """Where the translation of each content word may stand: by its links, else as the paper maps it."""
        places: dict[int, list[range]] = {}
        content = self.content(phrase)
        if self.has_links:
            for i in content:
                if linked := [link.target for link in self._from_source.get(i, ())]:
                    places[i] = [range(min(linked), max(linked) + 1)]
            return places
        entries = self.entries(phrase)
        for i in content:
            mine = [(s, t) for s, t in entries if i in s]
            found = [t for s, t in mine if len(s) == len(mine[0][0])] or [
                range(j, j + 1) for j in self.cognates(i)
            ]
            if found:
                places[i] = found
        return places

    def is_linked(self, j: int) -> bool:
        return j in self._from_target

    def terms(self, source: NounPhrase, target: NounPhrase) -> Terms:
        """Match by dictionary, then the rest by cognates, then the rest by part of speech (3.1)."""
        inside = range(target.start, target.end)
        left, right = set(range(source.start, source.end)), set(inside)
        words = len(left) + len(right)
        entries = self.entries(source)
        for s, t in entries:
            if left.issuperset(s) and right.issuperset(t):
                left.difference_update(s)
                right.difference_update(t)
        dictionary = words - len(left) - len(right)
        strayed = {i for s, t in entries if t.start not in inside and left.issuperset(s) for i in s}
        elsewhere = sum(self.source_pos[i] not in MINOR_POS for i in strayed)
        cognate = pos = 0
        for i in sorted(left):
            if same := right.intersection(self.cognates(i)):
                left.remove(i)
                right.remove(min(same))
                cognate += 2
        for i in sorted(left):
            if same := {j for j in right if self.target_pos[j] == self.source_pos[i] != "X"}:
                left.remove(i)
                right.remove(min(same))
                pos += 2
        function = sum(self.source_pos[i] in MINOR_POS for i in left)
        function += sum(self.target_pos[j] in MINOR_POS for j in right)
        size = max(words - function, 1)
        paper = dictionary / size, -elsewhere / size, cognate / size, pos / size, -function / size
        return Terms(*paper, *(self._link_terms(source, target) if self.has_links else (0.0,) * 5))

    def _link_terms(self, source: NounPhrase, target: NounPhrase) -> tuple[float, ...]:
        left, right = range(source.start, source.end), range(target.start, target.end)
        crossing = sum(
            link.strength for j in right for link in self._from_target.get(j, ()) if link.source not in left
        )
        content = self.content(source)
        linked = learned = 0.0
        reached: dict[int, float] = {}
        for i in content:
            strongest = steadiest = 0.0
            for _, j, strength in self._from_source.get(i, ()):
                if j not in right:
                    crossing += strength
                    continue
                strongest, reached[j] = max(strongest, strength), max(reached.get(j, 0.0), strength)
                if self._model:
                    steadiest = max(
                        steadiest, self._model.association(self.source.tokens[i], self.target.tokens[j])
                    )
            linked, learned = linked + strongest, learned + steadiest
        size = len(content) + sum(j in reached or self.target_pos[j] not in MINOR_POS for j in right)
        unlinked = sum(i not in self._from_source for i in content)
        whole = range(
            self.chunks.get(target.start, target).start, self.chunks.get(target.end - 1, target).end
        )
        cut = sum(
            j not in right and not self.is_linked(j) and self.target_pos[j] not in MINOR_POS for j in whole
        )
        return (linked + sum(reached.values())) / size, learned / len(content), -crossing, -unlinked, -cut
