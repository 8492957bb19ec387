"""Joins sentences into paragraphs of five, splits them again, and scores the breaks found.

    python benchmarks/sentence_splitting.py en=sentences.txt hu=treebank.conllu [--srx RULES] [--errors]

A text file has a sentence a line. A line without final punctuation, such as a heading, ends its paragraph.
"""

import argparse
import re
from itertools import accumulate
from pathlib import Path

from mmtm.text.sentences import splitter

ENDED = re.compile(r"[.!?…]\W*$")


def sentences(path: Path) -> list[str]:
    lines = [line.strip() for line in path.read_text(encoding="utf-8").splitlines()]
    if path.suffix == ".conllu":
        return [line.removeprefix("# text = ") for line in lines if line.startswith("# text = ")]
    # Tokenised text gets its punctuation back in place.
    return [re.sub(r" (?=[.,)])|(?<=\() ", "", line) for line in lines if line]


def paragraphs(lines: list[str]) -> list[list[str]]:
    found: list[list[str]] = [[]]
    for line in lines:
        found[-1].append(line)
        if len(found[-1]) == 5 or not ENDED.search(line):
            found.append([])
    return [paragraph for paragraph in found if paragraph]


def plain(text: str) -> list[tuple[int, int]]:
    """The baseline: a break at any full stop, ! or ? before a space."""
    return [match.span() for match in re.finditer(r"\S.*?(?:[.!?](?=\s)|$)", text)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", nargs="+", metavar="LANGUAGE=FILE")
    parser.add_argument("--srx", type=Path, help="rules to compare with")
    parser.add_argument("--errors", action="store_true")
    arguments = parser.parse_args()
    for language, _, name in (text.partition("=") for text in arguments.texts):
        methods = {"mmtm": splitter(language), "plain": plain}
        if arguments.srx:
            methods["srx"] = splitter(language, arguments.srx)
        for method, split in methods.items():
            right = found = wanted = 0
            for paragraph in paragraphs(sentences(Path(name))):
                text = " ".join(paragraph)
                gold = set(accumulate(len(line) + 1 for line in paragraph[:-1]))
                starts = {start for start, _ in split(text)[1:]}
                right, found, wanted = right + len(gold & starts), found + len(starts), wanted + len(gold)
                for n in sorted(gold ^ starts) if arguments.errors and method == "mmtm" else ():
                    print(
                        "missed" if n in gold else "extra ", f"{text[max(n - 30, 0) : n]}|{text[n : n + 25]}"
                    )
            print(
                f"{Path(name).name} {method}: {wanted} breaks, precision {100 * right / found:.1f}, "
                f"recall {100 * right / wanted:.1f}, F1 {200 * right / (found + wanted):.1f}"
            )


if __name__ == "__main__":
    main()
