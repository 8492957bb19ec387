"""Cuts a run of a script that has no spaces into words."""

import json
from collections.abc import Callable, Iterable
from functools import partial
from importlib.resources import files

import regex

from mmtm.analysis.settings import settings
from mmtm.analysis.wordlist import closed_class
from mmtm.errors import FileError
from mmtm.resources import grammar_file
from mmtm.text.words import UNSPACED

Segmenter = Callable[[str], list[str]]

KANA_MARKS = "ーｰﾞﾟ"  # Unicode gives them to no script
RUN = rf"[{UNSPACED}][{UNSPACED}{KANA_MARKS}\p{{M}}]*+"
CHARACTER = regex.compile(r"\X")
LONGEST = 40  # characters of a word: terms are looked for in every part of one
CLINGS = rf"[ぁぃぅぇぉっゃゅょん{KANA_MARKS}\p{{M}}]"  # no word begins with one
BUDOUX_MODELS = ("th", "zh-hans", "zh-hant")


def segmenter_for(language: str) -> Segmenter | None:
    """None where the language takes such scripts by character."""
    data = settings(language)
    match [entry.partition(":") for entry in data.segmenter]:
        case []:
            return None
        case [("kana", "", "")]:
            return KanaSegmenter(closed_class(language), data.prefixes, data.suffixes)
        case [("budoux", _, model)] if model in BUDOUX_MODELS:
            from budoux.parser import Parser

            weights = json.loads(files("budoux").joinpath("models", f"{model}.json").read_bytes())
            return partial(_whole_characters, Parser(weights).parse)
    known = ", ".join(f"budoux:{model}" for model in BUDOUX_MODELS)
    path = grammar_file(language, "analysis.toml") or "analysis.toml"
    raise FileError(path, f"segmenter must hold one of kana, {known}")


def _whole_characters(segmenter: Segmenter, run: str) -> list[str]:
    """A model may cut between a letter and its mark, or find no word at all."""
    words: list[str] = []
    for word in segmenter(run):
        if words and regex.match(r"\p{M}", word):
            words[-1] += word
        else:
            words.append(word)
    return [part for word in words for part in (CHARACTER.findall(word) if word[LONGEST:] else [word])]


class KanaSegmenter:
    """Cuts Japanese where the script changes, and at listed words in hiragana.

    Unlike a statistical model, it cuts a word alike in every sentence, which matching and alignment need.
    """

    def __init__(self, listed: Iterable[str], prefixes: Iterable[str], suffixes: Iterable[str]) -> None:
        self._prefixes, self._suffixes = frozenset(prefixes), frozenset(suffixes)
        forms = "|".join(map(regex.escape, sorted(listed, key=len, reverse=True))) or "(?!)"
        word = rf"(?=\p{{Hiragana}})(?:{forms})(?!{CLINGS})"
        unlisted = rf"(?:(?!{word})\p{{Hiragana}}{CLINGS}*+){{1,{LONGEST}}}"
        self._piece = regex.compile(
            rf"(?P<kanji>(?:\p{{Han}}\p{{M}}*)+)(?P<ending>{unlisted})?|{word}|{unlisted}"
            rf"|(?:\p{{Katakana}}[{KANA_MARKS}\p{{M}}]*+){{1,{LONGEST}}}|.\p{{M}}*"
        )

    def __call__(self, run: str) -> list[str]:
        words = []
        for piece in self._piece.finditer(run):
            if not piece["kanji"]:
                words.append(piece[0])
                continue
            kanji, ending = CHARACTER.findall(piece["kanji"]), piece["ending"] or ""
            if ending and len(kanji) % 2:  # the kanji that is left over is a stem, as in 開く
                ending = kanji.pop() + ending
            words += self._compound(kanji) + [ending] * bool(ending)
        return words

    def _compound(self, kanji: list[str]) -> list[str]:
        """Most words in a compound have two kanji; an affix has one."""
        words, at = [], 0
        while left := len(kanji) - at:
            odd = left % 2 == 1
            prefix = kanji[at] in self._prefixes and (odd or (left > 3 and kanji[at + 3] in self._suffixes))
            suffix = (
                at and kanji[at] in self._suffixes and (odd or (left > 3 and kanji[-1] in self._suffixes))
            )
            size = 1 if prefix or suffix or left == 1 else 2
            words.append("".join(kanji[at : at + size]))
            at += size
        return words
