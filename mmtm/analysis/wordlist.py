"""Closed-class words, from a language's words.tsv: form, lemma, part of speech and features."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from mmtm.analysis.tela import FUNCTION_POS, Reading, Token
from mmtm.errors import FileError
from mmtm.resources import grammar_file, read_text

UPOS = FUNCTION_POS | {"ADJ", "ADV", "INTJ", "NOUN", "NUM", "PROPN", "PUNCT", "SYM", "VERB", "X"}
FEATURES = re.compile(r"([\w\[\]]+=[\w,]+(\|[\w\[\]]+=[\w,]+)*)?")
HEADER = ["form", "lemma", "pos", "features"]


def closed_class(language: str) -> dict[str, tuple[Reading, ...]]:
    """The readings of each form as the file spells it, in the file's order. Shared: do not change it."""
    path = grammar_file(language, "words.tsv")
    return _read(path) if path else {}


def is_function_word(token: Token, language: str) -> bool:
    """By its tag, or else by the list, which also has such adverbs as "too". The noun "can" is none."""
    if token.pos in ("NOUN", "PROPN", "ADJ"):
        return False
    listed = closed_class(language)
    return token.pos in FUNCTION_POS or token.text.lower() in listed or token.lemma.lower() in listed


@cache
def _read(path: Path) -> dict[str, tuple[Reading, ...]]:
    words: dict[str, tuple[Reading, ...]] = {}
    for number, line in enumerate(unicodedata.normalize("NFC", read_text(path)).split("\n"), 1):
        cells = [cell.strip() for cell in line.rstrip().split("\t")]
        if not line.strip() or line.startswith("#") or cells == HEADER:
            continue
        if len(cells) not in (3, 4) or not all(cells):
            raise FileError(path, "expected form, lemma, pos and optional features, between tabs", number)
        form, lemma, pos = cells[:3]
        features = cells[3] if cells[3:] not in ([], ["_"]) else ""
        if pos not in UPOS:
            raise FileError(path, f"{pos!r} is not a Universal Dependencies part of speech", number)
        if not FEATURES.fullmatch(features):
            raise FileError(path, f"{features!r} is not a list such as Case=Acc|Number=Sing", number)
        words[form] = (*words.get(form, ()), Reading(lemma, pos, features))
    return words
