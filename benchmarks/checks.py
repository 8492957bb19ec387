"""Measures `mmtm check`: its alarms on good translations, the seeded faults that it catches, and its speed.

usage: checks.py alarms|seeded|speed TABLE... [--sample N] [--markup] [--show KIND]

A table is any file of translations that mmtm imports. `speed` and `seeded` take a term base from the table's
own short segments, which are headings and labels.
"""

import argparse
import gc
import os
import random
import re
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import mmtm
from mmtm import formats
from mmtm.cli import GC_THRESHOLD
from mmtm.text.markup import to_markup

TERMS = 500
NO_SPELLING = {"spelling": "off"}
WORD = r"(?<!\S)[^\W\d_]{4,}(?= )"


def replaced(pattern, by):
    return lambda source, target: re.sub(pattern, by, target, count=1)


def changed_digit(found):
    return found[0][:-1] + str((int(found[0][-1]) + 3) % 10)


# A fault's name, the kind that should report it, and how to make it. What changes nothing is passed over.
SEEDS = [
    ("translation removed", "empty", lambda source, target: ""),
    ("source copied", "untranslated", lambda source, target: source),
    ("digit changed", "number", replaced(r"(?<![^\s(])\d+", changed_digit)),
    ("number dropped", "number", replaced(r"(?<!\S)\d+ ", "")),
    ("placeholder dropped", "placeholder", replaced(r"%(\d\$)?[sd]|%[A-Z]{4,}|\{\w+\}", "")),
    ("tag dropped", "tag", replaced(r"<x [^>]*/>|<g [^>]*>([^<]*)</g>", lambda found: found[1] or "")),
    ("address changed", "url", replaced(r"(https?://|www\.)\w", r"\g<0>x")),
    ("letter of a code changed", "code|number", replaced(r"(?<!\S)[A-Y](?=[A-Z]+-?\d)", "Z")),
    ("end mark dropped", "punctuation", replaced(r"(?<=[^\W\d])\s?[.?!:。]$", "")),
    ("bracket dropped", "punctuation", replaced(r"\((?=[^()]{5,}\))", "")),
    ("space before a comma", "punctuation", replaced(r"(?<=\w), ", " , ")),
    ("space doubled", "spacing", replaced(r"(?<=\w) (?=\w+ )", "  ")),
    ("space at the end", "spacing", lambda source, target: f"{target} "),
    ("first letter lowered", "capitals", replaced(r"^\w(?=\w* )", lambda found: found[0].lower())),
    ("word doubled", "repeated", replaced(WORD, r"\g<0> \g<0>")),
]


def read(path, markup, size):
    units = [unit for unit in formats.read_units(path, markup=markup) if isinstance(unit, mmtm.Unit)]
    languages = [variant.language for variant in units[0].variants[:2]]
    pairs = [tuple(to_markup(variant.segment) for variant in unit.variants[:2]) for unit in units]
    start = random.Random(1).randrange(max(len(pairs) - size, 0) + 1)  # in a row, as a job is
    return languages, pairs[start : start + size], pairs


@contextmanager
def checking(languages, terms=()):
    """A function that checks pairs, with an empty memory and none of the user's settings."""
    with TemporaryDirectory() as folder:
        os.environ["MMTM_CONFIG"] = folder
        table, listed = Path(folder, "job.tsv"), Path(folder, "terms.tsv")
        with mmtm.open(Path(folder, "memory.db"), source=languages[0], target=languages[1]) as memory:
            if terms:
                write(listed, [(*languages, "status"), *terms])
                memory.lexicon.import_file(listed)

            def check(pairs, severities=NO_SPELLING, **more):
                write(table, [languages, *pairs])
                return memory.checks.files(table, markup=True, severities=severities, **more)

            yield check


def write(path, rows):
    cells = [['"' + cell.replace('"', '""') + '"' for cell in row] for row in rows]
    path.write_text("".join("\t".join(row) + "\n" for row in cells), encoding="utf-8")


def term_base(pairs):
    short = [(s.lower(), t) for s, t in pairs if re.fullmatch(r"[A-Za-z]{4,}( [A-Za-z]{3,}){0,2}", s)]
    short = [(s, t.lower()) for s, t in short if re.fullmatch(r"[^\W\d_]+( [^\W\d_]+){0,3}", t)]
    return [(s, t, "approved") for (s, t), _ in Counter(short).most_common(TERMS) if s != t]


def alarms(name, languages, pairs, show):
    with checking(languages) as check:
        findings = check(pairs)
    segments = defaultdict(set)
    for each in findings:
        segments[each.severity].add(each.segment)
        segments[each.severity, each.kind].add(each.segment)
    shares = [f"{len(segments[severity]) / len(pairs):.1%}" for severity in ("error", "warning", "note")]
    kinds = sorted((key, len(found)) for key, found in segments.items() if isinstance(key, tuple))
    counts = ", ".join(f"{kind} {n} ({severity[0]})" for (severity, kind), n in kinds)
    print(f"| {name} | {len(pairs)} | {' | '.join(shares)} | {counts} |", flush=True)
    for each in findings:
        if show and re.fullmatch(show, each.kind):
            print(f"    {each.severity} {each.kind}: {each.message}\t{each.source}\t{each.target}")


def seeded(languages, pairs, everything, totals):
    """Faults go into segments that had no finding. One is caught by a warning or an error of its kind."""
    terms = term_base(everything)

    def count(name, kinds, findings, numbers):
        found = [f for f in findings if f.segment in numbers and re.fullmatch(kinds, f.kind)]
        totals[name].update(
            seeded=len(numbers),
            caught=len({f.segment for f in found if f.severity != "note"}),
            noted=len({f.segment for f in found}),
        )

    def try_all(check, name, kinds, faulty):
        if faulty := faulty[:200]:
            count(name, kinds, check(faulty), range(1, len(faulty) + 1))

    with checking(languages) as check:
        flagged = {each.segment for each in check(pairs)}
        clean = list(dict(pair for n, pair in enumerate(pairs, 1) if n not in flagged).items())
        for name, kinds, seed in SEEDS:
            try_all(check, name, kinds, [(s, new) for s, t in clean if (new := seed(s, t)) != t])
        twice = [*clean[:200], *((s, f"Xx {t}") for s, t in clean[:200])]
        count("repetition reworded", "inconsistent", check(twice), range(len(twice) // 2 + 1, len(twice) + 1))
    # A word that begins as the term does is taken for a form of it, so no analyser has a say in the seeding.
    inflected = [
        (s, t, term, found)
        for s, t in clean[:1000]
        for term in terms
        if " " not in term[1] and len(term[1]) > 5 and term[0] in s and "<" not in t
        if re.search(rf"\b{term[0]}s?\b", s) and t.lower().count(term[1][:-2]) == 1
        if (found := re.search(rf"(?<!\S){term[1][:-1]}\w{{1,4}}(?!\S)", t))
    ]
    if inflected:
        with checking(languages, list({term[0]: term for _, _, term, _ in inflected}.values())) as check:
            swapped = [(s, t[: m.start()] + "xxxx" + t[m.end() :]) for s, t, _, m in inflected]
            try_all(check, "term replaced", "term", swapped)
        with checking(languages, list({(*term[:2], "forbidden") for _, _, term, _ in inflected})) as check:
            try_all(check, "forbidden term, in any form", "forbidden", [each[:2] for each in inflected])


def kept_to(terms, pairs):
    """The terms that the translators mostly used, as they would a client's."""
    small = [(s.lower(), t.lower()) for s, t in pairs]
    uses = {term: [term[1][:-2] in t for s, t in small if term[0] in s] for term in terms}
    return [term for term, used in uses.items() if sum(used) >= 0.8 * len(used)]


def speed(name, languages, pairs, terms):
    with checking(languages, terms) as check:
        start = time.process_time()
        kinds = Counter(each.kind for each in check(pairs, {}))
        took = time.process_time() - start
    found = f"{kinds['term']} of terms and {kinds['spelling']} of spelling"
    print(f"{name}: {len(pairs)} segments, {len(terms)} terms, {took:.1f} s of CPU; findings: {found}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("alarms", "seeded", "speed"))
    parser.add_argument("tables", nargs="+", type=Path)
    parser.add_argument("--sample", type=int, default=3000)
    parser.add_argument("--markup", action="store_true")
    parser.add_argument("--show", help="list the findings whose kind matches this pattern")
    parser.add_argument("--all-terms", action="store_true", help="also terms that are seldom kept to")
    asked = parser.parse_args()
    gc.set_threshold(GC_THRESHOLD)  # as the command does
    totals = defaultdict(Counter)
    for path in asked.tables:
        languages, pairs, everything = read(path, asked.markup, asked.sample)
        name = f"{path.parent.name} {'-'.join(languages)}"
        if asked.what == "alarms":
            alarms(name, languages, pairs, asked.show)
        elif asked.what == "seeded":
            seeded(languages, pairs, everything, totals)
        else:
            terms = term_base(everything)
            speed(name, languages, pairs, terms if asked.all_terms else kept_to(terms, pairs))
    for name, n in totals.items():
        caught, noted = (f"{n[key] / n['seeded']:.0%}" for key in ("caught", "noted"))
        print(f"| {name} | {n['seeded']} | {caught} | {noted} |")


if __name__ == "__main__":
    main()
