"""Flags symbols and signs that an assembled translation lost or gained.

A stored phrase or example may drop or keep any mark as it would a comma, though "3 + 4" is not "3 4".
"""

import re
import unicodedata
from collections import Counter

from mmtm.checks.caution import Caution

SYMBOLS = ("Sm", "Sc", "So", "No")  # Unicode's: mathematics, currency, pictures, fractions and powers
LIKE_SYMBOLS = "#%&@*\\"  # which Unicode calls punctuation
MINUS = re.compile(r"(?<![^\s(])-(?=[^\s-])")
NUMBERS_IN_A_ROW = re.compile(r"\d+ \d+")


def _symbols(text: str) -> Counter[str]:
    text = text.replace("−", "-")
    found = [each for each in text if each in LIKE_SYMBOLS or unicodedata.category(each) in SYMBOLS]
    return Counter(found + MINUS.findall(text))


def has_symbol(text: str) -> bool:
    return bool(_symbols(text))


def differing(source: str, target: str) -> list[Caution]:
    ours, theirs = _symbols(source), _symbols(target)
    messages = [f"the translation lacks “{symbol}”" for symbol in ours - theirs]
    messages += [f"the translation has “{symbol}”, which the source lacks" for symbol in theirs - ours]
    cautions = [Caution("symbol", message) for message in messages]
    if (joined := NUMBERS_IN_A_ROW.search(target)) and not NUMBERS_IN_A_ROW.search(source):
        cautions.append(Caution("number", f"check “{joined[0]}”: the source has no such run of numbers"))
    return cautions
