"""Splits text into tokens, for the analysers that have no tokenizer of their own."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path

import regex

from mmtm.analysis.settings import settings
from mmtm.analysis.unspaced import RUN, Segmenter, segmenter_for
from mmtm.resources import config_folder
from mmtm.text.patterns import compile_kept
from mmtm.text.placeholders import PLACEHOLDER
from mmtm.text.words import UNSPACED

LETTER = rf"[\w--[{UNSPACED}\u200c\u200d]]"
# The joiners and the soft hyphen are part of a word only between its letters.
WORD = rf"{LETTER}++(?:(?:[-‐‑'’\u00ad\u200c\u200d]|(?<=\d)[.,:](?=\d)){LETTER}++)*+"
URL = r"(?:(?:https?|ftp|file)://|www\.)[^\s\x1c-\x1f<>\"“”„«»]*[\w/#=]"
EMAIL = r"[a-zA-Z0-9][\w.+-]{0,63}@[\w-]{1,63}(?:\.[\w-]{1,63})+"
# What no analyser should take apart.
VERBATIM = regex.compile(rf"\b{URL}|\b{EMAIL}|{PLACEHOLDER}", regex.V1)


def tokenize(text: str, language: str) -> list[tuple[str, int]]:
    """Each token with its character offset. Everything but white space is in some token."""
    token, clitic, segmenter = _patterns(language, config_folder())
    found = []
    for match in token.finditer(text):
        word, start = match[0], match.start()
        if match["word"] and (tail := clitic.search(word, 1)):
            found += [(word[: tail.start()], start), (tail[0], start + tail.start())]
        elif segmenter and match["run"]:
            for part in segmenter(word):
                found.append((part, start))
                start += len(part)
        else:
            found.append((word, start))
    return found


@cache
def _patterns(
    language: str, _config: Path
) -> tuple[regex.Pattern[str], regex.Pattern[str], Segmenter | None]:
    data, segmenter = settings(language), segmenter_for(language)
    alternatives = [
        rf"(?:{VERBATIM.pattern})(?:-{LETTER}+)?",  # with its ending, as in %s-t
        rf"(?:{_any_of(data.abbreviations)})(?:-{LETTER}+|(?!{LETTER})|(?=\d))",
        rf"(?!(?:{_any_of(data.unsplit)})(?!{LETTER}))(?:{_any_of(data.elisions)})(?={LETTER})",
        *([rf"(?P<run>{RUN})"] if segmenter else []),
        rf"(?P<word>{WORD})",
        r"\.{2,}",
        # One character with its marks; an emoji or a flag whole. Python counts \x1c-\x1f as white space.
        r"(?=[\p{Extended_Pictographic}\p{Regional_Indicator}])\X|[^\s\x1c-\x1f]\p{M}*",
    ]
    clitic = rf"(?:{_any_of(data.clitics)})\Z"
    return compile_kept("|".join(alternatives), regex.V1), regex.compile(clitic, regex.V1), segmenter


def _any_of(forms: Iterable[str]) -> str:
    """A pattern for the forms as written, capitalised or in capitals, with either apostrophe."""
    spellings = {s for form in forms if form for s in (form, form[0].upper() + form[1:], form.upper())}
    longest_first = sorted(spellings, key=lambda s: (-len(s), s))
    return "|".join(regex.sub("['’]", "['’]", regex.escape(s)) for s in longest_first) or "(?!)"
