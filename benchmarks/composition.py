"""What each part of composition contributes, on the test sentences that a plain memory matches at 50 or more.

usage: composition.py DATABASE MEMORY.tsv.gz TEST.tsv.gz [SENTENCES]

DATABASE holds MEMORY, annotated. Each line leaves one part out, with the other weights as they are.
"""

import sys
from contextlib import ExitStack
from unittest.mock import patch

from held_out import cases, read
from rapidfuzz.distance import Levenshtein
from sacrebleu import CHRF
from strict import end_on_errors

import mmtm
from mmtm.compose import derived, drafts
from mmtm.decoding.features import TUNED, WEIGHTS, Feature
from mmtm.suggest import drafting


def without(*features):
    weights = WEIGHTS.copy()
    weights[list(features)] = 0
    return patch.object(drafts, "WEIGHTS", weights)


PARTS = {
    "nothing": [],
    "repair of examples": [patch.object(drafting, "find_examples", lambda *_: [])],
    "word order model": [without(Feature.ORDER_MISSED, Feature.ORDER_MISSED_IN_EXAMPLE)],
    "inflection, compounds and form model": [
        patch.object(derived, "_other_forms", lambda *_: ()),
        patch.object(derived, "_compounds", lambda *_: ()),
        without(Feature.FORM_BY_CLASS, Feature.FORM_BY_WORD),
    ],
    "consensus": [patch.dict(TUNED, consensus=1e-6, precedent=0)],
}


def report(name, texts, chosen):
    ours = [Levenshtein.distance(text, case.reference) for text, case in zip(texts, chosen, strict=True)]
    plain = [Levenshtein.distance(case.plain, case.reference) for case in chosen]
    worse = sum(a > b for a, b in zip(ours, plain, strict=True)) / len(chosen)
    chrf = CHRF().corpus_score(texts, [[case.reference for case in chosen]]).score
    print(f"{name}: ratio {sum(ours) / sum(plain):.3f}, worse {worse:.1%}, chrF {chrf:.1f}", flush=True)


def main(database, memory_file, test_file, count="300"):
    found = cases(read(memory_file)[1:], read(test_file)[1:])
    chosen = [case for case in found if case.similarity >= 0.5][: int(count)]
    report("a plain memory", [case.plain for case in chosen], chosen)
    with mmtm.open(database) as memory:
        for name, patches in PARTS.items():
            with ExitStack() as active:
                for each in patches:
                    active.enter_context(each)
                lookups = [memory.suggest(case.source, limit=1) for case in chosen]
            report(
                f"without {name}", ["".join(s.target for s in each.suggestions) for each in lookups], chosen
            )


if __name__ == "__main__":
    end_on_errors()
    main(*sys.argv[1:]) if len(sys.argv) > 3 else sys.exit(__doc__)
