"""What a word is to the decoder: its kind, its numbers, and its symbols in the language models."""

import re
import zlib
from functools import lru_cache

from mmtm.analysis.orthography import spellings
from mmtm.analysis.tela import FUNCTION_POS, Reading
from mmtm.decoding.occurrences import CONTENT, FUNCTION, MARK

DIGITS = re.compile(r"\d+")
CLASS_FEATURES = ("Case", "Number", "Gender", "Person[psor]", "VerbForm", "Mood")
PLAIN, CAPITAL, UPPER, SPACING = range(4)  # shapes; SPACING and above are those of marks


@lru_cache(maxsize=1 << 14)
def kind(text: str, reading: Reading) -> int:
    if not any(map(str.isalnum, text)):
        return MARK
    negation = "Neg" in (reading.feature("PronType"), reading.feature("Polarity"))
    return FUNCTION if reading.pos in FUNCTION_POS and not negation else CONTENT


def digits(text: str) -> int:
    return sum(zlib.crc32(run.lstrip("0").encode()) + 1 for run in DIGITS.findall(text))


@lru_cache(maxsize=1 << 16)
def symbols(text: str, reading: Reading, language: str) -> tuple[int, int, int]:
    """What a target word is to each language model. To them, all numbers are alike."""
    word = DIGITS.sub("0", text.lower())
    word = word_class = spellings(language).get(word, word)
    if kind(text, reading) == CONTENT:
        word_class = ascii([reading.pos.replace("PROPN", "NOUN"), *map(reading.feature, CLASS_FEATURES)])
        if reading.pos == "X" and text.isalpha():  # with no analyser, the last letters stand for the ending
            word_class = ascii([text[0].isupper(), word[-2:] if len(word) > 3 else ""])
    own, shared = zlib.crc32(word.encode()), zlib.crc32(word_class.encode())
    return own, shared, own
