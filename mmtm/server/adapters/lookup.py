"""Look-ups for text in a client's form."""

import re

import mmtm
from mmtm.server.adapters.marks import WEBLATE_MARK, Dialect, Marked
from mmtm.server.limits import within_limits
from mmtm.server.service import Pair, Service

# What Weblate hides behind a mark: the codes of printf and Qt, names in braces, and XML tags.
_CODE = re.compile(
    r"%(?:[0-9]+\$|\(\w+\))?[-+#0-9.]*(?:hh?|ll?|z)?[A-Za-z@]|%L?[0-9]+"
    r"|\{\{[^{}]*\}\}|[$%]?\{[^{}\s]*\}|</?[A-Za-z][^<>]*>"
)
_ALONE = re.compile(rf"(?<![\w\].!?>]){WEBLATE_MARK}(?![\w\[])")
_NEAR = 40  # placeholders that all differ cost a short sentence much of its score


async def read(service: Service, pair: Pair, text: str, dialect: Dialect) -> Marked:
    """Weblate's marks do not say what they hide, so they are read as the nearest stored sentence has them.

    Failing that, a mark that stands as a word is a placeholder, and any other is a tag.
    """
    within_limits([text])
    marks = re.findall(WEBLATE_MARK, text) if WEBLATE_MARK in dialect.tags else []
    if not marks:
        return Marked(text, dialect)
    fillers = {mark: f"{{mark{mark[2:-2]}}}" for mark in marks}
    probe = Marked(text, dialect, fillers).markup
    near = await service.suggest(pair, probe, markup=True, only="fuzzy", threshold=_NEAR)
    sources = [each.trace.units[0].source for each in near.suggestions]
    same = [source for source in sources if _CODE.split(source) == re.split(WEBLATE_MARK, text)]
    codes = _CODE.findall((same or sources or [""])[0])
    # A code that the text also has in the open could not be told from its mark.
    if len(codes) == len(marks) and not any(code in text for code in codes):
        return Marked(text, dialect, dict(zip(marks, codes, strict=True)))
    return Marked(text, dialect, {mark: fillers[mark] for mark in _ALONE.findall(text)})


def written(suggestion: mmtm.Suggestion, marked: Marked) -> str:
    """In the client's form, within the source's spaces. An exact match has those that it was stored with."""
    target, source = suggestion.target, marked.markup
    if suggestion.kind != "exact":
        target = (
            source[: len(source) - len(source.lstrip())] + target.strip() + source[len(source.rstrip()) :]
        )
    return marked.restore(target)


async def translations(service: Service, pair: Pair, text: str, dialect: Dialect) -> list[str]:
    """For a protocol that has no score: the trusted ones, best first, or else one that is empty."""
    marked = await read(service, pair, text, dialect)
    trusted = await service.trusted(pair, marked.markup, markup=True)
    return list(dict.fromkeys(written(each, marked) for each in trusted)) or [""]
