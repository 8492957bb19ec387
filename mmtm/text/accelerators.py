"""The marks that give a menu item or button its key: &File, Save _As, ~Open, and 開く(&O)."""

import re
from typing import NamedTuple

import regex

from mmtm.text.language import base
from mmtm.text.placeholders import PLACEHOLDER
from mmtm.text.words import UNSPACED

LONGEST = 15  # words in a label; in prose these signs mean something else
SIGN = re.compile(r"[&_~]\w")
APPENDED = regex.compile(r"\ ?[(（]([&_~])([A-Za-z0-9])[)）]")
INLINE = regex.compile(
    r"(?<![\w&~$%#@\\<>{=.*])(?P<head>[\p{L}\p{M}]*)(?P<sign>[&_~])(?P<tail>[\p{L}\p{N}][\p{L}\p{M}\p{N}]*+)"
    r"(?![_&~=@]|\(\)|\.\w)"
)
# Where no mark stands, and none is put: placeholders, entities, tags, addresses and paths.
CODE = regex.compile(rf"{PLACEHOLDER}|&\#?\w+;|<[^<>]*>|\S*://\S*|(?<!\S)(?:~\w*|\.*)/\S*")
UNTYPED = regex.compile(rf"[{UNSPACED}\p{{Hangul}}]")  # scripts with no key for each character
LABEL_END = regex.compile(r"(?r)[\s.…:：?？!！。>]*\Z")


class Accelerator(NamedTuple):
    """A mark's place in a text, its sign, and the key that it names."""

    start: int
    end: int
    sign: str
    key: str

    @property
    def appended(self) -> bool:
        return self.end - self.start > 1


def possible(text: str) -> list[Accelerator]:
    """Whatever has the shape of a mark, as the inside of snake_case has."""
    return [mark for mark, _ in _shapes(text)]


def find(text: str, language: str) -> Accelerator | None:
    """The mark of a label, which has just one."""
    marks = [mark for mark, word in _shapes(text) if not word or _is_mark(word, language)]
    return marks[0] if len(marks) == 1 and len(text.split()) <= LONGEST else None


def unmarked(text: str, language: str) -> str:
    return text[: mark.start] + text[mark.end :] if (mark := find(text, language)) else text


def in_translation(source: str, target: str) -> list[Accelerator]:
    """The marks of a label's translation. What it has copied from the source's other words is none."""
    copied = {word[0] for _, word in _shapes(source) if word and word["head"]}
    marks = list(_shapes(target))
    own = [mark for mark, word in marks if not word or word[0] not in copied]
    return own or [mark for mark, _ in marks if len(possible(source)) == 1]


def placed(text: str, like: Accelerator) -> tuple[int, str] | None:
    """Where a translation takes its mark, and the mark: on the source's key if it can, else first."""
    if UNTYPED.search(text) and like.key.isascii():
        end = LABEL_END.search(text)
        return end.start() if end else len(text), f"({like.sign}{like.key.upper()})"
    free = _without_code(text)
    letters = [n for n, character in enumerate(free) if character.isalpha() and not UNTYPED.match(character)]
    same = [n for n in letters if free[n].lower() == like.key.lower()]
    initial = [n for n in same if not free[n - 1 : n].isalpha()]
    places = initial or letters
    return (places[0], like.sign) if places else None


def _without_code(text: str) -> str:
    return CODE.sub(lambda found: "\0" * len(found[0]), text)


def _shapes(text: str) -> list[tuple[Accelerator, regex.Match[str] | None]]:
    if not SIGN.search(text):
        return []
    free = _without_code(text)
    appended = [Accelerator(*found.span(), found[1], found[2]) for found in APPENDED.finditer(free)]
    every = INLINE.finditer(APPENDED.sub(lambda found: "\0" * len(found[0]), free))
    words = (word for word in every if not word["head"] or word["tail"][0].islower())  # R&D, MAX_SIZE, file_1
    inline = [(Accelerator(*word.span("sign"), word["sign"], word["tail"][0]), word) for word in words]
    return sorted([*((mark, None) for mark in appended), *inline], key=lambda each: each[0])


def _is_mark(word: regex.Match[str], language: str) -> bool:
    head, sign, tail = word["head"], word["sign"], word["tail"]
    if not head:
        return not (sign == "~" and tail[0].isdigit())  # about 5
    two_words = min(len(head), len(tail)) > 2 and _is_word(head, language) and _is_word(tail, language)
    if sign == "_" and head.islower():
        return not two_words and _is_word(head + tail, language)
    return not two_words or _is_word(head + tail, language)


def _is_word(text: str, language: str) -> bool:
    import simplemma

    try:
        return simplemma.is_known(text.lower(), base(language), low_memory=True)
    except ValueError:  # it has no list for the language
        return False
