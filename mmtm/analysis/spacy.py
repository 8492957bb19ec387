"""Analysis by an installed spaCy pipeline, without its parser and entity recogniser."""

import os
import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from importlib.metadata import entry_points, version
from itertools import pairwise
from threading import Lock
from typing import TYPE_CHECKING

from mmtm.analysis.analyser import Readings, clean, masked
from mmtm.analysis.spacy_rules import ClosingRules
from mmtm.analysis.tela import Reading, Token
from mmtm.analysis.tokenizer import VERBATIM
from mmtm.errors import MmtmError
from mmtm.text.language import base

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

SIZES = ("lg", "md", "sm", "trf")  # best first; a transformer is too slow for typing
NOT_A_MODEL = "999.9.9"  # the version of packages that only hold a model's name on PyPI
BATCH = 64

_turn = Lock()  # all open memories share a pipeline, which adds to its vocabulary and caches as it works


class SpacyAnalyser:
    """An analyser over a spaCy pipeline."""

    def __init__(self, package: str, release: str) -> None:
        self._package = package
        self.name = f"spacy-{version('spacy')}/{package}-{release}"

    def analyse(self, texts: Sequence[str]) -> list[list[Token]]:
        analysed = []
        for first in range(0, len(texts), 16 * BATCH):
            with _turn:
                split = [self._split(text) for text in texts[first : first + 16 * BATCH]]
                tagged = self._tag([doc for _, doc in split])
            for (words, _), readings in zip(split, tagged, strict=True):
                analysed.append([Token(w, at, r) for (w, at), r in zip(words, readings, strict=True)])
        return analysed

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[Readings]]:
        with _turn:
            return self._tag(self._doc(words, _usual_spaces(words)) for words in sentences)

    def _tag(self, docs: Iterable["Doc"]) -> list[list[Readings]]:
        rules = _rules(self._package)
        return [*map(rules, _pipeline(self._package).pipe(docs, batch_size=BATCH, disable=rules.names))]

    def _split(self, text: str) -> tuple[list[tuple[str, int]], "Doc"]:
        """The words with their offsets, and a document of just those words."""
        doc = _pipeline(self._package).tokenizer(masked(text))
        words = [(text[t.idx : t.idx + len(t)], t.idx) for t in doc if not t.is_space]
        forms = [clean(word) for word, _ in words]
        if forms == [t.text for t in doc]:
            return words, doc  # it knows more than a new one would: that n't is not
        return words, self._doc(forms, [text[at + len(w) : at + len(w) + 1].isspace() for w, at in words])

    def _doc(self, words: Sequence[str], spaces: list[bool]) -> "Doc":
        from spacy.tokens import Doc

        return Doc(_pipeline(self._package).vocab, words=list(words), spaces=spaces)


@lru_cache(maxsize=100_000)
def _readings(lemma: str, pos: str, features: str) -> Readings:
    if VERBATIM.fullmatch(lemma):
        return (Reading(lemma, "PROPN"),)
    return (Reading(lemma, "X" if pos in ("", "SPACE") else pos, features),)


def _usual_spaces(words: Sequence[str]) -> list[bool]:
    """Whether a space would follow each word in running text, which the models take as a cue."""
    return [
        word[-1] not in "(['’" and after[0] not in ".,;:!?)]'’" for word, after in pairwise([*words, "."])
    ]


@cache
def _pipeline(package: str) -> "Language":
    import spacy

    try:
        nlp = spacy.load(package, exclude=["parser", "senter", "ner"], config=_bare_tokenizer(package))
    except (ImportError, OSError, ValueError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise MmtmError(f"the spaCy pipeline {package} does not load: {cause}") from error
    if os.environ.get("OPENBLAS_NUM_THREADS") == "1":
        _multiply_with_numpy(nlp)
    return nlp


@cache
def _rules(package: str) -> ClosingRules[Readings]:
    return ClosingRules(_pipeline(package), lambda t: _readings(t.lemma_ or t.text, t.pos_, str(t.morph)))


def _bare_tokenizer(package: str) -> dict[str, object]:
    """A pipeline brings its tokenizer's rules, and spaCy would first build the language's own in vain."""
    from spacy.tokenizer import Tokenizer
    from spacy.util import get_package_path, registry

    registry.tokenizers.register("mmtm.bare", func=lambda: lambda nlp: Tokenizer(nlp.vocab))
    configs = get_package_path(package).glob("*/config.cfg")
    usual = any(b'"spacy.Tokenizer.v1"' in config.read_bytes() for config in configs)
    return {"nlp": {"tokenizer": {"@tokenizers": "mmtm.bare"}}} if usual else {}


def _multiply_with_numpy(nlp: "Language") -> None:
    """It is quicker than spaCy's own library. But its idle threads spin, so it serves only where it has one,
    as in a worker process."""
    from thinc.api import Model, NumpyOps

    ops = NumpyOps(use_blis=False)
    for _, pipe in nlp.pipeline:
        if isinstance(model := getattr(pipe, "model", None), Model) and type(model.ops) is NumpyOps:
            for layer in model.walk():
                layer.ops = ops


@cache
def installed() -> dict[str, str]:
    """The version of each installed pipeline."""
    found = {point.name: point.dist.version for point in entry_points(group="spacy_models") if point.dist}
    return {package: release for package, release in found.items() if release != NOT_A_MODEL}


def load(language: str, package: str = "") -> SpacyAnalyser | None:
    """The named pipeline, or else the language's best."""
    packages = installed()
    candidates = [p for p in packages if (p == package if package else p.startswith(f"{base(language)}_"))]
    best = min(candidates, key=_rank, default=None)
    return SpacyAnalyser(best, packages[best]) if best else None


def _rank(package: str) -> tuple[bool, int, str]:
    """Official names, such as en_core_web_sm, come before copies and special-purpose pipelines."""
    official = re.fullmatch(rf"[a-z]+_core_(?:web|news)_({'|'.join(SIZES)})", package)
    return not official, SIZES.index(official[1]) if official else int("_core_" not in package), package
