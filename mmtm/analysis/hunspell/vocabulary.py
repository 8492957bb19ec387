"""Words that a dictionary lacks, such as terms and names, with the forms that they would have in it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from rapidfuzz.distance import Postfix

from mmtm.analysis.hunspell.dictionary import Dictionary

SHORTEST_STEM = 3
AGREEING = 0.25  # of the rhymes; a single one may make some other word by chance
WEIGHT = 4  # of a rhyme, over one that shares a letter less
CHANGING = 2  # letters at the end of a word that an ending may change: lámpa, lámpát


class Vocabulary:
    """A word is inflected like the entries that rhyme with it: "snarking" is right, since "barking" is.

    Hunspell could be given the words instead, but could not forget them, and its dictionary is shared.
    """

    def __init__(self, words: Iterable[str], dictionaries: Sequence[Dictionary]) -> None:
        self.words, self._dictionaries = {word.lower(): word for word in words}, dictionaries
        self._by_stem: defaultdict[str, list[str]] = defaultdict(list)
        for word in self.words:
            for end in range(max(len(word) - CHANGING, SHORTEST_STEM), len(word) + 1):
                self._by_stem[word[:end]].append(word)

    def __contains__(self, word: str) -> bool:
        word = word.lower()
        return word in self.words or any(
            self._inflects(lemma, end, word[end:])
            for end in range(len(word) - 1, SHORTEST_STEM - 1, -1)
            for lemma in self._by_stem.get(word[:end], ())
            if lemma[end : end + 1] != word[end]  # where the two part
        )

    def _inflects(self, lemma: str, end: int, ending: str) -> bool:
        if any(each.accepts(self.words[lemma]) for each in self._dictionaries):
            return False  # the dictionary knows its forms better
        votes = {False: 0, True: 0}
        for dictionary in self._dictionaries:
            for model in dictionary.rhymes(lemma):
                if (shared := Postfix.similarity(model, lemma)) > len(lemma) - end:
                    votes[dictionary.accepts(model.removesuffix(lemma[end:]) + ending)] += WEIGHT**shared
        return votes[True] > AGREEING * sum(votes.values())
