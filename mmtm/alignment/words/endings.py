"""Links a function word to the word whose ending stands for it: in the table | táblázatban."""

from collections.abc import Iterator, Sequence

from mmtm.alignment.words.forms import Form
from mmtm.alignment.words.links import Link

NOUNS = frozenset({"NOUN", "PROPN", "X"})
BEFORE_NOUN = NOUNS | {"DET", "ADJ", "NUM", "ADV", "SYM", "PRON"}
BEFORE_VERB = frozenset({"AUX", "PART", "ADV", "PRON"})


def with_endings(links: list[Link], source: Sequence[Form], target: Sequence[Form]) -> list[Link]:
    """The links in order, with those of function words that the other side spells as endings."""
    found = list(_endings(links, source, target))
    mirrored = list(_endings([(j, i, strength) for i, j, strength in links], target, source))
    sources, targets = {link[0] for link in found}, {link[0] for link in mirrored}
    kept = [link for link in links if link.source not in sources and link.target not in targets]
    return sorted({*kept, *(Link(*link) for link in found), *(Link(i, j, s) for j, i, s in mirrored)})


def _endings(
    links: Sequence[tuple[int, int, float]], words: Sequence[Form], others: Sequence[Form]
) -> Iterator[tuple[int, int, float]]:
    partners: dict[int, list[tuple[float, int]]] = {}
    for i, j, strength in links:
        partners.setdefault(i, []).append((strength, j))
    for i, word in enumerate(words):
        if not word.stands_for:
            continue
        # For want of a counterpart, a preposition is apt to be linked to the article beside its noun.
        if any(word.pos != "ADP" or others[j].pos != "DET" for _, j in partners.get(i, ())):
            continue
        for host in _hosts(words, i):
            fitting = [(s, j) for s, j in partners.get(host, ()) if word.stands_for in others[j].endings]
            if fitting:
                strength, j = max(fitting)
                yield i, j, strength
                break


def _hosts(words: Sequence[Form], at: int) -> list[int]:
    """The words after a function word that it may belong to, the likeliest first."""
    end = at + 1
    if words[at].stands_for == "verb":
        while end < len(words) and words[end].pos in BEFORE_VERB:
            end += 1
        return [end] if end < len(words) and words[end].pos == "VERB" else []
    while end < len(words) and words[end].pos in BEFORE_NOUN:
        if words[end - 1].pos in NOUNS and words[end].pos not in NOUNS | {"NUM"}:
            break
        end += 1
    return list(range(end - 1, at, -1))
