"""The drafts of each sentence that was set aside, kept so that fitting need not compose again."""

import gc
import pickle
from typing import NamedTuple

import numpy as np
from datasets import Case

from mmtm.compose.decoder import is_far
from mmtm.decoding import features
from mmtm.estimation.evidence import Evidence
from mmtm.retrieval import shortlist
from mmtm.suggest.drafting import compose
from mmtm.suggest.ranking import assess
from mmtm.text.segment import Segment

NEAREST_FIRST = 0.8  # such sentences are few, and matter most


class Record(NamedTuple):
    data_set: str
    corpus: str
    case: Case
    smallness: float
    far: bool
    searched: list[tuple[str, np.ndarray]]  # the text and features of each draft that the search found
    finalists: list[tuple[str, list]]  # the text and the spans of the words
    eligible: np.ndarray
    evidence: Evidence
    match: tuple[str, int] | None  # the best match's translation, with its values replaced, and its score
    only_values: bool  # nothing else differs from that match, so the chain would not compose


def collect(data_set, work, sample):
    gc.set_threshold(100_000)
    features.use(features.FITTED)  # a worker may be left from before the weights were tuned
    cases = data_set.cases(work)
    near = [case for case in cases if case.similarity >= 0.5]
    nearest = [case for case in near if case.similarity >= NEAREST_FIRST][: sample // 3]
    chosen = [*dict.fromkeys(nearest + near)][:sample] + [c for c in cases if c.similarity < 0.5][
        : sample // 3
    ]
    with data_set.open(work) as memory, memory._workspace.corpus() as corpus:
        found = [record for case in chosen if (record := _record(data_set, corpus, case))]
    (work / f"{data_set.name}.drafts").write_bytes(pickle.dumps(found))
    print(f"{data_set.name}: {len(found)} sentences", flush=True)


def _record(data_set, corpus, case):
    candidates = shortlist.nearest(corpus, Segment(case.source), 70, 5)
    made = compose(corpus, case.source, candidates)
    drafts, eligible, evidence = assess(made, made.drafts, corpus.rules, corpus.morphology)
    return evidence and Record(
        data_set.name,
        data_set.corpus,
        case,
        features.smallness(made.models.pairs),
        is_far(draft.plan for draft in made.drafts),
        [(draft.text, draft.features.astype(np.float32)) for draft in made.drafts if draft.merit > -np.inf],
        [(draft.text, draft.spans) for draft in drafts],
        np.array(eligible),
        evidence._replace(words=evidence.words.astype(np.float32)),
        next(((each.adaptation.target, each.comparison.score) for each in candidates), None),
        any(each.adaptation.source.lower().split() == case.source.lower().split() for each in candidates[:1]),
    )


def load(data_set, work):
    return pickle.loads((work / f"{data_set.name}.drafts").read_bytes())
