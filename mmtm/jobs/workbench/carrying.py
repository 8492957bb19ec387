"""Carries the work on one version of a source over to the next."""

from bisect import bisect_left
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import astuple, dataclass, replace
from functools import reduce
from typing import NamedTuple

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from mmtm.jobs.workbench.origin import Origin
from mmtm.jobs.workbench.segments import JobSegment, Languages, groups, joined, shifted
from mmtm.jobs.workbench.states import noted
from mmtm.text.markup import parse_markup, to_markup
from mmtm.text.segment import Segment

Key = tuple[str, str]  # a passage's source, and its context and plural form

SIMILAR = 65  # per cent of characters in common, from which a sentence counts as a rewording of another
SURE = 85  # and from which it shows where in the old source to look for the next
COMPARISONS = 1_000_000  # about as many are made, however much has changed


@dataclass(frozen=True)
class SourceChanges:
    """How a revised source differs from the last, in sentences."""

    kept: int = 0
    moved: int = 0
    changed: int = 0
    new: int = 0
    removed: int = 0

    def __add__(self, other: "SourceChanges") -> "SourceChanges":
        return SourceChanges(*map(sum, zip(astuple(self), astuple(other), strict=True)))

    def __str__(self) -> str:
        return ", ".join(f"{n:,} {name}" for name, n in vars(self).items() if n or name != "moved")


class Carried(NamedTuple):
    """The segments of the new source, with the old work on them."""

    segments: list[JobSegment]
    changes: SourceChanges
    left: int  # translations and notes that found no place


def carried_over(
    saved: Sequence[JobSegment],
    old: Sequence[Key],
    current: Sequence[JobSegment],
    new: Sequence[Key],
    languages: Languages,
) -> Carried:
    """`saved` cover the passages `old`, and `current` the passages `new`. Work on `current` stays."""
    revised = list(old) != list(new)
    kept = _aligned(old, new) if revised else {n: n for n in range(len(new))}
    places = _with_moved(kept, old, new) if revised else kept
    moved = len(places) - len(kept)
    places = places | _reworded(places, old, new) if revised else places
    formers = dict.fromkeys(range(len(new)), "") | {
        b: None if a in kept else old[a][0] for a, b in places.items()
    }
    runs: list[list[JobSegment]] = [[] for _ in new]
    free = set()
    for covered, run in groups(current):
        runs[covered[0]] = run
        if formers[covered[0]] is not None:
            run[0] = replace(run[0], former=formers[covered[0]])
        if not any(each.edited or each.status == "locked" for each in run):
            free.add(covered[0])
    left = 0
    for covered, run in groups(saved):
        if len(run) == 1 and not run[0].edited and not run[0].note and run[0].former is None:
            continue  # nobody has touched it, so the file's own will do
        if revised:  # a mark lasts until its segment is done and the source is revised again
            run = [
                replace(each, former=None) if each.former is not None and each.done else each for each in run
            ]
        if run[0].status == "locked" and not run[0].unlocked:  # by the file, so only its note is the user's
            heir = places.get(covered[0])
            if run[0].note and heir is not None and runs[heir] and not runs[heir][0].note:
                runs[heir][0] = noted(runs[heir][0], run[0].note)
            continue
        shift = kept.get(covered[0], 0) - covered[0]
        at, worked = covered[0] + shift, any(each.edited for each in run)
        if all(kept.get(n) == n + shift and n + shift in free for n in covered):
            if worked:
                runs[at : at + len(covered)] = [
                    [shifted(each, shift) for each in run],
                    *([] for _ in covered[1:]),
                ]
            elif run[0].former is not None:
                runs[at] = [replace(runs[at][0], former=run[0].former)]
        elif worked and any(each.target or each.note for each in run):
            whole = reduce(lambda first, second: joined(first, second, languages), run)
            heir = next((places[n] for n in covered if n in places), None)
            if heir in free and heir is not None and not runs[heir][0].done:
                runs[heir] = [_redrafted(whole, runs[heir][0])]
            elif heir is None or [each.target for each in runs[heir]] != [each.target for each in run]:
                left += 1
    changed = len(places) - len(kept) - moved
    changes = SourceChanges(len(kept), moved, changed, len(new) - len(places), len(old) - len(places))
    return Carried([each for run in runs for each in run], changes, left)


def _redrafted(old: JobSegment, new: JobSegment) -> JobSegment:
    """A translation of other words, or for another place, is a draft whatever it was."""
    # Of a draft that is still to be brought up to date, the source that it translates is the older one.
    source = old.former if old.former and old.suggested else old.source
    new = replace(new, note=old.note, former=source, edited=True)
    if not old.target:
        return new
    if source == new.source:
        return new.drafted(old.target, old.origin)
    target, tags = parse_markup(old.target), {(t.kind, t.id) for t in parse_markup(new.source).tags}
    fitting = to_markup(Segment(target.text, tuple(t for t in target.tags if (t.kind, t.id) in tags)))
    kind = "machine" if old.origin.kind == "machine" and not old.done else "fuzzy"
    return new.drafted(
        fitting, Origin(kind, min(int(fuzz.ratio(source, new.source)), 99), new.source, fitting)
    )


def _aligned(old: Sequence[Key], new: Sequence[Key]) -> dict[int, int]:
    """The unchanged passages, by old and new index, with those of a section that has moved whole."""
    shared = {key: n for n, key in enumerate(set(old) & set(new))}
    olds, news = ([n for n, key in enumerate(side) if key in shared] for side in (old, new))
    codes = Levenshtein.opcodes([shared[old[n]] for n in olds], [shared[new[n]] for n in news])
    kept = {olds[m.a + k]: news[m.b + k] for m in codes.as_matching_blocks() for k in range(m.size)}
    taken = set(kept.values())
    sections = {tuple(old[a : a + 3]): a for a in reversed(olds) if a not in kept and a + 3 <= len(old)}
    for b in news:
        a = None if b in taken else sections.get(tuple(new[b : b + 3]))
        while (
            a is not None
            and a < len(old)
            and b < len(new)
            and old[a] == new[b]
            and a not in kept
            and b not in taken
        ):
            kept[a] = b
            taken.add(b)
            a, b = a + 1, b + 1
    return kept


def _with_moved(kept: dict[int, int], old: Sequence[Key], new: Sequence[Key]) -> dict[int, int]:
    spare: dict[Key, deque[int]] = defaultdict(deque)
    for a, key in enumerate(old):
        if a not in kept:
            spare[key].append(a)
    taken = set(kept.values())
    return kept | {spare[key].popleft(): b for b, key in enumerate(new) if b not in taken and spare.get(key)}


def _reworded(places: dict[int, int], old: Sequence[Key], new: Sequence[Key]) -> dict[int, int]:
    """Pairs what is left, the most similar first. In a long source, only what lies near."""
    olds, came_from = [a for a in range(len(old)) if a not in places], {b: a for a, b in places.items()}
    texts = [old[a][0] for a in olds]
    reach = max(25, COMPARISONS // (2 * (len(new) - len(places)) or 1))
    found, expected = [], 0
    for b, (text, usage) in enumerate(new if olds else ()):
        if b in came_from:
            expected = came_from[b] + 1
            continue
        start = max(bisect_left(olds, expected) - reach, 0)
        near = process.extract(
            text, texts[start : start + 2 * reach], scorer=fuzz.ratio, score_cutoff=SIMILAR, limit=None
        )
        pairs = [(-score, abs(olds[start + k] - expected), olds[start + k], b) for _, score, k in near[:50]]
        pairs = sorted(pair for pair in pairs if old[pair[2]][1] == usage)[:5]
        found += pairs
        expected = (pairs[0][2] if pairs and -pairs[0][0] >= SURE else expected) + 1
    paired: dict[int, int] = {}
    for _, _, a, b in sorted(found):
        if a not in paired and b not in came_from:
            paired[a], came_from[b] = b, a
    return paired
