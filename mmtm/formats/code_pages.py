"""The code page of a file that is not Unicode: the one in which its words are spelt as its languages spell.

Statistical detectors need pages of text to tell ő from õ; a known alphabet needs one word.
"""

import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from mmtm.formats.language_names import language_of
from mmtm.text.language import base

WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
NAMED = re.compile(r"""(?:lang(?:uage)?\s*=\s*["']|"Language: |<Seg L=|\t%)([a-z]{2,3})(?![a-z=])""", re.I)
BETWEEN_WORDS = re.compile("[\xa0\xad’–—…×]")
PUNCTUATION = "‚„‘“”‹›«»€§°©®™•"
LOOKALIKES = {"windows-1250": ["ISO-8859-2"]}  # the same languages, with a few letters elsewhere
MOST_WORDS = 3000
NATIVE, FOREIGN, GARBLED = 0, 1, 3  # what a word counts against a code page


class Reading(NamedTuple):
    """A file's words as one code page decodes them, with a cost for each."""

    page: str
    words: tuple[str, ...]
    costs: list[int]

    def beats(self, other: "Reading") -> bool:
        """Whether it is clearly better, on the words that the two read differently."""
        differing = [n for n, word in enumerate(self.words) if word != other.words[n]]
        return 2 * sum(self.costs[n] for n in differing) < sum(other.costs[n] for n in differing)


@cache
def alphabets() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def usual_page(language: str) -> str:
    return next((page for page, known in alphabets().items() if base(language) in known), "windows-1252")


def likely_pages(blocks: Iterable[bytes], asked: Collection[str], usual: Collection[str]) -> list[str]:
    """One code page for each reading that fits best. None fits if the list is empty."""
    words: set[bytes] = set()
    languages: set[str] = set()
    for number, block in enumerate(blocks):
        if not number:
            languages = {base(code) for code in [*asked, *_named(block, asked)] or usual}
        if not block.isascii():
            words.update(word for word in WORD.findall(block) if not word.isascii())
        if len(words) > MOST_WORDS:
            break
    if 10 * sum(map(_is_utf8, words)) > len(words):  # damaged UTF-8, or two files joined
        return []
    listed = {language for known in alphabets().values() for language in known}
    readings: list[Reading] = []
    for usual_name, known in alphabets().items():
        own = [letters for language, letters in known.items() if language in languages]
        # Where the languages are not known, any one language may explain the text.
        choices = [own] if languages and languages <= listed else [[a, *own] for a in known.values()]
        for page in (usual_name, *LOOKALIKES.get(usual_name, ())) if choices[0] else ():
            text = tuple(word.decode(page, "replace") for word in words)
            costs = min(([_cost(w, native, known.values()) for w in text] for native in choices), key=sum)
            if 10 * costs.count(GARBLED) <= len(costs):
                readings.append(Reading(page, text, costs))
    readings.sort(key=lambda reading: sum(reading.costs))
    rivals: dict[tuple[str, ...], str] = {}
    for reading in readings:
        if not readings[0].beats(reading):
            rivals.setdefault(reading.words, reading.page)
    return list(rivals.values())


def _named(head: bytes, asked: Collection[str]) -> list[str]:
    """The languages that the start of a file names, in attributes or in a table's header."""
    text = head.decode("latin-1")
    if found := NAMED.findall(text):
        return [code.lower() for code in found]
    for line in text.splitlines()[:12]:
        cells = (cell.strip('" ') for cell in re.split("[\t;,|]", line))
        if len(codes := [code for cell in cells if (code := language_of(cell, asked))]) > 1:
            return codes
    return []


def _is_utf8(word: bytes) -> bool:
    return "\ufffd" not in word.decode("utf-8", "replace")


def _cost(text: str, native: Collection[str], foreign: Collection[str]) -> int:
    cost = NATIVE
    for word in BETWEEN_WORDS.split(text):
        word = word.strip(PUNCTUATION)
        odd = {c if c == "İ" else c.lower() for c in word if not c.isascii()}
        letters = {c for c in odd if c.isalpha()}
        latin = any(c.isascii() for c in word)
        if (latin and any(c > "\u036f" for c in letters)) or any(
            unicodedata.category(c) == "Cc" for c in odd
        ):
            return GARBLED
        if "\ufffd" in odd:
            return GARBLED
        if not (latin or letters) or any(odd.issubset(alphabet) for alphabet in native):
            continue
        inside = any(not c.isalpha() for c in word[1:-1])
        if inside or not any(letters.issubset(alphabet) for alphabet in foreign):
            return GARBLED
        cost = FOREIGN
    return cost
