"""A Hunspell dictionary: what it accepts, what it proposes, and its analyses, which look like these.

ip:PREF sp:be st:állít po:vrb ds:Ás_PROCESS/RESULT_noun ts:NOM is:PLUR is:ACC
pa:eszköz st:eszköz po:noun pa:táron st:tár po:noun is:SUE
"""

import re
import threading
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from mmtm.analysis.hunspell.installed import affix_files
from mmtm.analysis.hunspell.library import open_dictionary
from mmtm.errors import FileError

LONGEST_WORD = 60  # longer strings are addresses and codes, and slow to refute
# Hunspell omits the space before an ip: field inside a compound.
FIELD = re.compile(r"(st|po|sp|pr|pa|ip|is|ds|ts|ph|al):(\S+?)(?=\s|ip:|$)")
ALTERNATIVES = re.compile(r"(.*?) \( (.*) \)\s*")
WORD = re.compile(r"[^\W_]+(?:-[^\W_]+)*\.?")
SUFFIX = re.compile(r"^SFX[ \t]+\S+[ \t]+\S+[ \t]+([^\s/0-9]+)", re.MULTILINE)
RHYMES = 12


class Analysis(NamedTuple):
    """One way in which Hunspell parses a word into a stem and affixes."""

    stem: str  # of a compound, that of its last member
    pos: str  # Hunspell's name
    tags: tuple[str, ...]  # the affixes in order
    prefix: str = ""  # a verbal prefix
    members: tuple[str, ...] = ()  # a compound's earlier members
    spoken: str = ""  # a respelling of a foreign word: vindóz
    allomorphs: tuple[str, ...] = ()  # irregular forms of the stem: tükrök


class Dictionary:
    """A Hunspell dictionary, which judges and analyses a word."""

    def __init__(self, affix_file: Path) -> None:
        self.affix_file = affix_file
        self.analyses = lru_cache(maxsize=100_000)(self._analyses)
        self.accepts = lru_cache(maxsize=200_000)(self._accepts)
        self.rhymes = lru_cache(maxsize=10_000)(self._rhymes)
        self._lock = threading.Lock()  # Hunspell keeps state between the steps of one look-up

    @cached_property
    def _hunspell(self) -> Any:
        return open_dictionary(self.affix_file)

    def preload(self) -> None:
        """Reads it on another core. A fault is left for whoever then uses it."""

        def load() -> None:
            with self._lock, suppress(FileError):
                _ = self._hunspell

        if "_hunspell" not in vars(self):
            threading.Thread(target=load).start()

    def _accepts(self, word: str) -> bool:
        with self._lock:
            try:
                return bool(self._hunspell.spell(word))
            except UnicodeError:
                return False

    def corrections(self, word: str) -> tuple[str, ...]:
        """The likeliest first. This takes up to a third of a second."""
        with self._lock:
            try:
                return tuple(self._hunspell.suggest(word))
            except UnicodeError:
                return ()

    def _rhymes(self, word: str) -> list[str]:
        """The entries with affixes that end most like a word, and so may be inflected as it is."""
        found: dict[str, None] = {}
        for start in range(max(len(word) - 6, 0), len(word)):
            tail, at = f"{word[start:]}/", 0
            while len(found) < RHYMES and (at := self._entries.find(tail, at) + 1):
                entry = self._entries[self._entries.rfind("\n", 0, at - 1) + 1 : at + len(tail) - 2]
                if entry.isalpha():
                    found[entry] = None
        return list(found)

    @cached_property
    def suffixes(self) -> frozenset[str]:
        return frozenset(each.lstrip("-") for each in SUFFIX.findall(self._text(self.affix_file)))

    @cached_property
    def _entries(self) -> str:
        return self._text(self.affix_file.with_suffix(".dic"))

    def _text(self, path: Path) -> str:
        with self._lock:
            return path.read_bytes().decode(self._hunspell._dic_encoding, "replace")

    def _analyses(self, word: str) -> tuple[Analysis, ...]:
        word = unicodedata.normalize("NFC", word)
        if len(word) > LONGEST_WORD or not WORD.fullmatch(word):
            return ()
        with self._lock:
            try:
                lines = self._hunspell.analyze(word)
            except UnicodeError:  # letters that an 8-bit dictionary cannot hold
                return ()
        return tuple(dict.fromkeys(analysis for line in lines for analysis in parse(line)))


def parse(line: str) -> Iterator[Analysis]:
    """The analyses in one line of Hunspell's, where a compound's last member may have several."""
    if choice := ALTERNATIVES.fullmatch(line):
        for alternative in choice[2].split(" | "):
            yield from parse(f"{choice[1]} {alternative}")
        return
    *earlier, last = line.split("pa:")
    members = [spelling for member in earlier[1:] for spelling in member.partition("ip:")[0].split()[:1]]
    fields: defaultdict[str, list[str]] = defaultdict(list)
    for name, value in FIELD.findall(last):
        if name in ("ip", "is", "ds"):
            name, fields["ts"] = "affixes", []  # ts: is what the word means if no further suffix follows
        fields[name].append(value)
    if fields["st"]:
        yield Analysis(
            stem=fields["st"][-1],
            pos="".join(fields["po"][-1:]),
            tags=(*fields["affixes"], *fields["ts"]),
            prefix="".join(fields["sp"] + fields["pr"]),
            members=tuple(members),
            spoken="".join(fields["ph"][:1]),
            allomorphs=tuple(fields["al"]),
        )


@cache
def load(affix_file: Path) -> Dictionary:
    return Dictionary(affix_file)


@cache
def find(name: str) -> Dictionary | None:
    """The first dictionary of that name (hu_HU) that has morphology."""
    return next((load(path) for path in affix_files() if path.stem == name and _has_morphology(path)), None)


def _has_morphology(affix_file: Path) -> bool:
    try:
        return b"is:" in affix_file.read_bytes()
    except OSError:
        return False
