"""Times `mmtm serve` on loopback: what it adds to a look-up, and how it bears many clients and a writer.

    python benchmarks/server.py MEMORY.db NEW.txt STORED.txt

The database, which is copied, holds one annotated language pair. The texts have a source sentence a line:
ones that the memory lacks, and ones that it has. Each client asks again as soon as it is answered.
"""

import argparse
import itertools
import json
import math
import multiprocessing
import os
import random
import sqlite3
import statistics
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from subprocess import PIPE
from tempfile import TemporaryDirectory
from threading import Thread
from urllib.parse import urlsplit

from strict import end_on_errors

import mmtm

PATIENCE = 300  # seconds for an answer
REPEATS = 3  # of each look-up that is timed alone


class Client:
    """One connection, kept open. http.client takes least of the processor, which the server shares."""

    def __init__(self, port, pair):
        self.connection = HTTPConnection("127.0.0.1", port, timeout=PATIENCE)
        self.languages = {"source": pair[0], "target": pair[1]}
        self.hurried = False  # whether the last answer went without composition

    def suggest(self, text):
        body = json.dumps({"text": text, **self.languages}).encode()
        try:
            self.connection.request("POST", "/api/v1/suggest", body, {"Content-Type": "application/json"})
            reply = self.connection.getresponse()
            if reply.status != 200:
                raise HTTPException(f"status {reply.status}")
            found = json.load(reply)
            self.hurried = any("server is busy" in stage["reason"] for stage in found["stages"])
            return found["suggestions"]
        except (OSError, HTTPException):
            self.close()
            raise

    def close(self):
        self.connection.close()


class Server:
    """`mmtm serve` on a free port."""

    def __init__(self, database, workers):
        command = [sys.executable, Path(__file__).with_name("strict.py"), "serve", "--db", database, "--json"]
        command += ["--port", "0", "--workers", str(workers)]
        self.process = subprocess.Popen(command, stdout=PIPE, stderr=PIPE, encoding="utf-8")
        self.workers = workers

    def wait(self):
        """Gives the port once every worker says that it is warm. /health would tell only of the first."""
        for _ in range(self.workers):
            if not any(line.strip() == "ready" for line in self.notices()):
                sys.exit("the server did not start")
        Thread(target=list, args=(self.notices(),), daemon=True).start()
        return urlsplit(json.loads(self.process.stdout.readline())["url"]).port

    def notices(self):
        for line in self.process.stderr:
            print(line, end="", file=sys.stderr)
            yield line

    def close(self):
        self.process.terminate()
        self.process.wait()


class Writer:
    """A process that stores numbered variants of stored pairs, so that no new sentence becomes a match."""

    def __init__(self, database, sentences, pause):
        spawn = multiprocessing.get_context("spawn")
        self.count, self.warm, self.go, self.done = spawn.Value("i"), *(spawn.Event() for _ in range(3))
        process = spawn.Process(target=self.write, args=(database, sentences, pause))
        process.start()
        self.process = process  # set last, since a process cannot be sent to its child

    def write(self, database, sentences, pause):
        end_on_errors()
        with mmtm.open(database) as memory:
            pairs = ((text, each.target) for text in sentences for each in exact(memory, text)[:1])
            for number, (source, target) in enumerate(itertools.cycle(pairs)):
                memory.add(f"{source} ({number})", f"{target} ({number})")
                self.count.value = number  # the first pair only loads the models
                self.warm.set()
                self.go.wait()
                if self.done.wait(pause):
                    return

    def wait(self):
        while not self.warm.wait(0.1):
            if not self.process.is_alive():
                sys.exit("the writer did not start")

    def close(self):
        if self.process.is_alive():  # setting an event would wait for a process that died asleep on it
            self.done.set()
            self.go.set()
        self.process.join()


def exact(memory, text):
    return memory.suggest(text, only="exact").suggestions


def megabytes(root):
    """Resident in a process and its descendants. A page that they share counts for each."""
    table = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss="], text=True)
    rows = [tuple(map(int, line.split())) for line in table.splitlines()]

    def below(parent):
        return sum(size * (pid == parent) + (below(pid) if up == parent else 0) for pid, up, size in rows)

    return below(root) / 1024


def spread(seconds):
    if not seconds:
        return "none was answered"
    slow = sorted(seconds)[math.ceil(0.95 * len(seconds)) - 1]
    return f"median {statistics.median(seconds) * 1000:7.1f} ms   95% {slow * 1000:7.1f} ms"


def compare(name, memory, client, sentences):
    """The two ways take turns, and both have seen the sentence before, so that caches favour neither."""
    direct, served, unseen = [], [], []
    for text in sentences:
        memory.suggest(text)
        client.close()  # the server may have dropped an idle connection meanwhile
        start = time.perf_counter()
        client.suggest(text)
        unseen.append(time.perf_counter() - start)
        times = {memory.suggest: [], client.suggest: []}
        for _, (suggest, taken) in itertools.product(range(REPEATS), times.items()):
            start = time.perf_counter()
            suggest(text)
            taken.append(time.perf_counter() - start)
        for results, taken in zip((direct, served), times.values(), strict=True):
            results.append(statistics.median(taken))
    added = [there - here for here, there in zip(direct, served, strict=True)]
    print(f"{name}, one at a time: {len(sentences)} sentences; the very first took {unseen[0] * 1000:.0f} ms")
    for label, seconds in (("Memory.suggest", direct), ("the server", served), ("added", added)):
        print(f"  {label:<16}{spread(seconds)}")


def keep_asking(client, sentences, seed, end):
    """Gives each request's kind, its seconds, and what went wrong."""
    chance, results = random.Random(seed), []
    with closing(client):
        for kind in itertools.islice(itertools.cycle(sentences), seed % 2, None):
            if (start := time.perf_counter()) >= end:
                break
            try:
                found = client.suggest(chance.choice(sentences[kind]))
                missed = kind == "exact" and not (found and found[0]["kind"] == "exact")
                error = "no exact match" if missed else None
            except (OSError, HTTPException, ValueError) as failure:
                error = repr(failure)
            results.append(("uncomposed" if client.hurried else kind, time.perf_counter() - start, error))
    return results


def load(given, pair, sentences, pid, port, writer):
    writer.go.set()
    sizes, end = [megabytes(pid)], time.perf_counter() + given.seconds
    with ThreadPoolExecutor(given.clients) as pool:
        asking = [
            pool.submit(keep_asking, Client(port, pair), sentences, n, end) for n in range(given.clients)
        ]
        for _ in ("middle", "end"):
            time.sleep(given.seconds / 2)
            sizes.append(megabytes(pid))
        results = [result for client in asking for result in client.result()]
    writer.close()
    errors = Counter(error for _, _, error in results if error)
    errors += Counter({"the writer failed": int(writer.process.exitcode != 0)})
    print(f"{given.clients} clients and {given.workers} worker(s) for {given.seconds:g} s")
    print(f"  pairs stored meanwhile: {writer.count.value:,}")
    for name in (*sentences, "uncomposed"):
        seconds = [taken for kind, taken, error in results if kind == name and not error]
        print(f"  {f'{len(seconds):,} {name}':<16}{spread(seconds)}")
    print("  memory at the start, middle and end:", ", ".join(f"{size:,.0f} MB" for size in sizes))
    print(
        f"  errors: {errors.total()}",
        *(f"    {count} × {error}" for error, count in errors.items()),
        sep="\n",
    )


def lines(path):
    return [line for line in path.read_text("utf-8").splitlines() if line.strip()]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("database", "new", "stored"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--pause", type=float, default=1, help="seconds between the writer's pairs")
    parser.add_argument("--matches", type=int, default=200, help="stored sentences to time alone")
    parser.add_argument("--compositions", type=int, default=20, help="new sentences to time alone")
    given = parser.parse_args()
    if not given.database.is_file():
        parser.error(f"there is no database {given.database}")
    new, stored = lines(given.new), lines(given.stored)
    os.environ.pop("MMTM_SERVER_TOKEN", None)
    with TemporaryDirectory() as folder:
        database = Path(folder) / "m.db"
        with closing(sqlite3.connect(given.database)) as old, closing(sqlite3.connect(database)) as copy:
            old.backup(copy)
        # The three load their models side by side, and nothing is timed until all have.
        with (
            mmtm.open(database) as memory,
            closing(Server(database, given.workers)) as server,
            closing(Writer(database, stored, given.pause)) as writer,
        ):
            sentences = {
                "exact": [text for text in stored if exact(memory, text)],
                "other": [text for text in new if not exact(memory, text)],
            }
            for (kind, kept), offered in zip(sentences.items(), (stored, new), strict=True):
                print(f"{kind}: {len(kept):,} of the file's {len(offered):,} sentences")
            if not all(sentences.values()):
                sys.exit("the benchmark needs sentences of both kinds")
            memory.suggest(sentences["other"][0])
            port = server.wait()
            writer.wait()
            with closing(Client(port, memory.languages)) as client:
                compare("exact", memory, client, sentences["exact"][: given.matches])
                compare("other", memory, client, sentences["other"][: given.compositions])
            load(given, memory.languages, sentences, server.process.pid, port, writer)


if __name__ == "__main__":
    end_on_errors()
    main()
