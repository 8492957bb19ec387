"""How the word model sees a token: as hashed forms, so that it needs no vocabulary."""

import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b

import regex

from mmtm.analysis.tela import FUNCTION_POS, Reading, Tela
from mmtm.lexicon.index import key
from mmtm.text.words import UNSPACED

TAGS = "X ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB".split()  # noqa: SIM905
STEM_LENGTH = 5
# The columns of a row. The stems are the word's own, then those of its parts; 0 ends them.
TAG, COMPOUND, LEMMA, STEMS, WIDTH = 0, 1, 2, 3, 7

PIECE = regex.compile(rf"\d+|[\p{{L}}--[{UNSPACED}]]+|\S", regex.V1)
MARK = regex.compile(r"\p{M}")
QUOTE = regex.compile(r"\p{Quotation_Mark}")
DASH = regex.compile(r"\p{Pd}")
DOUBLED = regex.compile(r"(.)\1+")
# Letters that loan words trade for one another.
SOUNDS = str.maketrans({"c": "k", "q": "k", "z": "s", "y": "i", "j": "i", "w": "v", "h": "", "x": "ks"})


@dataclass(frozen=True, slots=True, eq=False)
class Form:
    """A token as the word model sees it."""

    row: tuple[int, ...]
    sound: str  # for finding cognates; empty where a likeness would be chance
    pieces: frozenset[str]  # what a translation may copy: EU and 27 in EU-27
    words: tuple[str, ...]  # the lemma and its parts, as the lexicon keys them
    stems: frozenset[str]
    pos: str
    stands_for: str  # the kind of ending that another language may use for this function word
    endings: tuple[str, ...]  # the kinds of ending that this word carries


def unaccented(word: str) -> str:
    return word if word.isascii() else MARK.sub("", unicodedata.normalize("NFD", word))


def stem(word: str) -> str:
    return word[:STEM_LENGTH] if word[:STEM_LENGTH].isalpha() else word


def _hash(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="replace"), digest_size=7).digest(), "little") | 1


def _stands_for(reading: Reading) -> str:
    if reading.pos == "ADP":
        return "case"
    if reading.pos in ("PRON", "DET") and reading.feature("Poss"):
        return "possessor"
    subject = (
        reading.pos == "PRON" and reading.feature("Case") == "Nom" and reading.feature("PronType") == "Prs"
    )
    return "verb" if subject or (reading.pos in ("AUX", "PART") and not reading.feature("Polarity")) else ""


def _endings(reading: Reading) -> tuple[str, ...]:
    carried = {
        "case": reading.feature("Case") not in (None, "Nom", "Acc"),
        "possessor": reading.feature("Person[psor]") is not None,
        "verb": reading.pos == "VERB",
    }
    return tuple(kind for kind in carried if carried[kind])


@lru_cache(maxsize=1 << 17)
def form(text: str, readings: tuple[Reading, ...]) -> Form:
    reading = readings[0]
    lemma = key(reading.lemma) or text
    pieces = PIECE.findall(DASH.sub("-", QUOTE.sub('"', key(text))))
    pieces = [piece for piece in pieces if piece.isalnum()] or pieces
    parts = [key(part) for part in reading.parts] or [p for p in pieces if len(pieces) > 1 and p.isalnum()]
    words = tuple(dict.fromkeys([lemma, *parts]))
    stems = list(dict.fromkeys(stem(word) for word in words))
    hashes = [_hash(f"{found}-") for found in stems] + [0] * WIDTH
    tag = TAGS.index(reading.pos) if reading.pos in TAGS else 0
    row = (tag, int(len(parts) > 1), _hash(f"{lemma}."), *hashes)[:WIDTH]
    grammar = reading.pos, _stands_for(reading), _endings(reading)
    if reading.pos in FUNCTION_POS and text.isalpha() and not text[1:].isupper():
        return Form(row, "", frozenset(), words, frozenset(stems), *grammar)
    sound = DOUBLED.sub(r"\1", unaccented(lemma).replace("ph", "f").translate(SOUNDS))
    sound = sound if len(lemma) > 3 and lemma.replace("-", "").isalpha() else ""
    return Form(row, sound, frozenset([lemma, *pieces]), words, frozenset(stems), *grammar)


def forms(sentence: Tela) -> list[Form]:
    return [form(token.text, token.readings) for token in sentence.tokens]
