"""Builds TELA structures with the best analyser that a language has."""

import hashlib
from collections.abc import Sequence
from functools import cache
from itertools import accumulate
from pathlib import Path

from mmtm.analysis import fallback, spacy, stanza
from mmtm.analysis.analyser import Analyser, Tagger, TaggingAnalyser, tag_words
from mmtm.analysis.chunker import chunker_for
from mmtm.analysis.corrections import corrector_for
from mmtm.analysis.layers import extra_layers
from mmtm.analysis.settings import settings
from mmtm.analysis.tela import Tela, Token
from mmtm.errors import FileError
from mmtm.resources import config_folder, grammar_file, read_text
from mmtm.text.language import normalise

REVISION = 1  # raise it when a change to the code changes what is built, so that stored layers are rebuilt
GRAMMAR_FILES = ("analysis.toml", "words.tsv", "corrections.toml", "phrases.toml", "hunspell.toml")
ADVICE = {
    "spacy": "install a spaCy pipeline for the language",
    "stanza": "install mmtm[stanza] and download Stanza's model for the language",
    "hunspell": "install a Hunspell dictionary with morphology",
}


class Builder:
    """One language's analyser, corrections, extra layers and chunker. A model loads at its first use."""

    def __init__(self, language: str) -> None:
        self.language = language
        kind, self._analyser, missing = _choose(language)
        self._corrector = corrector_for(language, kind)
        self._chunker = chunker_for(language, kind)
        self._layers = extra_layers(language)
        self.name = f"{self._analyser.name}+{_digest(language)}"
        self.description = f"{language} is analysed by {self._analyser.name}"
        if kind == "surface":
            self.description += " forms alone"
        if not self._chunker:
            self.description += ", with no noun phrase chunker"
        if missing:
            self.description += f"; for a better analysis, {', or '.join(missing)}"

    def build(self, texts: Sequence[str]) -> list[Tela]:
        """One TELA for each text, however many sentences it holds."""
        return list(map(self._finish, texts, self._analyser.analyse(texts)))

    def build_tokenized(self, sentences: Sequence[Sequence[str]]) -> list[Tela]:
        """Keeps the tokens exactly. Each text is its tokens joined by spaces."""
        placed = [
            list(zip(words, accumulate((len(word) + 1 for word in words), initial=0), strict=False))
            for words in sentences
        ]
        return list(map(self._finish, map(" ".join, sentences), tag_words(self._analyser, placed)))

    def _finish(self, text: str, tokens: list[Token]) -> Tela:
        if self._corrector:
            tokens = self._corrector.correct(tokens)
        if self._layers:
            tokens = [t._replace(extra=tuple(layer(t) for layer in self._layers)) for t in tokens]
        return self.chunked(text, tokens)

    def chunked(self, text: str, tokens: Sequence[Token]) -> Tela:
        return Tela(text, tuple(tokens), self._chunker.chunk(tokens) if self._chunker else None)


def analyse(text: str, language: str) -> Tela:
    return builder_for(language).build([text])[0]


def builder_for(language: str) -> Builder:
    return _builder(language, config_folder())


@cache
def _builder(language: str, _config: Path) -> Builder:
    return Builder(normalise(language))


def _choose(language: str) -> tuple[str, Analyser, list[str]]:
    """The first listed analyser that is installed, and how to get those before it."""
    missing: list[str] = []
    for entry in settings(language).analysers:
        kind, _, model = entry.partition(":")
        if analyser := _load(language, kind, model):
            return kind, analyser, missing
        if kind in ADVICE:
            missing.append(f"install {model}" if model else ADVICE[kind])
    return "surface", TaggingAnalyser(fallback.SurfaceTagger(language), language), missing


def _load(language: str, kind: str, model: str) -> Analyser | None:
    tagger: Tagger | None
    match kind, model:
        case "spacy", _:
            return spacy.load(language, model)
        case "stanza", "":
            return stanza.load(language)
        case "hunspell", "":
            from mmtm.analysis.hunspell import tagger as hunspell

            tagger = hunspell.load(language)
        case "simplemma", "":
            tagger = fallback.simplemma_tagger(language)
        case "surface", "":
            tagger = fallback.SurfaceTagger(language)
        case _:
            raise FileError(
                grammar_file(language, "analysis.toml") or "analysis.toml",
                f"unknown analyser {f'{kind}:{model}' if model else kind!r}; "
                "use spacy, spacy:PACKAGE, stanza, hunspell, simplemma or surface",
            )
    return TaggingAnalyser(tagger, language) if tagger else None


def _digest(language: str) -> str:
    paths = (grammar_file(language, name) for name in GRAMMAR_FILES)
    contents = [REVISION, *(read_text(path) if path else "" for path in paths)]
    return hashlib.sha256(ascii(contents).encode()).hexdigest()[:10]
