"""A chat model's own words on the line of its translation: a label before it, and a note after it."""

from functools import cache
from pathlib import Path

import regex

from mmtm.checks.answers import language
from mmtm.checks.answers.shape import ending, new_words, plain, size, words
from mmtm.checks.answers.wrappers import unwrapped
from mmtm.errors import FileError
from mmtm.resources import grammar_file, read_toml
from mmtm.text.markup import TAG

COLON = regex.compile(r"[:：]")
LABELLED = regex.compile(r"([^:：\n]{2,120})(?::(?:\*\*)?\s+|：\s*)(\S.*)", regex.DOTALL)
# After a finished sentence: something in brackets, or an alternative.
AFTERTHOUGHT = regex.compile(
    r"(?<=\p{STerm}[\p{Quotation_Mark}*]*)(?:\s*\*?[(\[（].*[)\]）][.*]*$|\s+[/|]\s.*)", regex.DOTALL
)
NEXT_SENTENCE = regex.compile(r"(?<=\p{STerm}[\p{Quotation_Mark}*]*)\s+(?=\p{Lu})")
PHRASE = regex.compile(r"[\p{L}\p{M}'’*]+(?: [\p{L}\p{M}'’*]+){0,5}")
OPENER = regex.compile(r"\w+(?: \w+){0,2}(?:[,!.]| [-–—]) ")  # "For example, " may well become a label
MOST_NOTES = 12


def is_remark(source: str, line: str, languages: tuple[str, str]) -> bool:
    """Whether a line is all the engine's own, and no labelled translation."""
    text = plain(without_label(source, line.strip(), languages))
    announces = ending(text) == ":" and _announces(source, text, languages)
    return announces or _is_talk(source, text, languages)


def without_label(source: str, text: str, languages: tuple[str, str]) -> str:
    found, given = LABELLED.fullmatch(text), plain(source)
    if not found or TAG.search(found[1]) or len(COLON.findall(plain(text))) <= len(COLON.findall(given)):
        return text
    label, rest = found[1], found[2]
    if _announces(source, label, languages) or _is_talk(source, label, languages):
        return rest
    # Translators add colons too, so any other label must stand before a whole sentence.
    bare = plain(unwrapped(source, rest))
    whole = ending(given) == ending(bare) == "." and bare[0].isupper() and size(bare) >= 0.95 * size(given)
    added = PHRASE.fullmatch(label) and len(new_words(source, label)) > len(words(label)) / 2
    return rest if whole and added and not OPENER.match(given) and not COLON.search(given) else text


def without_notes(source: str, text: str, languages: tuple[str, str]) -> str:
    given = plain(source)
    starts = [found.start() for found in NEXT_SENTENCE.finditer(text)][len(NEXT_SENTENCE.findall(given)) :]
    notes = [at for at in starts[:MOST_NOTES] if _is_talk(source, plain(text[at:]), languages)]
    if not regex.search(r"[(\[（/|]", given) and (found := AFTERTHOUGHT.search(text)):
        notes.append(found.start())
    for at in sorted(notes):
        if not TAG.search(text, at) and size(plain(text[:at])) >= 0.7 * size(given):
            return text[:at]
    return text


def _is_talk(source: str, text: str, languages: tuple[str, str]) -> bool:
    return language.foreign(new_words(source, text), languages) in language.of_talk(languages)


def _announces(source: str, label: str, languages: tuple[str, str]) -> bool:
    """Whether it names the target language or a translation, where the source speaks of no such thing."""
    paths = filter(None, (grammar_file(each, "answers.toml") for each in ("en", *languages)))
    label = label.strip("*: ").lower()
    return label == languages[1].lower() or any(
        any(word in label for word in group) and not any(word in source.lower() for word in group)
        for group in (language.names(languages), [word for path in paths for word in _labels(path)])
    )


@cache
def _labels(path: Path) -> list[str]:
    table = read_toml(path)
    labels = table.pop("labels", None)
    if table or not isinstance(labels, list) or not all(isinstance(each, str) and each for each in labels):
        raise FileError(path, "it must have one key, labels, with a list of words")
    return labels
