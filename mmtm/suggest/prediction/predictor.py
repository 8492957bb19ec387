"""Guesses the next word of one sentence's translation, from any typed words."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from mmtm.analysis.builder import analyse
from mmtm.analysis.orthography import mend, spellings
from mmtm.corpus.corpus import Corpus
from mmtm.lexicon.terminology import Terminology
from mmtm.retrieval import shortlist
from mmtm.suggest.drafting import compose
from mmtm.suggest.prediction.choices import choices
from mmtm.suggest.prediction.clues import clues, votes
from mmtm.suggest.prediction.network import chances
from mmtm.suggest.prediction.preferred import preferences
from mmtm.suggest.prediction.prefix import Prefix, begin, extended
from mmtm.suggest.prediction.search import Search, Spelt, search
from mmtm.suggest.prediction.writing import like, written
from mmtm.suggest.ranking import rank
from mmtm.text.segment import Segment
from mmtm.text.words import words

GUESSES = 7
STORED = 0.95  # the chance of an exact match's word. The network has been fitted on new sentences alone
GIVES_WAY = 0.1  # what is left of a word's chance where another is preferred
LOOK_AHEAD = 0.1  # the least chance of an article for which the word after it is worked out
TAIL = 5  # typed words in which a forbidden term may begin


class Guess(NamedTuple):
    """A next word. The end of the sentence has no text."""

    chance: float
    space: str
    text: str


def searched(corpora: Sequence[Corpus], source: Segment) -> tuple[Corpus, Search]:
    """In the memory, or in the reference document that matches better."""
    found = [(corpus, shortlist.nearest(corpus, source, 70, 5)) for corpus in corpora]
    corpus, near = max(found, key=lambda each: max((c.comparison.score for c in each[1]), default=0))
    made = compose(corpus, source.text, near)
    if near and near[0].pair.source.text == source.text:
        stored = near[0].pair.target.text
        return corpus, search(corpus, made._replace(drafts=[], candidates=near[:1]), stored)._replace(
            exact=True
        )
    ranked = rank(made, made.drafts, corpus.rules, corpus.morphology)
    return corpus, search(corpus, made, ranked[0].draft.text if ranked else "")


class Predictor:
    """Searches once, and remembers where the typed words have led, so that a key costs little."""

    def __init__(self, corpora: Sequence[Corpus], source: Segment) -> None:
        """The first corpus is the memory, whose terms hold; any others are reference documents."""
        self._corpus, self.search = searched(corpora, source)
        self._terms = Terminology(corpora[0].lexicons.terms, self.search.source, self.search.pool.language)
        self._preferred = preferences(self._corpus, self.search, self._terms)
        # The texts and the models know the usual word, so a preferred one that they lack is read as that.
        pool, drafted = self.search.pool, {word.lower() for _, word in self.search.suggested}
        self._usual = {
            word.text.lower(): pool.keys[n]
            for n, word in sorted(
                self._preferred.items(), key=lambda each: self.search.ties[:-1, each[0]].sum()
            )
            if word and word.text.lower() not in drafted
        }
        self._prefixes: dict[tuple[str, ...], Prefix] = {(): begin(self.search)}
        self.guesses = lru_cache(maxsize=200)(self._guesses)

    def prefix(self, texts: tuple[str, ...]) -> Prefix:
        known = next(n for n in range(len(texts), -1, -1) if texts[:n] in self._prefixes)
        prefix = self._prefixes[texts[:known]]
        if len(self._prefixes) > 50:
            self._prefixes = {(): self._prefixes[()]}
        for n, text in enumerate(texts[known:], known + 1):
            prefix = extended(self.search, prefix, self._usual.get(text.lower(), text))
            self._prefixes[texts[:n]] = prefix = prefix._replace(texts=texts[:n])
        return prefix

    def _guesses(self, texts: tuple[str, ...], letters: str, spaced: bool) -> list[Guess]:
        """The likeliest first. `letters` of the word are typed; `spaced` says that a space before it is."""
        prefix, found = self.prefix(texts), defaultdict[tuple[str, str], float](float)
        stored = self._stored(texts, letters)
        found.update({stored: STORED} if stored else {})
        for guess in self._weighed(prefix, letters, spaced):
            for text, share in self._by_next_word(texts, guess).items():
                if text.lower().startswith(letters.lower()):
                    found[guess.space, text] += guess.chance * share * (1 - STORED if stored else 1)
        guesses = sorted((Guess(chance, *spelt) for spelt, chance in found.items()), reverse=True)
        return [guess for guess in guesses if not self._is_forbidden(texts, guess)]

    def _stored(self, texts: tuple[str, ...], letters: str) -> Spelt | None:
        """The next word of an exact match, for as long as the translator keeps to that."""
        *before, following = [*self.search.suggested, ("", "")][: len(texts) + 1]
        kept = self.search.exact and tuple(text for _, text in before) == texts
        return following if kept and following[1].startswith(letters) else None

    def _weighed(self, prefix: Prefix, letters: str, spaced: bool) -> list[Guess]:
        search, corpus, voted = self.search, self._corpus, votes(self.search, prefix)
        preferred = {n: word.text for n, word in self._preferred.items() if word}
        among = choices(search, prefix, voted, letters, corpus.phrases.bitext, corpus.morphology, preferred)
        if not len(among):
            return []
        weights = chances(clues(search, prefix, voted, among, len(letters), spaced, preferred))[:-1]
        guesses = []
        for chance, n in sorted(zip(weights.tolist(), among.tolist(), strict=True), reverse=True)[:GUESSES]:
            space, text = written(search, prefix, n, letters)
            if spaced and not (space or letters or text[:1].isalnum()):
                continue  # a mark that clings to the last word comes too late
            if n in self._preferred and preferred.get(n, letters).lower().startswith(letters.lower()):
                if n in preferred:
                    other = like(preferred[n], text, search.pool.language)
                    guesses.append(Guess(chance * (1 - GIVES_WAY), space, other))
                chance *= GIVES_WAY
            guesses.append(Guess(chance, space, text))
        return guesses

    def _by_next_word(self, texts: tuple[str, ...], guess: Guess) -> dict[str, float]:
        """The spellings of a word that depends on the sound after it, as a and az do, with their shares."""
        pool, shares = self.search.pool, defaultdict[str, float](float)
        if guess.chance > LOOK_AHEAD and pool.key(guess.text) in spellings(pool.language).values():
            unspelt = self.prefix((*texts, guess.text))._replace(texts=(*texts, ""))
            for following in self._weighed(unspelt, "", True):
                shares[mend([guess.text, following.text], pool.language)[0]] += following.chance
        return {text: share / sum(shares.values()) for text, share in shares.items()} or {guess.text: 1}

    def _is_forbidden(self, texts: tuple[str, ...], guess: Guess) -> bool:
        pool, language = self.search.pool, self.search.pool.language
        forms = f"{guess.text} {pool.words[max(0, pool.find(guess.text))].reading.lemma}".lower()
        heads = (
            w[:3] for term in self._terms.forbidden for e in term.entries for w in words(e.target.lower())
        )
        if not any(head in forms for head in heads):  # analysis is slow
            return False
        before = " ".join(texts[-TAIL:])
        old, new = (
            self._terms.breaches(analyse(text, language).tokens)
            for text in (before, f"{before}{guess.space}{guess.text}")
        )
        return len(new) > len(old) or bool(self._terms.breaches(analyse(guess.text, language).tokens))
