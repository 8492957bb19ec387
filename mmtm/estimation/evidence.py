"""What the edits that a draft needs are estimated from. All of it is numbers: no word, and no language."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple, get_args

import numpy as np
from rapidfuzz.distance import Levenshtein

from mmtm.analysis.tela import Tela
from mmtm.compose.drafts import Draft, Method
from mmtm.decoding.features import Feature
from mmtm.decoding.ngrams import Array
from mmtm.decoding.occurrences import CONTENT
from mmtm.decoding.problem import SentenceModels
from mmtm.decoding.tokens import kind
from mmtm.estimation import words
from mmtm.estimation.consensus import Jury
from mmtm.estimation.departure import departures
from mmtm.matching.score import plain_similarity
from mmtm.retrieval.candidates import Candidate

METHODS = get_args(Method)
SUMMED = [
    Feature[name]
    for name in [
        "FORWARD",
        "LEXICAL",
        "RARITY",
        "UNTRANSLATED",
        "COPIED",
        "LEXICON",
        "DROPPED",
        "SOURCE_CONTENT_UNLINKED",
        "INFLECTED",
        "FORM_DIFFERS",
        "KEPT",
        "STALE",
        "EXAMPLE_LOSS",
    ]
]
WHOLE = [Feature.REPEATS, Feature.OTHER_END, Feature.UNPAIRED, Feature.EXAMPLE, Feature.EXAMPLE_RANK]

OF_SENTENCE = [
    "similarity",
    "second similarity",
    "plain similarity",
    "source words",
    "pairs",
    "looseness",
    "linked",
]
OF_DRAFT = [
    *("peers' risk", "precedents' risk", "length", "word model", "class model", "local model", "unsaid"),
    *("method", "example", "merit", "from the match", "from plain matches", "unwarranted", "faults"),
    *("minor words gone", "follows a plain match", "strange letters", "foreign"),
    *(feature.name.lower() for feature in SUMMED + WHOLE),
]
BY_WORDS = ["wrong", "worst", "right", "added wrong", "added right", "removed wrong", "removed right"]
RELATIVE = [*OF_DRAFT[:7], *BY_WORDS[:3]]
WORD_PREDICTORS = [*words.PREDICTORS, *OF_SENTENCE, *OF_DRAFT[:2]]
DRAFT_PREDICTORS = [
    *OF_SENTENCE,
    *OF_DRAFT,
    *BY_WORDS,
    *(f"{name}, against {other}" for other in ("the first", "the mean") for name in RELATIVE),
]
FLUENCY = [words.PREDICTORS.index(f"{model} model, this") for model in ("word", "class", "local")]

LETTERS, FOREIGN, STRANGE = map(words.PREDICTORS.index, ("letters", "foreign", "strange letters"))


class Evidence(NamedTuple):
    """The predictors for the finalists of one sentence, each compared with the first of them."""

    words: Array  # a row for each word of each
    drafts: Array  # a row for each
    owners: Array  # the draft of each word
    shares: Array  # each word's letters, over the length that the translation is expected to have
    added: Array  # whether the first draft lacks the word
    removed: Array  # for each draft, which of the first one's words it lacks

    def column(self, name: str) -> Array:
        return self.drafts[:, DRAFT_PREDICTORS.index(name)]

    def draft_rows(self, wrong: Array) -> Array:
        """DRAFT_PREDICTORS, given the probability that each word needs an edit."""
        count, first = len(self.drafts), self.owners == 0
        bad, good = wrong * self.shares, (1 - wrong) * self.shares
        worst = np.zeros(count)
        np.maximum.at(worst, self.owners, wrong)
        bad_sum, *sums = (
            np.bincount(self.owners, each, count) for each in (bad, good, bad * self.added, good * self.added)
        )
        by_words = np.stack(
            [bad_sum, worst, *sums, self.removed @ bad[first], self.removed @ good[first]], axis=1
        )
        relative = np.hstack([self.drafts[:, len(OF_SENTENCE) :][:, :7], by_words[:, :3]])
        return np.hstack([self.drafts, by_words, relative - relative[0], relative - relative.mean(axis=0)])


def gather(
    source: Tela,
    drafts: Sequence[Draft],
    faults: Sequence[int],
    candidates: Sequence[Candidate],
    juries: tuple[Jury, Jury],
    models: SentenceModels,
    language: str,
) -> Evidence:
    """`faults` counts the values and symbols that each draft has lost or gained."""
    texts = [draft.text for draft in drafts]
    size = 5 + (models.expansion * len(source.text) + float(np.median([len(text) for text in texts]))) / 2
    plain = [plain_similarity(source.text, candidate.pair.source.text) for candidate in candidates]
    nearest = [c.pair for c, each in zip(candidates, plain, strict=True) if each == max(plain)]
    of_sentence = _of_sentence(source, drafts[0], candidates, max(plain, default=0), models.pairs)
    risks = np.stack([jury.risks(texts) / size for jury in juries], axis=1)
    best, latin = max(draft.merit for draft in drafts), _in_latin(candidates)
    content = {i for i, token in enumerate(source.tokens) if kind(token.text, token.readings[0]) == CONTENT}

    rows, word_rows, apart = [], [], departures(drafts, candidates)
    for draft, risk, fault, departure in zip(drafts, risks, faults, apart, strict=True):
        of_words = words.word_rows(source, draft, juries, models.language, latin, language)
        word_rows.append(np.hstack([of_words, np.tile([*of_sentence, *risk], (len(of_words), 1))]))
        said = {i for option in draft.path if option.piece.words for i in range(*option.span)}
        followed = {zone.example.pair.source.text for zone in draft.plan.zones}
        from_plain = [Levenshtein.distance(draft.text, pair.target.text) for pair in nearest]
        of_draft = [
            *risk,
            len(draft.text) / size,
            *of_words[:, FLUENCY].mean(axis=0),
            len(content - said) / len(source.tokens),
            METHODS.index(draft.method),
            draft.plan.similarity,
            max(draft.merit - best, -20) if best > -np.inf else -20,
            Levenshtein.distance(draft.text, texts[0]) / size,
            sum(from_plain) / len(from_plain) / size if from_plain else 1,
            departure.unwarranted / size,
            fault,
            departure.minor / size,
            any(pair.source.text in followed for pair in nearest),
            *(of_words[:, LETTERS] @ of_words[:, [STRANGE, FOREIGN]] / size),
        ]
        rows.append(
            [*of_sentence, *of_draft, *draft.features[SUMMED] / len(source.tokens), *draft.features[WHOLE]]
        )
    return Evidence(
        np.vstack(word_rows),
        np.array(rows),
        np.repeat(np.arange(len(drafts)), [len(draft.spans) for draft in drafts]),
        np.array([end - start + 1 for draft in drafts for start, end in draft.spans]) / size,
        np.concatenate([each.added for each in apart]),
        np.array([each.removed for each in apart]),
    )


def _of_sentence(
    source: Tela, first: Draft, candidates: Sequence[Candidate], plain: float, pairs: int
) -> list[float]:
    similarities = [*(candidate.comparison.similarity for candidate in candidates), 0, 0]
    linked = np.mean([option.features[Feature.KEPT_STRENGTH] for option in first.plan.stored] or [0.0])
    return [
        *similarities[:2],
        plain,
        len(source.tokens),
        np.log1p(pairs),
        _looseness(candidates),
        float(linked),
    ]


def _in_latin(candidates: Sequence[Candidate]) -> bool:
    letters = [letter for each in candidates for letter in each.pair.target.text if letter.isalpha()]
    return not letters or 2 * sum(map(str.isascii, letters)) > len(letters)


def _looseness(candidates: Sequence[Candidate]) -> float:
    """How much more the nearest units differ in their translations than in their sources."""
    pairs, distance = [candidate.pair for candidate in candidates[:6]], Levenshtein.normalized_distance
    gaps = [
        distance(a.target.text, b.target.text) - distance(a.source.text, b.source.text)
        for a, b in combinations(pairs, 2)
    ]
    return float(np.mean(gaps or [0]))
