"""What stands between two sentences that are written one after the other."""

from collections.abc import Iterable
from functools import cache

import regex

from mmtm.text.language import base, script

CLOSE_SET = (
    "Hans",
    "Hant",
    "Hani",
    "Jpan",
    "Hira",
    "Kana",
)  # Thai spaces its sentences, though not its words
WIDE = r"[\u3000-\u30ff\uff00-\uff9f\p{Han}]"
WIDE_END = regex.compile(rf"""(?r){WIDE}[\p{{Pe}}\p{{Pf}}"'…\d\[]*\Z""")
WIDE_START = regex.compile(WIDE)


def gap(before: str, after: str, language: str | None) -> str:
    """A space, or nothing where Chinese or Japanese runs on. With no language, the characters decide."""
    if not before or not after or before[-1].isspace() or after[0].isspace():
        return ""
    wide = WIDE_END.match(before) or (before[-1].isalnum() and WIDE_START.match(after))
    return "" if wide and (language in (None, "und") or _sets_close(language)) else " "


def join(sentences: Iterable[str], language: str | None) -> str:
    text = ""
    for sentence in sentences:
        text += gap(text, sentence, language) + sentence
    return text


@cache
def _sets_close(language: str) -> bool:
    from babel.core import get_global

    likely = get_global("likely_subtags").get(base(language), "")
    return (script(language) or script(likely.replace("_", "-"))) in CLOSE_SET
