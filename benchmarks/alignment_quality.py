"""Measures word links against gold links, in XL-WA's layout: source tokens, target tokens, i-j links.

    python benchmarks/alignment_quality.py TRAIN.tsv GOLD.tsv en hu [--lexicon FILE] [--records OUT.jsonl]

The model learns from the sentences of both files, as a memory would store them, and never from their links.
"""

import argparse
import json
from pathlib import Path

from mmtm.alignment.noun_phrases.aligner import align_noun_phrases
from mmtm.alignment.words.corpus import pack
from mmtm.alignment.words.model import WordModel
from mmtm.analysis.builder import builder_for
from mmtm.formats import read_entries
from mmtm.lexicon.entry import Entry
from mmtm.lexicon.index import Lexicon
from mmtm.resources import find


def read(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text(encoding="utf-8").rstrip("\n").split("\n")]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("train", type=Path)
    parser.add_argument("gold", type=Path)
    parser.add_argument("languages", nargs=2)
    parser.add_argument("--lexicon", type=Path, help="used beside the starter lexicon")
    parser.add_argument(
        "--records", type=Path, help="write links and noun phrase pairs as `mmtm link --json`"
    )
    parser.add_argument("--dictionary", action="store_true", help="pair noun phrases by the paper's method")
    args = parser.parse_args()
    files = filter(None, [args.lexicon, find("lexicons", "-".join(args.languages) + ".tsv")])
    entries = (entry for path in files for entry in read_entries(path, *args.languages)[1])
    lexicon = Lexicon(entry for entry in entries if isinstance(entry, Entry))
    gold = read(args.gold)
    memory = read(args.train) + gold
    builders = list(enumerate(map(builder_for, args.languages)))
    stored = (builder.build([row[side] for row in memory]) for side, builder in builders)
    asked = (builder.build_tokenized([row[side].split() for row in gold]) for side, builder in builders)
    model = WordModel.learn([pack(zip(*stored, strict=True), lexicon)])

    right = given = wanted = 0
    records = []
    for row, source, target in zip(gold, *asked, strict=True):
        links, expected = model.align(source, target, lexicon), set(row[2].split())
        right += sum(f"{i}-{j}" in expected for i, j, _ in links)
        given, wanted = given + len(links), wanted + len(expected)
        pairs = align_noun_phrases(source, target, lexicon, None if args.dictionary else links, model)
        phrases = [{"source": s[:2], "target": t and t[:2], "score": score} for s, t, score in pairs]
        records.append(json.dumps({"links": [link[:2] for link in links], "noun_phrases": phrases}) + "\n")
    print(
        f"precision {right / given:.1%}, recall {right / wanted:.1%}, F1 {2 * right / (given + wanted):.1%}"
    )
    if args.records:
        args.records.write_text("".join(records), encoding="utf-8")


if __name__ == "__main__":
    main()
