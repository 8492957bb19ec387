"""Finds grammars and starter lexicons. A user's file replaces the shipped one; rules.toml adds to it."""

import codecs
import os
import tomllib
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from mmtm.errors import FileError


def config_folder() -> Path:
    return _config_folder(os.environ.get("MMTM_CONFIG"), os.environ.get("XDG_CONFIG_HOME"))


@cache
def _config_folder(named: str | None, _usual_parent: str | None) -> Path:
    """A look-up asks for it a hundred times."""
    return Path(named or user_config_path("mmtm"))


def folders(kind: str) -> tuple[Path, Path]:
    """The user's and the shipped folder of `grammars` or `lexicons`, in that order."""
    return config_folder() / kind, Path(import_module(f"mmtm_{kind}").__path__[0])


def find(kind: str, name: str) -> Path | None:
    return next((path for folder in folders(kind) if (path := folder / name).is_file()), None)


def grammar_file(language: str, name: str) -> Path | None:
    """A language's file, from the folder of its full code (en-GB) or else of its base (en)."""
    return find("grammars", f"{language}/{name}") or find("grammars", f"{language.split('-')[0]}/{name}")


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            wide = file.read(2) in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)  # Notepad's "Unicode"
        return path.read_text(encoding="utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise FileError(path, "not UTF-8; save the file as UTF-8", line) from None
    except OSError as error:
        raise FileError(path, error.strerror or str(error)) from None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise FileError(path, str(error)) from None


def grammar(language: str, name: str) -> dict[str, Any]:
    """The table in a language's TOML file; empty where it has no such file."""
    path = grammar_file(language, name)
    return read_toml(path) if path else {}
