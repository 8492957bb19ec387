"""Tells a segment's prose from the code in it, which rules of writing do not apply to."""

import re
from functools import lru_cache

from mmtm.text.placeholders import PLACEHOLDER
from mmtm.text.segment import Segment, Span

HIDDEN = "\ufffc"
_IN_URL = r"""[^\s<>"“”„«»\u2e80-\ud7ff\uff00-\uffef"""  # text follows without a space in some scripts
URL = rf"""(?ai:\b(?:(?:https?|s?ftp|file)://|www\.)){_IN_URL}]*{_IN_URL}.,;:!?)\]'’،؟]"""
EMAIL = r"(?a:(?<![\w.+-])[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+(?=\.\w))*\.[A-Za-z]+)"
MARKUP = r"""</?[A-Za-z][\w:.-]*(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'|[^\s<>]+))*\s*/?>"""
CODE = re.compile(rf"{URL}|{EMAIL}|{MARKUP}|{PLACEHOLDER}|&\#?\w+;|`[^`'\n]+`")


@lru_cache(maxsize=16)
def prose(text: str) -> str:
    """With addresses, markup and placeholders hidden. Every other character stays in its place."""
    return CODE.sub(lambda found: HIDDEN * len(found[0]), text)


def unbroken(segment: Segment, span: Span) -> bool:
    """Whether no tag that may stand for text, such as a picture or a field, is inside the span."""
    paired = {tag.id for tag in segment.tags if tag.kind == "close"}
    return not any(span[0] < tag.position < span[1] and tag.id not in paired for tag in segment.tags)


def first(pattern: re.Pattern[str], segment: Segment) -> re.Match[str] | None:
    """The first match in the segment's prose that a reader would see as it stands."""
    return next((m for m in pattern.finditer(prose(segment.text)) if unbroken(segment, m.span())), None)
