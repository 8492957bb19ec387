"""Finds which values of a new sentence stand in the places of a stored source's values."""

import re
from collections import Counter
from collections.abc import Sequence

from mmtm.rules.scanner import token
from mmtm.rules.values import Value

WORD = re.compile(r"\w+|\S")
REACH = 5  # tokens of context compared on either side
DRIFT = 30  # values; one that has moved further stays unpaired, and so is flagged
SAME_VALUE = 1.5  # an unchanged value counts for more than one token of context, and less than two
FOLLOWING = 1.25  # the words after a value say more than those before it: 5 rows
SAME_RANK = 0.125


def _tokens(text: str, values: Sequence[Value]) -> tuple[list[str], list[int]]:
    """The tokens with values masked, and where the values are among them."""
    tokens, places, done = [""], [], 0
    for value in values:
        tokens += WORD.findall(text[done : value.start].lower())
        places.append(len(tokens))
        tokens.append(token(value.kind))
        done = value.end + len(value.ending) + bool(value.ending)
    return [*tokens, *WORD.findall(text[done:].lower()), ""], places


def pair(new: str, ours: Sequence[Value], stored: str, theirs: Sequence[Value]) -> dict[int, int]:
    """For the index of a stored value, that of the new one. Each must fit the other better than any rival."""
    (a, here), (b, there) = _tokens(new, ours), _tokens(stored, theirs)
    alike = [v.kind for v in ours] == [v.kind for v in theirs]
    if alike and a == b:
        return {n: n for n in range(len(ours))}

    def shared(i: int, j: int, step: int) -> int:
        for n in range(1, REACH + 1):
            if a[i + n * step] != b[j + n * step]:
                return n - 1
            if not a[i + n * step]:
                return n
        return REACH

    scores = []
    for i, x in enumerate(here):
        for j in range(max(0, i - DRIFT), min(len(there), i + DRIFT)):
            if ours[i].kind == theirs[j].kind:
                score = shared(x, there[j], -1) + FOLLOWING * shared(x, there[j], 1)
                score += SAME_VALUE * (ours[i].text == theirs[j].text)
                if score:
                    scores.append((score + SAME_RANK * (alike and i == j), i, j))
    pairs: dict[int, int] = {}
    settled_new: set[int] = set()
    settled_stored: set[int] = set()
    for level in sorted({score for score, _, _ in scores}, reverse=True):
        best = [
            (i, j) for s, i, j in scores if s == level and i not in settled_new and j not in settled_stored
        ]
        rows, columns = Counter(i for i, _ in best), Counter(j for _, j in best)
        pairs |= {j: i for i, j in best if rows[i] == 1 == columns[j]}
        settled_new.update(rows)
        settled_stored.update(columns)
    return pairs
