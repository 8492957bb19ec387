"""Commands that ask the memory."""

import html
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import Annotated, Literal

import typer
from typer import Argument, Option

import mmtm
from mmtm.cli.inputs import each, each_at_once
from mmtm.cli.options import (
    Common,
    Consulting,
    Input,
    Machine,
    Markup,
    References,
    Threshold,
    Tokenized,
    add_references,
    grouped,
)
from mmtm.cli.output import notice, record, say

TAG = re.compile("<[^>]*>")  # in the markup that mmtm writes, any other < or > is an entity

app = typer.Typer()


@app.command()
@grouped
def suggest(
    common: Consulting,
    machine: Machine,
    text: Annotated[str | None, Argument()] = None,
    file: Input = None,
    all_stages: Annotated[bool, Option("--all", help="Run every stage.")] = False,
    only: Annotated[
        Literal["exact", "composed", "fuzzy", "machine"] | None, Option(help="Run one stage.")
    ] = None,
    threshold: Threshold = 70,
    limit: Annotated[int, Option(min=1, help="The most suggestions to show.")] = 5,
    trace: Annotated[bool, Option("--trace", help="Show where each suggestion came from.")] = False,
    markup: Markup = False,
    reference: References = None,
    context: Annotated[str | None, Option(help="The msgctxt of a software string.")] = None,
    plural_form: Annotated[str | None, Option(help="The plural form wanted, such as few.")] = None,
) -> None:
    """Suggest translations: exact, composed, fuzzy or machine."""
    with common.open(**machine.choice) as memory:
        add_references(memory, reference)

        def look_up(texts: list[str]) -> Iterator[mmtm.Lookup]:
            return memory.suggest_all(
                texts,
                all_stages=all_stages,
                only=only,
                threshold=threshold,
                limit=limit,
                markup=markup,
                context=context,
                plural_form=plural_form,
            )

        for lookup in each_at_once(text, file, look_up):
            record(lookup) if common.json else show_lookup(lookup, trace, markup)


def marked(text: str, *spans: Sequence[int]) -> str:
    """Brackets survive a pipe, a wrapped line and any width of letter, as colours and carets do not."""
    for start, end in reversed(spans):
        text = f"{text[:start]}⟦{text[start:end]}⟧{text[end:]}"
    return text


def show_lookup(lookup: "mmtm.Lookup", trace: bool, markup: bool = False) -> None:
    say(lookup.source)
    for suggestion in lookup.suggestions:
        say(f"  {suggestion.kind:<8} {suggestion.score:>3}", suggestion.target)
        if suggestion.doubts:  # on a line of their own, which leaves the suggestion fit to be copied
            text = html.unescape(TAG.sub("", suggestion.target)) if markup else suggestion.target
            say(f"{'':14}", f"doubts: {marked(text, *suggestion.doubts)}")
        for label, line in suggestion.explain(fully=trace):
            say(f"{'':14}", f"{label}: {line}")
    if not lookup.suggestions:
        say("  no suggestion")
    for stage in lookup.stages if trace or not lookup.suggestions else ():
        say(f"  {stage.stage} {'passed' if stage.passed else 'failed'}: {stage.reason}")


@app.command()
@grouped
def predict(
    common: Consulting,
    source_text: Annotated[str | None, Argument(metavar="[SOURCE [TYPED]]")] = None,
    typed: Annotated[str | None, Argument(metavar="", hidden=True)] = None,
    file: Input = None,
    markup: Markup = False,
    reference: References = None,
) -> None:
    """Continue a translation from what is typed. A line of input is a source, a tab and the typed text."""
    with common.open() as memory:
        add_references(memory, reference)

        def continued(lines: list[str]) -> Iterator[mmtm.Prediction]:
            pairs = [(line, typed or "") if file is None else line.partition("\t")[::2] for line in lines]
            return memory.predict_all(pairs, markup=markup)

        for prediction in each_at_once(source_text, file, continued):
            record(prediction) if common.json else show_prediction(prediction)


def show_prediction(prediction: "mmtm.Prediction") -> None:
    say(f"{prediction.typed}⟦{prediction.completion}⟧")
    if prediction.likely != prediction.completion:
        say("  likely:", f"⟦{prediction.likely}⟧")
    if prediction.alternatives:
        say("  or:", " ".join(f"⟦{each}⟧" for each in prediction.alternatives))


@app.command()
@grouped
def search(
    common: Consulting,
    phrase: Annotated[
        str | None, Argument(help="* stands for any letters or any one word, ? for a letter.")
    ] = None,
    file: Input = None,
    examples: Annotated[int, Option(min=0, help="For each translation; 0 gives all.")] = 3,
    lemma: Annotated[bool, Option("--lemma", help="Find any inflected form of the words.")] = False,
    group: Annotated[bool, Option("--group", help="Count inflected translations as one.")] = False,
    in_target: Annotated[bool, Option("--in-target", help="Search the target side.")] = False,
) -> None:
    """Rank the memory's translations of a phrase."""
    with common.open() as memory:
        find = partial(memory.search, examples=examples, by_lemma=lemma, grouped=group, in_target=in_target)
        for found in each(phrase, file, find):
            if found.sampled:
                notice(f"{found.phrase}: counted in a sample of {found.read} of {found.occurrences} places")
            record(found) if common.json else show_concordance(found)


def show_concordance(found: "mmtm.Concordance") -> None:
    say(f"{found.phrase}: {found.occurrences} in the memory")
    for translation in found.translations:
        notes = ", ".join(filter(None, [translation.status, *translation.forms]))
        say(
            f"  {translation.probability:4.0%} {translation.count:>5}",
            translation.target + f" ({notes})" * bool(notes),
        )
        for example in translation.examples:
            say(f"{'':14}", marked(example.source, example.source_chars))
            say(f"{'':14}", marked(example.target, example.target_chars))
    if found.unlinked:
        say(f"  {'':4} {found.unlinked:>5}", "(translation not marked)")
    for example in found.unlinked_examples:
        say(f"{'':14}", marked(example.source, example.source_chars))
        say(f"{'':14}", example.target)
    if more := found.unlinked - len(found.unlinked_examples):
        say(f"{'':14}", f"and {more} more; --examples 0 shows all")


@app.command()
@grouped
def link(
    common: Common,
    source_text: Annotated[str | None, Argument(metavar="[SOURCE TARGET]")] = None,
    target_text: Annotated[str | None, Argument(metavar="", hidden=True)] = None,
    file: Input = None,
    tokenized: Tokenized = False,
    markup: Markup = False,
    method: Annotated[
        Literal["links", "dictionary"] | None, Option(help="For noun phrases, in this run alone.")
    ] = None,
) -> None:
    """Align a pair, or tab-separated pairs, with what the memory knows. Stores nothing."""
    if (source_text is None) != (target_text is None):
        raise typer.BadParameter("give both SOURCE and TARGET")
    with common.open() as memory:

        def align(lines: list[str]) -> Iterator[mmtm.Linkage]:
            paired = list(takewhile(lambda line: "\t" in line or not line.strip(), lines))
            cells = (
                [[*line.split("\t"), ""] for line in paired]
                if target_text is None
                else [[*lines, target_text]]
            )
            pairs = [(source, target) for source, target, *_ in cells]
            yield from memory.link_all(pairs, tokenized=tokenized, markup=markup, method=method)
            if len(pairs) < len(lines):
                raise mmtm.MmtmError("no tab between the source and the target")

        for linkage in each_at_once(source_text, file, align):
            record(linkage) if common.json else show_linkage(linkage)


def show_linkage(linkage: "mmtm.Linkage") -> None:
    for tokens in (linkage.source_tokens, linkage.target_tokens):
        say(" ".join(f"{i}:{token}" for i, token in enumerate(tokens)))
    say(
        "  links",
        ", ".join(f"{linkage.source_tokens[i]} = {linkage.target_tokens[j]}" for i, j in linkage.links),
    )
    for number, phrase in enumerate(linkage.noun_phrases, 1):
        target = f"{phrase.target_text} ({phrase.score:.2f})" if phrase.target else "(not aligned)"
        say(f"  [{number}]", f"{phrase.source_text} = {target}")
    say("  skeleton", f"{linkage.source_skeleton} | {linkage.target_skeleton}")
