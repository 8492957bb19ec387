"""An inverted index that shortlists stored segments for the multi-level match.

It needs no analyser, so a unit can be found as soon as it is stored. Words are cut to their first letters,
which lets most inflected forms meet.
"""

import heapq
import sys
from array import array
from collections import Counter, defaultdict

import numpy as np
from rapidfuzz.distance import Levenshtein

from mmtm.text.words import words

STEM = 5


def keys(text: str) -> list[str]:
    return [word[:STEM] for word in words(text.lower())]


class Index:
    def __init__(self) -> None:
        self._codes: dict[str, str] = {}
        self._segments: list[str] = []  # a character for each word
        self._lengths = array("i")  # 0 once removed
        # A repeated word has a list for each repetition, so that counting lists counts shared words.
        self._postings: defaultdict[str, array[int]] = defaultdict(lambda: array("i"))

    def add(self, text: str) -> int:
        """Returns the segment's row; rows count up from 0."""
        row, codes = len(self._segments), self._codes
        # Past a million distinct keys, some share a character: the list gets longer, and loses nothing.
        segment = "".join(
            [
                codes.get(key) or codes.setdefault(key, chr(1 + len(codes) % sys.maxunicode))
                for key in keys(text)
            ]
        )
        self._segments.append(segment)
        self._lengths.append(len(segment))
        for feature in _features(segment):
            self._postings[feature].append(row)
        return row

    def remove(self, row: int) -> None:
        self._lengths[row] = 0

    def nearest(self, text: str, limit: int, floor: float = 0.0) -> list[tuple[int, float]]:
        """The rows most like the text by word edit distance, with their similarity; the earlier on a tie."""
        query = "".join(self._codes.get(key, "\0") for key in keys(text))
        lists = [self._postings[feature] for feature in _features(query) if feature in self._postings]
        if not lists:
            return []
        lengths = np.array(self._lengths)
        shared = np.bincount(np.concatenate(lists), minlength=len(lengths))
        # No edition keeps more words than the two segments share.
        bounds = np.where(lengths > 0, shared / np.maximum(lengths, len(query)), 0)
        rows = np.flatnonzero((bounds > 0) & (bounds >= floor))
        best: list[tuple[float, int]] = []
        for row in rows[np.argsort(-bounds[rows], kind="stable")].tolist():
            if len(best) == limit and bounds[row] < best[0][0]:
                break
            segment = self._segments[row]
            longer = max(len(query), len(segment))
            similarity = (longer - Levenshtein.distance(query, segment)) / longer
            if similarity > 0 and similarity >= floor:
                (heapq.heappush if len(best) < limit else heapq.heappushpop)(best, (similarity, -row))
        return [(-row, similarity) for similarity, row in sorted(best, reverse=True)]


def _features(segment: str) -> list[str]:
    if len(set(segment)) == len(segment):
        return list(segment)
    return [code * n for code, count in Counter(segment).items() for n in range(1, count + 1)]
