"""Does for the names of files what the shells of Windows leave to each program."""

import glob
import inspect
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args

from typer.core import TyperArgument


def expand_paths(command: Any) -> None:
    """Makes a command, and all below it, expand the parameters that are paths, and no others."""
    for below in getattr(command, "commands", {}).values():
        expand_paths(below)
    if command.callback:
        declared = inspect.signature(command.callback).parameters
        paths = [each for each in command.params if _is_path(declared[each.name].annotation)]
        command.callback = partial(_call, command.callback, paths)


def _is_path(annotation: object) -> bool:
    return annotation is Path or any(map(_is_path, get_args(annotation)))


def _call(callback: Callable[..., Any], paths: list[Any], /, **given: Any) -> Any:
    for parameter in paths:
        if not (value := given[parameter.name]):
            continue
        several = isinstance(value, list | tuple)
        names = [_home(str(name)) for name in (value if several else [value])]
        if isinstance(parameter, TyperArgument):  # an option may name a file to be overwritten
            found = [match for name in names for match in _matches(name)]
            names = found if several or len(found) == 1 else names
        given[parameter.name] = list(map(Path, names)) if several else Path(names[0])
    return callback(**given)


def _home(name: str) -> str:
    return name if os.path.exists(name) else os.path.expandvars(os.path.expanduser(name))


def _matches(name: str) -> list[str]:
    """Brackets are no wildcards on Windows."""
    return sorted(glob.glob(name.replace("[", "[[]"), recursive=True)) or [name]
