"""Times word link training beside eflomal where it is installed, and the alignment of single pairs.

    pip install eflomal
    python benchmarks/alignment.py MEMORY.tsv.gz en hu

MEMORY has a header row, then source and target. Analysis is not timed: both aligners start from tokens.
"""

import argparse
import gc
import gzip
import random
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

from mmtm.alignment.noun_phrases.aligner import align_noun_phrases
from mmtm.alignment.words.corpus import pack
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.builder import builder_for
from mmtm.analysis.tela import Tela
from mmtm.formats import read_entries
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.resources import find

Result = TypeVar("Result")


def timed(name: str, work: Callable[[], Result], items: int = 1) -> Result:
    start = time.perf_counter()
    result = work()
    print(f"{name:<36}{1000 * (time.perf_counter() - start) / items:>10.2f} ms", flush=True)
    return result


def run_eflomal(pairs: list[tuple[Tela, Tela]]) -> None:
    """Both directions with default settings, on five-letter stems."""
    import eflomal

    sides = [[" ".join(t.text.lower()[:5] for t in pair[side].tokens) for pair in pairs] for side in (0, 1)]
    with tempfile.TemporaryDirectory() as folder:
        eflomal.Aligner().align(*sides, links_filename_fwd=f"{folder}/a", links_filename_rev=f"{folder}/b")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("memory", type=Path)
    parser.add_argument("source")
    parser.add_argument("target")
    args = parser.parse_args()
    with (gzip.open if args.memory.suffix == ".gz" else open)(args.memory, "rt", encoding="utf-8") as file:
        rows = list(dict.fromkeys(tuple(line.rstrip("\n").split("\t")[:2]) for line in list(file)[1:]))
    sources = builder_for(args.source).build([row[0] for row in rows])
    pairs = list(zip(sources, builder_for(args.target).build([row[1] for row in rows]), strict=True))
    starter = find("lexicons", f"{args.source}-{args.target}.tsv")
    entries = read_entries(starter, args.source, args.target)[1] if starter else ()
    lexicon = Lexicon(entry for entry in entries if isinstance(entry, Entry))
    gc.freeze()  # a memory is streamed in use; here it is held, and the collector would keep walking it

    print(f"{len(pairs)} distinct pairs, {len(lexicon.entries)} lexicon entries")
    timed("loading or compiling the loops", lambda: WordModel.learn([pack(pairs[:1], lexicon)]))
    model = timed("training, mmtm", lambda: WordModel.learn([pack(pairs, lexicon)]))
    links = timed("linking all pairs, mmtm", lambda: [model.align(*pair, lexicon) for pair in pairs])
    if find_spec("eflomal"):
        timed("training and linking, eflomal", lambda: run_eflomal(pairs))
    data = model.to_bytes()
    timed(f"loading the model ({len(data) / 1e6:.1f} MB)", lambda: WordModel.from_bytes(data))
    sample = random.Random(0).sample(range(len(pairs)), min(2000, len(pairs)))
    for name, work in {
        "word links": lambda at: model.align(*pairs[at], lexicon),
        "noun phrases with links": lambda at: align_noun_phrases(*pairs[at], lexicon, links[at], model),
        "noun phrases by dictionary": lambda at: align_noun_phrases(*pairs[at], lexicon),
    }.items():
        timed(f"{name}, a pair", lambda work=work: [work(at) for at in sample], len(sample))


if __name__ == "__main__":
    main()
