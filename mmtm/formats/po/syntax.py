"""The messages of a gettext catalogue, read one at a time with the lines that they came from."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.files import read_blocks, read_lines
from mmtm.formats.limits import check_segment
from mmtm.formats.reading import Options

STRING = r'"((?>(?:[^"\\]++|\\.)*))"'
LINE = re.compile(rf"(msgctxt|msgid_plural|msgid|msgstr(?:\[\d{{1,2}}\])?)?\s*((?:{STRING}\s*)+)(?:#.*)?")
ESCAPE = re.compile(r"((?:\\[0-7]{1,3}|\\x[0-9A-Fa-f]{1,2})+)|\\(.)")
LETTERS = dict(zip('ntrabfv"\\', '\n\t\r\a\b\f\v"\\', strict=True))
ESCAPES = str.maketrans({character: "\\" + letter for letter, character in LETTERS.items()})
CHARSET = re.compile(rb"Content-Type:[^\n]*?charset=([\w.:-]+)", re.IGNORECASE)


@dataclass(slots=True)
class Message:
    """One entry of a catalogue, with the lines that it was read from."""

    line: int = 0  # of its msgid
    lines: list[str] = field(default_factory=list)  # as in the file, with the comments and space above
    fields: dict[str, str] = field(default_factory=dict)  # by keyword
    places: dict[str, range] = field(default_factory=dict)  # each field's share of `lines`

    def comments(self, mark: str) -> list[str]:
        return [line.strip()[len(mark) :].strip() for line in self.lines if line.lstrip().startswith(mark)]

    @property
    def fuzzy(self) -> bool:
        return "fuzzy" in (flag.strip() for flags in self.comments("#,") for flag in flags.split(","))

    @property
    def is_header(self) -> bool:
        return self.fields.get("msgid") == "" and "msgctxt" not in self.fields

    @property
    def translations(self) -> dict[str, str]:
        return {key: text for key, text in self.fields.items() if key.startswith("msgstr")}

    def header(self) -> dict[str, str]:
        lines = (line.partition(":") for line in self.fields.get("msgstr", "").split("\n"))
        return {name.strip().lower(): value.strip() for name, _, value in lines}


def messages(path: Path, options: Options) -> Iterator[Message]:
    """A message without fields holds only comments: an obsolete entry, or the end of the file."""
    options = replace(options, encoding=options.encoding or declared_charset(next(read_blocks(path), b"")))
    message, key = Message(), ""
    for number, line in enumerate(read_lines(path, options), 1):
        text = line.strip()
        match = LINE.fullmatch(text)
        if text and not match and not text.startswith("#"):
            raise FileError(path, f"not a line of PO, or a quote is missing: {text[:40]!r}", number)
        begins = match[1] in ("msgctxt", "msgid") if match else bool(text)
        after_obsolete = not key and not text.startswith("#~") and message.lines[-1:] and _obsolete(message)
        if (begins and key.startswith("msgstr")) or after_obsolete:
            yield message
            message, key = Message(), ""
        if match:
            here = len(message.lines)
            if match[1]:
                key = match[1]
                if key in message.fields or (
                    key not in ("msgctxt", "msgid") and "msgid" not in message.fields
                ):
                    raise FileError(
                        path, f"{key} is out of place; a message has one msgid, then msgstr", number
                    )
                message.fields[key], message.places[key] = "", range(here, here)
                message.line = number if key == "msgid" else message.line
            elif not key:
                raise FileError(path, "a string has no msgid or msgstr before it", number)
            for string in re.findall(STRING, match[2]):
                message.fields[key] += unescape(string, options.encoding or "utf-8")
            message.places[key] = range(message.places[key].start, here + 1)
            check_segment(path, message.fields[key], number)
        message.lines.append(line)
    if message.fields and not message.translations:
        raise FileError(path, "the file is cut short: a message has no msgstr", message.line)
    yield message


def _obsolete(message: Message) -> bool:
    return message.lines[-1].startswith("#~")


def declared_charset(head: bytes) -> str | None:
    """The header's charset, unless it is UTF-8, ASCII or a template's placeholder."""
    name = match[1].decode() if (match := CHARSET.search(head)) else "CHARSET"
    return None if name.upper().startswith(("UTF", "CHARSET", "ASCII", "US-ASCII")) else name


def unescape(text: str, encoding: str = "utf-8") -> str:
    def character(match: re.Match[str]) -> str:
        if match[2]:
            return LETTERS.get(match[2], match[0])
        numbers = (int(n[1:], 16) if n[0] == "x" else int(n, 8) % 256 for n in match[1].split("\\")[1:])
        return codecs.decode(bytes(numbers), encoding, "replace")

    return ESCAPE.sub(character, text)


def written(key: str, text: str) -> list[str]:
    """A field's lines, broken after each line break as gettext does."""
    strings = [f'"{line.translate(ESCAPES)}"' for line in re.findall(r"[^\n]*\n|[^\n]+", text)] or ['""']
    return [f"{key} {strings[0]}"] if len(strings) == 1 else [f'{key} ""', *strings]


def header_languages(header: dict[str, str]) -> tuple[str | None, str | None]:
    """The source and target, with gettext's sr_RS.UTF-8@latin spelt as sr-Latn-RS."""

    def code(name: str) -> str | None:
        match = re.fullmatch(r"([A-Za-z]{2,3})((?:[-_]\w+)*)(?:\.[\w-]+)?(?:@(\w+))?", header.get(name, ""))
        return match and match[1] + {"latin": "-Latn", "cyrillic": "-Cyrl"}.get(match[3], "") + match[2]

    return code("x-source-language"), code("language")
