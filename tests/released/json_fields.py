"""Runs every command that writes JSON, and gives the fields that it wrote as a set of one-line facts."""

import io
import json
import os
import shlex
import shutil
from contextlib import chdir, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

from mmtm.cli import main

FILES = {
    "test.tsv": "en\thu\nOpen the gate.\tNyissa ki a kaput.\nClean the pump.\tTisztítsa meg a szivattyút.\n"
    "Close the valve before you start the motor.\tZárja el a szelepet, mielőtt elindítja a motort.\n",
    "terms.tsv": "en\thu\nhose\ttömlő\n",
    "tagged.tsv": 'en\thu\nPress <g id="1">Start</g>.\tNyomja meg a <g id="1">Start</g> gombot.\n',
    "en/a.txt": "Open the valve.\n\nThe tank holds 90 litres.\n",
    "hu/a.txt": "Nyissa ki a szelepet.\n\nA tartályba 90 liter fér.\n",
    "broken/en/rules.toml": "not TOML",
}

# A command, then its arguments. They run in this order on one database, and aim to leave no list empty.
TOUR = [
    ("import", "pairs.tsv --document manual --client waterworks"),
    ("import", "tagged.tsv --markup --no-annotate"),
    ("add", "'Wait 5 minutes.' 'Várjon 6 percet.'"),
    ("add", "'Open the valve.' 'Nyissa meg a szelepet.'"),
    ("annotate", ""),
    ("export", "out.tmx"),
    ("suggest", "'Close the valve before you start the motor.' --all"),
    ("suggest", "'Wait 5 minutes.' --all"),
    ("predict", "'Close the valve before you start the motor.' Z"),
    ("search", "valve"),
    ("link", "'Open the valve.' 'Nyissa ki a szelepet.'"),
    ("translate", "en/a.txt -o out.txt"),
    ("analyze", "en/a.txt"),
    ("check", "pairs.tsv --kinds"),
    ("review export", "en/a.txt -o review.docx --drafts drafts"),
    ("review import", "en/a.txt review.docx --drafts drafts"),
    ("align", "en hu --source en --target hu"),
    ("evaluate", "test.tsv"),
    ("demo", ""),
    ("rules check", "broken/en/rules.toml"),
    ("lexicon mine", "--min-count 1 --dry-run"),
    ("lexicon add", "valve szelep"),
    ("lexicon import", "terms.tsv --no-annotate"),
    ("lexicon edit", "1 --note brass"),
    ("lexicon forms", "1"),
    ("lexicon list", ""),
    ("lexicon lookup", "'two valves'"),
    ("lexicon export", "out.tbx"),
    ("lexicon forbid", "2"),
    ("lexicon approve", "2"),
    ("lexicon add", "tank harckocsi --status candidate"),
    ("lexicon reject", "3"),
    ("lexicon remove", "2"),
    ("memory browse", ""),
    ("memory show", "1"),
    ("memory show", "{tagged}"),
    ("memory correct", "1 1:3 2:4"),
    ("aligner", ""),
    ("aligner fit", "--dry-run"),
    ("aligner select", "links --no-annotate"),
    ("memory edit", "{tagged} --domain panels"),
    ("memory history", "{tagged}"),
    ("memory delete", "{tagged}"),
    ("memory undo", "--no-annotate"),
    ("memory documents", ""),
    ("memory values", ""),
    ("memory change", "domain=pumps --document manual"),
    ("memory conflicts", ""),
    ("memory create", "shared --level group"),
    ("memory harvest", "shared --no-annotate"),
    ("memory duplicates", ""),
    ("memory create", "spare"),
    ("memory set", "spare --level reference"),
    ("memory remove", "spare"),
    ("memory list", ""),
    ("memory group", "everyone default shared"),
    ("memory profile", "pumps --memory shared:5 --domain pumps"),
    ("memory backup", "backup.db"),
    ("memory copy", "copy.db"),
    ("memory restore", "backup.db --db restored.db"),
    ("memory delete", "--document manual"),
]


def facts(folder):
    """`folder` is empty, and takes the files that the commands need and write."""
    pairs = Path(shutil.copy(Path(__file__).with_name("pairs.tsv"), folder))
    tagged = len(pairs.read_text("utf-8").splitlines())  # the unit after those
    for name, text in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    found = set()
    with chdir(folder), patch.dict(os.environ, MMTM_DB=f"{folder}/tour.db", MMTM_CONFIG=f"{folder}/config"):
        for command, arguments in TOUR:
            written = records(f"{command} {arguments.format(tagged=tagged)} --json")
            assert written, f"mmtm {command} {arguments} wrote nothing"
            found.update(f"mmtm {command}: {field}" for field in fields(written, "record"))
    return found


def records(line):
    with redirect_stdout(io.StringIO()) as out, suppress(SystemExit):
        main(shlex.split(line))
    return [json.loads(record) for record in out.getvalue().splitlines()]


def fields(values, path):
    for value in values:
        if isinstance(value, list):
            yield from fields(value, f"{path}[]")
        elif isinstance(value, dict):
            for name, inner in value.items():
                yield f"{path}.{name}"
                yield from fields([inner], f"{path}.{name}")
