"""One source with several translations, and one translation of several sources."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence

from mmtm.checks.fault import Fault
from mmtm.text.usage import Usage

SHOWN = 60  # characters of the other text


def check(pairs: Sequence[tuple[str, str, Usage]]) -> Iterator[tuple[int, int, Fault]]:
    """Each fault with the index of its pair, and of the one that it disagrees with.

    A context or a plural form makes a source another one: that is what they are for.
    """
    by_source: dict[Hashable, dict[int, str]] = defaultdict(dict)
    by_target: dict[Hashable, dict[int, str]] = defaultdict(dict)
    for n, (source, target, usage) in enumerate(pairs):
        if target.strip():
            by_source[_spaced(source), usage.context or "", usage.form][n] = target
            if not usage.form:
                by_target[_spaced(target)][n] = source
    for group in by_source.values():
        for n, other in _departures(group, _spaced):
            yield n, other, Fault("inconsistent", f"translates the same source as {_quoted(group[other])}")
    for group in by_target.values():
        for n, other in _departures(group, _gist):
            message = f"has the same translation for another source, {_quoted(group[other])}"
            yield n, other, Fault("inconsistent", message, doubtful=True)


def _departures(texts: dict[int, str], key: Callable[[str], str]) -> Iterator[tuple[int, int]]:
    """Those that differ from the commonest text. In a tie any may be the wrong one, so all are named."""
    if len(texts) < 2:
        return
    keys = {n: key(text) for n, text in texts.items()}
    if len(ranked := Counter(keys.values()).most_common(2)) < 2:
        return
    (usual, most), (rival, fewer) = ranked
    earliest = {each: n for n, each in reversed(keys.items())}
    for n, each in keys.items():
        if each != usual or most == fewer:
            yield n, earliest[usual if each != usual else rival]


def _spaced(text: str) -> str:
    return " ".join(text.split())


def _gist(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _quoted(text: str) -> str:
    text = _spaced(text)
    return f"“{text if len(text) <= SHOWN else text[: SHOWN - 1] + '…'}”"
