"""gettext PO catalogues as memories.

#. x-domain: computing
msgid "%d file"
msgid_plural "%d files"
msgstr[0] "%d fájl"
msgstr[1] "%d fájl"
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from pathlib import Path

from mmtm.errors import FileError, MmtmError
from mmtm.formats.bilingual import FACTS, Facts, Pairs, pair_of, sides
from mmtm.formats.files import write_text
from mmtm.formats.po.plurals import forms_of
from mmtm.formats.po.syntax import (
    ESCAPES,
    Message,
    header_languages,
    messages,
    unescape,
    written,
)
from mmtm.formats.reading import Options, Skipped, log
from mmtm.text.language import compatible
from mmtm.text.markup import composed, parse_markup, to_markup
from mmtm.text.plurals import is_ambiguous
from mmtm.text.unit import Unit
from mmtm.text.usage import CONTEXT, FORM, NAMES, RESOURCE, contexts

# gettext wants both texts to begin and end with a line break, or neither. Where they differ, the breaks
# are counted in this comment instead.
BREAKS = "x-line-breaks"
NUMBERED = re.compile(r"\[mmtm \d+\]$")  # a context that only tells competing translations apart
COMMENTED = {*FACTS, FORM, RESOURCE}
COUNTS = re.compile(r"\d{1,5}( \d{1,5}){3}")


def read_units(path: Path, options: Options) -> Iterator[Unit | Skipped]:
    return units_of(path, messages(path, options), options)


def units_of(path: Path, catalogue: Iterable[Message], options: Options) -> Iterator[Unit | Skipped]:
    pairs = Pairs(path, options)
    header: dict[str, str] = {}
    codes = None
    segment = parse_markup if options.markup else composed
    line = 1
    for message in catalogue:
        line = message.line or line
        if message.is_header:
            header = message.header()
        elif not message.fields:
            obsolete = sum(comment.startswith("msgid ") for comment in message.comments("#~"))
            yield from [Skipped(line, "an obsolete entry (#~) follows")] * obsolete
        elif message.fuzzy and any(message.translations.values()):
            yield Skipped(line, "is marked fuzzy")
        else:
            codes = codes or _languages(path, header, options)
            rule, language = header.get("plural-forms", ""), codes[1] or options.target
            for *texts, forms in _forms(message, rule, language and language.replace("_", "-")):
                try:
                    source, target = map(segment, texts)
                except MmtmError as error:
                    raise FileError(path, str(error), line) from None
                yield pairs.unit(line, codes, source, target, _facts(message) + forms)
    pairs.finish()
    if not codes and not header:
        log.warning(f"{path}: holds no text")


def _languages(path: Path, header: dict[str, str], options: Options) -> tuple[str | None, str | None]:
    source, target = header_languages(header)
    if target and not source and all(compatible(code, target.replace("_", "-")) for code in options.asked):
        log.info(f"{path}: names no source language; reading it as en, as is usual (or give `source=`)")
        return "en", target
    return source, target


def _forms(message: Message, rule: str, language: str | None) -> list[tuple[str, str, Facts]]:
    """A pair for each form. A language's only form translates both the singular and the plural."""
    one, translations = message.fields["msgid"], list(message.translations.values())
    if (many := message.fields.get("msgid_plural")) is not None:
        if len(translations) == 1:
            return [(one, translations[0], []), (many, translations[0], [])]
        singular, categories = forms_of(rule, language)
        # Where each form has a source of its own, that tells them apart.
        shared = one == many or len(translations) > 2 or is_ambiguous(language or "en", "other")
        named = dict(enumerate(categories)) if shared and len(categories) == len(translations) else {}
        return [
            (one if n == singular else many, text, [(FORM, category) for category in named.get(n, ())])
            for n, text in enumerate(translations)
        ]
    for counts in message.comments(f"#. {BREAKS}:"):
        if COUNTS.fullmatch(counts):
            a, b, c, d = ("\n" * int(count) for count in counts.split())
            return [(a + one + b, c + translations[0] + d, [])]
    return [(one, translations[0], [])]


def _facts(message: Message) -> Facts:
    context = NUMBERED.sub("", message.fields.get("msgctxt", ""))
    facts = [(CONTEXT, context)] if context else []
    for comment in message.comments("#."):
        name, _, value = comment.partition(": ")
        if name != BREAKS and comment:
            facts.append((name, unescape(value)) if name in COMMENTED else ("note", comment))
    return facts + [("note", comment) for comment in message.comments("# ") if comment]


def write_units(path: Path, units: Iterable[Unit], languages: Sequence[str], markup: bool) -> int:
    pair, count, tagged = pair_of(languages), 0, False
    header = {
        "Project-Id-Version": "mmtm",
        "PO-Revision-Date": f"{datetime.now(UTC):%Y-%m-%d %H:%M%z}",
        "Last-Translator": "mmtm",
        "Language-Team": "none",
        "Language": pair[1].replace("-", "_"),
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "X-Source-Language": pair[0].replace("-", "_"),
    }
    used: set[int] = set()  # hashes of contexts and sources, since no two messages may share both
    with write_text(path) as file:
        fields = "".join(f"{name}: {value}\n" for name, value in header.items())
        file.write("\n".join(['msgid ""', *written("msgstr", fields), ""]))
        for count, (source, target, facts) in enumerate(sides(path, units, pair, ("note", *NAMES)), 1):
            tagged |= bool(source.tags or target.tags)
            texts = [to_markup(segment) if markup else segment.text for segment in (source, target)]
            if re.search("[\0\4]", "".join(texts)):
                raise FileError(
                    path, f"PO cannot hold the control character in {texts[0][:30]!r}; export to TMX"
                )
            lines = [f"#. {name}: {text.translate(ESCAPES)}" for name, text in facts if name in COMMENTED]
            lines += [f"# {line}" for name, text in facts if name == "note" for line in text.splitlines()]
            breaks = [
                len(text) - len(strip(text, "\n")) for text in texts for strip in (str.lstrip, str.rstrip)
            ]
            if list(map(bool, breaks[:2])) != list(map(bool, breaks[2:])):
                lines.append(f"#. {BREAKS}: {' '.join(map(str, breaks))}")
                texts = [text.strip("\n") for text in texts]
            for context in contexts(tuple(facts)):
                if hash((context, texts[0])) in used:
                    context += f"[mmtm {count}]"
                used.add(hash((context, texts[0])))
                head = [*lines, *(written("msgctxt", context) if context else ())]
                file.write(
                    "\n".join(["", *head, *written("msgid", texts[0]), *written("msgstr", texts[1]), ""])
                )
    if tagged and not markup:
        log.warning(f"{path}: PO leaves out inline tags; give `markup=True`, or export to TMX or XLIFF")
    return count
