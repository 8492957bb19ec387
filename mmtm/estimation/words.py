"""What speaks for and against each word of a draft."""

from collections.abc import Sequence
from functools import lru_cache
from typing import get_args

import numpy as np

from mmtm.analysis.tela import Tela
from mmtm.analysis.words import Word
from mmtm.compose.drafts import Draft
from mmtm.compose.pieces import PartOrigin
from mmtm.decoding.features import Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.problem import Models, word_scores
from mmtm.decoding.tokens import kind, symbols
from mmtm.estimation.consensus import Jury
from mmtm.text.words import words

ORIGINS = get_args(PartOrigin)
# Of the option that the word is in.
OF_OPTION = [
    Feature[name]
    for name in [
        "FORWARD",
        "BACKWARD",
        "RARITY",
        "LEXICAL",
        "SIMILARITY",
        "WEAK_LINKS",
        "SOURCE_CONTENT_UNLINKED",
        "TARGET_CONTENT_UNLINKED",
        "OTHER_FORM",
        "OTHER_SHAPE",
        "CONFIRMED",
        "INFLECTED",
        "COMPOUND",
        "IN_COMPOUND",
        "CUTS_NAME",
        "FORM_BY_CLASS",
        "FORM_BY_WORD",
        "FORM_AGREES",
        "FORM_DIFFERS",
        "COPY_AGREES",
        "KEPT",
        "KEPT_STRENGTH",
        "KEPT_OTHER_FORM",
        "KEPT_PARTLY",
        "KEPT_DOUBTFUL",
        "STALE",
    ]
]
VOTES = ("word", "stem", "with the last", "with the next")
PREDICTORS = [
    *(
        "origin",
        "kind",
        "letters",
        "in the source",
        "capital",
        "foreign",
        "strange letters",
        "place",
        "source span",
        "piece",
        "to a seam",
        "example",
    ),
    *(f"{jury}: {vote}" for jury in ("peers", "precedents") for vote in VOTES),
    *(f"{model} model, {word}" for word in ("this", "next") for model in ("word", "class", "local")),
    *(feature.name.lower() for feature in OF_OPTION),
]


def word_rows(
    source: Tela, draft: Draft, juries: Sequence[Jury], models: Models, latin: bool, language: str
) -> Array:
    """A row of PREDICTORS for each word. `latin`: the translations are in the Latin script."""
    path = [option for option in draft.path if option.piece.words]
    owners = [n for n, option in enumerate(path) for _ in option.piece.words]
    own = [word for option in path for word in option.piece.words]
    texts = [draft.text[start:end] for start, end in draft.spans]
    parts = [*map(_parts, ["", *texts, ""])]
    seams = [
        i - 0.5
        for i in range(1, len(own))
        if owners[i] != owners[i - 1] and not path[owners[i]].piece.follows(path[owners[i - 1]].piece)
    ]
    seams += [i for i, n in enumerate(owners) if path[n].features[Feature.STALE]]
    in_source, places = {token.text for token in source.tokens}, np.arange(len(own))
    of_pieces = [
        (ORIGINS.index(o.piece.origin), o.piece.foreign, o.span[1] - o.span[0], len(o.piece.words))
        for o in path
    ]
    origin, foreign, source_span, piece = np.array(of_pieces)[owners].T
    of_words = np.array([_of_word(word, text, language) for word, text in zip(own, texts, strict=True)])
    kinds, letters, capital, ascii_word = of_words[:, :4].T
    columns = [
        *(origin, kinds, letters, [text in in_source for text in texts], capital, foreign),
        *(ascii_word * (not latin), (places + 0.5) / len(own), source_span, piece),
        np.abs(places[:, None] - seams).min(axis=1) if seams else np.full(len(own), 9),
        np.full(len(own), draft.plan.similarity),
    ]
    around = [(parts[i][-1], parts[i + 1], parts[i + 2][0]) for i in range(len(own))]
    votes = [[jury.support(*each) for each in around] for jury in juries]
    fluency = word_scores(models, np.ascontiguousarray(of_words[:, 4:]))
    of_options = np.array([option.features for option in path])[:, OF_OPTION][owners]
    return np.hstack([np.array(columns).T, *votes, fluency[:-1], fluency[1:], of_options])


@lru_cache(maxsize=1 << 12)
def _of_word(word: Word, written: str, language: str) -> tuple[int, ...]:
    """Its kind, letters, capitals, whether it is all ASCII letters, and its symbols."""
    capitals, plain = written[:1].isupper() + written.isupper(), written.isascii() and written.isalpha()
    return (
        kind(word.text, word.reading),
        len(written),
        capitals,
        plain,
        *symbols(word.text, word.reading, language),
    )


@lru_cache(maxsize=1 << 12)
def _parts(text: str) -> tuple[str, ...]:
    return tuple(words(text.lower())) or ("",)
