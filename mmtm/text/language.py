"""Language codes."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import combinations
from typing import Literal

from mmtm.errors import MmtmError

CODE = re.compile(r"[a-z]{2,3}(-[a-z0-9]{1,8})*")


def normalise(code: str) -> str:
    """The BCP 47 spelling of a code: EN_gb gives en-GB, and sr-latn gives sr-Latn."""
    spelling = code.strip().replace("_", "-").lower()
    if not CODE.fullmatch(spelling):
        raise MmtmError(f"{code!r} is not a language code; use one such as en or pt-BR")
    first, *rest = spelling.split("-")
    return "-".join([first, *(s.upper() if len(s) == 2 else s.title() if len(s) == 4 else s for s in rest)])


def base(code: str) -> str:
    return code.split("-")[0]


def shortest(code: str) -> str:
    """The two-letter code for one of ISO 639-2 or 639-3, where there is one: eng gives en."""
    short = _cldr("language_aliases").get(code, code) if len(code) == 3 else code
    return short if len(short) == 2 else code


def spellings(language: str) -> set[str]:
    """All the codes of a language: de, deu and ger."""
    short = shortest(language)
    return {
        short,
        *(code for code, to in _cldr("language_aliases").items() if to == short and len(code) == 3),
    }


def region(code: str) -> str | None:
    return next((s for s in code.split("-")[1:] if len(s) == 2 and s.isalpha()), None)


def script(code: str) -> str | None:
    """The script that a code names, or that its region implies: zh-TW gives Hant, and zh gives none."""
    if (named := _named_script(code)) or not region(code):
        return named
    likely, language = _cldr("likely_subtags"), shortest(base(code))
    usual = likely.get(f"{language}_{region(code)}") or likely.get(language, "")
    return _named_script(usual.replace("_", "-"))


def regional_script(code: str) -> str | None:
    """The script, if only the region tells it from the language's others: Hans for zh-CN, none for en-GB."""
    if _named_script(code) or not region(code):
        return None
    places = (key for key in _cldr("likely_subtags") if re.fullmatch(f"{base(code)}_[A-Z]{{2}}", key))
    scripts = {script(each.replace("_", "-")) for each in (*places, f"{base(code)}_ZZ")}  # ZZ is anywhere
    return script(code) if len(scripts) > 1 else None


def compatible(a: str, b: str) -> bool:
    """Whether text in one serves for the other: regional variants do, different scripts do not."""
    if a == b or shortest(base(a)) != shortest(base(b)):
        return a == b
    return "-" not in a or "-" not in b or len({script(a), script(b)} - {None}) < 2


def general(source: str, target: str) -> tuple[str, str]:
    """A pair without its regions, unless they are all that tells its languages apart.

    Word models, settings and saved jobs are stored under it, so it leaves implied scripts out.
    """
    scripts = _named_script(source), _named_script(target)
    if base(source) == base(target) and len(set(scripts) - {None}) < 2:
        return source, target
    a, b = ("-".join(filter(None, each)) for each in zip((base(source), base(target)), scripts, strict=True))
    return a, b


def distinct(pairs: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """The pairs, with those that all serve for one another counted as one."""
    groups = defaultdict(set)
    for source, target in pairs:
        key = (source, target) if base(source) == base(target) else (base(source), base(target))
        groups[tuple(map(shortest, key))].add((source, target))
    found: list[tuple[str, str]] = []
    for group in groups.values():
        alike = all(all(map(compatible, a, b)) for a, b in combinations(group, 2))
        found += [min(general(*pair) for pair in group)] if alike else group
    return sorted(found)


def _named_script(code: str) -> str | None:
    return next((s for s in code.split("-")[1:] if len(s) == 4 and s.isalpha()), None)


def _cldr(table: Literal["language_aliases", "likely_subtags"]) -> Mapping[str, str]:
    from babel.core import get_global

    return get_global(table)
