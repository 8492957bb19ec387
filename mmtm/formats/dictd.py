"""FreeDict's dictionaries for dictd: freedict-eng-hun.index, beside .dict or .dict.dz.

The index gives the offset and length of each article, in base 64. An article reads

    to close /tə klˈəʊz/
    1. bezár
    2. befejezôdik (gyûlés)

What a language's side needs mended is in grammars/<language>/dictionary.toml.
"""

import re
import string
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from mmtm import resources
from mmtm.errors import FileError, MmtmError
from mmtm.formats.files import faults, read_lines, unpacked
from mmtm.formats.parts_of_speech import universal_tag
from mmtm.formats.reading import Entries, Options, Pair, Skipped, choose_pair
from mmtm.lexicon.entry import DICTIONARY, Entry
from mmtm.text.language import shortest

DIGITS = {
    digit: n for n, digit in enumerate(string.ascii_uppercase + string.ascii_lowercase + "0123456789+/")
}
EXTENSION = re.compile(r"\.(index|dict|dict\.dz)(\.gz)?$", re.IGNORECASE)
NAME = re.compile(r"(?:^|[-_])([a-z]{3})-([a-z]{3})$")
INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,8})\t([A-Za-z0-9+/]{1,4})(\t.*)?")
PRONUNCIATION = re.compile(r"\s/[^/\s][^/]*/(?=[\s,]|$)")
SENSE_NUMBER = re.compile(r"^(\d+|[IVX]+)\.(\s+|$)")
GRAMMAR = re.compile(r"<([^<>]*)>")
REMARK = re.compile(r"(?<!\w)(?:\(([^()]*)\)|\[([^\[\]]*)\])(?!\w)")
ASIDE = re.compile(r'\s+"|\s*(see|synonyms?|antonyms?|note):', re.IGNORECASE)  # examples and references


class Repairs:
    """Brings one language's words to plain dictionary form."""

    def __init__(self, language: str) -> None:
        rules = resources.grammar(language, "dictionary.toml")
        try:
            self._letters = str.maketrans(rules.get("letters", {}))
            self._marker = str(rules.get("verb_marker", ""))
            self._not_verbs = set(rules.get("not_verbs", ()))
            self._placeholders = set(rules.get("placeholders", ()))
        except (TypeError, ValueError) as error:
            raise MmtmError(f"grammars/{language}/dictionary.toml: {error}") from None
        self.separator = re.compile("[,;]" if rules.get("commas_separate", True) else ";")

    def letters(self, text: str) -> str:
        return text.translate(self._letters)

    def term(self, text: str) -> tuple[str, bool]:
        """The term without its marker and outer placeholders, and whether it is marked as a verb."""
        words = text.split()
        verb = len(words) > 1 and words[0] == self._marker and words[1] not in self._not_verbs
        words = words[verb:]
        for end in (0, -1):
            while len(words) > 1 and words[end] in self._placeholders:
                del words[end]
        return " ".join(words), verb


def read_entries(path: Path, options: Options) -> Entries:
    stem = EXTENSION.sub("", path.name)
    with faults(path):
        path.stat()
        index, articles = _beside(path, stem, ".index"), _beside(path, stem, ".dict.dz", ".dict")
    own = _languages(path, stem, options)
    pair = choose_pair(path, options, own)
    entries = _entries(index, articles, own, options)
    if pair != own:
        entries = (
            replace(e, source=e.target, target=e.source) if isinstance(e, Entry) else e for e in entries
        )
    return pair, entries


def _beside(path: Path, stem: str, *extensions: str) -> Path:
    wanted = {(stem + extension).lower() for extension in extensions}
    for file in (path, *sorted(path.parent.iterdir())):
        if file.name.lower().removesuffix(".gz") in wanted:
            return file
    raise FileError(path, f"needs {stem}{' or '.join(extensions)} beside it")


def _languages(path: Path, stem: str, options: Options) -> Pair:
    if (match := NAME.search(stem.lower())) and match[1] != match[2]:
        return shortest(match[1]), shortest(match[2])
    if options.source and options.target:
        return options.source, options.target
    if options.fallback and not options.asked:
        return options.fallback
    raise FileError(
        path, "its name gives no languages, as freedict-eng-hun does; give `source=` and `target=`"
    )


def _places(index: Path, options: Options) -> list[tuple[int, int, int]]:
    """The offset, length and index line of each article, in the order of the file."""
    places: dict[tuple[int, int], int] = {}  # several headwords may share an article
    for number, line in enumerate(read_lines(index, options), 1):
        if not line.strip():
            continue
        if not (match := INDEX_LINE.fullmatch(line.rstrip())):
            raise FileError(index, "not a dictd index line: headword, offset and length between tabs", number)
        if not match[1].replace("-", "").startswith("00database"):
            places.setdefault((_number(match[2]), _number(match[3])), number)
    if not places:
        raise FileError(index, "lists no articles")
    return sorted((*place, number) for place, number in places.items())


def _number(digits: str) -> int:
    return sum(DIGITS[digit] << 6 * n for n, digit in enumerate(reversed(digits)))


def _entries(index: Path, articles: Path, pair: Pair, options: Options) -> Iterator[Entry | Skipped]:
    source, target = map(Repairs, pair)
    encoding = options.encoding or "UTF-8"
    places = _places(index, options)
    with faults(articles), articles.open("rb") as file, unpacked(file) as data:
        for offset, length, line in places:
            data.seek(offset)
            if len(raw := data.read(length)) < length:
                raise FileError(index, f"points past the end of {articles.name}", line)
            try:
                article = unicodedata.normalize("NFC", raw.decode(encoding))
            except UnicodeError:
                raise FileError(
                    index, f"the article is not valid {encoding}; give `encoding=`", line
                ) from None
            except LookupError:
                raise FileError(
                    index, f"unknown encoding {encoding!r}; give another with `encoding=`"
                ) from None
            yield from dict.fromkeys(_article(article, source, target)) or [
                Skipped(line, "has no translation")
            ]


def _article(article: str, source: Repairs, target: Repairs) -> Iterator[Entry]:
    head, _, body = article.strip().partition("\n")
    labels = [label for group in GRAMMAR.findall(head) for label in group.split(",")]
    pos = next(filter(None, map(universal_tag, labels)), "")
    head, remarks = _without_remarks(source.letters(PRONUNCIATION.sub("", head)))
    headword, verb = source.term(head)
    headword = _first_form(headword, verb)
    for line in body.splitlines():
        if ASIDE.match(line):
            continue
        sense, more = _without_remarks(target.letters(SENSE_NUMBER.sub("", line.strip())))
        for text in target.separator.split(sense):
            translation, target_verb = target.term(text)
            if headword and translation:
                tag = pos or ("VERB" if verb or target_verb else "")
                yield Entry(headword, translation, tag, DICTIONARY, note="; ".join(remarks + more))


def _without_remarks(text: str) -> tuple[str, list[str]]:
    text = GRAMMAR.sub("", text)
    return REMARK.sub("", text), [round or square for round, square in REMARK.findall(text)]


def _first_form(headword: str, verb: bool) -> str:
    """Drops the irregular forms that follow a headword: "go, went, gone" and "mouse, mice"."""
    first, *others = headword.split(", ")
    size = len(first.split())
    forms = all(len(other.split()) == size and (verb or other[:1] == first[:1]) for other in others)
    return first if forms else headword
