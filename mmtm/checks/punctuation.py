"""End marks, brackets, quotation marks, and the marks and spaces that a language asks for."""

import re
import unicodedata
from collections.abc import Iterator

from mmtm.checks.conventions import Conventions, conventions_for
from mmtm.checks.fault import Fault
from mmtm.checks.prose import HIDDEN, first, prose, unbroken
from mmtm.text.segment import Segment, Span
from mmtm.text.sentences import is_shortened

QUOTES = '"“”„‟«»「」『』〝〞＂״'
QUOTE = re.compile(f"[{QUOTES}]|''|``")
SINGLE_QUOTE = re.compile(r"(?<!\w)['‘’]|['‘’](?!\w)")
BRACKETS = ("(（", ")）"), ("[［【〔", "]］】〕"), ("{｛", "}｝")
TRAILING = f"{QUOTES}'‘’‚‹›)）]】*_ \t\r\n\u00a0\u202f\u3000\u200e\u200f"  # may follow the end mark
# The marks of other scripts, which mean the same in every language that has them.
LATIN = str.maketrans("。．｡।॥۔։።။។？؟፧！：；؛，、،⋯", "..........???!:;;,,,…")
ENDS = ".?!:;,…"
ACCELERATOR = re.compile(r"[(（][&_~]\w[)）]$")
LIST_LABEL = re.compile(r"(?<![^\s,;:])\w{1,4}(?:\.\w{1,2})*\.?$")  # what stands before the ) of "a)"
DOUBLED = re.compile(r"(?<![./\\])\.\.(?![./\\\w])|([,;，。、])\1|(?<=[^\W\d]),\.(?!\S)")
SPACED = re.compile(rf"(?<=[\w)\]”»{HIDDEN}])[ \u00a0\u202f]+([.,;:!?،؛؟])(?=\s|$)")
CROWDED = re.compile(rf"(?<=[^\W\d_]|[)»{HIDDEN}])([;:!?])(?=\s|$)")
AFTER_WORD = re.compile(r"(?<=[^\W\d_]{2})[.,;!?](?=[^\x00-\u036f]|\s|$)")


def check(source: Segment, target: Segment, languages: tuple[str, str]) -> Iterator[Fault]:
    conventions = conventions_for(languages[1])
    yield from _end_mark(source, target, languages)
    yield from _brackets(source.text, target.text)
    yield from _quotes(source.text, target.text)
    yield from _spaces(source, target, conventions)
    yield from _own_marks(source.text, target.text, conventions)
    if (found := first(DOUBLED, target)) and found[0] not in source.text:
        yield Fault("punctuation", f"“{found[0]}” has a mark too many", found.span())


def _ending(text: str, conventions: Conventions) -> tuple[str, Span]:
    """The end mark as Latin script has it, and its place; or "", and the place of the last character."""
    text = ACCELERATOR.sub("", prose(text).rstrip()).rstrip(TRAILING)
    if text.endswith(("….", "....")):  # a sentence that ends with a menu item
        return ".", (len(text) - 1, len(text))
    if text.endswith(("...", "。。。", "・・・")):
        return "…", (len(text) - 3, len(text))
    last = unicodedata.normalize("NFC", text[-1:])
    mark = next((latin for latin, own in conventions.marks.items() if own == last), last.translate(LATIN))
    return mark if mark in ENDS else "", (max(len(text) - 1, 0), len(text))


def _end_mark(source: Segment, target: Segment, languages: tuple[str, str]) -> Iterator[Fault]:
    conventions = [conventions_for(language) for language in languages]
    (ours, here), (theirs, there) = map(_ending, (source.text, target.text), conventions)
    if ours == theirs:
        return
    a, b = source.text[slice(*here)], target.text[slice(*there)]
    if ours and theirs:
        # A sentence that leads up to a list or an example ends in any of these.
        doubtful = {ours, theirs} <= set(".:;,") or {ours, theirs} == set(".!")
        yield Fault("punctuation", f"the source ends with “{a}”, the translation with “{b}”", there, doubtful)
    elif (ours or theirs) in conventions[bool(ours)].optional_marks:
        return
    elif ours and not _part_of_word(source.text[: here[1]], languages[0]):
        yield Fault("punctuation", f"the source ends with “{a}”, the translation does not", there)
    elif theirs and not _part_of_word(target.text[: there[1]], languages[1]):
        yield Fault("punctuation", f"the translation ends with “{b}”, the source does not", there)


def _part_of_word(text: str, language: str) -> bool:
    """Whether the text's last character is the stop of an abbreviation or an ordinal."""
    word = text.rsplit(None, 1)[-1].lstrip("([")
    return word.endswith(".") and is_shortened(word[:-1], language)


def _unpaired(text: str, opening: str, closing: str) -> list[int]:
    waiting, stray = [], []
    for found in re.finditer(f"[{re.escape(opening + closing)}]", text):
        if found[0] in opening:
            waiting.append(found.start())
        elif waiting:
            waiting.pop()
        else:
            stray.append(found.start())
    return sorted(stray + waiting)


def _brackets(source: str, target: str) -> Iterator[Fault]:
    for opening, closing in BRACKETS:
        if not (places := _unpaired(prose(target), opening, closing)):
            continue
        if _unpaired(prose(source), opening, closing):
            continue
        for at in places:
            label = target[at] == ")" and LIST_LABEL.search(target, max(at - 12, 0), at)
            if not (label and _is_label(label[0], source)):
                yield Fault("punctuation", f"the bracket “{target[at]}” has no partner", (at, at + 1))
                break


def _is_label(word: str, source: str) -> bool:
    """As in "point a)", which another language writes "point (a)" or "point a"."""
    return len(word) == 1 or not word.isalpha() or f"({word})" in source


def _quotes(source: str, target: str) -> Iterator[Fault]:
    """Languages pair the same marks in opposite ways, so they are only counted."""
    ours, theirs = ([found.start() for found in QUOTE.finditer(prose(text))] for text in (source, target))
    # A quotation in single marks may run over several segments too.
    if len(theirs) % 2 and not len(ours) % 2 and not len(SINGLE_QUOTE.findall(source)) % 2:
        yield Fault("punctuation", "a quotation mark has no partner", (theirs[-1], theirs[-1] + 1))


def _spaces(source: Segment, target: Segment, conventions: Conventions) -> Iterator[Fault]:
    allowed = conventions.space_before + conventions.space_allowed_before
    for found in SPACED.finditer(prose(target.text)):
        copied = target.text[max(found.start() - 1, 0) : found.end()] in source.text
        if found[1] not in allowed and not copied and unbroken(target, found.span()):
            yield Fault("punctuation", f"a space stands before “{found[1]}”", found.span())
    for found in CROWDED.finditer(prose(target.text)) if conventions.space_before else ():
        if found[1] in conventions.space_before:
            yield Fault("punctuation", f"“{found[1]}” needs a space before it", found.span(), doubtful=True)


def _own_marks(source: str, target: str, conventions: Conventions) -> Iterator[Fault]:
    text = prose(target)
    for closing, opening in conventions.opening.items():
        closed = list(re.finditer(rf"(?<=[\w{HIDDEN}{QUOTES})']){re.escape(closing)}+(?=\s|$)", text))
        if len(closed) > text.count(opening):
            yield Fault("punctuation", f"“{closing}” has no opening “{opening}”", closed[-1].span())
        elif text.count(opening) > text.count(closing) and opening not in source:
            at = text.rindex(opening)
            yield Fault("punctuation", f"“{opening}” has no closing “{closing}”", (at, at + 1))
    for found in AFTER_WORD.finditer(text) if conventions.marks else ():
        own, at = conventions.marks.get(found[0]), found.start()
        if own and not text[at - 1].isascii():
            yield Fault("punctuation", f"write “{own}” for “{found[0]}”", found.span())
