"""A stem index: finds lexicon entries in analysed text, however that text was cut into tokens."""

import unicodedata
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import regex

from mmtm.analysis.tela import Reading, Token
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.spellings import Spellings, keeps_capitals
from mmtm.text.segment import Span
from mmtm.text.words import UNSPACED, inner_cuts

LETTER = rf"[\w--[{UNSPACED}]]"
# A space tells two spellings apart only between letters: "a part" is not "apart", but "e - mail" is "e-mail".
IDLE_SPACE = regex.compile(rf"(?<!{LETTER}) | (?!{LETTER})", regex.V1)
SAME_MARK = str.maketrans("’‐‑", "'--")


class Match(NamedTuple):
    """The entries whose source side stands at the tokens [start, end)."""

    start: int
    end: int
    entries: tuple[Entry, ...]


def key(text: str) -> str:
    """The spelling under which a word or phrase is indexed."""
    text = " ".join(unicodedata.normalize("NFC", text).lower().split())
    if text.isalnum() or (text.isascii() and text.replace(" ", "").isalnum()):
        return text
    return IDLE_SPACE.sub("", text.translate(SAME_MARK))


@lru_cache(maxsize=1 << 12)
def _gap(before: str, after: str) -> str:
    """What a space between two characters becomes in a key."""
    return IDLE_SPACE.sub("", f"{before} {after}")[1:-1]


def _pieces(text: str) -> set[str]:
    """Where a script has no spaces, a term may begin and end anywhere in a token."""
    cuts = [0, *inner_cuts(text), len(text)]
    return {text[start:end] for at, start in enumerate(cuts) for end in cuts[at + 1 :]}


class _Word(NamedTuple):
    stems: tuple[str, ...]
    whole: tuple[str, ...]  # the keys that it is
    prefixes: tuple[str, ...]  # its stems that begin longer keys
    first_words: tuple[str, ...]  # those of them that may go on after a space: few, which saves time
    spaced: bool  # whether a space before it counts
    heads: tuple[str, ...]  # its first parts, in which a longer key may end


class _Keys:
    """A set of keys that can be found in a sentence."""

    def __init__(self, keys: Iterable[str], spellings: Spellings | None = None) -> None:
        self._spellings = spellings
        self._known = frozenset(keys)
        self._sorted = sorted(self._known)
        self._word = lru_cache(maxsize=1 << 16)(self._look_up)

    def _continues(self, prefix: str) -> bool:
        at = bisect_right(self._sorted, prefix)
        return at < len(self._sorted) and self._sorted[at].startswith(prefix)

    def _look_up(self, text: str, readings: tuple[Reading, ...]) -> _Word:
        token = Token(text, 0, readings)
        own, agreeing = self._spellings.stems(token) if self._spellings else (token.stems, ())
        stems = sorted({key(stem) for stem in (*own, *agreeing)} - {""})
        whole = self._known.intersection(map(key, own))
        spelt = key(text)
        cuts = inner_cuts(spelt)
        if cuts and not whole:
            whole = self._known & _pieces(spelt)
        prefixes = tuple(filter(self._continues, [*stems, *(spelt[cut:] for cut in cuts)]))
        first_words = tuple(stem for stem in prefixes if self._continues(stem + _gap(stem[-1], "a")))
        return _Word(
            tuple(stems),
            tuple(sorted(whole)),
            prefixes,
            first_words,
            all(_gap("a", stem[0]) for stem in stems),
            tuple(spelt[:cut] for cut in cuts),
        )

    def find(self, tokens: Sequence[Token]) -> list[tuple[int, int, str]]:
        words = [self._word(token.text, token.readings) for token in tokens]
        found = [(at, at + 1, whole) for at, word in enumerate(words) for whole in word.whole]
        for start, word in enumerate(words):
            prefixes: Sequence[str] = word.prefixes
            end = start + 1
            while prefixes and end < len(tokens):
                touching = tokens[end - 1].end == tokens[end].start
                if end == start + 1 and words[end].spaced and not touching:
                    prefixes = word.first_words
                longer = []
                for prefix in prefixes:
                    for stem in words[end].stems + words[end].heads:
                        phrase = prefix + stem if touching else prefix + _gap(prefix[-1], stem[0]) + stem
                        if phrase in self._known:
                            found.append((start, end + 1, phrase))
                        if self._continues(phrase) and stem in words[end].stems and phrase not in longer:
                            longer.append(phrase)
                prefixes, end = longer, end + 1
        return found


class Lexicon:
    """Entries in order of precedence. A word of an entry matches a token that has it among its stems."""

    def __init__(self, entries: Iterable[Entry] = (), languages: tuple[str, str] = ("und", "und")) -> None:
        self.entries, self._languages = tuple(entries), languages
        self._ranks: dict[str, list[int]] = {}
        for rank, entry in enumerate(self.entries):
            self._ranks.setdefault(key(entry.source), []).append(rank)
            for _, form in entry.source_forms:
                self._ranks.setdefault(key(form), []).append(rank)
        self._sources = _Keys(
            self._ranks, _spellings((e.source for e in self.entries if e.binding), languages[0])
        )
        self._translations: dict[Entry, _Keys] = {}
        self._approved: dict[str, frozenset[str]] = {}
        self._last: tuple[object, object, list[tuple[Span, Span]]] = None, None, []

    def matches(self, tokens: Sequence[Token]) -> list[Match]:
        """Every span that has entries, of any status, from left to right."""
        ranks: dict[Span, set[int]] = {}
        for start, end, found in self._sources.find(tokens):
            for rank in self._ranks[found]:
                entry = self.entries[rank]
                if _cased_as(entry.source, entry.source_forms, tokens[start:end]):
                    ranks.setdefault((start, end), set()).add(rank)
        return [Match(*span, tuple(self.entries[at] for at in sorted(ranks[span]))) for span in sorted(ranks)]

    def longest(self, tokens: Sequence[Token]) -> list[Match]:
        """Matches that do not overlap, from left to right. The longer of two wins, then the earlier."""
        taken: set[int] = set()
        chosen = []
        for match in sorted(self.matches(tokens), key=lambda match: match.start - match.end):
            if taken.isdisjoint(range(match.start, match.end)):
                taken.update(range(match.start, match.end))
                chosen.append(match)
        return sorted(chosen, key=lambda match: match.start)

    def occurrences(self, entry: Entry, target_tokens: Sequence[Token]) -> list[Span]:
        """Where an entry's target stands, in a listed form too. The entry need not be in this lexicon."""
        target = key(entry.target)
        if entry not in self._translations:
            self._translations[entry] = _Keys(
                [target, *(key(form) for _, form in entry.forms), *self._forms.get(target, ())],
                _spellings([entry.target] * entry.binding, self._languages[1]),
            )
        spans = {(start, end) for start, end, _ in self._translations[entry].find(target_tokens)}
        return sorted(s for s in spans if _cased_as(entry.target, entry.forms, target_tokens[slice(*s)]))

    @cached_property
    def _forms(self) -> dict[str, set[str]]:
        """A form that one entry lists holds for every entry with that target."""
        forms: dict[str, set[str]] = {}
        for entry in self.entries:
            for _, form in entry.forms:
                forms.setdefault(key(entry.target), set()).add(key(form))
        return forms

    def approved(self, source: str) -> frozenset[str]:
        """The keys of a source key's approved translations, less any that another entry forbids."""
        if source not in self._ranks:
            return frozenset()
        if source not in self._approved:
            entries = [self.entries[rank] for rank in self._ranks[source]]
            approved = frozenset(key(entry.target) for entry in entries if entry.status == "approved")
            forbidden = {key(entry.target) for entry in entries if entry.status == "forbidden"}
            self._approved[source] = approved - forbidden
        return self._approved[source]

    def translated(self, source: Sequence[Token], target: Sequence[Token]) -> list[tuple[Span, Span]]:
        """The source and target spans of the approved entries that a sentence pair holds, longest first."""
        last = self._last  # word links and noun phrases ask about the same pair in turn
        if last[0] is not source or last[1] is not target:
            self._last = last = source, target, self._translated(source, target)
        return last[2]

    def _translated(self, source: Sequence[Token], target: Sequence[Token]) -> list[tuple[Span, Span]]:
        matches = self._sources.find(source)
        if not matches:
            return []
        places: dict[str, list[Span]] = {}
        for start, end, found in self._targets.find(target):
            places.setdefault(found, []).append((start, end))
        present = set(places)
        pairs = {
            ((start, end), span)
            for start, end, found in matches
            for translation in self.approved(found) & present
            for span in places[translation]
        }
        return sorted(pairs, key=lambda pair: (pair[0][0] - pair[0][1], pair[1][0] - pair[1][1], pair))

    @cached_property
    def _targets(self) -> _Keys:
        approved = [entry for entry in self.entries if entry.status == "approved"]
        spellings = _spellings((entry.target for entry in approved if entry.binding), self._languages[1])
        return _Keys((key(entry.target) for entry in approved), spellings)


def _spellings(terms: Iterable[str], language: str) -> Spellings | None:
    return Spellings(listed, language) if (listed := list(terms)) else None


def _cased_as(term: str, forms: Iterable[tuple[str, str]], tokens: Sequence[Token]) -> bool:
    if term.islower():
        return True
    text = "".join(token.text for token in tokens)
    return any(keeps_capitals(spelling, text) for spelling in (term, *(form for _, form in forms)))
