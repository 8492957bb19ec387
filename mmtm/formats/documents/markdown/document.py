"""CommonMark with its common extensions. Only the paragraphs that are translated change."""

import re
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path

from markdown_it.token import Token

from mmtm.errors import FileError, MmtmError
from mmtm.formats.documents.document import Document, Settings, Translation
from mmtm.formats.documents.html.document import review_mark
from mmtm.formats.documents.markdown.blocks import FRONT_MATTER, title
from mmtm.formats.documents.markdown.inline import Environment, Inline
from mmtm.formats.documents.markdown.parser import DEEPEST, parser
from mmtm.formats.documents.markdown.writer import written
from mmtm.formats.documents.paragraphs import LONGEST_PARAGRAPH, Paragraph, Passages
from mmtm.formats.documents.source import Edited, Source
from mmtm.formats.reading import log

TASK_BOX = re.compile(r"\[[ xX]\]\s+")
HTML_TEXT = re.compile(r">\s*[^\W\d]")


class Markdown(Document):
    """A Markdown file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self.path = path
        self._source = Source(path, settings.source, settings.encoding)
        self._environment: Environment = {}
        self._blocks: list[tuple[range, Paragraph]] = []
        self._descriptions: list[tuple[range, Paragraph]] = []
        ended = re.findall(r"[^\r\n]*(?:\r\n|\r|\n|\Z)", self._source.text)
        self._lines = [line.rstrip("\r\n") for line in ended]
        self._starts = list(accumulate(map(len, ended), initial=0))
        self._cursor = 0
        passages = Passages(path, settings)
        parents: list[Token] = []
        for token in parser().parse(self._body(), self._environment):
            line = token.map[0] + 1 if token.map else None
            if token.level >= DEEPEST - 1:
                raise FileError(path, f"lists and quotes are nested {DEEPEST} deep or more", line)
            if token.type == "inline" and len(token.content) > LONGEST_PARAGRAPH:
                raise FileError(path, f"a paragraph is longer than {LONGEST_PARAGRAPH:,} characters", line)
            if token.type in ("markup_line", "admonition_open"):
                self._add_title(token, passages)
            if token.nesting:
                parents = [*parents, token] if token.nesting > 0 else parents[:-1]
            elif token.type == "inline" and token.content and parents[-1].type != "admonition_title_open":
                outer = parents[-2].tag if parents[-1].tag == "p" and len(parents) > 1 else ""
                self._add(*self._located(token, parents[-1]), outer or parents[-1].tag, passages)
            elif token.type == "html_block" and HTML_TEXT.search(token.content):
                log.warning(f"{path}, line {line}: a block of HTML is left untranslated")
        super().__init__(path, passages.found)

    def _body(self) -> str:
        text = "\n".join(self._lines)
        if front := FRONT_MATTER.match(text):
            text = "\n" * front[0].count("\n") + text[front.end() :]
        return text

    def _add_title(self, token: Token, passages: Passages) -> None:
        assert token.map
        markup, number = (
            token.content if token.type == "markup_line" else token.markup + token.info,
            token.map[0],
        )
        markup = markup.rstrip()
        if (span := title(markup)) and span[0] < span[1]:
            start = self._starts[number] + len(self._lines[number].rstrip()) - len(markup)
            offsets = list(range(start + span[0], start + span[1] + 1))
            self._add(markup[span[0] : span[1]], offsets, "title", passages)

    def _add(self, content: str, offsets: list[int], style: str, passages: Passages) -> None:
        if box := TASK_BOX.match(content):
            content, offsets = content[box.end() :], offsets[box.end() :]
        try:
            inline = Inline(content, offsets, self._environment)
        except MmtmError as error:
            raise FileError(self.path, str(error), self._source.line(offsets[0])) from None
        self._blocks.append((range(offsets[0], offsets[-1]), passages.add(inline.pieces, style)))
        self._descriptions += [(span, passages.add(pieces, "@alt")) for span, pieces in inline.descriptions]

    def _located(self, token: Token, parent: Token) -> tuple[str, list[int]]:
        """The content without its lines' indents, and the place in the file of each character."""
        assert token.map
        is_cell = parent.tag in ("td", "th")
        content = token.content.replace("|", "\\|") if is_cell else token.content
        rows = [row.lstrip(" \t") for row in content.split("\n")]
        number = token.map[0]
        while rows[0] not in self._lines[number]:  # the parser strips a first line of no-break spaces
            number += 1
        offsets: list[int] = []
        for n, row in enumerate(rows, number):
            line, start = self._lines[n], self._starts[n]
            if is_cell:
                start += line.index(row, max(self._cursor - start, 0))
            elif parent.markup.startswith("#"):
                start += line.index(row, line.index(parent.markup) + len(parent.markup))
            else:
                start += line.rindex(row)
            self._cursor = start + len(row)
            offsets += range(start, self._cursor + 1)
        return "\n".join(rows), offsets

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        original = Edited(self._source.text, ())
        edited = Edited(
            self._source.text,
            [
                (span.start, span.stop, written(pieces, original, self._environment))
                for span, paragraph in self._descriptions
                if (pieces := paragraph.translated(translations)) is not None
            ],
        )
        rewritten = [
            (span.start, span.stop, written(pieces, edited, self._environment))
            for span, paragraph in self._blocks
            if (pieces := paragraph.translated(translations, review_mark)) is not None
        ]
        self._source.write(path, edited.whole(rewritten))


def read_document(path: Path, settings: Settings) -> Document:
    return Markdown(path, settings)
