"""The user's checks.toml: severities, the limits of length, and rules of their own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, cast, get_args

import regex

from mmtm import resources
from mmtm.checks.fault import KINDS, Severity
from mmtm.checks.patterns import Rule, wrong_word
from mmtm.errors import FileError, MmtmError
from mmtm.formats.files import faults, write_text
from mmtm.formats.language_names import code_of

PATTERNS = ("source", "target", "expect")


@dataclass(frozen=True)
class Settings:
    """What to check, and how strictly."""

    severities: Mapping[str, Severity] = field(default_factory=lambda: KINDS)
    shortest: float | None = None  # a target's length over its source's
    longest: float | None = None
    rules: Sequence[Rule] = ()


def own_file() -> Path:
    return resources.config_folder() / "checks.toml"


def load(extra: Path | None = None, severities: Mapping[str, str] | None = None) -> Settings:
    """The user's own file, then a client's, then this call's severities. Rules add up."""
    settings = Settings()
    for path in filter(None, [own_file() if own_file().exists() else None, extra]):
        table = resources.read_toml(path)
        try:
            settings = _with_table(settings, table)
        except MmtmError as error:
            raise FileError(path, str(error)) from None
    return _with_table(settings, {"severity": dict(severities or {})})


def save_severity(kind: str, severity: str) -> None:
    """Keeps the rest of the file as the user wrote it, comments included."""
    import tomlkit

    load(severities={kind: severity})
    path = own_file()
    document = tomlkit.parse(resources.read_text(path) if path.exists() else "")
    document.setdefault("severity", tomlkit.table())[kind] = severity
    with faults(path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with write_text(path) as file:
        file.write(tomlkit.dumps(document))


def _with_table(old: Settings, table: Mapping[str, Any]) -> Settings:
    _table(table, "the file", ("severity", "length", "patterns", "words"))
    severities = _table(table.get("severity", {}), "[severity]")
    if unknown := [kind for kind in severities if kind not in KINDS]:
        raise MmtmError(f"there is no check {unknown[0]!r}; the checks are {', '.join(KINDS)}")
    length = _table(table.get("length", {}), "[length]", ("shortest", "longest"))
    if not all(type(ratio) in (int, float) and ratio > 0 for ratio in length.values()):
        raise MmtmError("a length is a ratio above 0, as in longest = 1.5")
    if not isinstance(patterns := table.get("patterns", []), list):
        raise MmtmError("begin each pattern with [[patterns]]")
    return Settings(
        {**old.severities, **{kind: _severity(name) for kind, name in severities.items()}},
        length.get("shortest", old.shortest),
        length.get("longest", old.longest),
        [*old.rules, *map(_rule, patterns), *_words(_table(table.get("words", {}), "[words]"))],
    )


def _table(value: object, name: str, keys: Sequence[str] = ()) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise MmtmError(f"{name} must be a table")
    if keys and (unknown := [key for key in value if key not in keys]):
        raise MmtmError(f"unknown key {unknown[0]!r} in {name}; the keys are {', '.join(keys)}")
    return value


def _severity(name: object) -> Severity:
    if name not in get_args(Severity):
        raise MmtmError(f"{name!r} is no severity; use {', '.join(get_args(Severity))}")
    return cast(Severity, name)


def _rule(entry: object) -> Rule:
    keys = _table(entry, "[[patterns]]", (*PATTERNS, "message", "language", "severity"))
    if not all(isinstance(value, str) and value for value in keys.values()):
        raise MmtmError("each value of a pattern is a text in quotes")
    if ("target" in keys) == ("expect" in keys):
        raise MmtmError("a pattern needs either `target`, which is a fault, or `expect`, whose lack is one")
    usual = f"matches “{keys['target']}”" if "target" in keys else f"does not match “{keys['expect']}”"
    source, target, expect = (_compiled(keys[key]) if key in keys else None for key in PATTERNS)
    return Rule(
        keys.get("message", f"the translation {usual}"),
        source,
        target,
        expect,
        code_of(keys["language"]) if "language" in keys else None,
        _severity(keys["severity"]) if "severity" in keys else None,
    )


def _compiled(pattern: str) -> regex.Pattern[str]:
    try:
        return regex.compile(pattern)
    except (regex.error, RecursionError, OverflowError) as error:
        raise MmtmError(f"“{pattern}” is no regular expression: {error}") from None


def _words(table: Mapping[str, Any], language: str | None = None) -> list[Rule]:
    rules = []
    for wrong, right in table.items():
        if isinstance(right, Mapping) and not language:
            rules += _words(right, code_of(wrong))
        elif isinstance(right, str) and wrong.strip():
            rules.append(wrong_word(wrong, right, language))
        else:
            raise MmtmError('write each word as "wrong" = "right"')
    return rules
