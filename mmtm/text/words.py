"""Splits text into words without any knowledge of its language."""

import unicodedata

import regex

# Scripts that put no spaces between words are taken by character.
UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
UNSPACED_CHARACTER = regex.compile(rf"[{UNSPACED}]")
WORD = regex.compile(rf"[\w--[{UNSPACED}]]+|\S\p{{M}}*", regex.V1)
COUNTED = regex.compile(rf"[\S--[{UNSPACED}]]+|\S", regex.V1)
NOT_LETTERS = regex.compile(r"\P{L}+")


def words(text: str) -> list[str]:
    """Runs of letters and digits, and every other visible character alone."""
    return WORD.findall(text)


def inner_cuts(word: str) -> list[int]:
    """Where a term may begin or end inside a token: beside any character of a script without spaces."""
    return sorted({at for found in UNSPACED_CHARACTER.finditer(word) for at in found.span()} - {0, len(word)})


def count_words(text: str) -> int:
    """As translators count: what stands between spaces, and each character of a script that has none."""
    return sum(any(map(str.isalnum, word)) for word in COUNTED.findall(text))


def letters(text: str) -> str:
    """In lower case and without accents."""
    return NOT_LETTERS.sub("", unicodedata.normalize("NFD", text.lower()))
