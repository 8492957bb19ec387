"""Times the workbench from a key to the next segment's suggestions on the screen, and its other keys.

    python benchmarks/workbench.py MEMORY.db SENTENCES.txt

The database, which is copied, holds one annotated language pair. The text has a source sentence a line.
"""

import argparse
import asyncio
import itertools
import os
import sqlite3
import statistics
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm_tui.app import Workbench
from mmtm_tui.translate.questions import question
from strict import end_on_errors
from textual.events import Key

import mmtm


def fill_lexicon(memory: "mmtm.Memory", sentences: list[str], size: int, path: Path) -> None:
    """Two-word terms from the document's vocabulary, so that most words begin some entry."""
    words = sorted({word.lower() for line in sentences for word in line.split() if word.isalpha()})
    steps = (zip(words, words[step:], strict=False) for step in range(1, len(words)))
    pairs = itertools.islice(itertools.chain.from_iterable(steps), size)
    assert memory.languages
    rows = ["\t".join(memory.languages), *(f"{a} {b}\t{b[::-1]} {a[::-1]}" for a, b in pairs)]
    path.write_text("\n".join(rows), "utf-8")
    print(f"lexicon: {memory.lexicon.import_file(path).added:,} entries")


async def until(condition: Callable[[], object]) -> None:
    while not condition():
        await asyncio.sleep(0.001)


async def measure(app: Workbench, moves: int) -> dict[str, list[float]]:
    times: dict[str, list[float]] = {
        "Down": [],
        "Enter (confirm)": [],
        "Enter, until refreshed": [],
        "no fetching ahead": [],
        "a scroll to one end": [],
        "CPU time of a move": [],
        **{f"CPU time of {name}": [] for name in ("a letter", "an undo", "a scroll", "a preview page")},
    }
    start, spent = time.perf_counter(), time.process_time()
    async with app.run_test(size=(160, 50)):
        await until(lambda: getattr(app.screen, "job", None) and app.screen.grid.in_view)
        wall, processor = time.perf_counter() - start, time.process_time() - spent
        print(f"from the start to the segments on the screen: {wall:.2f} s, {processor:.2f} s of CPU time")
        await until(lambda: getattr(app.screen, "advice", None))
        desk = app.screen
        print(f"document: {len(desk.job.segments):,} segments")

        async def timed(key: str) -> float:
            before, painted = desk.job.position, asyncio.Event()
            start, spent = time.perf_counter(), time.thread_time()
            app.post_message(Key(key, None))
            await until(lambda: desk.job.position != before and desk.advice)
            desk.call_after_refresh(painted.set)
            await painted.wait()
            if key != "pagedown":
                times["CPU time of a move"].append(time.thread_time() - spent)
            return start

        for _ in range(moves):
            await until(lambda: not desk.adviser.working)  # the translator reads and types
            start = await timed("down")
            times["Down"].append(time.perf_counter() - start)
            await until(lambda: not desk.adviser.working)
            desk.target.show(desk.suggestion.target if desk.suggestion else desk.source.markup)
            start = await timed("enter")
            times["Enter (confirm)"].append(time.perf_counter() - start)
            await until(lambda: desk.adviser.is_fresh(question(desk.job, desk.job.position)))
            times["Enter, until refreshed"].append(time.perf_counter() - start)
        for _ in range(moves):
            await until(lambda: not desk.adviser.working)
            start = await timed("pagedown")
            times["no fetching ahead"].append(time.perf_counter() - start)
        await until(lambda: not desk.adviser.working)

        async def spent_on(name: str, act: Callable[[], object]) -> None:
            spent, painted = time.thread_time(), asyncio.Event()
            act()
            await asyncio.sleep(0.02)
            app.screen.call_after_refresh(painted.set)
            await painted.wait()
            times[f"CPU time of {name}"].append(time.thread_time() - spent)

        for _ in range(moves):
            await spent_on("a letter", lambda: app.post_message(Key("a", "a")))
            await spent_on("an undo", lambda: app.post_message(Key("ctrl+z", None)))
            await spent_on("a scroll", lambda: desk.grid.scroll_relative(y=97, animate=False))
            await until(lambda: not desk.adviser.working)
            start, top = time.perf_counter(), desk.grid.in_view
            desk.grid.scroll_to(y=0 if desk.grid.scroll_y else desk.grid.max_scroll_y, animate=False)
            await until(lambda: desk.grid.in_view != top or not desk.grid.max_scroll_y)  # noqa: B023
            times["a scroll to one end"].append(time.perf_counter() - start)
            await until(lambda: not desk.adviser.working)
        app.post_message(Key("alt+v", None))
        await until(lambda: app.screen is not desk and app.screen.is_mounted)
        for _ in range(moves):
            await spent_on("a preview page", lambda: app.post_message(Key("pagedown", None)))
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path)
    parser.add_argument("sentences", type=Path)
    parser.add_argument("--segments", type=int, default=5000)
    parser.add_argument("--entries", type=int, default=100_000)
    parser.add_argument("--moves", type=int, default=30)
    given = parser.parse_args()
    sentences = [line for line in given.sentences.read_text("utf-8").splitlines() if line.strip()]
    with TemporaryDirectory() as folder:
        home = Path(folder)
        os.environ["XDG_CACHE_HOME"] = folder
        with closing(sqlite3.connect(given.database)) as old, closing(sqlite3.connect(home / "m.db")) as new:
            old.backup(new)
        document = home / "document.txt"
        document.write_text(
            "\n\n".join(itertools.islice(itertools.cycle(sentences), given.segments)), "utf-8"
        )
        with mmtm.open(home / "m.db") as memory:
            fill_lexicon(memory, sentences, given.entries, home / "terms.tsv")
            times = asyncio.run(measure(Workbench(memory, document, home=home), given.moves))
    for name, seconds in times.items():
        slow = statistics.quantiles(seconds, n=10)[-1]
        middle, most = statistics.median(seconds) * 1000, max(seconds) * 1000
        print(f"{name:<27} median {middle:5.0f} ms   90% {slow * 1000:5.0f} ms   most {most:5.0f} ms")


if __name__ == "__main__":
    end_on_errors()
    main()
