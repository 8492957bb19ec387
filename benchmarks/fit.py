"""Fits the search's weights and the estimator of edits, on documents set aside from the memories in a folder.

  drafts     composes the sentences that were set aside, and keeps the drafts in the work folder
  weights    tunes mmtm/decoding/weights.toml on those drafts
  estimator  fits mmtm/estimation/estimator.json on them, and reports each set with its corpus left out
  typing     types the references of those sentences, and keeps the clues to each word in the work folder
  network    fits mmtm/suggest/prediction/network.json on those clues

After a change to composition, run: drafts weights drafts estimator typing network.
A corpus is a folder of DATA. What was fitted without each one stays in the work folder, for
`quality.py --left-out`.
"""

import argparse
import re
from pathlib import Path

from datasets import find_sets
from fitting import estimator, prediction, records, weights
from joblib import Parallel, delayed


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("steps", nargs="+", choices=["drafts", "weights", "estimator", "typing", "network"])
    parser.add_argument("--work", type=Path, default=Path("build/quality"))
    parser.add_argument("--sets", default="", help="a pattern for the names of the sets to use")
    parser.add_argument("--sample", type=int, default=700, help="near sentences of each set")
    parser.add_argument("--jobs", type=int, default=-1, help="sets at a time; by default, one a core")
    given = parser.parse_args()
    sets = [each for each in find_sets(given.data, fitting=True) if re.search(given.sets, each.name)]
    given.work.mkdir(parents=True, exist_ok=True)
    for step in given.steps:
        if collect := {"drafts": records.collect, "typing": prediction.collect}.get(step):
            Parallel(given.jobs)(delayed(collect)(each, given.work, given.sample) for each in sets)
        elif step == "network":
            prediction.fit({each.name: prediction.load(each, given.work) for each in sets})
        else:
            found = [record for each in sets for record in records.load(each, given.work)]
            (weights if step == "weights" else estimator).fit(found, given.work)


if __name__ == "__main__":
    main()
