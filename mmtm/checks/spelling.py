"""Finds the misspelt words of a translation, and corrections for them."""

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import regex
from rapidfuzz import process
from rapidfuzz.distance import OSA

from mmtm.analysis.hunspell.dictionary import LONGEST_WORD, Dictionary
from mmtm.analysis.hunspell.vocabulary import Vocabulary
from mmtm.text import accelerators
from mmtm.text.placeholders import PLACEHOLDER
from mmtm.text.segment import Segment, Span
from mmtm.text.words import UNSPACED

MASK = "0"  # stands for each character of code, so that a word that touches code counts as code
CODE = regex.compile(
    rf"{PLACEHOLDER}|\S*://\S*|(?<!\S)(?:[~.]*/|--?[A-Za-z])[^\s,;]*"  # addresses, paths and options
    r"|(?<![\w.-])[\w-]++(?:[.@\\][\w-]++)+|(?<!\w)[.$#@][A-Za-z]\w*"  # domains, files, variables
    r"|\b(?:zero|one|two|few|many|other)(?=\ ?\{)"  # the plural forms of an ICU message
)
BETWEEN_WORDS = regex.compile(r"&\#?\w+;|</?[A-Za-z][^<>]*>|\\[nrt]")  # markup that is written as text
LETTER = rf"[[\p{{L}}\p{{M}}\p{{N}}\u00ad\u200c\u200d]--[{UNSPACED}]]"
WORD = regex.compile(rf"{LETTER}+(?:[-‐‑'’·&_~]{LETTER}+|(?<=\p{{Hebrew}})[\"״׳]{LETTER}+)*", regex.V1)
UNSPACED_RUN = regex.compile(r"[\p{Line_Break=Complex_Context}--\p{Lm}]+", regex.V1)
ATTACHED = regex.compile(r"\S[-‑'’()]")  # before an ending: „Open”-t, file(s)
PART = regex.compile(r"[^-‐‑]+")
APOSTROPHE = regex.compile(r"['’]")
MARK = regex.compile(r"[&_~]")
# x86, a·x, camelCase, NGOs
CODE_WORD = regex.compile(r".*(?:[\p{N}ºª]|\p{Ll}\p{Lu}).*|.·.*|\p{Lu}{2,5}\p{Ll}?|\p{Lu}")
PLAIN = str.maketrans("’‐‑", "'--", "\u00ad&_~")
SHORT_ENDING = 3  # letters; a longer one must be among the dictionary's
LONGEST_UNSPACED = 20
OFFERED = 8


class Misspelling(NamedTuple):
    """A word, and its place in the text without tags."""

    start: int
    end: int
    word: str


class Speller:
    """Judges words by some dictionaries, the `known` words, and the source."""

    def __init__(self, dictionaries: Sequence[Dictionary], known: Iterable[str]) -> None:
        self._dictionaries = dictionaries
        self._known = Vocabulary(_words(" ".join(known)), dictionaries)
        self._is_right = cache(self._judge)

    def misspellings(self, source: str, target: Segment) -> list[Misspelling]:
        text = BETWEEN_WORDS.sub(lambda found: " " * len(found[0]), target.text)
        text = CODE.sub(lambda found: MASK * len(found[0]), text)
        spans = [span for run in UNSPACED_RUN.finditer(text) for span in self._unspaced(*run.span(), text)]
        if doubtful := [word.span() for word in WORD.finditer(text) if not self._stands(word)]:
            copied = Vocabulary(_words(source), self._dictionaries)
            signs = {mark.sign for mark in accelerators.possible(source)}
            for start, end in doubtful:
                marks = MARK.findall(text, start, end)
                if len(marks) > 1 or not signs.issuperset(marks):  # snake_case, R&D
                    continue
                # A tag may stand for a line break or a picture, and so part two words.
                cuts = sorted({start, end, *(t.position for t in target.tags if start < t.position < end)})
                if whole := list(self._faults(text, start, end, copied)):
                    parted = [span for a, b in pairwise(cuts) for span in self._faults(text, a, b, copied)]
                    apart = any(t.kind == "empty" and t.position in cuts[1:-1] for t in target.tags)
                    spans += parted if apart or not parted else whole
        return [Misspelling(start, end, target.text[start:end]) for start, end in sorted(spans)]

    def corrections(self, word: str) -> list[str]:
        """Known words that are near, then the dictionaries'. An accelerator mark stays."""
        bare = plain(word)
        near = process.extract(bare.lower(), list(self._known.words), scorer=OSA.distance, score_cutoff=1)
        found = [self._known.words[each] for each, _, _ in near if not self._accepts(self._known.words[each])]
        found += [each for dictionary in self._dictionaries for each in dictionary.corrections(bare)]
        if bare[:1].isupper():
            found = [each[:1].upper() + each[1:] for each in found]
        return [_written_like(each, word) for each in dict.fromkeys(found) if each][:OFFERED]

    def _accepts(self, word: str) -> bool:
        return any(dictionary.accepts(word) for dictionary in self._dictionaries)

    def _judge(self, word: str) -> bool:
        word = plain(word)
        return len(word) < 2 or len(word) > LONGEST_WORD or self._accepts(word) or word in self._known

    def _stands(self, word: regex.Match[str]) -> bool:
        """Alone, or with the stop of an abbreviation or the hyphen of "Ein- und Ausgabe"."""
        if self._is_right(word[0]):
            return True
        after = word.string[word.end() : word.end() + 1]
        return after in (".", "-", "'", "’") and self._accepts(plain(word[0] + after))

    def _faults(self, text: str, start: int, end: int, copied: Vocabulary) -> Iterator[Span]:
        """The wrong parts of a word that may have hyphens."""

        def is_name(word: str) -> bool:
            word = plain(word)
            return bool(CODE_WORD.fullmatch(word)) or word in copied or word.lower() in self._known.words

        if plain(text[start:end]).lower() in copied.words:
            return
        after_name = bool(ATTACHED.fullmatch(text, max(start - 2, 0), start))
        for part in PART.finditer(text, start, end):
            word = part[0]
            is_ending = after_name and self._is_ending(plain(word))
            if not (is_ending or self._is_right(word) or self._holds_name(word, is_name)):
                yield part.span()
            after_name = word[0].isupper() or is_name(word)

    def _holds_name(self, word: str, is_name: Callable[[str], bool]) -> bool:
        """Whether it is a name, perhaps after an elided word or before an ending: dell'ISO, Linux'ta."""
        pieces = APOSTROPHE.split(word)
        return is_name(pieces[-1]) or (
            is_name(pieces[0]) and len(pieces[0]) > 1 and self._is_ending(pieces[-1])
        )

    def _is_ending(self, word: str) -> bool:
        return word.islower() and (
            len(word) <= SHORT_ENDING
            or any(
                word[n:] in each.suffixes and (not n or word[:n] in each.suffixes)
                for each in self._dictionaries
                for n in range(len(word) - 1)
            )
        )

    def _unspaced(self, start: int, end: int, text: str) -> list[Span]:
        """What is left over when text without spaces, such as Thai, is best cut into words."""
        left: dict[int, tuple[int, ...]] = {start: ()}
        for at in range(start + 1, end + 1):
            cuts = range(max(start, at - LONGEST_UNSPACED), at - 1)
            ways = [left[cut] for cut in cuts if self._is_right(text[cut:at])]
            left[at] = min([*ways, (*left[at - 1], at - 1)], key=len)
        starts, ends = ([n for n in left[end] if n + step not in left[end]] for step in (-1, 1))
        return [(first, last + 1) for first, last in zip(starts, ends, strict=True)]


def plain(word: str) -> str:
    """As a dictionary would have it: without accelerator marks and soft hyphens."""
    return unicodedata.normalize("NFC", word).translate(PLAIN)


def _words(text: str) -> Iterator[str]:
    """Each word, and the parts of one that has hyphens, apostrophes or marks."""
    yield from UNSPACED_RUN.findall(text)
    for word in WORD.findall(text):
        yield (bare := plain(word))
        if not word.isalpha():
            yield from (*regex.split(r"[-']", bare), *MARK.split(word))


def _written_like(correction: str, word: str) -> str:
    if "’" in word:
        correction = correction.replace("'", "’")
    if not (mark := MARK.search(word)):
        return correction
    key = word[mark.end() : mark.end() + 1]
    at = max(correction.find(key, max(mark.start() - 1, 0)), 0)
    return correction[:at] + mark[0] + correction[at:]
