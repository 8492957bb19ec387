"""The digits of every script. Values are read in ASCII digits, and written in those that they replace."""

import unicodedata
from itertools import count

import regex

OTHER_DIGIT = r"[\d--[0-9]]"
# A wide comma or stop is punctuation unless it stands inside a number.
FOREIGN = regex.compile(
    rf"{OTHER_DIGIT}|(?<=\d)(?:[％٪]|[٫٬．](?=\d))|(?<={OTHER_DIGIT})(?:[：／](?=\d)|，(?=\d{{3}}(?!\d)))",
    regex.V1,
)
SIGNS = dict(zip("％٪٫٬．：／，", "%%.,.:/,", strict=True))
RUN = regex.compile(r"\d+")
SEPARATOR = regex.compile(r"(?<=\d)[.,](?=\d)")
ARABIC_ZEROS = {"arab": "٠", "arabext": "۰"}  # CLDR names other numbering systems for their script
# The decimal point and the mark of thousands that go with a zero.
SEPARATORS = {"٠": "٫٬", "۰": "٫٬", "０": "．，"}


def plain(text: str) -> str:
    """With ASCII digits and signs, character for character."""
    if text.isascii():
        return text
    return FOREIGN.sub(lambda found: SIGNS.get(found[0]) or str(unicodedata.digit(found[0], 0)), text)


def like(text: str, model: str) -> str:
    """A plain text in the digits and signs of a model, which may have other digits in each of its numbers."""
    if (read := plain(model)) == model:
        return text
    zeros = [chr(ord(run[0]) - unicodedata.digit(run[0], 0)) for run in RUN.findall(model)]
    signs = {ours: theirs for ours, theirs in zip(read, model, strict=True) if ours in SIGNS.values()}
    return _written(text, zeros, signs)


def in_system(text: str, system: str) -> str:
    """A plain text in one of CLDR's numbering systems, such as latn or deva."""
    if system == "latn":
        return text
    zeros = (chr(code) for code in count(0x80) if unicodedata.decimal(chr(code), None) == 0)
    zero = ARABIC_ZEROS.get(system) or next(z for z in zeros if regex.match(rf"\p{{Script={system}}}", z))
    return _written(text, [zero], {})


def _written(text: str, zeros: list[str], signs: dict[str, str]) -> str:
    separators = dict(zip(".,", SEPARATORS.get(zeros[0], ".,"), strict=True)) | signs
    text = SEPARATOR.sub(lambda found: separators[found[0]], text)
    text = text.translate({ord(ours): theirs for ours, theirs in signs.items() if ours not in ".,"})
    runs = len(RUN.findall(text))
    each = iter(zeros if len(zeros) == runs else zeros[:1] * runs)

    def respelt(run: regex.Match[str]) -> str:
        zero = ord(next(each))
        return "".join(chr(zero + int(digit)) for digit in run[0])

    return RUN.sub(respelt, text)
