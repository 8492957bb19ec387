"""The edits that an outside engine saves or costs, for every memory and its test sentences in a folder.

Each set, as in quality.py, is answered by mmtm with no engine, by mmtm with each engine, and by that engine
alone. A ratio is of character edits, over those that a plain memory's match needs. "First" is how often the
engine's text was the first suggestion. Calls include trials on stored pairs, and no answer from the cache.
"""

import argparse
import gc
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import asdict
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

from datasets import BANDS, find_sets, read
from quality import row
from rapidfuzz.distance import Levenshtein
from strict import end_on_errors

import mmtm
from mmtm.text.markup import unescape

MEASURED = ("50-99", "0-49")
MOCKS = ("reference", "echo", "refuse", "other", "fail")
REFUSAL = "I'm sorry, but I can't help with that request."


class Mock(BaseHTTPRequestHandler):
    """A chat server whose model's name says how it behaves. Its server has the `translations`."""

    def do_POST(self):
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        model = request["model"]
        if model == "fail":
            return self._send(500, {"error": {"message": "this mock always fails"}})
        if (sentence := self._sentence(request["messages"])) is None:
            self.server.strangers += 1
            return self._send(400, {"error": {"message": "no message ends with a sentence of the set"}})
        right, other = self.server.translations[sentence]
        text = {"reference": right, "echo": sentence, "refuse": REFUSAL, "other": other}[model]
        choice = {"index": 0, "message": {"role": "assistant", "content": text}, "finish_reason": "stop"}
        return self._send(200, {"object": "chat.completion", "model": model, "choices": [choice]})

    def _sentence(self, messages):
        """The longest source that ends the last message, or the user's one before if it is asked again."""
        for text in [each["content"] for each in messages if each["role"] == "user"][:-3:-1]:
            starts = [0, *(found.end() for found in re.finditer(r"\n|: ", text))]
            ends = (form for at in starts for form in (text[at:], unescape(text[at:])))
            if found := next((end for end in ends if end in self.server.translations), None):
                return found
        return None

    def _send(self, status, value):
        body = json.dumps(value).encode()
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def mock_server(pairs):
    """Yields its URL. Of a source's translations, the last counts."""
    right = dict(pairs)
    targets = list(right.values())
    others = targets[len(targets) // 2 :] + targets[: len(targets) // 2]  # far off, so on another subject
    with ThreadingHTTPServer(("127.0.0.1", 0), Mock) as server:
        server.translations = dict(zip(right, zip(targets, others, strict=True), strict=True))
        server.strangers = 0
        Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/v1"
        finally:
            server.shutdown()
    if server.strangers:
        print(f"The mocks found no sentence of the set in {server.strangers} requests.")


def counted(engine):
    """A list that grows by one at each call of the engine."""
    calls, method = [], "run" if isinstance(engine, mmtm.CommandEngine) else "ask"
    call = getattr(engine, method)

    def counting(*arguments):
        calls.append(None)
        return call(*arguments)

    object.__setattr__(engine, method, counting)
    return calls


def with_memory(database, engine, cases, path):
    """Each first suggestion's text, and whether it is the engine's. The look-ups are saved at `path`."""
    with mmtm.open(database, **({"engine": engine} if engine else {})) as memory:
        lookups = list(memory.suggest_all([case.source for case in cases], limit=1))
    path.write_text("".join(json.dumps(asdict(each), ensure_ascii=False) + "\n" for each in lookups), "utf-8")
    firsts = (next(iter(lookup.suggestions), None) for lookup in lookups)
    return [
        (first.target, bool(engine) and first.engine == engine.name) if first else ("", False)
        for first in firsts
    ]


def alone(engine, cases, languages):
    def answer(case):
        try:
            return engine.translate(case.source, *languages), True
        except mmtm.MmtmError:
            return "", False

    with ThreadPoolExecutor(2) as threads:
        return list(threads.map(answer, cases))


def figures(cases, answers):
    for low, high in map(BANDS.get, MEASURED):
        band = [each for each in zip(cases, answers, strict=True) if low <= each[0].similarity < high]
        ours = sum(Levenshtein.distance(text, case.reference) for case, (text, _) in band)
        plain = sum(Levenshtein.distance(case.plain, case.reference) for case, _ in band)
        yield len(band)
        yield f"{ours / plain:.3f}" if plain else ""
        yield f"{sum(first for _, (_, first) in band) / len(band):.0%}" if band else ""


def measure(data_set, given):
    every = data_set.cases(given.work)
    cases = [case for case in every if case.similarity >= 0.5][: given.sample]
    cases += [case for case in every if case.similarity < 0.5][: given.sample]
    data_set.open(given.work).close()
    database = data_set.database(given.work)
    header, *stored = read(data_set.memory)

    def report(label, calls, answer, *arguments):
        start = time.perf_counter()
        calls.clear()
        cells = list(figures(cases, answer(*arguments)))
        row([data_set.name, label, *cells, len(calls), round(time.perf_counter() - start)])

    report("mmtm", [], with_memory, database, None, cases, given.work / f"{data_set.name}.jsonl")
    with mock_server([*(each[:2] for each in stored), *(case[:2] for case in every)]) as url:
        engines = {name: mmtm.engine("openai", url=url, model=name, key="") for name in given.mocks}
        if given.command:
            engines["command"] = mmtm.CommandEngine(given.command, timeout=60)
        if given.url:
            engines["chat"] = mmtm.engine("openai", url=given.url, model=given.model)
        for name, engine in engines.items():
            calls, path = counted(engine), given.work / f"{data_set.name}.{name}.jsonl"
            report(f"mmtm with {name}", calls, with_memory, database, engine, cases, path)
            # Alone it answers nothing, and every sentence would wait for its retries.
            if name != "fail" and not given.not_alone:
                report(f"{name} alone", calls, alone, engine, cases, header[:2])


def arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--work", type=Path, default=Path("build/quality"))
    parser.add_argument("--sets", default="", help="a pattern for the names of the sets to measure")
    parser.add_argument("--sample", type=int, help="sentences of each set in each band")
    parser.add_argument("--mocks", type=lambda names: names.split(","), default=[], help=",".join(MOCKS))
    parser.add_argument("--command", help="a program that translates its standard input")
    parser.add_argument("--url", help="a server that speaks the OpenAI chat protocol")
    parser.add_argument("--model", help="the model to ask that server for")
    parser.add_argument("--not-alone", action="store_true", help="leave out the rows of the engines alone")
    given = parser.parse_args()
    if unknown := set(given.mocks) - set(MOCKS):
        parser.error(f"there is no mock {min(unknown)!r}; choose from {', '.join(MOCKS)}")
    if given.model and not given.url:
        parser.error("--model needs --url")
    if not (sets := [each for each in find_sets(given.data) if re.search(given.sets, each.name)]):
        parser.error(f"{given.data} has no such pair of NAME.memory.tsv and NAME.dev.tsv")
    given.work.mkdir(parents=True, exist_ok=True)
    return given, sets


def main():
    given, sets = arguments()
    end_on_errors()
    gc.set_threshold(100_000)  # as the command does
    bands = [name for band in MEASURED for name in (f"{band} sentences", "ratio", "first")]
    row(header := ["set", "answered by", *bands, "calls", "s"])
    row(["---"] * len(header))
    for data_set in sets:
        measure(data_set, given)


if __name__ == "__main__":
    main()
