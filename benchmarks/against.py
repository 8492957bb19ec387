"""Start-up, look-ups, memory and disk, beside another checkout of mmtm in the same run.

    python benchmarks/against.py CHECKOUT MEMORY.tsv QUERIES.txt --work FOLDER

Each side imports the memory into the work folder, unless it has done so before. The two then take turns at
every command and every sentence, so that both meet the same machine. QUERIES has a sentence a line; those
that the memory holds are left out.
"""

import argparse
import gc
import json
import os
import resource
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean, median
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = {"mmtm": "mmtm", "mmtm_grammars": "grammars", "mmtm_lexicons": "lexicons"}
LENGTHS = (10, 25, 50, 100, 200)  # words


def environment(checkout, folder):
    """In which Python finds that checkout's packages first."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, source in PACKAGES.items():
        (folder / name).unlink(missing_ok=True)
        (folder / name).symlink_to(checkout.resolve(strict=True) / source)
    inherited = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    return inherited | {"PYTHONPATH": str(folder)}


def python(env, *arguments, **more):
    command = [sys.executable, "-P", *map(str, arguments)]
    return subprocess.Popen(command, env=env, stdout=subprocess.PIPE, encoding="utf-8", **more)


def command(env, *arguments):
    """Its seconds."""
    start = time.perf_counter()
    (process := python(env, "-m", "mmtm", *arguments)).communicate()
    assert process.returncode == 0, arguments
    return time.perf_counter() - start


def answer(database):
    """For each line of input, the milliseconds of its look-up and the peak megabytes so far."""
    import mmtm
    from mmtm.cli import GC_THRESHOLD

    gc.set_threshold(GC_THRESHOLD)  # as the command does
    with mmtm.open(database) as memory:
        for line in sys.stdin:
            start = time.perf_counter()
            memory.suggest(line.rstrip("\n"))
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
            print(json.dumps([1000 * (time.perf_counter() - start), peak]), flush=True)


def in_turns(sides, warming, sentences):
    """For each side, the milliseconds of each sentence, and its peak megabytes."""
    processes = [python(env, __file__, "--answer", db, stdin=subprocess.PIPE) for env, db in sides]
    times, peaks = [[] for _ in sides], [0] * len(sides)
    for sentence in [*warming, *sentences]:
        for n, process in enumerate(processes):
            print(sentence, file=process.stdin, flush=True)
            milliseconds, peaks[n] = json.loads(process.stdout.readline())
            times[n].append(milliseconds)
    for process in processes:
        process.communicate()
    return [each[len(warming) :] for each in times], peaks


def first_composition(env):
    """Seconds until the demo has composed a sentence, with no machine code yet."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        fresh = {"NUMBA_CACHE_DIR": empty, "XDG_CACHE_HOME": empty, "MMTM_WAIT_FOR_COMPILER": ""}
        start = time.perf_counter()
        with python(env | fresh, "-m", "mmtm", "demo", "--json", stdin=subprocess.DEVNULL) as demo:
            next(line for line in demo.stdout if json.loads(line)["suggestions"][0]["kind"] != "exact")
            seconds = time.perf_counter() - start
            demo.kill()
    return seconds


def on_disk(database):
    return sum(path.stat().st_size for path in [database, *Path(f"{database}.index").glob("*")]) / 2**20


def row(name, values):
    ours, theirs = values
    print(f"| {name} | {ours:.1f} | {theirs:.1f} | {ours / theirs:.2f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name in ("checkout", "memory", "queries"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--work", type=Path, required=True)
    parser.add_argument("--sentences", type=int, default=300)
    parser.add_argument("--starts", type=int, default=5, help="commands that are timed from a cold start")
    parser.add_argument("--demo", action="store_true", help="time the first run too, which compiles")
    given = parser.parse_args()
    work = given.work.resolve()
    checkouts = {"ours": ROOT, "theirs": given.checkout}
    sides = [(environment(path, work / name), work / f"{name}.db") for name, path in checkouts.items()]
    for env, database in sides:
        if not database.exists():
            command(env, "import", given.memory, "--db", database)
    with given.memory.open(encoding="utf-8") as rows:
        stored = {line.split("\t")[0] for line in rows}
    new = [
        line for line in dict.fromkeys(given.queries.read_text("utf-8").splitlines()) if line not in stored
    ]
    sentences = new[:: max(1, len(new) // given.sentences)][: given.sentences]
    warming = [line for line in new if len(line.split()) >= 8][-3:] or new[-3:]

    for env, database in sides:  # any migration or new index is not for timing
        command(env, "suggest", "--db", database, "--all", "--", warming[0])

    print("| Measure | Ours | Theirs | Ratio |\n|---|---|---|---|")
    times, peaks = in_turns(sides, warming, sentences)
    for name, average in {"median": median, "mean": fmean, "slowest": max}.items():
        row(f"The whole chain, {name} ms", map(average, times))
    for least, most in zip((0, *LENGTHS), LENGTHS, strict=False):
        if band := [n for n, each in enumerate(sentences) if least < len(each.split()) <= most]:
            words = sum(len(sentences[n].split()) for n in band)
            name = f"{len(band)} of {least + 1} to {most} words, ms a word"
            row(name, (sum(each[n] for n in band) / words for each in times))
    row("Peak MB", peaks)
    row("MB on disk", (on_disk(database) for _, database in sides))
    cold = [
        [command(env, "suggest", "--db", database, "--", sentence) for env, database in sides]
        for sentence in [each for each in sentences if len(each.split()) >= 4][: given.starts]
    ]
    if cold:
        row("A cold command, median s", map(median, zip(*cold, strict=True)))
    if given.demo:
        row("The demo's first composition, s", [first_composition(env) for env, _ in sides])


if __name__ == "__main__":
    answer(sys.argv[2]) if sys.argv[1:2] == ["--answer"] else main()
