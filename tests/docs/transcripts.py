"""Runs the manual's `console` examples. `python tests/docs/transcripts.py` writes their output into it."""

import io
import os
import re
import shlex
import shutil
from contextlib import chdir, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from mmtm.cli import main

ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "docs/sample"
TUTORIAL = ROOT / "docs/tutorial.md"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
TRANSCRIPT = re.compile(r"(?<=^```console\n).*?(?=^```$)", re.MULTILINE | re.DOTALL)


def output(command):
    """What a command writes to standard output."""
    program, *arguments = shlex.split(command)
    if program == "cat":
        return "".join(Path(name).read_text("utf-8") for name in arguments)
    assert program == "mmtm", command
    with redirect_stdout(io.StringIO()) as written:
        try:
            main(arguments)
        except SystemExit as stop:
            found_errors = arguments[0] == "check" and stop.code == 1
            assert not stop.code or found_errors, f"{command} failed"
    return "".join(line.rstrip() + "\n" for line in written.getvalue().splitlines())


def rerun(transcript):
    commands = re.findall(r"^\$ (.*)", transcript[0], re.MULTILINE)
    return "".join(f"$ {command}\n{output(command)}" for command in commands)


def refreshed(page, scratch):
    """The page with today's output. It starts among the sample files, and with old.tmx in the memory
    unless it imports that itself."""
    text = page.read_text("utf-8")
    shutil.copytree(SAMPLE, scratch, dirs_exist_ok=True)
    with chdir(scratch), patch.dict(os.environ, MMTM_DB="work.db", MMTM_CONFIG="config"):
        if "$ mmtm import old.tmx" not in text:
            output("mmtm import old.tmx")
        return TRANSCRIPT.sub(rerun, text)


def with_examples():
    return [page for page in PAGES if page.exists() and TRANSCRIPT.search(page.read_text("utf-8"))]


if __name__ == "__main__":
    for page in with_examples():
        with TemporaryDirectory() as folder:
            page.write_text(refreshed(page, Path(folder)), "utf-8")
