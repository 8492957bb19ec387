"""Times opening, resuming and writing back a document of each format, at a usual size and at ten times that.

    python benchmarks/documents.py SENTENCES.txt --segments 2000 20000 --against CHECKOUT

The text has an English sentence a line. A paragraph gets three, and every fifth has a word in bold where the
format allows. Before the job is resumed and written, every segment is given a target. Each row is measured
in a new process, and includes importing the format's reader. `--against` adds another checkout's rows.
"""

import argparse
import itertools
import json
import logging
import os
import resource
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import mmtm

ROOT = Path(__file__).resolve().parents[1]
FORMATS = ("txt", "xlf", "docx", "pptx", "xlsx", "odt", "html", "md", "po", "srt", "json")
PACKAGES = {"mmtm": "mmtm", "mmtm_grammars": "grammars", "mmtm_lexicons": "lexicons"}
STEPS = ("open", "resume", "write")


def measure(document: Path) -> dict[str, float]:
    """By the public face alone, so that any release can be measured."""
    found: dict[str, float] = {}
    logging.getLogger("mmtm").setLevel(logging.ERROR)  # plain formats list the drafts

    @contextmanager
    def timed(step: str) -> Iterator[None]:
        wall, processor = time.perf_counter(), time.process_time()
        yield
        found[step], found[f"{step} wall"] = time.process_time() - processor, time.perf_counter() - wall

    with TemporaryDirectory() as folder, mmtm.open(Path(folder, "m.db"), source="en", target="hu") as memory:
        drafts = Path(folder, "drafts")

        def size() -> int:
            return sum(file.stat().st_size for file in drafts.iterdir())

        memory.open_job(drafts=drafts).close()  # the workbench has imported this much before it opens a file
        start = peak()
        with timed("open"):
            job = memory.open_job(document, drafts=drafts)
        with job:
            found["segments"], before = len(job.segments), size()
            for n, each in enumerate(job.segments):
                job.edit(n, f"ő {each.source}")
            found["edit"] = (size() - before) / len(job.segments)
        del job
        with timed("resume"):
            job = memory.open_job(document, drafts=drafts)
        with job, timed("write"):
            job.save(Path(folder, f"out{document.suffix}"))
    return found | {"memory": peak() - start}


def peak() -> float:
    """In MB. Linux passes `ru_maxrss` on from the parent process, so there it is not used."""
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) / 1000
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


def in_process(document: Path, packages: Path | None) -> dict[str, float]:
    environment = os.environ | ({"PYTHONPATH": str(packages)} if packages else {})
    command = [sys.executable, __file__, "--measure", str(document)]
    return json.loads(subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def row(name: str, found: dict[str, float]) -> str:
    times = " | ".join(f"{found[step]:.2f} ({found[f'{step} wall']:.2f})" for step in STEPS)
    return f"| {name} | {found['segments']:,} | {times} | {found['memory']:.0f} | {found['edit']:.0f} |"


def ratios(name: str, ours: dict[str, float], theirs: dict[str, float]) -> str:
    keys = ("segments", *STEPS, "memory", "edit")
    return f"| {name} | " + " | ".join(f"{ours[k] / theirs[k]:.2f}" if theirs[k] else "" for k in keys) + " |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sentences", type=Path)
    parser.add_argument("--segments", type=int, nargs="+", default=[2000, 20_000])
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=FORMATS)
    parser.add_argument("--against", type=Path, help="a checkout of mmtm that reads these formats")
    parser.add_argument("--measure", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.measure:
        print(json.dumps(measure(given.sentences)))
        return
    sys.path.append(str(ROOT / "tests"))
    from made_documents import long_document

    sentences = [line.strip() for line in given.sentences.read_text("utf-8").splitlines() if line.strip()]
    print("Seconds of processor time, and in brackets by the clock.\n")
    print(
        "| Format | Segments | Open | Resume | Write | More memory, MB | Bytes an edit |\n" + "|---" * 7 + "|"
    )
    with TemporaryDirectory() as folder:
        for name, source in PACKAGES.items() if given.against else ():
            Path(folder, name).symlink_to(given.against.resolve(strict=True) / source)
        for kind in given.formats:
            sizes = []
            for count in given.segments:
                document = Path(folder, f"document.{kind}")
                long_document(document, list(itertools.islice(itertools.cycle(sentences), count)))
                sizes.append(in_process(document, None))
                print(row(kind, sizes[-1]), flush=True)
                if given.against:
                    theirs = in_process(document, Path(folder))
                    print(row(f"{kind}, {given.against.name}", theirs))
                    print(ratios(f"{kind}, over {given.against.name}", sizes[-1], theirs), flush=True)
            if len(sizes) > 1:
                print(ratios(f"{kind}, growth", sizes[-1], sizes[0]), flush=True)


if __name__ == "__main__":
    main()
