"""Chooses the noun phrase aligner's method, and fits its coefficients to corrected alignments."""

import json
import logging
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any, Literal, get_args

from mmtm.alignment.noun_phrases.aligner import PAPER, WITH_LINKS, Coefficients, align_noun_phrases
from mmtm.alignment.noun_phrases.fitting import Example, Quality, fit_coefficients
from mmtm.analysis.builder import builder_for
from mmtm.corpus.aligner import LONGEST, Aligner, corrected_pairs
from mmtm.corpus.corpus import Corpus
from mmtm.errors import FileError, MmtmError
from mmtm.formats import files
from mmtm.formats.reading import Options
from mmtm.jobs.workspace import Workspace, checked
from mmtm.store import alignments, settings
from mmtm.text.segment import Span

Method = Literal["links", "dictionary"]

DEFAULTS = {"links": WITH_LINKS, "dictionary": PAPER}
FEW = 100  # phrases; eleven coefficients can learn fewer by heart

log = logging.getLogger("mmtm")


@dataclass(frozen=True)
class AlignerChoice:
    """The method and coefficients by which noun phrases are paired."""

    method: Method
    coefficients: dict[str, float]
    fitted: bool


@dataclass(frozen=True)
class AlignerFit:
    """Precision and recall are those on the corrected phrases themselves."""

    choice: AlignerChoice
    phrases: int
    precision_before: float
    recall_before: float
    precision: float
    recall: float


class AlignerSettings:
    """Of the memory's language pair. After a change, `annotate` realigns the stored units."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def current(self) -> AlignerChoice:
        with self._workspace.corpus() as corpus:
            return _choice(_method(corpus), _fitted(corpus, _method(corpus)))

    def select(self, method: Method, *, reset: bool = False) -> AlignerChoice:
        """Each method keeps the coefficients that were fitted for it, unless `reset` discards them."""
        with self._workspace.corpus() as corpus:
            return _store(corpus, _valid(method), None if reset else _fitted(corpus, method))

    def fit(self, path: str | PathLike[str] | None = None, *, dry_run: bool = False) -> AlignerFit:
        """Fits the current method to the memory's corrections, or to a corrected output of `link --json`."""
        with self._workspace.corpus() as corpus:
            method, old = _method(corpus), corpus.models.aligner.coefficients
            examples = list(_from_file(corpus, Path(path)) if path else _from_corrections(corpus))
            if method == "links":
                align = corpus.models.words.align
                examples = [
                    e._replace(links=align(e.source, e.target, corpus.lexicons.whole)) for e in examples
                ]
            fit = fit_coefficients(
                examples, corpus.lexicons.whole, corpus.models.words if method == "links" else None
            )
            before = _quality(corpus, examples, old) if old else fit.before
            new, after = (fit.coefficients, fit.after) if fit.after.merit > before.merit else (old, before)
            if (phrases := sum(len(example.pairs) for example in examples)) < FEW:
                log.warning(f"a fit to only {phrases} noun phrases may do worse on other text")
            choice = _choice(method, new) if dry_run else _store(corpus, method, new)
        return AlignerFit(choice, phrases, *(round(figure, 3) for figure in (*before, *after)))


def aligner_for(corpus: Corpus, method: Method | None) -> Aligner:
    if method is None:
        return corpus.models.aligner
    fitted = _fitted(corpus, _valid(method))
    return replace(corpus.models.aligner, dictionary_only=method == "dictionary", coefficients=fitted)


def _valid(method: Method) -> Method:
    if method not in get_args(Method):
        raise MmtmError(f"{method!r} is not a method; use {' or '.join(get_args(Method))}")
    return method


def _method(corpus: Corpus) -> Method:
    with corpus.database.read() as connection:
        chosen = settings.get(connection, corpus.models.setting) or {}
    return "dictionary" if chosen.get("method") == "dictionary" else "links"


def _fitted(corpus: Corpus, method: Method) -> Coefficients | None:
    with corpus.database.read() as connection:
        stored = settings.get(connection, f"{corpus.models.setting} {method}")
    return Coefficients(**stored) if stored else None


def _choice(method: Method, fitted: Coefficients | None) -> AlignerChoice:
    return AlignerChoice(method, asdict(fitted or DEFAULTS[method]), fitted is not None)


def _store(corpus: Corpus, method: Method, fitted: Coefficients | None) -> AlignerChoice:
    values = asdict(fitted) if fitted else None
    # The default is stored as no choice, so that choosing it realigns nothing that it has aligned.
    chosen = {"method": method, "coefficients": values} if fitted or method != "links" else None
    with corpus.database.write() as connection:
        settings.put(connection, corpus.models.setting, chosen)
        settings.put(connection, f"{corpus.models.setting} {method}", values)
    return _choice(method, fitted)


def _quality(corpus: Corpus, examples: list[Example], coefficients: Coefficients) -> Quality:
    right = [
        wanted[pair.source[:2]] == pair.target[:2]
        for source, target, wanted, links in examples
        for pair in align_noun_phrases(
            source, target, corpus.lexicons.whole, links, corpus.models.words, coefficients
        )
        if pair.target and pair.source[:2] in wanted
    ]
    pairs = sum(span is not None for example in examples for span in example.pairs.values())
    return Quality(sum(right) / max(len(right), 1), sum(right) / pairs)


def _from_corrections(corpus: Corpus) -> Iterator[Example]:
    """The pairs that a person left standing in a corrected unit count too, or a fit sees only faults."""
    with corpus.database.read() as connection:
        corrections = alignments.corrections_of(connection, alignments.corrected(connection, corpus.scope))
    if not corrections:
        raise MmtmError("the memory has no corrected alignment; use `mmtm memory correct`, or give a file")
    for pair, source, target, alignment in corpus.pairs.examples(list(corrections)):
        judged = [slot[:2] for slot in alignment.slots if slot.target]
        judged += [fixed[:2] for fixed in corrected_pairs(source, target, corrections[pair.key])]
        yield Example(source, target, {left[:2]: right and right[:2] for left, right in judged})


def _from_file(corpus: Corpus, path: Path) -> Iterator[Example]:
    unknown = 0
    for number, line in enumerate(files.read_lines(path, Options.of(None, None, None, None)), 1):
        if not line.strip():
            continue
        try:
            left, right, pairs = _parsed(json.loads(line))
        except (json.JSONDecodeError, RecursionError):
            raise FileError(path, "not a line of JSON, as `mmtm link --json` writes it", number) from None
        except MmtmError as error:
            raise FileError(path, str(error), number) from None
        if pairs:
            (source,) = builder_for(corpus.scope.source).build_tokenized([left])
            (target,) = builder_for(corpus.scope.target).build_tokenized([right])
            unknown += len(pairs.keys() - {phrase[:2] for phrase in source.noun_phrases or ()})
            yield Example(source, target, pairs)
    if unknown:
        log.warning(
            f"{path}: {unknown} source spans are no noun phrases to the analyser, and cannot be found"
        )


def _parsed(record: Any) -> tuple[list[str], list[str], dict[Span, Span | None]]:
    for name, kind in (("source_tokens", str), ("target_tokens", str), ("noun_phrases", dict)):
        items = record.get(name) if isinstance(record, dict) else None
        if not isinstance(items, list) or not all(isinstance(item, kind) and item for item in items):
            raise MmtmError(f"{name} must be a list, as `mmtm link --json` writes it")
    left, right = (list(map(checked, record[name])) for name in ("source_tokens", "target_tokens"))
    if max(len(left), len(right)) > LONGEST:
        raise MmtmError(f"a segment of over {LONGEST} words is not aligned")
    if not all("target" in phrase for phrase in record["noun_phrases"]):
        raise MmtmError("a noun phrase needs a target: a span, or null")
    pairs = {
        _span(phrase.get("source"), left): None
        if phrase["target"] is None
        else _span(phrase["target"], right)
        for phrase in record["noun_phrases"]
    }
    return left, right, pairs


def _span(value: Any, tokens: list[str]) -> Span:
    match value:
        case [int(start), int(end)] if 0 <= start < end <= len(tokens):
            return start, end
    raise MmtmError(f"{json.dumps(value)} is not a span [start, end] of {len(tokens)} tokens")
