"""Finds the values in a text of one language."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import regex

from mmtm.rules import dates, digits
from mmtm.rules.files import NEUTRAL
from mmtm.rules.language import Language
from mmtm.rules.patterns import Match, Pattern
from mmtm.rules.scales import Scales
from mmtm.rules.values import PARTS, Value, readings
from mmtm.text.patterns import compile_kept

GROUP = re.compile(r"\(\?P?<(\w+)>")
TAKEN = "\0"  # hides text that an earlier rule has taken


class Form(NamedTuple):
    """What a pattern finds: a kind of value, and the names of its parts."""

    kind: str
    parts: tuple[str, ...] = ()
    minutes: str = ""


def token(kind: str) -> str:
    return "_" + re.sub(r"\W", "_", kind) + "_"


def _groups(pattern: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(GROUP.findall(pattern)))


def hide(text: str, start: int, end: int) -> str:
    return text[:start] + TAKEN * (end - start) + text[end:]


class Scanner:
    """The user's patterns go first, each under the time limit. The shipped ones run as a single pattern."""

    def __init__(self, language: Language) -> None:
        self.language = language
        self.own: list[tuple[Pattern, Form]] = []
        ending = f"(?:-(?P<ending>{language.expand(language.ending)}))?" if language.ending else ""
        edge, stop = language.expand("{start}"), language.expand("{stop}")
        shipped = []
        for entry in language.entries:
            if entry.table == "values":
                with entry.blamed():
                    pattern = language.expand(entry.keys["pattern"])
                    named = _groups(pattern)
                    if unknown := [name for name in named if name not in PARTS]:
                        raise ValueError(f"unknown group {unknown[0]!r}; the groups are {', '.join(PARTS)}")
                    form = Form(entry.keys["kind"], named, entry.keys.get("minutes", ""))
                    if entry.shipped:
                        shipped.append((pattern, form))
                    else:
                        regex.compile(pattern)  # brackets must balance without those put around it
                        self.own.append((Pattern(regex.compile(f"(?:{pattern}){ending}"), entry), form))
        own_kinds = {
            e.keys.get("kind") for e in language.entries if e.shipped and e.path.parent.name != NEUTRAL
        }
        if "date" not in own_kinds and str(language.locale) != "root":
            shipped[:0] = [
                (language.expand(p), Form("date", _groups(p))) for p in dates.patterns(language.locale)
            ]
        closed = [
            (f"{edge}(?:{names}){stop}", Form(kind)) for kind, names in language.closed_classes().items()
        ]
        # A user's set goes before the shapes, so that a member such as USB 2 is taken whole.
        own_sets, calendar = closed[2:], closed[:2]
        listed = own_sets + shipped + calendar
        self._forms = {f"f{n}": form for n, (_, form) in enumerate(listed)}
        self._tokens = {name: token(form.kind) for name, form in self._forms.items()}
        self._patterns = {f"f{n}": f"(?:{pattern}){ending}" for n, (pattern, _) in enumerate(listed)}
        self._compiled = cache(lambda name: compile_kept(self._patterns[name]))
        # Here a group tells only which pattern matched; its parts are read by matching it again.
        either = "|".join(f"(?P<{name}>{GROUP.sub('(?:', each)})" for name, each in self._patterns.items())
        self._either = rf"(?:{edge}|(?=[%{{$]))(?=\S)(?:{either})"
        self._cue = re.compile(language.cue)
        self._names = re.compile("|".join(map(re.escape, sorted(language.first_words()))) or "(?!)")
        self.signature = repr(
            [self._either, language.cue, self._forms, [(p.compiled.pattern, f) for p, f in self.own]]
        )
        self.values = lru_cache(maxsize=2048)(self.scan)
        self._ending = regex.compile(ending)

    @cached_property
    def _shipped(self) -> regex.Pattern[str]:
        """Slow to compile, and not needed for a text with no cue."""
        return compile_kept(self._either)

    @cached_property
    def _scales(self) -> Scales:
        return Scales(self.language.locale, self.language.scales)

    def has_name(self, text: str) -> bool:
        return bool(self._names.search(text))

    def _matches(self, text: str) -> Iterator[Match]:
        """Tries the pattern only in words with a cue or a name, which most sentences lack."""
        cues = [cue.start() for cue in self._cue.finditer(text)]
        cues += [name.start() for name in self._names.finditer(text)]
        done = 0
        for cue in sorted(cues):
            start = max(done, text.rfind(" ", done, cue) + 1)
            for position in range(start, cue + 1):
                if position >= done and (match := self._shipped.match(text, position)):
                    done = match.end()
                    yield match
            done = max(done, cue + 1)

    def ending_at(self, text: str, position: int) -> str:
        match = self._ending.match(text, position)
        return match[0][1:] if match else ""

    def scan(self, text: str, taken: Sequence[Value] = ()) -> tuple[Value, ...]:
        found, rest = list(taken), text
        for value in taken:
            rest = hide(rest, *value.span)
        for pattern, form in self.own:
            for match in pattern.matches(rest):
                if TAKEN not in match[0]:
                    found.append(self._value(text, match, form))
                    rest = hide(rest, *match.span())
        rest = digits.plain(rest)
        for match in self._matches(rest):
            name = match.lastgroup or ""
            found.append(
                self._value(text, self._compiled(name).match(rest, match.start()) or match, self._forms[name])
            )
        return self._scales.read(text, sorted(found, key=lambda value: value.start)) if found else ()

    def _value(self, sentence: str, match: Match, form: Form) -> Value:
        ending = (match["ending"] or "") if self.language.ending else ""
        start, end = match.start(), match.end() - (len(ending) + 1 if ending else 0)
        text = sentence[start:end]
        parts = {name: digits.plain(match[name]) for name in form.parts if match[name] is not None}
        spans = {name: (match.start(name) - start, match.end(name) - start) for name in parts}
        read = readings(form.kind, digits.plain(text), parts, self.language)
        return Value(start, end, form.kind, text, spans, read, ending, form.minutes)

    def mask(self, text: str, taken: Sequence[Value] = ()) -> str:
        if taken or self.own:
            spans = [
                (value.start, value.end + len(value.ending) + bool(value.ending), token(value.kind))
                for value in self.scan(text, taken)
            ]
        else:
            matches = self._matches(digits.plain(text))
            spans = [(*match.span(), self._tokens[match.lastgroup or ""]) for match in matches]
        masked, done = "", 0
        for start, end, name in spans:
            masked += text[done:start] + name
            done = end
        return masked + text[done:]
