"""Word links for reverse and indirect pairs, worked out from those of the stored directions."""

from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import Connection, select

from mmtm.alignment.words.links import Link
from mmtm.store import memories
from mmtm.store.codec import batched, decode_links
from mmtm.store.pairs import Key, Scope
from mmtm.store.schema import alignments
from mmtm.text.language import compatible

Links = tuple[Link, ...]


def possible(connection: Connection, scope: Scope) -> bool:
    """Whether anything was translated into the scope's source language."""
    return any(compatible(target, scope.source) for _, target in memories.pairs(connection))


def links(connection: Connection, keys: Collection[Key]) -> dict[Key, Links]:
    """For those pairs whose source has stored links from their target, or whose sides share an original."""
    found = {}
    query = select(alignments.c.source_id, alignments.c.target_id, alignments.c.links)
    for batch in batched(keys):
        into: defaultdict[int, dict[int, Links]] = defaultdict(dict)
        ends = alignments.c.target_id.in_([variant for key in batch for variant in key])
        for original, translation, data in connection.execute(query.where(ends)):
            into[translation][original] = decode_links(data)
        for key in batch:
            left, right = into[key.source], into[key.target]
            if key.target in left:
                found[key] = mirrored(left[key.target])
            elif shared := left.keys() & right.keys():
                found[key] = bridged(left[min(shared)], right[min(shared)])
    return found


def mirrored(stored: Links) -> Links:
    return tuple(sorted(Link(link.target, link.source, link.strength) for link in stored))


def bridged(left: Links, right: Links) -> Links:
    """Two words are linked where they translate one word of the original, as firmly as the weaker does."""
    onward = defaultdict(list)
    for link in right:
        onward[link.source].append(link)
    best: dict[tuple[int, int], float] = {}
    for a in left:
        for b in onward[a.source]:
            best[a.target, b.target] = max(best.get((a.target, b.target), 0), min(a.strength, b.strength))
    return tuple(Link(*ends, strength) for ends, strength in sorted(best.items()))
