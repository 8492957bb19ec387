"""What a translation has in common with its source in any language: length, sentences and end marks."""

import regex

from mmtm.text.markup import TAG
from mmtm.text.words import UNSPACED

WORD = regex.compile(rf"[[\p{{L}}\p{{M}}]--[{UNSPACED}]]+|[{UNSPACED}]{{1,2}}", regex.V1)
DENSE = regex.compile(r"[\p{Han}\p{Hangul}]")
KANA = regex.compile(r"[\p{Hiragana}\p{Katakana}]")
END = regex.compile(r"([\p{STerm}…:：])[\s\p{Quotation_Mark}\p{Pe}*]*$")


def plain(markup: str) -> str:
    """Near enough for measuring, and safe on markup that is broken."""
    return regex.sub(r"&\w+;", "&", TAG.sub("", markup)).strip()


def words(text: str) -> list[str]:
    """In lower case. Two characters of a script without spaces count as a word."""
    return WORD.findall(text.replace("İ", "i").lower())


def new_words(source: str, answer: str) -> list[str]:
    """The answer's words that are not the source's, whatever the order of their letters."""
    given = {*words(source), *words(source.upper())}
    shuffled = {"".join(sorted(word)) for word in given if len(word) > 1}
    return [word for word in words(answer) if word not in given and "".join(sorted(word)) not in shuffled]


def size(text: str) -> float:
    """The length in letters of an alphabet."""
    return len(text) + 2 * len(DENSE.findall(text)) + len(KANA.findall(text)) / 2


def ending(text: str) -> str:
    """A full stop for whatever ends a sentence, a colon, or nothing."""
    found = END.search(text)
    return "" if not found else ":" if found[1] in ":：" else "."


def is_echo(source: str, answer: str) -> bool:
    return _bare(source) == _bare(answer)


def _bare(text: str) -> str:
    return regex.sub(r"[\p{Term}…]+$", "", "".join(text.split()))
