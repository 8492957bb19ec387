"""Carries a source's inline tags into a translation."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from mmtm.text.markup import nested, pairs
from mmtm.text.segment import Segment, Span, Tag
from mmtm.text.words import WORD

Link = tuple[Span, Span, float]  # characters of the source, characters of the target, strength


@dataclass
class _Node:
    """A pair of tags and what it encloses, or a tag alone."""

    first: Tag
    last: Tag | None = None
    children: list["_Node"] = field(default_factory=list)


def _tree(tags: Sequence[Tag]) -> list[_Node]:
    closing = nested(pairs(tags))
    stack: list[tuple[int, list[_Node]]] = [(-1, [])]
    for n, tag in enumerate(tags):
        if n == stack[-1][0]:
            stack.pop()
            continue
        node = _Node(tag, tags[closing[n]] if n in closing else None)
        stack[-1][1].append(node)
        if n in closing:
            stack.append((closing[n], node.children))
    return stack[0][1]


class _Carrier:
    def __init__(self, source: str, target: str, links: Sequence[Link]) -> None:
        self.source, self.target = source, target
        self.words = [word.span() for word in WORD.finditer(target)]
        self.links = [link for link in links if link[2] > 0 and 0 <= link[1][0] < link[1][1] <= len(target)]

    def place(self, nodes: list[_Node], outer: Span, room: Span) -> list[Tag]:
        """The tags of siblings, whose parent spans `outer` in the source and `room` in the target."""
        spans: dict[int, Span] = {}
        # Pairs with the most text choose first; tags alone then keep out of them.
        for n in sorted(range(len(nodes)), key=lambda n: -_length(nodes[n])):
            node = nodes[n]
            if node.last and _length(node):
                spans[n] = self._wrap(
                    (node.first.position, node.last.position), outer, room, [*spans.values()]
                )
            else:
                point = self._point(node.first, outer, room)
                for k, (start, end) in spans.items():
                    if start < point < end:
                        point = start if n < k else end
                spans[n] = point, point
        # Halves of pairs mean something only in their order.
        halves = [n for n, node in enumerate(nodes) if not node.last and node.first.kind != "empty"]
        spans.update(zip(halves, sorted(spans[n] for n in halves), strict=True))
        tags = []
        for n in sorted(spans, key=lambda n: (spans[n], n)):
            node, (start, end) = nodes[n], spans[n]
            tags.append(replace(node.first, position=start))
            if node.last:
                tags += self.place(node.children, (node.first.position, node.last.position), (start, end))
                tags.append(replace(node.last, position=end))
        return tags

    def _edge(self, position: int, outer: Span, room: Span) -> int | None:
        """A tag at the start or end of its parent stays there, on the same side of any space."""
        inside = self.target[slice(*room)]
        before, after = self.source[outer[0] : position], self.source[position : outer[1]]
        if not before or not after:
            return room[1] if before else room[0]
        if before.isspace():
            return room[1] - len(inside.lstrip())
        return room[0] + len(inside.rstrip()) if after.isspace() else None

    def _wrap(self, span: Span, outer: Span, room: Span, taken: list[Span]) -> Span:
        """The run of free target words that has the most links into the span and the fewest out of it."""
        gaps, start = [], room[0]
        for a, b in sorted(taken):
            gaps.append((start, a))
            start = b
        gaps.append((start, room[1]))
        first, last = self._edge(span[0], outer, room), self._edge(span[1], outer, room)
        if first is not None and last is not None and first <= last and not taken:
            return first, last
        text = self.source[slice(*span)].strip()
        found = self._verbatim(text, span, gaps) or self._linked(span, gaps)
        if not found:
            a, b = (self._estimate(position, outer, room) for position in span)
            low, high = max(gaps, key=lambda gap: (min(gap[1], b) - max(gap[0], a), gap[1] - gap[0]))
            words = [word for word in self.words if low <= word[0] and word[1] <= high]
            near = [word for word in words if a < word[1] and word[0] < b]
            near = near or sorted(words, key=lambda word: abs(word[0] - a))[:1]
            found = (near[0][0], near[-1][1]) if near and text else (min(max(a, low), high),) * 2
        start, end = found
        low, high = next(gap for gap in gaps if gap[0] <= start and end <= gap[1])
        # A pair that began or ended the sentence still does, unless other words' translations are in the way.
        if first is not None and low <= first < start and not self._foreign((first, start), span):
            start = first
        if last is not None and end < last <= high and not self._foreign((end, last), span):
            end = last
        if self.source[span[0]].isspace() and start > low and self.target[start - 1].isspace():
            start -= 1
        if self.source[span[1] - 1].isspace() and end < high and self.target[end].isspace():
            end += 1
        return start, end

    def _foreign(self, stretch: Span, span: Span) -> bool:
        return any(_meet(theirs, stretch) and not _meet(ours, span) for ours, theirs, _ in self.links)

    def _verbatim(self, text: str, span: Span, gaps: list[Span]) -> Span | None:
        """Text that stands once on each side, such as a name or the 2 of m2, needs no links."""
        if not text or self.source.count(text) != 1 or self.target.count(text) != 1:
            return None
        start = self.target.index(text)
        found = start, start + len(text)
        for ours, theirs in zip(span, found, strict=True):
            if self._snap(theirs) != theirs and not _in_word(self.source, ours):
                return None
        if any(_meet(ours, span) and not _meet(theirs, found) for ours, theirs, _ in self.links):
            return None
        return found if any(low <= found[0] and found[1] <= high for low, high in gaps) else None

    def _linked(self, span: Span, gaps: list[Span]) -> Span | None:
        best, found = 0.0, None
        for low, high in gaps:
            total, start = 0.0, low
            for word in self.words:
                if low <= word[0] and word[1] <= high:
                    linked = [(_meet(a, span), strength) for a, b, strength in self.links if _meet(b, word)]
                    inward = max((strength for inside, strength in linked if inside), default=0.0)
                    outward = max((strength for inside, strength in linked if not inside), default=0.0)
                    if total <= 0:
                        total, start = 0.0, word[0]
                    total += inward if inward >= outward else -outward
                    if total > best:
                        best, found = total, (start, word[1])
        return found

    def _point(self, tag: Tag, outer: Span, room: Span) -> int:
        position = tag.position
        if (edge := self._edge(position, outer, room)) is not None:
            return edge
        links = [link for link in self.links if room[0] <= link[1][0] and link[1][1] <= room[1]]
        before = [(position - a[1], -strength, b[1]) for a, b, strength in links if a[1] <= position]
        after = [(a[0] - position, -strength, b[0]) for a, b, strength in links if a[0] >= position]
        # The nearest linked neighbour, which is the one that the tag touches if it touches any.
        nearest = min([*(after if tag.kind == "open" and after else before), *after], default=None)
        point = self._snap(nearest[2]) if nearest else self._estimate(position, outer, room)
        return min(max(point, room[0]), room[1])

    def _estimate(self, position: int, outer: Span, room: Span) -> int:
        share = (position - outer[0]) / max(outer[1] - outer[0], 1)
        return min(max(self._snap(room[0] + round(share * (room[1] - room[0]))), room[0]), room[1])

    def _snap(self, position: int) -> int:
        """The nearest place that is not inside a word."""
        word = next((word for word in self.words if word[0] < position < word[1]), (position, position))
        return min(word, key=lambda edge: abs(edge - position))


def _length(node: _Node) -> int:
    return node.last.position - node.first.position if node.last else 0


def _meet(a: Span, b: Span) -> bool:
    return a[0] < b[1] and b[0] < a[1]


def _in_word(text: str, position: int) -> bool:
    return any(word.start() < position < word.end() for word in WORD.finditer(text))


def carry_tags(source: Segment, target: str, links: Sequence[Link]) -> Segment:
    """The target with every tag of the source, once, and nested as in the source."""
    if not source.tags or source.text == target:
        return Segment(target, source.tags)
    carrier = _Carrier(source.text, target, links)
    tags = carrier.place(_tree(source.tags), (0, len(source.text)), (0, len(target)))
    if nested(closing := pairs(source.tags)) != closing:  # pairs that cross can only keep their order
        tags = [replace(tag, position=placed.position) for tag, placed in zip(source.tags, tags, strict=True)]
    return Segment(target, tuple(tags))


def retag(new: Segment, stored_source: Segment, stored_target: Segment) -> Segment | None:
    """The stored target with the new sentence's tags, if the sources differ only in their tags' names.

    Also None where the stored target does not have exactly its source's tags: one would be lost or left over.
    """
    if new.text != stored_source.text or pairs(new.tags) != pairs(stored_source.tags):
        return None
    if [(tag.position, tag.kind) for tag in new.tags] != [
        (tag.position, tag.kind) for tag in stored_source.tags
    ]:
        return None
    waiting: dict[tuple[str, str], list[Tag]] = {}
    for old, tag in zip(stored_source.tags, new.tags, strict=True):
        waiting.setdefault((old.id, old.kind), []).append(tag)
    tags = []
    for old in stored_target.tags:
        if not waiting.get((old.id, old.kind)):
            return None
        tags.append(replace(waiting[old.id, old.kind].pop(0), position=old.position))
    return None if any(waiting.values()) else Segment(stored_target.text, tuple(tags))
