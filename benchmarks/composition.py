"""What each part of composition contributes, on the test sentences that a plain memory matches at 50 or more.

It takes the arguments of quality.py. Each row leaves one part out, with all that was fitted as it is.
"""

import re
from contextlib import ExitStack
from unittest.mock import patch

from quality import answer, arguments, figures, row

from mmtm.compose import derived, drafts
from mmtm.estimation import finalists
from mmtm.estimation.estimator import Estimator
from mmtm.estimation.evidence import DRAFT_PREDICTORS
from mmtm.suggest import drafting


def nothing(*_):
    return []


def unchanged(path, *_):
    return path


def by_consensus(self, evidence, estimate=Estimator.__call__):
    risks = evidence.drafts[:, DRAFT_PREDICTORS.index("peers' risk")]
    return [each._replace(cost=risk) for each, risk in zip(estimate(self, evidence), risks, strict=True)]


PARTS = {
    "nothing": [],
    "examples": [(drafting, "find_examples", nothing)],
    "skeletons": [(drafting, "fill_skeleton", nothing)],
    "partial repairs": [(finalists, "partial_repairs", nothing)],
    "names and codes": [(derived, "with_units", lambda _, options: options)],
    "repair inside words": [(derived, "in_compounds", nothing), (derived, "in_dotted_names", nothing)],
    "inflection and agreement": [
        (derived, "_other_forms", nothing),
        *((drafts, name, unchanged) for name in ("declined", "reattached", "agreeing", "conjugated")),
    ],
    "compounds": [(derived, "_compounds", nothing)],
    "the estimator": [(Estimator, "__call__", by_consensus)],
}


def main():
    given, sets = arguments(__doc__, parts="a pattern for the parts to leave out")
    columns = ("sentences", "ratio", "word ratio", "worse", "harmed")
    row(["without", *columns])
    for name, patches in PARTS.items():
        if patches and not re.search(given.parts, name):
            continue
        with ExitStack() as active:
            for each in patches:
                active.enter_context(patch.object(*each))
            answers = [
                each for s in sets for each in answer(s, given.work, given.sample, 0, given.left_out)[0]
            ]
        row([name, *(figures(answers).get(column, "") for column in columns)])


if __name__ == "__main__":
    main()
