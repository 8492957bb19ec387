"""What the rules know of one language: CLDR's names and formats, and the rules.toml files."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, NamedTuple

import regex

from mmtm.errors import FileError
from mmtm.rules.files import NEUTRAL, Entry, RuleFile
from mmtm.text.language import base
from mmtm.text.locales import locale_of
from mmtm.text.patterns import compile_kept
from mmtm.text.placeholders import PLACEHOLDER

# Sets that translate a part of a value found by its shape, and are not looked for themselves.
PARTS = ("acronym", "unit", "currency")
REFERENCE = re.compile(r"(?<!\\[pPN])(?<!\\)\{([a-z_]+)\}")
Member = int | str  # the number of a month or weekday, or the row of a set
Marks = list[tuple[re.Pattern[str], str]]


class Series(NamedTuple):
    """The members of a set in one form, such as the months in the genitive."""

    names: dict[Member, str]
    short: bool = False


class Language:
    """How one language writes numbers, dates and the members of closed sets."""

    def __init__(self, code: str, files: Sequence[RuleFile]) -> None:
        self.code = code
        self.entries = [entry for file in files for entry in file.entries]
        self.locale = locale_of(code)
        symbols = self.locale.number_symbols["latn"]
        self.point: str = symbols["decimal"]
        self.group: str = symbols["group"]
        self.day_first = self.locale.date_formats["short"].pattern.startswith("d")
        self.lakhs = self.locale.decimal_formats[None].grouping == (3, 2)
        self.era = 0
        self.scales: dict[str, int] = {}
        self.sets = dict(self._calendar())
        self.cue = self.ending = ""
        self.ordinal, self.agreement = "{}", True
        self.defined = {"placeholder": PLACEHOLDER}
        self.numerals: dict[int, regex.Pattern[str]] = {}
        self.marks: dict[str, list[Marks]] = {}
        self.genders: dict[str, list[str]] = {}
        self.ambiguous: dict[str, str] = {}
        for file in reversed(files):
            with _blamed(file):
                self._take(file.settings)
        for entry in reversed(self.entries):
            entry.validate()
            if entry.table == "sets":
                with entry.blamed():
                    self._add_set(entry)
        self._members = {name: _index(series) for name, series in self.sets.items()}
        self.defined["month"] = self._spellings("month", short=True)
        for name in ("unit", "currency"):
            self.defined[name] = _any(self._members.get(name, ()))
        for file in files:
            with _blamed(file):
                for pattern in (*file.settings.get("define", {}).values(), self.cue, self.ending):
                    self.compile(pattern)
        self.label = self.compile("(?r){label}")

    def _calendar(self) -> Iterator[tuple[str, list[Series]]]:
        for name, table, first in (("month", self.locale.months, 1), ("weekday", self.locale.days, 0)):
            yield (
                name,
                [
                    Series(
                        {n + 1 - first: text for n, text in table[context][width].items()}, width != "wide"
                    )
                    for width in ("wide", "abbreviated")
                    for context in ("format", "stand-alone")
                    if str(self.locale) != "root"
                ],
            )

    def _take(self, settings: dict[str, Any]) -> None:
        for key in ("cue", "ending", "ordinal", "agreement", "era"):
            setattr(self, key, settings.get(key, getattr(self, key)))
        for name, pattern in settings.get("define", {}).items():
            self.defined[name] = f"{pattern}|{self.defined[name]}" if name in self.defined else pattern
        for number, words in settings.get("numerals", {}).items():
            self.numerals[int(number)] = regex.compile(rf"(?i)\b(?:{words})\b")
        for name, listed in settings.get("marks", {}).items():
            self.marks[name] = [[(re.compile(when), mark) for when, mark in marks] for marks in listed]
        self.scales |= {word.lower(): int(power) for word, power in settings.get("scales", {}).items()}
        self.genders |= {name: listed.split() for name, listed in settings.get("genders", {}).items()}
        for word, before in settings.get("ambiguous", {}).items():
            self.ambiguous[word] = regex.compile(before).pattern
        for name, lines in settings.get("names", {}).items():
            for line in lines:
                plain, forms = self.sets[name][0].names, [form.strip() for form in line.split(",")]
                if len(forms) != len(plain):
                    raise ValueError(f"{line!r} must list {len(plain)} names")
                self.sets[name].append(Series({n: f.replace("~", plain[n]) for n, f in enumerate(forms, 1)}))

    def _add_set(self, entry: Entry) -> None:
        # Members are told apart by their row, so every language must read the same rows.
        if entry.path.parent.name != NEUTRAL:
            raise ValueError(f"a set joins languages, so it belongs in the folder {NEUTRAL}")
        if entry.name in ("month", "weekday"):
            raise ValueError("further forms of months and weekdays go under [names]")
        series = self.sets.setdefault(entry.name, [])
        for row in entry.keys["members"]:
            if not isinstance(row, dict):
                raise ValueError('a member is written as { en = "red", hu = "piros" }')
            forms = row.get(self.code) or row.get(base(self.code)) or row.get(NEUTRAL) or []
            member = repr(row)
            for n, form in enumerate([forms] if isinstance(forms, str) else forms):
                if not isinstance(form, str) or not form.strip():
                    raise ValueError(f"{form!r} is not a name")
                if n == len(series):
                    series.append(Series({}))
                series[n].names[member] = form

    def members(self, name: str, text: str) -> list[tuple[Member, Series]]:
        """The members of a set that are spelt so, each with the series that spells it so."""
        index = self._members.get(name, {})
        if name in PARTS:
            return index.get(text, [])
        return index.get(text) or index.get(text[:1].lower() + text[1:]) or []

    def _spellings(self, name: str, short: bool) -> str:
        found = {text for text, uses in self._members[name].items() if short or not uses[0][1].short}
        found |= {text[0].upper() + text[1:] for text in found}
        if short:
            return _any(found)
        guarded = [f"(?<={before}){regex.escape(w)}" for w, before in self.ambiguous.items() if w in found]
        return "|".join([_any(found - self.ambiguous.keys()), *guarded])

    def closed_classes(self) -> dict[str, str]:
        """A pattern for each set whose members are values wherever they stand."""
        return {name: self._spellings(name, short=False) for name in self.sets if name not in PARTS}

    def first_words(self) -> set[str]:
        """The words that can begin a member of a closed class."""
        texts = (text for name, index in self._members.items() if name not in PARTS for text in index)
        words = {re.split(r"(?<=.)\W", text)[0] for text in texts}
        return words | {word[0].upper() + word[1:] for word in words}

    def expand(self, pattern: str, within: tuple[str, ...] = ()) -> str:
        def definition(reference: re.Match[str]) -> str:
            name = reference[1]
            if name not in self.defined or name in within:
                raise ValueError(f"{{{name}}} is {'defined by itself' if name in within else 'not defined'}")
            return f"(?-x:{self.expand(self.defined[name], (*within, name))})"

        return REFERENCE.sub(definition, pattern)

    def compile(self, pattern: str) -> regex.Pattern[str]:
        return compile_kept(self.expand(pattern))

    def spells(self, number: str, text: str) -> bool:
        """Whether the text has the number as a word."""
        words = self.numerals.get(int(number)) if number.isdecimal() and len(number) < 10 else None
        return bool(words and words.search(text))

    def as_ordinal(self, digits: str) -> str:
        marks = self.marks.get("ordinal", [[]])[0]
        return self.ordinal.replace("{}", digits) + next((m for when, m in marks if when.search(digits)), "")

    def plural(self, number: str) -> str:
        return str(self.locale.plural_form(Decimal(number[-20:]))) if self.agreement else "other"


def _index(listed: list[Series]) -> dict[str, list[tuple[Member, Series]]]:
    index: dict[str, list[tuple[Member, Series]]] = {}
    for series in sorted(listed, key=lambda series: series.short):
        for member, text in series.names.items():
            index.setdefault(text, []).append((member, series))
    return index


def _any(texts: Iterable[str]) -> str:
    """A pattern for any of the texts, the longest first. Stems share their endings, so it compiles fast."""
    endings: dict[str, list[str]] = {}
    stem = None
    for text in sorted(set(texts)):
        stem = stem if stem and text.startswith(stem) else text
        endings.setdefault(stem, []).append(text[len(stem) :])
    stems: dict[str, list[str]] = {}  # none begins another, so their order does not matter
    for stem, listed in endings.items():
        stems.setdefault(_either(reversed(listed)), []).append(stem)
    return "|".join(_either(listed) + ending for ending, listed in stems.items()) or "(?!)"


def _either(texts: Iterable[str]) -> str:
    return f"(?:{'|'.join(map(regex.escape, texts))})"


@contextmanager
def _blamed(file: RuleFile) -> Iterator[None]:
    try:
        yield
    except (regex.error, re.error) as error:
        raise FileError(file.path, f"bad pattern: {error}") from None
    except (ValueError, TypeError, AttributeError, LookupError) as error:
        raise FileError(file.path, f"a setting has the wrong shape: {error}") from None
