"""Measures the replacement rules on real pairs: python benchmarks/rules.py SOURCE TARGET PAIRS.tsv [--show]

PAIRS has a source and a target a line, with a tab between them.
"""

import random
import re
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

from mmtm.rules import rules_for
from mmtm.text.segment import Segment
from mmtm.text.words import words

PAIRS_A_GROUP = 20  # so that bare numbers in tables do not decide the figures


def microseconds(work, items):
    start = time.process_time()
    for item in items:
        work(item)
    return (time.process_time() - start) / len(items) * 1e6


def digits(text):
    return sorted(re.findall(r"\d+", text))


def main(source, target, path, show=None):
    rules, back = rules_for(source, target), rules_for(target, source)
    lines = Path(path).read_text(encoding="utf-8").rstrip("\n").split("\n")
    units = list(dict.fromkeys(tuple(line.split("\t")) for line in lines))
    sources = [text for text, _ in units]
    groups = defaultdict(dict)
    for text, translation in units:
        groups[rules.mask(text)][text] = translation
    rng, trials = random.Random(1), []
    for group in groups.values():
        members = rng.sample(list(group.items()), min(len(group), PAIRS_A_GROUP))
        trials += zip(members, members[1:] + members[:1], strict=True) if len(members) > 1 else ()
    outcomes = Counter()
    for (new, right), stored in trials:
        adapted = rules.adapt(new, *stored)
        same = [sorted(str(value.meaning) for value in back.values(text)) for text in (adapted.target, right)]
        outcome = (
            "doubt"
            if adapted.doubts
            else "exact"
            if adapted.target == right
            else "other wording"
            if same[0] == same[1]
            else "other values"
        )
        outcomes[outcome] += 1
        if show and outcome in show:
            print(
                outcome,
                new,
                *stored,
                adapted.target,
                right,
                *(d.message for d in adapted.doubts[:1]),
                sep=" | ",
            )
    print(f"adapt, {len(trials)} trials:", dict(outcomes))
    with_digits = [unit for unit in units if digits("".join(unit))]
    warned = [(unit, found) for unit in units if (found := rules.check(*map(Segment, unit)))]
    if show and "check" in show:
        for unit, found in warned:
            print("check", found[0][1], *unit, sep=" | ")
    peer = sum(digits(a) != digits(b) for a, b in units)
    print(
        f"check: {len(warned)} of {len(units)} pairs, {len(with_digits)} with digits;",
        f"comparing digits warns of {peer}",
    )
    clean = [unit for unit in with_digits if digits(unit[1]) and not rules.check(*map(Segment, unit))]
    caught = 0
    for text, translation in clean:
        at = rng.choice([digit.start() for digit in re.finditer(r"\d", translation)])
        wrong = (
            translation[:at] + str((int(translation[at]) + rng.randint(1, 9)) % 10) + translation[at + 1 :]
        )
        caught += bool(rules.check(Segment(text), Segment(wrong)))
    print(f"check: catches {caught} of {len(clean)} translations with one digit changed")
    print(
        f"µs: mask {microseconds(rules.mask, sources):.0f}",
        f"(splitting into words {microseconds(words, sources):.0f}),",
        f"adapt {microseconds(lambda trial: rules.adapt(trial[0][0], *trial[1]), trials):.0f},",
        f"check {microseconds(lambda unit: rules.check(*map(Segment, unit)), units):.0f}",
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
