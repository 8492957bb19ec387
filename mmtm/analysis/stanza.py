"""Analysis by a Stanza pipeline that is already on the disk. Nothing is downloaded."""

import hashlib
import json
import os
import re
from collections.abc import Sequence
from functools import cached_property
from importlib.metadata import PackageNotFoundError, version
from itertools import accumulate, islice, pairwise
from pathlib import Path
from threading import Lock
from typing import Any

from platformdirs import user_cache_path

from mmtm.analysis.analyser import Readings, clean, masked
from mmtm.analysis.tela import Reading, Token
from mmtm.errors import FileError
from mmtm.resources import read_text
from mmtm.text.language import base
from mmtm.text.segment import Span

PROCESSORS = ("tokenize", "mwt", "pos", "lemma")

_turn = Lock()  # all open memories share a pipeline


class StanzaAnalyser:
    """An analyser over a Stanza pipeline."""

    def __init__(self, release: str, folder: Path, code: str) -> None:
        self._folder, self._code = folder, code
        models = sorted(path for step in PROCESSORS for path in (folder / code / step).glob("*.pt"))
        listing = ascii([(path.parent.name, path.name, path.stat().st_size) for path in models])
        self.name = f"stanza-{release}/{code}-{hashlib.sha256(listing.encode()).hexdigest()[:8]}"
        self._steps = [step for step in PROCESSORS if any(path.parent.name == step for path in models)]

    def analyse(self, texts: Sequence[str]) -> list[list[Token]]:
        split = self._split(texts)
        tagged = self.tag([[word for words in tokens.values() for word in words] for tokens in split])
        analysed = []
        for text, tokens, readings in zip(texts, split, map(iter, tagged), strict=True):
            analysed.append(
                [
                    Token(text[start:end], start, _joined([r for (r,) in islice(readings, len(words))]))
                    for (start, end), words in tokens.items()
                ]
            )
        return analysed

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Readings]]:
        from stanza import Document

        rows = [[{"id": i, "text": word} for i, word in enumerate(words, 1)] for words in sentences if words]
        found = iter(self._run(Document(rows), "pos", "lemma").iter_words() if rows else ())
        return [
            [(Reading(w.lemma or w.text, w.upos or "X", w.feats or ""),) for w in islice(found, len(words))]
            for words in sentences
        ]

    def _split(self, texts: Sequence[str]) -> list[dict[Span, list[str]]]:
        """The span of each token, and the words that it stands for."""
        from stanza import Document

        documents = [Document([], text=masked(text)) for text in texts if text.strip()]
        found = iter(self._run(documents, "tokenize", "mwt") if documents else ())
        return [_tokens(text, list(next(found).iter_tokens())) if text.strip() else {} for text in texts]

    def _run(self, documents: Any, *steps: str) -> Any:
        with _turn:
            return self._pipeline(documents, processors=[step for step in steps if step in self._steps])

    @cached_property
    def _pipeline(self) -> Any:
        from stanza import Pipeline

        try:
            return Pipeline(
                self._code,
                dir=str(self._folder),
                processors=",".join(self._steps),
                download_method=None,
                logging_level="CRITICAL",
            )
        except Exception as error:  # torch has many ways to refuse a damaged file
            cause = str(error).strip().partition("\n")[0]
            raise FileError(self._folder / self._code, f"Stanza's model does not load: {cause}") from error


def _tokens(text: str, found: Sequence[Any]) -> dict[Span, list[str]]:
    """Cuts the text where Stanza does and at white space, so that no character is lost or changed."""
    cuts = {edge for run in re.finditer(r"\S+", text) for edge in run.span()}
    contractions = {}
    for token in found:
        words = [word.text for word in token.words]
        cuts |= {token.start_char, token.end_char}
        if "".join(words) == token.text:  # do + n't: each word has its own characters
            cuts.update(accumulate(map(len, words), initial=token.start_char))
        elif len(words) > 1:  # de + le
            contractions[token.start_char, token.end_char] = words
    return {
        (start, end): [clean(word) for word in contractions.get((start, end), [text[start:end]])]
        for start, end in pairwise(sorted(cuts))
        if text[start:end].strip()
    }


def _joined(readings: Sequence[Reading]) -> Readings:
    """A contraction has the reading of each of its words, and all their lemmas as parts."""
    parts = tuple(reading.lemma for reading in readings) if len(readings) > 1 else ()
    return tuple(reading._replace(parts=parts) for reading in readings)


def load(language: str) -> StanzaAnalyser | None:
    try:
        release = version("stanza")
    except PackageNotFoundError:
        return None
    for folder in _folders(release):
        if (folder / "resources.json").is_file():
            code = _code(folder / "resources.json", language)
            if all(any((folder / code / step).glob("*.pt")) for step in ("tokenize", "pos")):
                return StanzaAnalyser(release, folder, code)
    return None


def _folders(release: str) -> list[Path]:
    """Where this release keeps models, and where older ones did. Asking Stanza would import torch."""
    if chosen := os.environ.get("STANZA_RESOURCES_DIR"):
        return [Path(chosen)]
    series = ".".join(release.split(".")[:2])
    cached = user_cache_path("stanza", "StanfordNLP").glob(f"{series}.*/resources")
    return [*sorted(cached, reverse=True), Path.home() / "stanza_resources"]


def _code(index: Path, language: str) -> str:
    """Stanza's name for the language, such as zh-hans for zh."""
    try:
        languages = json.loads(read_text(index))
        code = language.lower() if language.lower() in languages else base(language)
        return str(languages.get(code, {}).get("alias", code))
    except (ValueError, TypeError, AttributeError):
        raise FileError(index, "not Stanza's list of models; download the model again") from None
