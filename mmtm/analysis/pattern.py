"""Regular expressions over tokens. grammars/en/phrases.toml describes the notation.

Each token is spelled as a semicolon and one bit for each test that the patterns use, so that the
`regex` library does the matching.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import regex

from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.wordlist import UPOS
from mmtm.text.patterns import compile_kept

Test = Callable[[str, tuple[Reading, ...], bool], bool]  # text, readings, whether no space precedes

TEST = r'"[^"]+"|/(?:\\.|[^/\\])+/|lemma:[\w|]*\w|~?[A-Z]+(?:\[\S*?\](?![|=]))?|[a-z_]+'
PIECE = regex.compile(
    rf"\s*(?:(?P<test>!?(?:{TEST}))(?:&(?P<test>!?(?:{TEST})))*"
    r"|(?P<operator>\(\?<?[=!]|[()|?*+^$<>]|\{\d+(?:,\d*)?\}))\s*"
)
OPERATORS = {"(": "(?:", "<": "(?P<marked>", ">": ")", "$": r"\Z"}


class Match(NamedTuple):
    """The run of tokens that a pattern matched."""

    start: int
    end: int
    marked: range  # the tokens between < and >, else all


class Patterns:
    """Patterns that share named parts. A fault in one of them raises ValueError."""

    def __init__(self, patterns: Sequence[str], names: Mapping[str, str | list[str]]) -> None:
        self._names = names
        self._tests: dict[str, Test] = {}
        try:
            sources = [self._translate(pattern, ()) for pattern in patterns]
            self._width = len(self._tests) + 1
            self._compiled = [self._compile(source) for source in sources]
        except regex.error as error:
            raise ValueError(f"bad pattern: {str(error).partition(' at position')[0]}") from None
        self._bits = lru_cache(maxsize=100_000)(self._run_tests)

    def spell(self, tokens: Sequence[Token]) -> str:
        """The form of a sentence that `find` takes."""
        bits, end = [], -1
        for text, start, readings, _ in tokens:
            bits.append(self._bits(text, readings, start == end))
            end = start + len(text)
        return "".join(bits)

    def find(self, index: int, spelling: str) -> Iterator[Match]:
        """The matches of one pattern, from the left and without overlap."""
        width = self._width
        for match in self._compiled[index].finditer(spelling):
            if match[0]:
                first, last = match.span("marked" if match.groupdict().get("marked") else 0)
                yield Match(
                    match.start() // width, match.end() // width, range(first // width, last // width)
                )

    def _compile(self, source: str) -> regex.Pattern[str]:
        bits = self._width - 1
        source = regex.sub(r"#(\d+)", lambda m: f"(?:;.{{{m[1]}}}1.{{{bits - int(m[1]) - 1}}})", source)
        # Where nothing matches, skip to the next token rather than the next bit.
        source = f"(?:{source})|@(*SKIP)(*FAIL)"
        return compile_kept(source.replace("@", f"(?:;.{{{bits}}})"), regex.DOTALL)

    def _run_tests(self, text: str, readings: tuple[Reading, ...], glued: bool) -> str:
        return ";" + "".join("01"[test(text, readings, glued)] for test in self._tests.values())

    def _translate(self, pattern: str, within: tuple[str, ...]) -> str:
        """The pattern as a regular expression, with @ for any token and #3 for one that passes test 3."""
        if not isinstance(pattern, str):
            raise ValueError(f"{pattern!r} is not a pattern in quotes")
        pieces, at = [], 0
        while at < len(pattern):
            piece = PIECE.match(pattern, at)
            if not piece:
                raise ValueError(f"cannot read the pattern from {pattern[at : at + 20]!r} on")
            at = piece.end()
            if operator := piece["operator"]:
                pieces.append(OPERATORS.get(operator, operator))
                continue
            tests = piece.captures("test")
            if tests[0][0] == "!":
                tests.insert(0, "any")
            first, *others = (self._term(test.lstrip("!"), within) for test in tests)
            signs = ("!" if test[0] == "!" else "=" for test in tests[1:])
            conditions = "".join(f"(?{sign}{other})" for sign, other in zip(signs, others, strict=True))
            pieces.append(f"(?:{conditions}{first})")
        return "".join(pieces)

    def _term(self, term: str, within: tuple[str, ...]) -> str:
        if term == "any":
            return "@"
        if term in within:
            raise ValueError(f"{term} is defined by itself")
        definition = self._names.get(term)
        if definition is not None and not isinstance(definition, list):
            return f"(?:{self._translate(definition, (*within, term))})"
        if term not in self._tests:
            self._tests[term] = _test(term) if definition is None else _one_of(definition)
        return f"#{list(self._tests).index(term)}"


def _one_of(forms: Sequence[str]) -> Test:
    if not all(isinstance(form, str) for form in forms):
        raise ValueError("a list of words must hold strings")
    words = {word for form in forms for word in form.lower().split()}
    return lambda text, readings, glued: text.lower().replace("’", "'") in words


def _test(term: str) -> Test:
    if term == "glued":
        return lambda text, readings, glued: glued
    if term[0] == '"':
        return _one_of([term[1:-1]])
    if term[0] == "/":
        shape = regex.compile(term[1:-1])
        return lambda text, readings, glued: bool(shape.fullmatch(text))
    if term.startswith("lemma:"):
        lemmas = term.removeprefix("lemma:").lower().split("|")
        return lambda text, readings, glued: any(r.lemma.lower() in lemmas for r in readings)
    pos, _, features = term.lstrip("~").partition("[")
    if pos not in UPOS:
        raise ValueError(f"{pos} is neither a part of speech nor a defined name")
    wanted = {feature for feature in features.removesuffix("]").split("|") if feature}
    considered = None if term[0] == "~" else 1
    return lambda text, readings, glued: any(
        r.pos == pos and wanted <= set(r.features.split("|")) for r in readings[:considered]
    )
