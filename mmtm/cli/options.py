"""The options that commands share."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

from typer import BadParameter, Option

import mmtm

Input = Annotated[Path | None, Option("--input", help="A file with one item a line; - for standard input.")]
Markup = Annotated[bool, Option("--markup", help="Text holds XLIFF <g> and <x/> tags.")]
Tokenized = Annotated[bool, Option("--tokenized", help="Tokens are already separated by spaces.")]
Encoding = Annotated[str | None, Option(help="Of a file that is not Unicode, such as windows-1250.")]
Threshold = Annotated[int, Option(min=0, max=100, help="The lowest score of a composed or fuzzy match.")]
Srx = Annotated[Path | None, Option(help="Split sentences by this SRX file.")]
References = Annotated[
    list[Path] | None,
    Option(help="Twice: a document, then its translation, to serve as a memory this once."),
]
NoAnnotate = Annotated[bool, Option("--no-annotate", help="Leave annotation to a later `mmtm annotate`.")]


@dataclass(frozen=True)
class Common:
    db: Annotated[str | None, Option(metavar="PATH_OR_URL", help="Default: MMTM_DB, else your own.")] = None
    source: Annotated[str | None, Option(metavar="CODE", help="Source language.")] = None
    target: Annotated[str | None, Option(metavar="CODE", help="Target language.")] = None
    memory: Annotated[str | None, Option(metavar="NAME", help="Use this memory alone.")] = None
    json: Annotated[bool, Option("--json", help="Write JSON Lines.")] = False

    def open(self, **more: Any) -> "mmtm.Memory":
        return mmtm.open(self.db, source=self.source, target=self.target, memory=self.memory, **more)


@dataclass(frozen=True)
class Machine:
    engine: Annotated[str | None, Option(metavar="NAME", help="The built-in engine to use.")] = None
    engine_command: Annotated[
        str | None,
        Option(metavar="COMMAND", envvar="MMTM_ENGINE_COMMAND", help="A program that translates its input."),
    ] = None
    engine_timeout: Annotated[
        float, Option(metavar="SECONDS", min=0.01, max=3600, help="Its time limit.")
    ] = 10

    @property
    def choice(self) -> dict[str, Any]:
        if self.engine:
            return {"engine": self.engine}
        if self.engine_command:
            return {"engine": mmtm.CommandEngine(self.engine_command, self.engine_timeout)}
        return {}


def add_references(memory: "mmtm.Memory", paths: list[Path] | None) -> None:
    if len(paths := paths or []) % 2:
        raise BadParameter("give --reference twice: for a document, and for its translation")
    for original, translation in zip(paths[::2], paths[1::2], strict=True):
        memory.add_reference(original, translation)


GROUPS = (Common, Machine)


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Lets a command take a group of options as one parameter, which Typer cannot do by itself."""
    own = inspect.signature(command).parameters.values()
    groups = {p.name: p.annotation for p in own if p.annotation in GROUPS}
    flat = [p for p in own if p.name not in groups]
    flat += [p for group in groups.values() for p in inspect.signature(group).parameters.values()]

    @wraps(command)
    def call(**given: Any) -> None:
        made = {name: group(*(given.pop(f.name) for f in fields(group))) for name, group in groups.items()}
        command(**made, **given)

    call.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])  # type: ignore[attr-defined]
    call.__annotations__ = {p.name: p.annotation for p in flat}
    return call
