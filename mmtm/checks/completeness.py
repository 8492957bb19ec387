"""Targets that are only the source again, or a match that nobody has edited."""

from collections.abc import Iterator

import regex

from mmtm.checks.fault import Fault
from mmtm.checks.prose import prose
from mmtm.text.language import base
from mmtm.text.words import UNSPACED

WORD = regex.compile(
    rf"""(?<![^\s(“"])\p{{L}}[\p{{Ll}}\p{{Lo}}\p{{M}}]+(?=[.,:;!?)”"…]*(?:\s|$))|[{UNSPACED}]{{2}}"""
)
PROGRAM = regex.compile(r"[=\\{}|]|\w[(_]\w|\(\)|(?<!\S)--?\w")


def is_copy(source: str, target: str) -> bool:
    return source.split() == target.split()


def untranslated(source: str, languages: tuple[str, str]) -> Iterator[Fault]:
    """For a copied source. Names, formulas and single words are often the same in both languages."""
    words = WORD.findall(text := prose(source))
    if words and base(languages[0]) != base(languages[1]):
        plain = sum(not word[0].isupper() for word in words)
        doubtful = not plain or len(words) < 2 or (plain < 4 and bool(PROGRAM.search(text)))
        yield Fault("untranslated", "the translation is the same as the source", doubtful=doubtful)


def unedited(score: int) -> Fault:
    """`score` is that of the fuzzy match; 0 where a file marks a proposal without one."""
    what = f"a {score}% match" if score else "a suggestion"
    return Fault("unedited", f"this is {what} that nobody has edited")
