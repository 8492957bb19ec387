"""Annotation by one process against several, each on a core of its own, and the database's share of the time.

    python benchmarks/workers.py MEMORY.tsv postgresql://HOST/DATABASE --workers 1 2

The database must be empty, and serves this benchmark alone. Each run annotates all of the memory anew.
"""

import argparse
import gc
import os
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path

from sqlalchemy import Engine, delete, event

import mmtm
from mmtm.corpus import annotation
from mmtm.store import schema, tallies
from mmtm.store.database import Database


def work(location, core):
    """What it did, and its seconds: in all, in SQL, holding the writers' lock, and waiting for the others."""
    if hasattr(os, "sched_setaffinity"):
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(0, [cores[core % len(cores)]])
    gc.set_threshold(100_000)
    spent, begun, database = Counter(), [0.0], Database(location)

    @event.listens_for(Engine, "before_cursor_execute")
    def before(*_):
        begun[0] = time.perf_counter()

    @event.listens_for(Engine, "after_cursor_execute")
    def after(_connection, _cursor, statement, *_):
        spent["waiting" if statement.endswith("FOR UPDATE") else "SQL"] += time.perf_counter() - begun[0]

    @contextmanager
    def write(*arguments, plain=database.write):
        with plain(*arguments) as connection:
            start = time.perf_counter()
            yield connection
        spent["lock"] += time.perf_counter() - start

    database.write, start = write, time.perf_counter()
    report = annotation.annotate(database, None)
    return report.aligned, spent + Counter(all=time.perf_counter() - start)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("memory", type=Path)
    parser.add_argument("database")
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2])
    given = parser.parse_args()
    with mmtm.open(given.database) as memory:
        if memory.team.memories():
            parser.error("the database is not empty")
        memory.import_file(given.memory, annotate=False)
    database = Database(given.database)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print(
        "| Workers | Seconds | Pairs, by worker | In SQL | Holding the lock | Waiting |\n" + "|---" * 6 + "|"
    )
    for count in given.workers:
        with database.write() as connection:
            for table in (schema.analyses, schema.models):
                connection.execute(delete(table))
            tallies.rebuild(connection)
        with ProcessPoolExecutor(count, get_context("spawn")) as pool:
            pairs, times = zip(*pool.map(work, [given.database] * count, range(count)), strict=True)
        total = sum(times, Counter())
        shares = " | ".join(f"{total[name] / total['all']:.1%}" for name in ("SQL", "lock", "waiting"))
        print(f"| {count} | {max(each['all'] for each in times):.1f} | {pairs} | {shares} |", flush=True)


if __name__ == "__main__":
    main()
