"""Beam search for translations along the target of an example or, with an empty example, from phrases alone.

A translation is a series of moves: write a phrase for some source words, or keep or drop the example's next
word. Partial translations that have come equally far compete, and those that no later move can tell apart
are merged into one node of a lattice.
"""

from typing import NamedTuple

import numpy as np

from mmtm.compiled import compiled, in_place
from mmtm.decoding.context import WINDOW
from mmtm.decoding.extraction import AHEAD, BEHIND, NEXT, SWAPPED
from mmtm.decoding.features import SEARCHED, Feature
from mmtm.decoding.lattice import MOVE, ORIGIN, PROMISE, SCORE, SIBLING, Lattice
from mmtm.decoding.ngrams import EDGE, ROOT, Array, mix
from mmtm.decoding.problem import HOPELESS, MODELS, Guide, Models, Pieces, Sentence, model_scores, outlook

REACH = 14  # with no example, how far past the first open word a phrase may start
MARGIN = 6.0  # what scores so far below the best is given up
CONTEXT = 1.5  # the most that context is expected to add to a piece's score

OPEN, KEPT, WRITTEN = range(3)  # how a source word is translated so far
UNKNOWN = -1.0  # a regret that has not been worked out
DROP, FINISH = -1, -2  # other moves are the numbers of pieces


class Nodes(NamedTuple):
    """The partial translations that are in the beam, a row each."""

    cover: Array  # the state of each source word
    history: Array  # the last three words, for each language model
    last: Array  # the last piece that translated source words, or -1
    entry: Array
    keys: Array
    covered: Array  # a hash of its cover


class Agenda(NamedTuple):
    """Arcs wait by how far along the example they are, and by how many source words their phrases cover."""

    waiting: Array
    best: Array  # the highest promise among them
    leader: Array  # and among all that have reached each gap from the one before; none far behind it goes on


@compiled
def search(
    models: Models,
    weights: Array,
    sentence: Sentence,
    pieces: Pieces,
    estimate: Array,
    guide: Guide,
    beam: int,
) -> Lattice:
    kept, length = guide.covers.shape
    future = outlook(pieces, estimate, guide)
    room = 2 + (kept + 1) * (min(length, 16) + 1 if kept else length + 1) * beam
    cover, history = np.zeros((room, length), np.int8), np.full((room, MODELS, 3), EDGE)
    nodes = Nodes(cover, history, np.full(room, -1), np.full(room, -1), np.full(room, 0), np.full(room, 0))
    # The last column holds the finished translations.
    best, leader = np.full((kept + 1, length + 2), HOPELESS / 2), np.full(kept + 1, HOPELESS / 2)
    agenda = Agenda(np.full((kept + 1, length + 2), -1), best, leader)
    arcs, values = np.empty((4096, 3), np.int64), np.empty((4096, SEARCHED + 2))
    size, count = len(cover[:1]), len(cover[:0])  # for plain 1 and 0, numba would compile the callees twice
    given = models, weights, sentence, pieces, estimate, guide, future, _lacking(guide)
    scratch = np.zeros((2, length)), np.zeros(SEARCHED), np.full((1, MODELS), EDGE)
    queue, moves = np.empty(6 * beam + 1, np.int64), np.empty(len(estimate) + 3, np.int64)
    for gap in range(kept + 1):
        near = moves[: _moves(pieces, guide, gap, moves)]
        for written in range(length + 1):
            if (gap or written) and agenda.waiting[gap, written] < 0:
                continue
            first, floor = size if gap or written else 0, max(best[gap, written], leader[gap]) - MARGIN
            size = _admit(
                pieces, guide, nodes, arcs, values, agenda.waiting[gap, written], floor, size, queue
            )
            for node in range(first, size):
                while count + len(near) > len(arcs):
                    arcs, values = np.concatenate((arcs, arcs)), np.concatenate((values, values))
                count = _expand(given, scratch, nodes, agenda, arcs, values, count, node, gap, written, near)
    return Lattice(arcs, values, nodes.entry, agenda.waiting[kept, length + 1])


@compiled
def _lacking(guide: Guide) -> Array:
    """Whether each source word needs a translation that the example does not have."""
    lacking = np.empty(len(guide.optional), np.bool_)
    for i in range(len(lacking)):
        lacking[i] = not guide.optional[i]
        for position in range(len(guide.covers)):
            lacking[i] = lacking[i] and not guide.covers[position, i]
    return lacking


@in_place
def _moves(pieces: Pieces, guide: Guide, gap: int, moves: Array) -> int:
    """Lists the moves that may be made at a gap, and counts them. Most phrases belong far from it."""
    phrases, distances = len(pieces.start) - len(guide.covers), guide.distance[gap]
    moves[0], moves[1], count = FINISH, DROP, 2
    for phrase in range(phrases):
        for i in range(pieces.start[phrase], pieces.end[phrase]):
            if distances[i] >= 0:
                moves[count], count = phrase, count + 1
                break
    moves[count] = phrases + gap
    return count + 1


@in_place
def _admit(
    pieces: Pieces,
    guide: Guide,
    nodes: Nodes,
    arcs: Array,
    values: Array,
    arc: int,
    floor: float,
    size: int,
    queue: Array,
) -> int:
    """Makes nodes of the most promising of an arc and its siblings. Returns the new number of nodes."""
    beam, queued, first = len(queue) // 6, 0, size
    while arc >= 0:
        if values[arc, PROMISE] > floor:
            at, queued = queued, min(queued + 1, 6 * beam)
            while at and values[queue[at - 1], PROMISE] < values[arc, PROMISE]:
                queue[at], at = queue[at - 1], at - 1
            queue[at] = arc
        arc = arcs[arc, SIBLING]
    for arc in queue[:queued]:
        if size == len(nodes.keys):
            break
        key, twin = _apply(pieces, guide, nodes, arcs[arc, ORIGIN], arcs[arc, MOVE], size), first
        while twin < size and nodes.keys[twin] != key:
            twin += 1
        if twin < size:
            arcs[arc, SIBLING], arcs[nodes.entry[twin], SIBLING] = arcs[nodes.entry[twin], SIBLING], arc
        elif size - first < beam:
            nodes.keys[size], nodes.entry[size], arcs[arc, SIBLING], size = key, arc, -1, size + 1
    return size


@in_place
def _apply(pieces: Pieces, guide: Guide, nodes: Nodes, old: int, move: int, new: int) -> int:
    """Writes into node `new` the state that a move leads to from node `old`. Returns a hash of it."""
    cover, history, key = nodes.cover, nodes.history, nodes.covered[old]
    start, end = (pieces.start[move], pieces.end[move]) if move != DROP else (0, 0)
    first, stop = (pieces.bounds[move], pieces.bounds[move + 1]) if move != DROP else (0, 0)
    position = move - len(pieces.start) + len(guide.covers)  # in the example, if it is a word of that
    for i in range(cover.shape[1]):
        cover[new, i] = cover[old, i]
    for i in range(start, end):
        state = WRITTEN if position < 0 else KEPT
        if (position < 0 or guide.covers[position, i]) and cover[new, i] != state:
            key ^= mix(mix(ROOT, i), np.int64(cover[new, i])) ^ mix(mix(ROOT, i), state)
            cover[new, i] = state
    nodes.covered[new] = key
    for model in range(MODELS):
        third, second, last = history[old, model, 0], history[old, model, 1], history[old, model, 2]
        for at in range(first, stop):
            third, second, last = second, last, pieces.words[at, model]
        history[new, model, 0], history[new, model, 1], history[new, model, 2] = third, second, last
        key = mix(mix(key, second), last)
    nodes.last[new] = move if start < end and first < stop else nodes.last[old]
    return int(mix(key, nodes.last[new]))


@in_place
def _expand(
    given: tuple[Models, Array, Sentence, Pieces, Array, Guide, Array, Array],
    scratch: tuple[Array, Array, Array],
    nodes: Nodes,
    agenda: Agenda,
    arcs: Array,
    values: Array,
    count: int,
    node: int,
    gap: int,
    written: int,
    moves: Array,
) -> int:
    """Puts every worthwhile move from a node on the agenda. Returns the new number of arcs."""
    models, weights, sentence, pieces, estimate, guide, future, lacking = given
    regrets, scores, edge = scratch
    kept, length = guide.covers.shape
    state, history, phrases = nodes.cover[node], nodes.history[node], len(estimate) - kept
    so_far = values[nodes.entry[node], SCORE] if node else 0.0
    remaining, opening, complete = 0.0, length, gap == kept
    for i in range(length - 1, -1, -1):
        if state[i] == OPEN:
            remaining, opening, complete = remaining + future[gap, i], i, complete and guide.optional[i]
    regrets[0] = UNKNOWN
    missed = Feature.ORDER_MISSED_IN_EXAMPLE.value if kept else Feature.ORDER_MISSED.value
    starts, ends, bounds, distances = pieces.start, pieces.end, pieces.bounds, guide.distance[gap]

    if not kept and not complete:  # the moves are FINISH and DROP, then every phrase
        low, high = _before(starts, opening), _before(starts, opening + REACH + 1)
        moves = moves[2 + low : 2 + high]
    for move in moves:
        start, end = (starts[move], ends[move]) if 0 <= move < len(starts) else (length, length)
        size = bounds[move + 1] - bounds[move] if 0 <= move < len(starts) else 0
        to_gap, to_written, ahead = gap, written, remaining
        if move == FINISH:
            if not complete:
                continue
            scores[:], to_written = 0, length + 1
        elif move == DROP or move >= phrases:
            if gap == kept:
                continue
            scores[:], to_gap, ahead = 0, gap + 1, 0.0
            for i in range(length):
                if move != DROP and guide.covers[gap, i]:
                    ahead += HOPELESS if state[i] == WRITTEN else 0
                    if state[i] == OPEN:
                        _regret(sentence.regret, lacking, state, i, regrets)
                        scores[missed] += regrets[1, i]
                elif state[i] == OPEN:
                    ahead += future[to_gap, i]
        else:
            if state[start] != OPEN:
                continue
            if not kept and not size and start > opening and state[start - 1] == OPEN:
                continue  # it writes nothing, so one place for it is enough
            distance, inserted, free = kept + 1, True, True
            for i in range(start, end):
                free, ahead = free and state[i] == OPEN, ahead - future[gap, i]
                if distances[i] >= 0:
                    distance, inserted = min(distance, distances[i]), inserted and guide.inserted[i]
            if not free or distance > kept:
                continue
            to_written += end - start
            top = max(agenda.best[gap, to_written], agenda.leader[gap])
            if so_far + estimate[move] + CONTEXT + ahead < top - MARGIN:
                continue
            scores[:] = 0
            scores[Feature.MISPLACED.value if inserted else Feature.DISPLACED.value] = distance
            for i in range(start, end if size else 0):
                _regret(sentence.regret, lacking, state, i, regrets)
                scores[missed] += regrets[0, i]
                for other in range(start, end):
                    scores[missed] -= sentence.regret[i, other]

        top, total = agenda.best[to_gap, to_written], so_far
        floor = (top if move == FINISH else max(top, agenda.leader[to_gap])) - MARGIN
        if move == FINISH or (move < phrases and size):
            _order_scores(
                sentence.marks, sentence.minor, starts, ends, pieces.order, nodes.last[node], move, scores
            )
        if move == FINISH:
            model_scores(models, history, edge, scores)
        elif move != DROP:
            if so_far + estimate[move] + CONTEXT + _dot(weights, scores) + ahead < floor:
                continue
            model_scores(models, history, pieces.words[bounds[move] : bounds[move + 1]], scores)
            total += pieces.score[move]
        total += _dot(weights, scores)
        if total + ahead >= floor:
            arcs[count, ORIGIN], arcs[count, MOVE] = node, move
            arcs[count, SIBLING], agenda.waiting[to_gap, to_written] = (
                agenda.waiting[to_gap, to_written],
                count,
            )
            for feature in range(SEARCHED):
                values[count, feature] = scores[feature]
            values[count, SCORE], values[count, PROMISE] = total, total + ahead
            agenda.best[to_gap, to_written], count = max(top, total + ahead), count + 1
            if to_gap > gap:
                agenda.leader[to_gap] = max(agenda.leader[to_gap], total + ahead)
    return count


@in_place
def _before(starts: Array, word: int) -> int:
    """How many phrases start before a word. They are in that order."""
    low, high = 0, len(starts)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if starts[middle] < word else (low, middle)
    return low


@in_place
def _order_scores(
    marks: Array,
    minor: Array,
    starts: Array,
    ends: Array,
    orders: Array,
    last: int,
    piece: int,
    scores: Array,
) -> None:
    """Prices going on from one piece to another. A negative number is the edge of the sentence."""
    left, right = (starts[last], ends[last]) if last >= 0 else (0, 0)
    start, end = (starts[piece], ends[piece]) if piece >= 0 else (len(minor), len(minor))
    low, high = (right, start) if start >= right else (end, left)
    jump = 0
    for i in range(low, high):
        jump += not minor[i]
    order = (AHEAD if jump else NEXT) if start >= right else (BEHIND if jump else SWAPPED)
    scores[Feature.JUMP.value] = jump
    scores[Feature.MARKS_CROSSED.value] = max(0, marks[high] - marks[low])
    scores[Feature.ORDER_BEFORE.value] = orders[piece, 0, order] if piece >= 0 else 0
    scores[Feature.ORDER_AFTER.value] = orders[last, 1, order] if last >= 0 else 0


@in_place
def _regret(regret: Array, lacking: Array, state: Array, i: int, totals: Array) -> None:
    """What putting a word next costs: against all open words, and against those that the example lacks."""
    if totals[0, i] == UNKNOWN:
        totals[0, i] = totals[1, i] = 0
        for other in range(max(0, i - WINDOW + 1), min(len(state), i + WINDOW + 1)):
            if state[other] == OPEN:
                totals[0, i] += regret[i, other]
                totals[1, i] += regret[i, other] * lacking[other]


@in_place
def _dot(weights: Array, scores: Array) -> float:
    total = 0.0
    for feature in range(SEARCHED):
        total += weights[feature] * scores[feature]
    return total
