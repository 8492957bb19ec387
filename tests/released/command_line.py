"""Commands, their flags and arguments, and the environment variables, as sets of one-line facts."""

import re
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

from typer.main import get_command

VARIABLE = re.compile(r'"(MMTM_[A-Z_]+)"|environ\.get\("([A-Z_]+)"')


def facts(app):
    return set(_of_command("mmtm", get_command(app)))


def _of_command(path, command):
    yield path
    hints = get_type_hints(command.callback) if command.callback else {}
    positional = [each for each in command.params if each.param_type_name == "argument"]
    for each in command.params:
        # An argument's name never stands on a command line, so it is known by its place.
        names = [f"<{positional.index(each)}>"] if each in positional else each.opts + each.secondary_opts
        for name in names:
            here = f"{path} {name}"
            yield here
            if each not in positional:
                yield f"{here} {'is a switch' if each.is_flag else 'takes a value'}"
            if each.multiple or each.nargs == -1:
                yield f"{here} can be repeated"
            yield from (f"{here} accepts {choice}" for choice in _choices(hints.get(each.name)))
            variables = [each.envvar] if isinstance(each.envvar, str) else each.envvar or ()
            yield from (f"{here} reads {variable}" for variable in variables)
        for group in (each.opts, each.secondary_opts):
            yield from (f"{path} {a} means {b}" for a in group for b in group if a < b)
        if each.required:
            yield f"{path} requires {names[0]}"
    for name, below in getattr(command, "commands", {}).items():
        yield from _of_command(f"{path} {name}", below)


def _choices(hint):
    inner = get_args(hint)
    return inner if get_origin(hint) is Literal else [choice for each in inner for choice in _choices(each)]


def variables(package):
    """The environment variables that a package's source names."""
    sources = (path.read_text("utf-8") for path in Path(package.__file__).parent.rglob("*.py"))
    named = {"".join(found) for source in sources for found in VARIABLE.findall(source)}
    return {f"${name}" for name in named - {"OPENBLAS_NUM_THREADS"}}  # mmtm sets that one for its workers
