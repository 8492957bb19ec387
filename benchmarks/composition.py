"""What each part of composition contributes, on the test sentences that a plain memory matches at 50 or more.

It takes the arguments of quality.py. Each row leaves one part out, with all that was fitted as it is.
"""

from contextlib import ExitStack
from unittest.mock import patch

from quality import answer, arguments, figures, row

from mmtm.compose import derived
from mmtm.estimation import finalists
from mmtm.estimation.estimator import Estimator
from mmtm.estimation.evidence import DRAFT_PREDICTORS
from mmtm.suggest import drafting


def nothing(*_):
    return []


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
    "inflection": [(derived, "_other_forms", nothing)],
    "compounds": [(derived, "_compounds", nothing)],
    "the estimator": [(Estimator, "__call__", by_consensus)],
}


def main():
    given, sets = arguments(__doc__)
    columns = ("sentences", "ratio", "word ratio", "worse", "harmed")
    row(["without", *columns])
    for name, patches in PARTS.items():
        with ExitStack() as active:
            for each in patches:
                active.enter_context(patch.object(*each))
            answers = [
                each for s in sets for each in answer(s, given.work, given.sample, 0, given.left_out)[0]
            ]
        row([name, *(figures(answers).get(column, "") for column in columns)])


if __name__ == "__main__":
    main()
