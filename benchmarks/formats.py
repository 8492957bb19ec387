"""Reads every file in a folder, and shows its pairs or the reason that it has none.

python benchmarks/formats.py FOLDER [--pairs N] [--source en --target fr]

The languages are used only for files that need them. Each file is also exported and read back.
"""

import argparse
import logging
import sys
import tempfile
from collections import Counter
from pathlib import Path

from mmtm import formats
from mmtm.errors import FileError
from mmtm.formats import Skipped
from mmtm.lexicon.entry import Entry
from mmtm.text.markup import to_markup
from mmtm.text.unit import Unit

LEXICONS = {".tbx", ".txt", ".tab", ".csv", ".utf8"}


def read(path: Path, *languages: str) -> list[Unit | Entry | Skipped]:
    if path.suffix.lower() in LEXICONS:
        return list(formats.read_entries(path, *languages)[1])
    return list(formats.read_units(path, *languages))


def shown(item: Unit | Entry) -> str:
    if isinstance(item, Entry):
        return f"{item.source} | {item.target} [{item.pos} {item.status}] {item.note[:30]}"
    return " | ".join(f"{v.language}: {to_markup(v.segment)[:70]!r}" for v in item.variants)


def survives(items: list[Unit | Entry], scratch: Path) -> bool:
    """Whether TMX or TBX gives the same back."""
    units = [item for item in items if isinstance(item, Unit)]
    if not units:
        entries = [item for item in items if isinstance(item, Entry)]
        formats.write_entries(scratch / "out.tbx", entries, ("en", "fr"))
        return list(formats.read_entries(scratch / "out.tbx", "en", "fr")[1]) == entries

    def shape(unit: Unit) -> set[object]:
        return {
            (v.language, v.segment.text, tuple((t.position, t.kind, t.code) for t in v.segment.tags))
            for v in unit.variants
        }

    formats.write_units(scratch / "out.tmx", units, [v.language for v in units[0].variants])
    back = [shape(unit) for unit in formats.read_units(scratch / "out.tmx") if isinstance(unit, Unit)]
    return back == list(map(shape, units))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pairs", type=int, default=2, help="how many to show of each file")
    parser.add_argument("--source", default="en")
    parser.add_argument("--target", default="fr")
    arguments = parser.parse_args()
    logging.basicConfig(stream=sys.stdout, format="    notice: %(message)s", level=logging.INFO)
    totals: Counter[str] = Counter()
    for path in sorted(path for path in arguments.folder.rglob("*") if path.is_file()):
        print(path.relative_to(arguments.folder))
        try:
            try:
                items = read(path)
            except FileError as error:
                if "`source=`" not in error.cause:
                    raise
                items = read(path, arguments.source, arguments.target)
        except FileError as error:
            print(f"    refused: {error.cause[:110]}")
            totals["files refused"] += 1
            continue
        found = [item for item in items if not isinstance(item, Skipped)]
        skipped = Counter(item.reason for item in items if isinstance(item, Skipped))
        print(f"    {len(found)} read" + "".join(f"; {n} skipped: {why}" for why, n in skipped.items()))
        for item in found[: arguments.pairs]:
            print(f"    {shown(item)}")
        with tempfile.TemporaryDirectory() as scratch:
            if not survives(found, Path(scratch)):
                print("    CHANGED by an export")
                totals["files changed"] += 1
        totals.update({"files with pairs" if found else "files without pairs": 1, "pairs": len(found)})
    print(", ".join(f"{count} {name}" for name, count in totals.items()))
    return bool(totals["files changed"])


if __name__ == "__main__":
    sys.exit(main())
