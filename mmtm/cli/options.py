"""The options that commands share."""

import inspect
import os
import re
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from typer import BadParameter, Option

import mmtm

Input = Annotated[Path | None, Option("--input", help="A file with one item a line; - for standard input.")]
Markup = Annotated[bool, Option("--markup", help="Text holds XLIFF <g> and <x/> tags.")]
Tokenized = Annotated[bool, Option("--tokenized", help="Tokens are already separated by spaces.")]
Encoding = Annotated[str | None, Option(help="Of a file that is not Unicode, such as windows-1250.")]
Threshold = Annotated[
    int, Option(min=0, max=100, help="The lowest score of a match. A repair of one may score lower.")
]
Srx = Annotated[Path | None, Option(help="Split sentences by this SRX file.")]
References = Annotated[
    list[Path] | None,
    Option(help="Twice: a document, then its translation, to serve as a memory this once."),
]
NoAnnotate = Annotated[bool, Option("--no-annotate", help="Leave annotation to a later `mmtm annotate`.")]


@dataclass(frozen=True)
class Common:
    """The options that choose the database, the languages and the form of output."""

    db: Annotated[str | None, Option(metavar="PATH_OR_URL", help="Default: MMTM_DB, else your own.")] = None
    source: Annotated[str | None, Option(metavar="LANG", help="Source language: a code or a name.")] = None
    target: Annotated[str | None, Option(metavar="LANG", help="Target language.")] = None
    memory: Annotated[
        list[str] | None,
        Option(metavar="NAME[:PENALTY]", help="Use this memory alone, or several. The first is written."),
    ] = None
    json: Annotated[bool, Option("--json", help="Write JSON Lines.")] = False

    def open(self, **more: Any) -> "mmtm.Memory":
        memories = {}
        for given in self.memory or ():
            found = re.fullmatch(r"(.+):(-?\d{1,9})", given, re.DOTALL)
            memories[found[1] if found else given] = int(found[2]) if found else 0
        if "" in memories:
            raise BadParameter("--memory needs a name")
        return mmtm.open(self.db, source=self.source, target=self.target, memory=memories, **more)


Only = Annotated[list[str] | None, Option(metavar="VALUE", help="Only units with this value; repeatable.")]
Except = Annotated[list[str] | None, Option(metavar="VALUE", help="No units with this value; repeatable.")]
Year = Annotated[int | None, Option(min=1, max=9999, metavar="YEAR")]


@dataclass(frozen=True)
class Filtering:
    """The options that choose units by their attributes."""

    client: Only = None
    exclude_client: Except = None
    document: Only = None
    exclude_document: Except = None
    document_type: Only = None
    exclude_document_type: Except = None
    domain: Only = None
    exclude_domain: Except = None
    translator: Only = None
    exclude_translator: Except = None
    year: Year = None
    year_from: Year = None
    year_until: Year = None


@dataclass(frozen=True)
class Choosing(Filtering, Common):
    """For commands on whole units."""

    profile: Annotated[
        str | None,
        Option(metavar="NAME", help="Saved memories and filters. `memory profile --help` lists the filters."),
    ] = None

    def open(self, **more: Any) -> "mmtm.Memory":
        filters = mmtm.Filters(**{field.name: getattr(self, field.name) for field in fields(Filtering)})
        return super().open(filters=filters, profile=self.profile, **more)


@dataclass(frozen=True)
class Profiling(Choosing):
    """For commands on pairs."""

    direction: Annotated[
        Literal["this", "either", "any"] | None,
        Option(help="Use reverse translations too (either), and indirect ones (any). Default: this."),
    ] = None

    def open(self, **more: Any) -> "mmtm.Memory":
        return super().open(direction=self.direction, **more)


@dataclass(frozen=True)
class Consulting(Profiling):
    """The same for everyday commands, whose help leaves the filters out."""


Value = Annotated[str | None, Option(metavar="TEXT", help="An attribute to store.")]


@dataclass(frozen=True)
class Labels:
    """The options that give attributes to units."""

    client: Value = None
    document: Value = None
    document_type: Value = None
    domain: Value = None
    translator: Value = None
    year: Annotated[int | None, Option(min=1, max=9999, metavar="YEAR", help="An attribute to store.")] = None

    @property
    def attributes(self) -> "mmtm.DocumentAttributes":
        return mmtm.DocumentAttributes(**vars(self))


BUILT_IN, SERVICES = ("phrases", "gloss"), ("openai", "deepl", "libretranslate")


@dataclass(frozen=True)
class Machine:
    """The options that choose a machine translation engine."""

    engine: Annotated[
        str | None,
        Option(metavar="NAME", help="phrases or gloss, which are built in; openai, deepl or libretranslate."),
    ] = None
    engine_url: Annotated[
        str | None, Option(metavar="URL", help="The service's address. Its key is MMTM_ENGINE_KEY.")
    ] = None
    engine_model: Annotated[str | None, Option(metavar="NAME", help="The model, for openai.")] = None
    engine_command: Annotated[
        str | None,
        Option(metavar="COMMAND", envvar="MMTM_ENGINE_COMMAND", help="A program that translates its input."),
    ] = None
    engine_timeout: Annotated[
        float | None,
        Option(metavar="SECONDS", min=0.01, max=3600, help="Default: 10 for a program, 60 for a service."),
    ] = None

    @property
    def choice(self) -> dict[str, Any]:
        if self.engine in SERVICES:
            return {"engine": self._service(self.engine)}
        if self.engine and self.engine not in BUILT_IN:
            others = ", ".join(SERVICES)
            raise mmtm.MmtmError(
                f"{self.engine!r} is not a built-in engine ({', '.join(BUILT_IN)}) or a service ({others})"
            )
        if self.engine_url is not None:
            raise mmtm.MmtmError("--engine-url needs --engine openai, deepl or libretranslate")
        if self.engine_model is not None:
            raise mmtm.MmtmError("--engine-model needs --engine openai")
        if self.engine:
            return {"engine": self.engine}
        if self.engine_command:
            return {"engine": mmtm.CommandEngine(self.engine_command, self.engine_timeout or 10)}
        return {}

    def _service(self, name: str) -> "mmtm.Engine":
        if self.engine_command and self.engine_command != os.environ.get("MMTM_ENGINE_COMMAND"):
            raise mmtm.MmtmError(f"give --engine {name} or --engine-command, not both")
        if self.engine_url == "" or (name == "openai" and not self.engine_url):  # as from an unset variable
            raise mmtm.MmtmError(f"--engine {name} needs a URL in --engine-url")
        return mmtm.engine(name, url=self.engine_url, model=self.engine_model, timeout=self.engine_timeout)


def add_references(memory: "mmtm.Memory", paths: list[Path] | None) -> None:
    if len(paths := paths or []) % 2:
        raise BadParameter("give --reference twice: for a document, and for its translation")
    for original, translation in zip(paths[::2], paths[1::2], strict=True):
        memory.add_reference(original, translation)


GROUPS = (Common, Choosing, Profiling, Consulting, Labels, Machine)


def _parameters(group: type) -> list[inspect.Parameter]:
    found = dict(inspect.signature(group).parameters)
    for field in fields(Filtering) if group is Consulting else ():
        kind, option = get_args(field.type)
        option = copy(option)
        option.hidden = True
        found[field.name] = found[field.name].replace(annotation=Annotated[kind, option])
    return list(found.values())


def grouped(command: Callable[..., None]) -> Callable[..., None]:
    """Lets a command take a group of options as one parameter, which Typer cannot do by itself."""
    own = inspect.signature(command).parameters.values()
    groups = {p.name: p.annotation for p in own if p.annotation in GROUPS}
    flat = [p for p in own if p.name not in groups]
    flat += [p for group in groups.values() for p in _parameters(group)]

    @wraps(command)
    def call(**given: Any) -> None:
        made = {name: group(*(given.pop(f.name) for f in fields(group))) for name, group in groups.items()}
        command(**made, **given)

    call.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in flat])  # type: ignore[attr-defined]
    call.__annotations__ = {p.name: p.annotation for p in flat}
    return call
