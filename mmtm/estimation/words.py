"""What speaks for and against each word of a draft."""

from collections.abc import Sequence
from typing import get_args

import numpy as np

from mmtm.analysis.tela import Tela
from mmtm.compose.drafts import Draft
from mmtm.compose.pieces import PartOrigin
from mmtm.decoding.features import Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.problem import MODELS, Models, word_scores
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
    parts = [[""], *(words(text.lower()) or [""] for text in texts), [""]]
    seams = [
        i - 0.5
        for i in range(1, len(own))
        if owners[i] != owners[i - 1] and not path[owners[i]].piece.follows(path[owners[i - 1]].piece)
    ]
    seams += [i for i, n in enumerate(owners) if path[n].features[Feature.STALE]]
    in_source = {token.text for token in source.tokens}
    rows = [
        [
            ORIGINS.index(path[n].piece.origin),
            kind(word.text, word.reading),
            len(text),
            text in in_source,
            text[:1].isupper() + text.isupper(),
            path[n].piece.foreign,
            not latin and text.isascii() and text.isalpha(),
            (i + 0.5) / len(own),
            path[n].span[1] - path[n].span[0],
            len(path[n].piece.words),
            min((abs(i - seam) for seam in seams), default=9),
            draft.plan.similarity,
            *(vote for jury in juries for vote in jury.support(parts[i][-1], parts[i + 1], parts[i + 2][0])),
        ]
        for i, (n, word, text) in enumerate(zip(owners, own, texts, strict=True))
    ]
    coded = np.array([symbols(word.text, word.reading, language) for word in own], np.int64).reshape(
        -1, MODELS
    )
    fluency = word_scores(models, coded)
    of_options = np.array([option.features for option in path])[:, OF_OPTION][owners]
    return np.hstack([rows, fluency[:-1], fluency[1:], of_options])
