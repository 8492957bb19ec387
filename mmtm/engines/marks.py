"""Tags in the short form in which they travel to a service and back: Press <t1>OK</t1>.<t2/>"""

import html
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import count
from typing import Literal

from mmtm.text.markup import TAG, composed, escape, nested, pairs, parse_markup, to_markup, unescape
from mmtm.text.placeholders import PLACEHOLDER
from mmtm.text.segment import Segment

# For an LLM the text stands as it is. In XML and HTML it is escaped, and its placeholders are protected.
Form = Literal["text", "xml", "html"]
PROTECTED = "code"
PROTECTION = re.compile(rf"</?{PROTECTED}\b[^<>]*>", re.IGNORECASE)
PLACEHOLDERS = re.compile(f"%%|{PLACEHOLDER}")


class Marks:
    """The marks that stand for one segment's tags. `beside` is other text that an answer may copy."""

    def __init__(self, segment: Segment, form: Form = "text", beside: Iterable[str] = ()) -> None:
        self._segment, self._form = segment, form
        taken = "\n".join([segment.text, *beside]) if form == "text" else ""
        self._stem = next(stem for n in count(1) if not _pattern(stem := "t" * n, form).search(taken))
        # Pairs that nest share a number. Any other tag travels alone, so that XML is well formed.
        self._ends = nested(pairs(segment.tags))
        closing = set(self._ends.values())
        self._starts = dict(enumerate((n for n in range(len(segment.tags)) if n not in closing), 1))
        self._marks: dict[int, str] = {}
        for number, n in self._starts.items():
            name = f"{self._stem}{number}"
            if n in self._ends:
                self._marks |= {n: f"<{name}>", self._ends[n]: f"</{name}>"}
            else:
                self._marks[n] = f"<{name}></{name}>" if form == "html" else f"<{name}/>"

    @property
    def needed(self) -> bool:
        """Whether there is a tag or a placeholder to protect."""
        return bool(self._segment.tags or PLACEHOLDERS.search(self._segment.text))

    @property
    def listed(self) -> str:
        return " ".join(mark for _, mark in sorted(self._marks.items()))

    def written(self) -> str:
        return self._write(self._segment, [self._marks[n] for n in range(len(self._segment.tags))])

    def rewritten(self, markup: str) -> str:
        """An earlier answer, in the form in which it came."""
        answer = parse_markup(markup, unfinished=True)
        left = [(self._segment.tags[n], mark) for n, mark in sorted(self._marks.items())]
        marks = []
        for tag in answer.tags:
            same = next(
                (n for n, (own, _) in enumerate(left) if (own.id, own.kind) == (tag.id, tag.kind)), None
            )
            marks.append("" if same is None else left.pop(same)[1])
        return self._write(answer, marks)

    def renamed(self, remark: str) -> str:
        """A remark that names tags as markup does, with their marks instead."""

        def marks(tag: re.Match[str]) -> str:
            named = re.search(r"""\bid=(["'])(.*?)\1""", tag[0])
            own = [n for n, each in enumerate(self._segment.tags) if named and each.id == unescape(named[2])]
            return "…".join(self._marks[n] for n in own) or tag[0]

        return TAG.sub(marks, remark)

    def read(self, answer: str) -> str:
        """The answer as markup. Marks that are unknown, doubled, or half of a pair are dropped."""
        text, end = "", 0
        found: dict[int, tuple[int, int]] = {}  # by the tag's index: its turn and its position
        for mark in _pattern(self._stem, self._form).finditer(answer):
            text += self._plain(answer[end : mark.start()])
            end = mark.end()
            if (start := self._starts.get(int(mark["number"]))) is None:
                continue
            close = self._ends.get(start, start)
            for n in [close] if mark["closing"] else [start, close] if mark["empty"] else [start]:
                found.setdefault(n, (len(found), len(text)))
        text += self._plain(answer[end:])
        whole = {a: b for a, b in pairs(self._segment.tags).items() if a in found and b in found}
        whole = {a: b for a, b in whole.items() if found[a] < found[b]}
        turns = nested({found[a][0]: found[b][0] for a, b in whole.items() if a in self._ends})
        for a, b in pairs(self._segment.tags).items():
            if a not in whole or (a in self._ends and found[a][0] not in turns):
                found.pop(a, None)
                found.pop(b, None)
        tags = [replace(self._segment.tags[n], position=position) for n, (_, position) in found.items()]
        return to_markup(composed(text, tags))

    def _write(self, segment: Segment, marks: list[str]) -> str:
        written, end = "", 0
        for tag, mark in zip(segment.tags, marks, strict=True):
            written += self._protected(segment.text[end : tag.position]) + mark
            end = tag.position
        return written + self._protected(segment.text[end:])

    def _protected(self, text: str) -> str:
        if self._form == "text":
            return text
        written, end = "", 0
        for found in PLACEHOLDERS.finditer(text):
            written += escape(text[end : found.start()])
            written += f'<{PROTECTED} translate="no">{escape(found[0])}</{PROTECTED}>'
            end = found.end()
        return written + escape(text[end:])

    def _plain(self, text: str) -> str:
        if self._form == "text":
            return text
        # Only whole entities: html.unescape by itself would find one in "&copy=1".
        return re.sub(r"&#?\w{1,31};", lambda entity: html.unescape(entity[0]), PROTECTION.sub("", text))


def _pattern(stem: str, form: Form) -> re.Pattern[str]:
    """A model may space a mark out, change its case, escape it, or leave its end off."""
    start, end = ("<|&lt;", ">|&gt;") if form == "text" else ("<", ">")
    name = rf"{stem} ?(?P<number>[0-9]{{1,6}})"
    return re.compile(rf"(?:{start}) ?(?P<closing>/ ?)?{name}(?: ?(?P<empty>/)? ?(?:{end}))?", re.IGNORECASE)
