"""A translation's length, against the file's limit and the user's ratios."""

from collections.abc import Iterator

from mmtm.checks.fault import Fault

SHORT = 10  # characters of a source under which a ratio says nothing


def check(
    source: str, target: str, limit: int | None, shortest: float | None, longest: float | None
) -> Iterator[Fault]:
    if limit is not None and len(target) > limit:
        message = f"the translation has {len(target)} characters, and the limit is {limit}"
        yield Fault("length", message, (limit, len(target)))
    if len(source) >= SHORT:
        ratio = len(target) / len(source)
        if ratio < (shortest or 0) or ratio > (longest or ratio):
            yield Fault("length", f"the translation is {ratio:.0%} of the source's length", doubtful=True)
