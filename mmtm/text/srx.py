"""Segmentation rules in SRX 1.0 and 2.0: at each place, the first rule that matches decides."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import cast

import regex
from lxml import etree

from mmtm.errors import FileError

LARGEST = 5_000_000  # bytes
PATIENCE = 2.0  # seconds for a paragraph, and as much again for each 10,000 characters
# Where the expressions of ICU and Java differ from ours.
DIALECT = regex.compile(r"\\Q(?P<quoted>.*?)(?:\\E|$)|\\x\{(?P<code>[0-9A-Fa-f]{1,6})\}|\\.", regex.DOTALL)


@dataclass(frozen=True, slots=True)
class Rule:
    """Says that a sentence ends, or does not end, where a pattern matches."""

    line: int
    pattern: regex.Pattern[str]  # a match ends at a place where the rule holds
    breaks: bool


@dataclass(frozen=True, slots=True)
class Rules:
    """The rules of an SRX file that hold for one language."""

    path: Path
    rules: list[Rule]
    extends_default: bool  # Okapi's files can be mere amendments to the rules of the tool

    def breaks(self, text: str, default: Callable[[str], Iterable[int]]) -> list[int]:
        deadline = time.monotonic() + PATIENCE * (1 + len(text) / 10_000)
        places = set(default(text)) if self.extends_default else set()
        # From the last rule to the first, so that an earlier one overrules a later one.
        for rule in reversed(self.rules):
            with _limited(self.path, rule.line):
                if rule.breaks:
                    places.update(
                        match.end() for match in rule.pattern.finditer(text, timeout=_left(deadline))
                    )
                else:
                    places = {n for n in places if not rule.pattern.match(text, n, timeout=_left(deadline))}
        return sorted(places)


def read(path: Path, language: str) -> Rules:
    root = _root(path)
    named = {group.get("languagerulename"): group for group in root.iter("{*}languagerule")}
    header = root.find("{*}header")
    cascade = header is not None and header.get("cascade") == "yes"
    groups = []
    for entry in root.iter("{*}languagemap"):
        line, name = _line(entry), entry.get("languagerulename")
        pattern = _compiled(path, line, f"(?i){entry.get('languagepattern', '')}")
        with _limited(path, line):
            if not pattern.fullmatch(language, timeout=PATIENCE):
                continue
        if name not in named:
            raise FileError(path, f"there are no rules named {name!r}", line)
        groups.append(named[name])
        if not cascade:
            break
    if not groups:
        raise FileError(path, f"has no rules for {language}")
    rules = [_rule(path, element) for group in groups for element in group.iter("{*}rule")]
    return Rules(path, rules, any(o.get("useIcu4jBreakRules") == "yes" for o in root.iter("{*}options")))


def _root(path: Path) -> etree._Element:
    parser = etree.XMLParser(resolve_entities=False, load_dtd=False, no_network=True, remove_comments=True)
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST + 1)
        if len(data) > LARGEST:
            raise FileError(path, f"is larger than {LARGEST // 10**6} MB")
        root = etree.fromstring(data, parser)
    except OSError as error:
        raise FileError(path, error.strerror or str(error)) from None
    except etree.XMLSyntaxError as error:
        raise FileError(path, f"not well-formed XML: {' '.join(error.msg.split())}") from None
    if (name := etree.QName(root).localname) != "srx":
        raise FileError(path, f"its root element is <{name}>, not <srx>")
    if (entity := next(root.iter(etree.Entity), None)) is not None:
        raise FileError(path, f"unknown entity {entity.text} (no DTD is loaded)", _line(entity))
    return root


def _rule(path: Path, element: etree._Element) -> Rule:
    line = _line(element)
    before, after = (element.findtext(f"{{*}}{side}break") or "" for side in ("before", "after"))
    if element.get("break") == "no":
        return Rule(line, _compiled(path, line, f"(?<={before})(?={after})"), False)
    return Rule(line, _compiled(path, line, f"(?:{before})(?={after})"), True)


def _compiled(path: Path, line: int, pattern: str) -> regex.Pattern[str]:
    def ours(match: regex.Match[str]) -> str:
        if match["quoted"] is not None:
            return regex.escape(match["quoted"])
        return f"\\U{match['code']:0>8}" if match["code"] else r"\Z" if match[0] == r"\z" else match[0]

    try:
        return regex.compile(DIALECT.sub(ours, pattern), regex.V1)
    except (regex.error, RecursionError) as error:
        raise FileError(
            path, f"not a regular expression: {getattr(error, 'msg', 'too deep')}", line
        ) from None


def _line(element: etree._Element) -> int:
    return cast(int, element.sourceline)


def _left(deadline: float) -> float:
    if (left := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return left


@contextmanager
def _limited(path: Path, line: int) -> Iterator[None]:
    try:
        yield
    except TimeoutError:
        raise FileError(path, "this rule takes too long; simplify its regular expression", line) from None
