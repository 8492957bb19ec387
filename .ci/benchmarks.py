"""Runs each script in benchmarks/ on tiny input, so that none rots. Its figures mean nothing here.

usage: benchmarks.py [SCRIPT...]

With MMTM_BENCHMARK_SECONDS, no script is begun after so long, and those that are left out are named.
"""

import gzip
import os
import shlex
import shutil
import subprocess
import sys
import time
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import mmtm

BENCHMARKS = Path(__file__).resolve().parents[1] / "benchmarks"
PATIENCE = 600  # seconds; the first run may have to compile

# A script with its arguments, and something that it prints near its end. `write_input` makes the files.
RUNS = {
    "against.py checkout memory.tsv queries.txt --work against --starts 1": "A cold command",
    "alignment.py memory.tsv.gz en hu": "noun phrases by dictionary",
    "alignment_quality.py pairs.tsv gold.tsv en hu --records records.jsonl": "F1",
    "checks.py alarms memory.tsv": "en-hu",
    "checks.py seeded memory.tsv": "| word doubled |",
    "checks.py speed memory.tsv": "s of CPU",
    "composition.py . --work quality --sample 2 --sets small": "| the estimator |",
    "datasets.py": "",  # has no command of its own, and quality.py calls it
    "documents.py queries.txt --segments 6 60 --formats docx": "docx, growth",
    "engines.py . --work quality --sample 2 --sets small --mocks reference,refuse": "| refuse alone |",
    "fit.py . drafts weights estimator typing network --work quality --sample 16 --jobs 1": "| steps |",
    "formats.py files": "2 files with pairs",
    "prediction.py . --work quality --sample 2 --keys 2 --jobs 1": "| tiny.small |",
    "quality.py . --work quality --sample 2 --jobs 1": "| tiny.small |",
    "rules.py en hu pairs.tsv": "µs: mask",
    "scale.py scale.db memory.tsv queries.txt": "a late page",
    "screenshot.py pictures": "",
    "sentence_alignment.py gold en.txt hu.txt links.txt": "F1",
    "sentence_alignment.py made memory.tsv.gz --sizes 40": "F1",
    "sentence_splitting.py en=en.txt": "plain: ",
    "server.py memory.db queries.txt stored.txt --clients 2 --seconds 1 --compositions 1": "errors: 0",
    "size.py": "| spacy |",
    "spelling.py test.tsv.gz": "typos found",
    "strict.py --help": "Usage",
    "workbench.py memory.db queries.txt --segments 80 --entries 20 --moves 2": "CPU time of a move",
    "workers.py memory.tsv workers.db --workers 1": "| 1 |",
}

# English, then Hungarian as a subject and as an object.
NOUNS = [
    ("valve", "szelep", "szelepet"),
    ("pump", "szivattyú", "szivattyút"),
    ("filter", "szűrő", "szűrőt"),
    ("tank", "tartály", "tartályt"),
    ("hose", "tömlő", "tömlőt"),
    ("gate", "kapu", "kaput"),
]
ADJECTIVES = [("red", "piros"), ("green", "zöld"), ("small", "kis"), ("heavy", "nehéz")]
SENTENCES = [
    ("Check the {en}.", "Ellenőrizze a {object}."),
    ("The {en} weighs {n} kg.", "A {subject} {n} kg."),
    ("Clean the {en} before you start the motor.", "Tisztítsa meg a {object}, mielőtt elindítja a motort."),
    ("Replace the {en} by {n} January 2030.", "Cserélje ki a {object} 2030. január {n}-ig."),
]


def write_input(folder):
    pairs = [
        tuple(text.format(en=f"{a} {en}", subject=f"{b} {subject}", object=f"{b} {hu}", n=n) for text in pair)
        for n, ((a, b), (en, subject, hu)) in enumerate(product(ADJECTIVES, NOUNS), 2)
        for pair in SENTENCES
    ]
    pairs += [(f"Wait {n} minutes.", f"Várjon {n} percet.") for n in range(2, 30)]
    test, kept = pairs[::7], [pair for n, pair in enumerate(pairs) if n % 7]

    def table(rows):
        return ["en\thu\tdocument", *(f"{en}\t{hu}\tpage {n // 3}" for n, (en, hu) in enumerate(rows))]

    files = {
        "memory.tsv": table(kept),
        "memory.tsv.gz": table(kept),
        "tiny.memory.tsv": table(kept),
        "tiny.dev.tsv": table(test),
        "test.tsv.gz": table(test),
        "files/memory.tsv": table(test),
        "files/no_header.tsv": map("\t".join, test),
        "pairs.tsv": map("\t".join, kept),
        "gold.tsv": ["Check the red valve .\tEllenőrizze a piros szelepet .\t0-0 1-1 2-2 3-3 4-4"],
        "queries.txt": [en for en, _ in test],
        "stored.txt": [en for en, _ in kept[:10]],
        "en.txt": [en for en, _ in test],
        "hu.txt": [hu for _, hu in test],
        "links.txt": [f"[{n}]:[{n}]" for n in range(len(test))],
    }
    for name, lines in files.items():
        data = "".join(f"{line}\n" for line in lines).encode()
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_bytes(gzip.compress(data) if name.endswith(".gz") else data)
    (folder / "checkout").symlink_to(BENCHMARKS.parent)
    with mmtm.open(folder / "memory.db") as memory:
        memory.import_file(folder / "memory.tsv")


def works(run, folder, environment):
    script, *arguments = shlex.split(run)
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, BENCHMARKS / script, *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        encoding="utf-8",
        timeout=PATIENCE,
    )
    passed = done.returncode == 0 and RUNS[run] in done.stdout
    print(f"{'ok' if passed else 'FAILED':<7}{time.perf_counter() - start:4.0f} s  {run}", flush=True)
    if not passed:
        print(f"{done.stdout}{done.stderr}exit status {done.returncode}; expected 0 and {RUNS[run]!r}")
    return passed


def main(*chosen):
    deadline = time.monotonic() + float(os.environ.get("MMTM_BENCHMARK_SECONDS", "inf"))
    scripts = {path.name for path in BENCHMARKS.glob("*.py")}
    if missing := scripts.union(chosen) - {run.split()[0] for run in RUNS}:
        sys.exit(f"no run of {', '.join(sorted(missing))}; add one to RUNS in {__file__}")
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        os.environ["MMTM_CONFIG"] = str(folder / "config")
        write_input(folder)
        # The scripts get a copy of the package, because tuning rewrites the weights in it.
        shutil.copytree(Path(mmtm.__file__).parent, folder / "copy/mmtm")
        path = os.pathsep.join(filter(None, [str(folder / "copy"), os.environ.get("PYTHONPATH")]))
        environment = os.environ | {"PYTHONPATH": path, "PYTHONUTF8": "1"}
        results = []
        for run in (run for run in RUNS if not chosen or run.split()[0] in chosen):
            if time.monotonic() < deadline:
                results.append(works(run, folder, environment))
            else:
                print(f"not run, for lack of time: {run}", flush=True)
    sys.exit(not all(results))


if __name__ == "__main__":
    main(*sys.argv[1:])
