"""The layers that analysis.toml may add above the part of speech."""

from collections.abc import Callable
from functools import partial
from itertools import groupby

import regex

from mmtm.analysis.analyser import clean
from mmtm.analysis.settings import settings
from mmtm.analysis.tela import Token
from mmtm.errors import FileError
from mmtm.resources import grammar_file

Layer = Callable[[Token], tuple[str, ...]]


def shape(token: Token) -> tuple[str, ...]:
    """Xx for Window, X-d for MP-30."""
    kinds = (
        "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c for c in clean(token.text)
    )
    return ("".join(kind for kind, _ in groupby(kinds)),)


def feature(name: str, token: Token) -> tuple[str, ...]:
    """The values that any reading has for a morphological feature."""
    pairs = (pair.partition("=") for reading in token.readings for pair in reading.features.split("|"))
    return tuple(sorted({value for key, _, values in pairs if key == name for value in values.split(",")}))


def extra_layers(language: str) -> list[Layer]:
    layers: list[Layer] = []
    for name in settings(language).layers:
        if name != "shape" and not regex.fullmatch(r"[A-Z]\w*(\[\w+\])?", name):
            path = grammar_file(language, "analysis.toml") or "analysis.toml"
            raise FileError(path, f"unknown layer {name!r}; use shape or a feature such as Number")
        layers.append(shape if name == "shape" else partial(feature, name))
    return layers
