"""Compares the interface with the snapshot of the last release.

At a release, this extends the snapshot with what is new, provided that nothing has gone:

    cd tests && python -m released.promise
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from released import command_line, json_fields, python_names

import mmtm
from mmtm.cli import application

SNAPSHOT = Path(__file__).with_name("snapshot")


def released(part):
    return set((SNAPSHOT / f"{part}.txt").read_text("utf-8").splitlines())


def broken(then, now):
    """Facts may be added and must not go. With requirements it is the other way round."""
    gone = [f"gone: {fact}" for fact in then - now if " requires " not in fact]
    new = [
        f"new: {fact}" for fact in now - then if " requires " in fact and fact.split(" requires ")[0] in then
    ]
    return sorted(gone + new)


def commands():
    return command_line.facts(application([])) | command_line.variables(mmtm)


def extend():
    with TemporaryDirectory() as folder:
        now = {"commands": commands(), "json": json_fields.facts(Path(folder))}
    now["python"] = python_names.facts(mmtm, released("python"))
    if faults := [fault for part, facts in now.items() for fault in broken(released(part), facts)]:
        sys.exit("\n".join(faults))
    now["python"] = python_names.facts(mmtm)
    for part, facts in now.items():
        (SNAPSHOT / f"{part}.txt").write_text("".join(f"{fact}\n" for fact in sorted(facts)), "utf-8")


if __name__ == "__main__":
    extend()
