"""The grammatical form of a phrase, and how to give it another."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from mmtm.analysis.tela import Reading
from mmtm.corpus.corpus import Corpus
from mmtm.suggest.pieces import Piece

# What a phrase's place in the sentence decides: its case, and the ending for a possessor.
Form = tuple[tuple[str, str | None], ...]

POSSESSOR = ("Number[psor]", "Person[psor]")
UNMARKED = {"Case": "Nom", "Number": "Sing"}
NOMINAL = ("NOUN", "PROPN", "NUM", "X")


def value(reading: Reading, name: str) -> str | None:
    return reading.feature(name) or UNMARKED.get(name)


def number_of(reading: Reading) -> str | None:
    return value(reading, "Number")


@lru_cache(maxsize=1 << 16)
def form_of(reading: Reading) -> Form:
    return tuple((name, value(reading, name)) for name in ("Case", *POSSESSOR))


@lru_cache(maxsize=1 << 16)
def has_form(reading: Reading, form: Form) -> bool:
    return all(value(reading, name) == wanted for name, wanted in form)


def inflected(corpus: Corpus, piece: Piece, form: Mapping[str, str | None], head: int = -1) -> Piece:
    """The piece with these features changed on its head; the very same piece where that makes no new word."""
    word = piece.words[head]
    copied = piece.origin in ("copied", "value")  # its reading is in the source language
    old = Reading(word.text, word.reading.pos) if copied else word.reading
    changes = {name: new for name, new in form.items() if (new or UNMARKED.get(name)) != value(old, name)}
    if not changes or old.pos not in NOMINAL or (copied and changes.keys() == {"Number"}):
        return piece
    merged = {name: value(old, name) for name in ("Case", "Number", *POSSESSOR)} | changes
    features = "|".join(f"{name}={new}" for name, new in merged.items() if new)
    if not (text := corpus.inflect(old.lemma, features)):
        return piece
    text = text[0].upper() + text[1:] if word.text[0].isupper() else text[0].lower() + text[1:]
    if text == word.text:
        return piece
    if not old.feature("Case") and "Case" not in changes:  # a language without cases keeps its other features
        features = old.features.replace(f"Number={number_of(old)}", f"Number={merged['Number']}")
    words = list(piece.words)
    words[head] = word._replace(text=text, reading=old._replace(features=features))
    return replace(piece, words=tuple(words), stored_as=piece.stored_as or piece.text)
