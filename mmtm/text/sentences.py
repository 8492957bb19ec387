"""Splits a paragraph into sentences, by a language's data in grammars/ or by an SRX file."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from functools import lru_cache
from itertools import pairwise
from pathlib import Path

import regex

from mmtm.errors import FileError
from mmtm.resources import config_folder, grammar, grammar_file, read_text, read_toml
from mmtm.text import icu
from mmtm.text import srx as segmentation_rules
from mmtm.text.abbreviations import Abbreviations
from mmtm.text.segment import Span

PLACEHOLDER = "\ufffc"  # stands for a word that is not text, such as inline code
CLOSERS = r"""[\p{Pe}\p{Pf}\p{Pi}"'\u200e\u200f]*+"""
# The marks of footnotes. Bare digits are what is left of raised ones, and count only after a whole word.
NOTE = (
    r"\[[^\[\]\n]{1,24}\]|［\d{1,3}］|\(\d{1,3}\)|[¹²³⁰⁴-⁹*†‡][¹²³⁰⁴-⁹*†‡⁾,˒–-]*+|⁽|(?<=\p{Ll}{4}\.)\d{1,2}"
)
END = regex.compile(
    rf"""[。！？｡]++ (?:[\p{{Pe}}\p{{Pf}}¹²³⁰⁴-⁹] | [\[［][\^注]?\d{{1,3}}[\]］])*+
    | (?P<stop>[\p{{Sentence_Terminal}}…\u037e]++ | (?<=\p{{Greek}}{{2}});)
      (?P<closers>{CLOSERS} (?:[ \xa0\u202f][»)](?=[\s\[]|$))?) (?:(?:{NOTE}){{1,9}}+ {CLOSERS})?""",
    regex.VERBOSE,
)
NEXT = regex.compile(
    r"""\s++(?P<lead>[\p{Ps}\p{Pi}\p{Pf}\p{Pd}"'¿¡•\s]{0,9}+)(?P<word>[\w\ufffc]{0,40})(?P<dot>\.?)"""
)
BEFORE = regex.compile(r"(?r)(?:(?P<previous>\w+)\s+)?[\p{Ps}\p{Pi}\"']*(?P<word>[\w%.'’/–-]*)\s?\Z")
NUMBERING = regex.compile(r"\W*(?:\d{1,3}(?:\.\d{1,3})*|[IVX]{1,5}|\p{L})")
NUMBER = regex.compile(r"\d+(?:[./–-]+\d+)*")
ROMAN = regex.compile(r"[IVXL]{1,6}(?:[.–-]+[IVXL]{1,6})?")
INITIALS = regex.compile(r"(?:\p{L}\.-?)*\p{Lu}|(?:\p{L}\.)+\p{L}")
LABEL = regex.compile(r"\p{Cased}\p{Ll}{0,2}")  # so short a word before a number is taken to be shortened
LAST_NOTES = regex.compile(
    r"""(?r)(?<=\p{Sentence_Terminal}[\p{Pe}\p{Pf}"']*)(?:\[\d[\d, –-]*\]|［\d+］|[¹²³⁰⁴-⁹†‡])+"""
)
REACH = 80  # characters before a full stop that can bear on it


@dataclass(frozen=True, slots=True)
class Habits:
    """The keys of sentences.toml, which docs/linguist/sentences.md describes."""

    ordinals: bool | None = None
    libraries: bool = True
    after_ordinals: frozenset[str] = frozenset()
    never_end: frozenset[str] = frozenset()
    may_end: frozenset[str] = frozenset()
    before_numbers: frozenset[str] = frozenset()


def split(text: str, language: str | None, srx: Path | None = None) -> list[Span]:
    """Where each sentence starts and ends. Only white space is left out."""
    return splitter(language, srx)(text)


def is_shortened(word: str, language: str) -> bool:
    """Whether a full stop after the word may be its own: that of an abbreviation or an ordinal."""
    return _language(language, config_folder()).is_shortened(word)


def without_notes(text: str, span: Span) -> Span:
    """A sentence less the numbers of footnotes after its full stop, which need no translation."""
    notes = LAST_NOTES.match(text, *span)
    return span[0], notes.start() if notes else span[1]


def splitter(language: str | None, srx: Path | None = None) -> Callable[[str], list[Span]]:
    """`split` with its rules read once, for many paragraphs."""
    own = _language(language or "und", config_folder())
    rules = segmentation_rules.read(srx, language or "und") if srx else None

    def spans(text: str) -> list[Span]:
        breaks = rules.breaks(text, own.breaks) if rules else own.breaks(text)
        if choices := icu.choices(text):
            breaks = (at for at in breaks if not any(start < at < end for start, end in choices))
        parts = ((start, text[start:end]) for start, end in pairwise([0, *breaks, len(text)]))
        return [(n + len(s) - len(s.lstrip()), n + len(s.rstrip())) for n, s in parts if s.strip()]

    return spans


class _Language:
    def __init__(self, code: str) -> None:
        self._habits = habits = _habits(code)
        self._borrowed = Abbreviations(code) if habits.libraries and code != "und" else None
        self._ordinals = (
            self._borrowed.ordinals if self._borrowed and habits.ordinals is None else habits.ordinals
        )
        self._abbreviations = {*grammar(code, "analysis.toml").get("abbreviations", ()), *habits.never_end}
        path = grammar_file(code, "words.tsv")
        rows = [line.split("\t") for line in read_text(path).splitlines()] if path else []
        closed = [(row[0], row[2].strip()) for row in rows if len(row) > 2 and row[2].isupper()]
        # With a capital, a function word begins a sentence: it is no name.
        self._function_words = {form.lower() for form, pos in closed if pos not in ("NUM", "NOUN", "ADJ")}
        self._before_nouns = {form.lower() for form, pos in closed if pos in ("DET", "ADP")}

    def breaks(self, text: str) -> Iterator[int]:
        start = 0
        for end in END.finditer(text):
            if not end["stop"] or self._ends(text, start, end):
                start = end.end()
                yield start

    def _ends(self, text: str, start: int, end: regex.Match[str]) -> bool:
        following = NEXT.match(text, end.end())
        if not following or not (word := following["word"]) or _lacks_capital(word):
            return False
        before = unicodedata.normalize("NFC", text[max(start, end.start() - REACH) : end.start()])
        if before.endswith(("(", "[")) or not before.strip():  # (!) and [...] are remarks
            return False
        if end["stop"] != "." or end["closers"]:
            return True
        if NUMBERING.fullmatch(before.rstrip()):
            return False
        last = BEFORE.match(before)
        assert last  # it matches nothing too
        word = unicodedata.normalize("NFC", word)
        is_initial = len(word) == 1 and bool(following["dot"])
        opens = self._opens(word) and not is_initial and not word[1:].isupper()
        return self._ends_after(last["previous"] or "", last["word"], word, opens)

    def _ends_after(self, previous: str, word: str, following: str, opens: bool) -> bool:
        """Whether the full stop after `word` ends a sentence. `opens`: the next word tends to begin one."""
        habits = self._habits
        stem = word.replace("’", "'").rpartition("'")[2]
        spellings = {f"{stem}.", f"{stem[:1].lower()}{stem[1:]}."}
        if spellings & habits.before_numbers:
            return not following[0].isdigit()
        if spellings & habits.may_end:
            return opens
        if spellings & self._abbreviations:
            return opens and len(stem) == 1 and stem.isupper()
        if self._ordinals and NUMBER.fullmatch(word):
            if following[0].isdigit() or following in habits.after_ordinals:
                return False
            return opens or len(word) == 4 or previous.lower() not in self._before_nouns
        if INITIALS.fullmatch(stem) or (self._ordinals and ROMAN.fullmatch(word)):
            return opens
        if self._borrowed and following[0].isdigit() and LABEL.fullmatch(word):
            return False
        # After a number it is a unit, which may well end the sentence: 5 km.
        if self._borrowed and (following[0].isdigit() or not previous.isdigit()) and self._borrowed.has(stem):
            return opens and not stem.istitle()
        return True

    def is_shortened(self, word: str) -> bool:
        if NUMBER.fullmatch(word) or ROMAN.fullmatch(word):
            return bool(self._ordinals)
        lists = self._abbreviations, self._habits.may_end, self._habits.before_numbers
        return (
            any(f"{word}." in each or f"{word.lower()}." in each for each in lists)
            or ("." in word and bool(INITIALS.fullmatch(word)))
            or bool(self._borrowed and self._borrowed.has(word))
        )

    def _opens(self, word: str) -> bool:
        if self._borrowed and not self._function_words:
            return self._borrowed.opens(word)
        return word.lower() in self._function_words


def _lacks_capital(word: str) -> bool:
    """Georgian letters are lower case, but have no capital to begin a sentence with."""
    return word[0].islower() and word[0].title() != word[0]


@lru_cache(maxsize=32)
def _language(code: str, configuration: Path) -> _Language:
    return _Language(code)


def _habits(language: str) -> Habits:
    path = grammar_file(language, "sentences.toml")
    if not path:
        return Habits()
    table, keys = read_toml(path), [field.name for field in fields(Habits)]
    for key, value in table.items():
        if key not in keys:
            raise FileError(path, f"unknown key {key!r}; the keys are {', '.join(keys)}")
        if key in ("ordinals", "libraries"):
            if not isinstance(value, bool):
                raise FileError(path, f"{key} must be true or false")
        elif isinstance(value, list) and all(isinstance(word, str) for word in value):
            table[key] = frozenset(unicodedata.normalize("NFC", word) for word in value)
        else:
            raise FileError(path, f"{key} must be a list of words in quotes")
    return Habits(**table)
