"""Finds a phrase in the aligned corpus, and its translation in each place."""

from fnmatch import fnmatchcase
from itertools import groupby
from typing import NamedTuple

import numpy as np
import regex

from mmtm.analysis.tela import Tela
from mmtm.corpus.columns import Ints
from mmtm.corpus.side import Side
from mmtm.text.words import UNSPACED_CHARACTER

Span = tuple[int, int]
Pattern = tuple[str, frozenset[str]]  # a word of a phrase, and the lemmas that may stand for it
SPACED_LETTER = rf"(?!{UNSPACED_CHARACTER.pattern})\w"


class Place(NamedTuple):
    """Where a phrase stands in the bitext."""

    row: int
    start: int  # tokens of the sentence
    end: int


def _with_ids(side: Side, ids: list[int], by_lemma: bool) -> Ints:
    layers = (side.word, side.lemma) if by_lemma else (side.word,)
    if len(ids) > 20:
        return np.flatnonzero(np.any([layer.where(ids) for layer in layers], axis=0)).astype(np.int32)
    return np.unique(
        np.concatenate([np.zeros(0, np.int32), *(layer.positions(i) for layer in layers for i in ids)])
    )


def _word(side: Side, pattern: str, lemmas: frozenset[str], first: bool, last: bool) -> tuple[Ints, Ints]:
    """Where a word of the phrase starts and ends. An analyser may have cut it up, as it does e-mail.

    In a script without spaces, the phrase's first word may begin inside a token, and its last end inside one.
    """
    if "*" in pattern or ("?" in pattern and len(pattern) > 1):
        literal = pattern.replace("[", "[[]")
        ids = [
            i
            for word, i in side.vocabulary.items()
            if fnmatchcase(word, literal) and any(map(str.isalnum, word))
        ]
        starts = _with_ids(side, ids, bool(lemmas))
        return starts, starts + 1
    unspaced = bool(UNSPACED_CHARACTER.search(pattern))
    open_start = first and unspaced and not _spaced_letter(pattern[0])
    open_end = last and unspaced and not _spaced_letter(pattern[-1])
    ids = [side.id(form) for form in {pattern, *lemmas}] + _holding(side, pattern, open_start, open_end)
    starts = _with_ids(side, sorted(set(ids)), bool(lemmas))
    found = [(starts, starts + 1)]
    for cut in range(1, len(pattern)):
        if _may_part(pattern, cut) and (ids := _holding(side, pattern[:cut], open_start, False)):
            begun = _with_ids(side, ids, False)
            found.append(_continued(side, begun, begun + 1, pattern[cut:], open_end))
    return np.concatenate([starts for starts, _ in found]), np.concatenate([ends for _, ends in found])


def _spaced_letter(character: str) -> bool:
    return character.isdigit() or character.islower()


def _holding(side: Side, part: str, open_start: bool, open_end: bool) -> list[int]:
    """The ids of the words that are this part, with anything before an open start or after an open end."""
    if not (open_start or open_end):
        return [side.id(part)] if side.id(part) >= 0 else []
    return [
        i
        for word, i in side.vocabulary.items()
        if part in word and (open_start or word.startswith(part)) and (open_end or word.endswith(part))
    ]


def _may_part(word: str, cut: int) -> bool:
    return not word.isascii() or not word.isalpha() or cut > 2


def _continued(side: Side, starts: Ints, ends: Ints, rest: str, open_end: bool) -> tuple[Ints, Ints]:
    """The runs that go on, with no space between their tokens, to spell the rest."""
    found, done = [(starts[:0], ends[:0])], {0: (starts, ends)}
    for at in range(len(rest)):
        if at not in done:
            continue
        inside = done[at][1] < len(side.form.values)
        left, right = done[at][0][inside], done[at][1][inside]
        for cut in range(at + 1, len(rest) + 1):
            wanted = _holding(side, rest[at:cut], False, open_end and cut == len(rest))
            if wanted and len(hits := np.flatnonzero(np.isin(side.word[right], wanted))):
                hits = hits[[not side.token(form)[0] for form in side.form.values[right[hits]]]]
                before = done.get(cut, found[0])
                done[cut] = np.append(before[0], left[hits]), np.append(before[1], right[hits] + 1)
    return done.get(len(rest), found[0])


def find(side: Side, phrase: str, analysed: Tela | None) -> list[Ints]:
    """The rows, starts and ends of a phrase's places. With its analysis, any form of its words will do.

    In a word, * stands for any letters and ? for one; * alone stands for any word.
    """
    patterns = _patterns(phrase, analysed)
    found = [_phrase(side, patterns)]
    if analysed and UNSPACED_CHARACTER.search(phrase):  # alone, it may be cut otherwise than in a sentence
        found.append(_phrase(side, _rejoined(patterns)))
    starts, ends = map(np.concatenate, zip(*found, strict=True))
    starts, unique = np.unique(starts, return_index=True)
    ends, rows = ends[unique], side.row.values[starts]
    within = rows == side.row.values[ends - 1]
    offsets = side.starts.values[rows]
    return [rows[within], (starts - offsets)[within], (ends - offsets)[within]]


def _phrase(side: Side, patterns: list[Pattern]) -> tuple[Ints, Ints]:
    starts = ends = np.zeros(0, np.int32)
    for n, (pattern, lemmas) in enumerate(patterns):
        first, last = _word(side, pattern, lemmas, n == 0, n == len(patterns) - 1)
        if n:
            order = np.argsort(first, kind="stable")
            at = (
                order[np.searchsorted(first, ends, sorter=order).clip(max=len(first) - 1)]
                if len(first)
                else ends[:0]
            )
            follows = first[at] == ends if len(first) else np.zeros(len(ends), bool)
            starts, ends = starts[follows], last[at[follows]] if len(first) else ends[:0]
        else:
            starts, ends = first, last
    return starts, ends


def _rejoined(patterns: list[Pattern]) -> list[Pattern]:
    """With each run of a script that has no spaces as one word."""
    found: list[Pattern] = []
    for unspaced, group in groupby(patterns, lambda pattern: bool(UNSPACED_CHARACTER.search(pattern[0]))):
        run = list(group)
        found += [("".join(word for word, _ in run), frozenset())] if unspaced else run
    return found


def _patterns(phrase: str, analysed: Tela | None) -> list[Pattern]:
    if analysed is None:
        return [(word, frozenset()) for word in phrase.lower().split()]
    found, position = [], 0
    for word in phrase.split():
        position = phrase.index(word, position) + len(word)
        tokens = [token for token in analysed.tokens if position - len(word) <= token.start < position]
        whole = [(word.lower(), frozenset([word.lower()]))]
        found += whole if {"*", "?"} & set(word) else [(token.text.lower(), token.stems) for token in tokens]
    return found


def in_plain_text(phrase: str, analysed: Tela | None) -> regex.Pattern[str]:
    """Finds the phrase in text that has no tokens yet: each word as it was typed, or as its lemma."""
    ways = (
        r"\s*".join(
            "(?:{})".format("|".join(map(_expression, sorted({word, *lemmas}, key=len, reverse=True))))
            for word, lemmas in _patterns(phrase, each)
        )
        for each in (None, analysed)  # the analyser may have cut a word, as it does don't
    )
    return regex.compile("|".join(dict.fromkeys(ways)), regex.IGNORECASE)


def _expression(word: str) -> str:
    wild = {"*": r"\w*", "?": r"\w"} if len(word) > 1 else {"*": r"\w+"}
    start, end = (
        edge
        if (letter in wild or regex.match(r"\w", letter)) and not UNSPACED_CHARACTER.match(letter)
        else ""
        for letter, edge in ((word[0], rf"(?<!{SPACED_LETTER})"), (word[-1], rf"(?!{SPACED_LETTER})"))
    )
    return start + "".join(wild.get(letter) or regex.escape(letter) for letter in word) + end


def translation(own: Side, other: Side, place: Place) -> Span | None:
    """The other sentence's tokens for a place: the strongest run of those that are linked into it."""
    offset, first = own.starts.values[place.row], other.starts.values[place.row]
    low = int(own.low.values[offset + place.start : offset + place.end].min())
    high = int(own.high.values[offset + place.start : offset + place.end].max())
    if high < 0:
        return None
    between = slice(first + low, first + high + 1)
    runs: list[list[tuple[int, float]]] = [[]]
    for j, lowest, highest, strength in zip(
        range(low, high + 1),
        other.low.values[between].tolist(),
        other.high.values[between].tolist(),
        other.strength.values[between].tolist(),
        strict=True,
    ):
        if lowest < place.end and highest >= place.start:
            runs[-1].append((j, strength))
        elif runs[-1] and j - runs[-1][-1][0] > (1 if highest >= 0 else 2):
            runs.append([])
    best = max(runs, key=lambda run: sum(strength for _, strength in run))
    return best[0][0], best[-1][0] + 1
