"""Translates an ICU message by its parts. The syntax stays, and each text in it is looked up alone."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from mmtm.checks.caution import Caution
from mmtm.matching.score import percent, plain_similarity
from mmtm.store.pairs import Pair
from mmtm.suggest.fitness import guessed
from mmtm.suggest.suggestion import KINDS, Suggestion, Trace
from mmtm.suggest.tracing import used
from mmtm.text import icu, plurals
from mmtm.text.icu import Argument, Branch, Message
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment, Tag

FIRST_TAG = 0x10F000  # while a message is a tree, private characters stand for its inline tags
LookUp = Callable[[Segment, str | None], Suggestion | None]  # a text and its plural form; answers in markup


class Tags:
    """Puts a segment's tags into its text as characters, and takes them out again."""

    def __init__(self, tags: Sequence[Tag]) -> None:
        self._tags = {chr(FIRST_TAG + n): tag for n, tag in enumerate(tags)}
        self._characters = {(tag.kind, tag.id): character for character, tag in self._tags.items()}

    def into(self, segment: Segment) -> str:
        text = segment.text
        for tag in reversed(segment.tags):
            text = text[: tag.position] + self._characters.get((tag.kind, tag.id), "") + text[tag.position :]
        return text

    def out_of(self, text: str) -> Segment:
        places = [at for at, character in enumerate(text) if character in self._tags]
        tags = tuple(replace(self._tags[text[at]], position=at - n) for n, at in enumerate(places))
        return Segment("".join(character for character in text if character not in self._tags), tags)


class Precedent(NamedTuple):
    """One text of a stored ICU message, with its translation."""

    source: str
    target: str
    form: str | None
    pair: Pair


class Translator:
    """Translates one message, and gathers the suggestions that it is made of."""

    def __init__(
        self, segment: Segment, language: str, look_up: LookUp, similar: Sequence[Pair], threshold: int
    ) -> None:
        self._segment, self._language, self._look_up, self._threshold = segment, language, look_up, threshold
        self._tags = Tags(segment.tags)
        self._precedents = [
            each
            for pair in similar
            if (source := icu.parse(pair.source.text)) and (target := icu.parse(pair.target.text))
            for each in _precedents(source, target, None, pair)
        ]
        self._found: list[tuple[int, Suggestion]] = []  # each with the length of its source
        self._warnings: list[Caution] = []

    def translate(self) -> tuple[Segment, Suggestion] | None:
        """None where no text of it has a suggestion. The kind is that of the least sure text."""
        message = icu.parse(self._tags.into(self._segment)) or []
        target = self._tags.out_of(icu.written(self._message(message, None)))
        found = [suggestion for _, suggestion in self._found]
        if not any(each.target for each in found):
            return None
        score = sum(size * each.score for size, each in self._found) // sum(size for size, _ in self._found)
        return target, Suggestion(
            target.text,
            max(("composed", *(each.kind for each in found)), key=KINDS.index),
            min(99, score),
            Trace(units=tuple(dict.fromkeys(unit for each in found for unit in each.trace.units))),
            engine=next((each.engine for each in found if each.engine), None),
            warnings=tuple(dict.fromkeys([*self._warnings, *(w for each in found for w in each.warnings)])),
        )

    def _message(self, message: Message, form: str | None) -> Message:
        arguments = [self._argument(part) for part in message if isinstance(part, Argument)]
        text, names = _text(message)
        if not any(isinstance(part, str) and any(map(str.isalpha, part)) for part in message):
            return _filled(text, names, arguments)
        # A memory has the number as #, or as a placeholder, which any other placeholder can replace.
        spellings = dict.fromkeys([(text, names), _text(message, number="#")])
        tried = [(self._best(text.strip(), form), text, names) for text, names in spellings]
        best, text, names = max(tried, key=lambda each: _merit(each[0], each[2]))
        self._found.append((len(text), best))
        target = self._tags.into(parse_markup(best.target)) if best.target else text.strip()
        for name in dict.fromkeys(names):
            spelt_out = best.score >= 100 and form and plurals.names_its_number(self._language, form)
            if (lost := names.count(name) - target.count(name)) > 0 and not (spelt_out and name == "#"):
                target = " ".join([name] * lost + [target])
                self._warnings.append(Caution("placeholder", f"check where “{name}” stands"))
        return _filled(text.replace(text.strip(), target), names, arguments)

    def _argument(self, argument: Argument) -> Argument:
        branches = []
        for branch in self._branches(argument):
            form = branch.selector if argument.type == icu.PLURAL and branch.selector[0] != "=" else None
            branches.append(branch._replace(message=self._message(branch.message, form)))
        return replace(argument, branches=branches)

    def _branches(self, argument: Argument) -> list[Branch]:
        """The source's, and a copy of `other` for each plural form that only the target language has."""
        if argument.type not in (icu.PLURAL, icu.ORDINAL):
            return argument.branches
        other, given = argument.other, {branch.selector for branch in argument.branches}
        forms = plurals.numbers(self._language, argument.type == icu.ORDINAL)
        added = [
            Branch(form, other.opening.replace("other", form), other.message)
            for form, numbers in forms.items()
            if form not in given and not {f"={n}" for n in numbers} <= given
        ]
        unsure = (each.selector for each in added if argument.type == icu.ORDINAL or each.selector == "one")
        self._warnings += map(guessed, unsure)
        at = argument.branches.index(other)
        return [*argument.branches[:at], *added, *argument.branches[at:]]

    def _best(self, text: str, form: str | None) -> Suggestion:
        segment = self._tags.out_of(text)
        found = [] if segment.tags else [self._followed(text, form, each) for each in self._precedents]
        found = [each for each in found if each.score >= self._threshold]
        if all(each.score < 100 for each in found) and (looked_up := self._look_up(segment, form)):
            found.append(looked_up)
        left = Caution("untranslated", f"left untranslated: {segment.text}")
        nothing = Suggestion("", "machine", 0, Trace(), warnings=(left,))
        return max(found, key=lambda each: (each.kind != "machine", each.score), default=nothing)

    def _followed(self, text: str, form: str | None, precedent: Precedent) -> Suggestion:
        same = text == precedent.source
        score = 100 if same else min(99, percent(plain_similarity(text, precedent.source)))
        other_form = form != precedent.form
        unsure = plurals.is_ambiguous(self._language, form) and (other_form or not same)
        return Suggestion(
            precedent.target.replace("&", "&amp;").replace("<", "&lt;"),
            "composed" if same else "fuzzy",
            score - other_form,
            Trace(units=used([precedent.pair])),
            warnings=(guessed(form),) * unsure,
        )


def _merit(suggestion: Suggestion, names: Sequence[str]) -> tuple[bool, bool, int]:
    whole = suggestion.score >= 100 or all(name in suggestion.target for name in names)
    return suggestion.kind != "machine", whole, suggestion.score


def _text(message: Message, number: str | None = None) -> tuple[str, tuple[str, ...]]:
    """With a plain placeholder for each argument, and those placeholders. `number` is the one for #."""
    names = {part.name for part in message if isinstance(part, Argument) and part.type != "#"}
    text, found = "", []
    for part in message:
        if isinstance(part, Argument):
            name = f"{{{part.name}}}"
            if part.type == "#":
                name = number or (f"{{{part.name}_}}" if part.name in names else name)
            found.append(name)
        text += part if isinstance(part, str) else found[-1]
    return text, tuple(found)


def _filled(text: str, names: Sequence[str], arguments: Sequence[Argument]) -> Message:
    """The inverse of `_text`. Arguments of one name keep their order."""
    waiting: dict[str, list[Argument]] = {}
    for name, argument in zip(names, arguments, strict=True):
        waiting.setdefault(name, []).append(argument)
    pieces = re.split(f"({'|'.join(map(re.escape, waiting))})", text) if waiting else [text]
    return [
        piece if not n % 2 else waiting[piece].pop(0) if waiting[piece][1:] else waiting[piece][0]
        for n, piece in enumerate(pieces)
    ]


def _precedents(source: Message, target: Message, form: str | None, pair: Pair) -> Iterator[Precedent]:
    ours, theirs = (_text(message, "#")[0].strip() for message in (source, target))
    if ours and theirs:
        yield Precedent(ours, theirs, form, pair)
    choices = {part.name: part for part in source if isinstance(part, Argument) and part.branches}
    for part in target:
        if isinstance(part, Argument) and (original := choices.get(part.name)):
            for selector, _, message in part.branches:
                branch = next((b for b in original.branches if b.selector == selector), original.other)
                counted = part.type == icu.PLURAL and selector[0] != "="
                yield from _precedents(branch.message, message, selector if counted else None, pair)
