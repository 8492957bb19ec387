"""Runs the examples that rules carry."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from mmtm.errors import FileError, MmtmError
from mmtm.rules import files
from mmtm.rules.engine import Rules
from mmtm.rules.files import NEUTRAL, Entry, RuleError, RuleFile
from mmtm.rules.patterns import TIME_LIMIT
from mmtm.rules.transfer import target_of
from mmtm.text.language import base, normalise

SENTENCES = ("new", "source", "target", "result")


@dataclass(frozen=True)
class Failure:
    """A rule that is faulty, or whose example does not come out as stated."""

    file: Path
    line: int | None
    rule: str
    cause: str

    def __str__(self) -> str:
        return str(
            FileError(self.file, f"rule {self.rule!r}: {self.cause}" if self.rule else self.cause, self.line)
        )


@dataclass
class RuleReport:
    """How many rules and examples were checked, and which failed."""

    rules: int = 0
    examples: int = 0
    failures: list[Failure] = field(default_factory=list)


def check_rules(paths: Sequence[Path] = ()) -> RuleReport:
    """Checks these files, or all shipped and user files. A file's folder names its language."""
    report = RuleReport()
    for path in [found for given in paths for found in _within(given)] or files.all_paths():
        try:
            file = files.read(path.absolute())
            checker = _Checker(file)
        except MmtmError as error:
            report.failures.append(_failure(error, path))
            continue
        for entry in file.entries:
            report.rules += 1
            examples = entry.keys.get("examples")
            report.examples += len(examples) if isinstance(examples, list) else 0
            try:
                report.failures += [Failure(path, entry.line, entry.name, c) for c in checker.faults(entry)]
            except MmtmError as error:
                report.failures.append(_failure(error, path))
    report.failures = list(dict.fromkeys(report.failures))
    return report


def _within(path: Path) -> list[Path]:
    return (sorted(path.rglob(files.NAME)) or [path / files.NAME]) if path.is_dir() else [path]


def _failure(error: MmtmError, path: Path) -> Failure:
    if isinstance(error, RuleError):
        return Failure(error.entry.path, error.line, error.entry.name, error.fault)
    if isinstance(error, FileError):
        return Failure(Path(error.path), error.line, "", error.cause)
    return Failure(path, None, "", str(error))


class _Checker:
    """Tries each entry beside the shipped rules alone, so that one bad entry fails no other."""

    def __init__(self, file: RuleFile) -> None:
        self.file = file
        try:
            self.language = normalise(file.path.parent.name)
        except MmtmError:
            raise FileError(file.path, "its folder must be named by a language code, or und") from None
        self._built: dict[tuple[str, str], Rules] = {}
        self._rules(self.language, self.language, None)

    def _rules(self, source: str, target: str, entry: Entry | None) -> Rules:
        def stack(code: str) -> list[RuleFile]:
            applies = self.language in (NEUTRAL, code, base(code)) and not self.file.shipped
            own = [replace(self.file, entries=(entry,) if entry else ())] if applies else []
            return own + [_context(each, entry) for each in files.files_for(code)]

        if entry and not entry.shipped:
            return Rules(source, target, stack(source), stack(target))
        if (source, target) not in self._built:
            self._built[source, target] = Rules(source, target, stack(source), stack(target))
        return self._built[source, target]

    def faults(self, entry: Entry) -> Iterator[str]:
        entry.validate()
        if not entry.keys.get("examples"):
            yield "it has no examples"
        for example in entry.keys.get("examples", ()):
            source, target = self._languages(entry, example)
            rules = self._rules(source, target, entry)
            fault = (
                _find(rules, entry, example) if isinstance(example, str) else _adapt(rules, entry, example)
            )
            if any(pattern.stopped for pattern in rules.patterns):
                yield f"a pattern ran for over {TIME_LIMIT} s"
            elif fault:
                yield fault

    def _languages(self, entry: Entry, example: Any) -> tuple[str, str]:
        source = "en" if self.language == NEUTRAL else self.language
        if isinstance(example, str) and entry.table == "values":
            return source, source
        with entry.blamed():
            if not isinstance(example, dict) or not example.keys() >= set(SENTENCES):
                raise ValueError(f"an example needs the keys {', '.join(SENTENCES)}")
            files.check_keys(example, dict.fromkeys((*SENTENCES, "from", "to"), str))
            target = example.get("to") or (target_of(entry) if entry.table == "rules" else source)
            return normalise(example.get("from", source)), normalise(target)


def _context(file: RuleFile, entry: Entry | None) -> RuleFile:
    """A shipped file whole; of a user's file, the settings and the sets that a rule may convert by."""
    if file.shipped:
        return file
    needed = entry is not None and entry.table == "rules"
    return replace(file, entries=tuple(each for each in file.entries if needed and each.table == "sets"))


def _find(rules: Rules, entry: Entry, example: str) -> str | None:
    """An example marks its value: on ‹2 March›. Without marks it is all value; with ‹› it has none."""
    before, marked, rest = example.partition("‹")
    wanted, _, after = rest.partition("›")
    text, expected = (before + wanted + after, [wanted] if wanted else []) if marked else (example, [example])
    found = [value.text for value in rules.values(text) if value.kind == entry.keys["kind"]]
    return None if found == expected else f"in {text!r} it finds {found}, not {expected}"


def _adapt(rules: Rules, entry: Entry, example: dict[str, str]) -> str | None:
    texts = [example[key] for key in SENTENCES[:3]]
    if entry.table == "rules" and not rules.applies(entry.name, *texts):
        return f"it does not apply to the example {example['new']!r}"
    adapted = rules.adapt(*texts)
    if adapted.target == example["result"]:
        return None
    reason = f" ({adapted.doubts[0].message})" if adapted.doubts else ""
    return f"{example['new']!r} gives {adapted.target!r}, not {example['result']!r}{reason}"
