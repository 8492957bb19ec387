"""PO and POT files. A passage is a message or one of its plural forms; only changed lines are rewritten."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from mmtm.errors import FileError
from mmtm.formats.documents.document import Document, Passage, Settings, Translation
from mmtm.formats.files import write_text
from mmtm.formats.po.plurals import forms_of, is_declared, usual_rule
from mmtm.formats.po.syntax import Message, header_languages, messages, written
from mmtm.formats.reading import Options, language
from mmtm.text import placeholders
from mmtm.text.markup import composed
from mmtm.text.usage import Usage

ORIGIN = "# mmtm: "  # begins the translator's comment that says where a text came from
MADE = {"machine": "machine translation", "composed": "composed from the memory", "fuzzy": "fuzzy match"}


def document_languages(path: Path) -> tuple[str | None, str | None]:
    # Language codes are ASCII, and Latin-1 reads any bytes.
    header = next((m.header() for m in messages(path, Options(encoding="latin-1")) if m.is_header), {})
    source, target = (language(path, code) if code else None for code in header_languages(header))
    return source, target


def read_document(path: Path, settings: Settings) -> Document:
    return Catalogue(path, settings)


class Catalogue(Document):
    """A PO or POT file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._messages = list(messages(path, Options(settings.source, settings.target, settings.encoding)))
        if not any(message.fields for message in self._messages):
            raise FileError(path, "holds no messages")
        header = next((message.header() for message in self._messages if message.is_header), {})
        named = header_languages(header)[1]
        self._additions = {"Content-Type": "text/plain; charset=UTF-8"}
        if settings.target and not named:
            self._additions["Language"] = settings.target.replace("-", "_")
        rule, code = header.get("plural-forms", ""), settings.target or (named and language(path, named))
        plural = any("msgid_plural" in message.fields for message in self._messages)
        if not is_declared(rule) and (plural or "plural-forms" in header):
            self._additions["Plural-Forms"] = usual_rule(code)
        self._singular, self._categories = forms_of(rule, code)
        self._places: list[tuple[int, str]] = []  # the message and keyword of each passage
        passages = []
        for n, message in enumerate(self._messages):
            sources = self._sources(message) if message.fields.get("msgid") else {}
            for (key, text), categories in zip(sources.items(), self._categories, strict=False):
                target = composed(found) if (found := message.fields.get(key)) else None
                form = next(iter(categories), "other") if "msgid_plural" in message.fields else None
                usage = Usage(composed(message.fields.get("msgctxt", "")).text, form)
                reviewed = bool(target) and not message.fuzzy
                passage = Passage(composed(text), target, reviewed, paragraph=n, usage=usage)
                passages.append(replace(passage, notes=_notes(message), bilingual=True))
                self._places.append((n, key))
        super().__init__(path, passages)

    def _sources(self, message: Message) -> dict[str, str]:
        one, many = message.fields["msgid"], message.fields.get("msgid_plural")
        if many is None:
            return {"msgstr": one}
        count = len(self._categories)
        singular = self._singular if count > 1 else None
        return {f"msgstr[{n}]": one if n == singular else many for n in range(count)}

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        changes: defaultdict[int, dict[str, Translation]] = defaultdict(dict)
        notes: defaultdict[int, list[str]] = defaultdict(list)
        for index, translation in translations.items():
            notes[self._places[index][0]] += translation.note.splitlines()
            if translation.segment.text:
                changes[self._places[index][0]][self._places[index][1]] = translation
        first = next(line for message in self._messages for line in message.lines)
        end = first[len(first.rstrip("\r\n")) :] or "\n"
        with write_text(path) as file:
            if not any(message.is_header for message in self._messages):
                file.writelines(line + end for line in ('msgid ""', *written("msgstr", self._header("")), ""))
            for n, message in enumerate(self._messages):
                if message.is_header:
                    text = self._header(message.fields.get("msgstr", ""))
                    lines = _rewritten(message, {"msgstr": text}, message.fuzzy, end)
                elif n in changes:
                    lines = _rewritten(message, *self._translated(message, changes[n]), end)
                    lines = _with_origins(lines, changes[n], end)
                else:
                    lines = _rewritten(message, self._blanks(message), message.fuzzy, end)
                new = (
                    note for note in dict.fromkeys(notes[n]) if note and note not in message.comments("# ")
                )
                file.writelines(_commented(lines, [f"# {note}{end}" for note in new]))

    def _header(self, text: str) -> str:
        for name, value in self._additions.items():
            if old := re.search(rf"(?im)^{name}:.*", text):
                same = old[0].lower() == f"{name}: {value}".lower()
                text = text if same else text.replace(old[0], f"{name}: {value}", 1)
            else:
                text += ("\n" if text[-1:] not in "\n" else "") + f"{name}: {value}\n"
        return text

    def _blanks(self, message: Message) -> dict[str, str]:
        """An untranslated plural has as many empty forms as the language needs."""
        if "msgid_plural" in message.fields and not any(message.translations.values()):
            return dict.fromkeys(self._sources(message), "")
        return message.translations

    def _translated(self, message: Message, changes: dict[str, Translation]) -> tuple[dict[str, str], bool]:
        sources = self._sources(message)
        kept = {key: text for key, text in message.translations.items() if text and key not in changes}
        texts = dict.fromkeys(sources, "") | kept
        review = message.fuzzy and bool(kept)
        formatted = any(
            re.search(r"(^|[ ,])(?!no-)[\w+-]+-format", flags) for flags in message.comments("#,")
        )
        for key, translation in changes.items():
            source, text = sources[key], translation.segment.text.strip("\n")
            # gettext wants the same line breaks at both ends, and the same placeholders.
            start, end = len(source) - len(source.lstrip("\n")), len(source.rstrip("\n"))
            texts[key] = source[:start] + text + source[end:]
            review |= translation.review or (formatted and not _compiles(message, text))
        return texts, review or not all(texts.values())


def _compiles(message: Message, text: str) -> bool:
    """Whether msgfmt will take the placeholders. A plural form may do without some."""
    source = message.fields.get("msgid_plural", message.fields["msgid"])
    ours, theirs = (Counter(map(placeholders.unnumbered, placeholders.found(t))) for t in (source, text))
    enough = "msgid_plural" in message.fields or ours.keys() == theirs.keys()
    return enough and theirs.keys() <= ours.keys() and not placeholders.misplaced(source, text)


def _with_origins(lines: list[str], changes: Mapping[str, Translation], end: str) -> list[str]:
    """PO has no field for an origin, so a comment gives it. That of an earlier translation goes."""
    notes = []
    for key, translation in changes.items():
        if translation.kind == "file" and not translation.edited:  # only its state or note is new
            continue
        form = f"{key}: " if key != "msgstr" else ""
        lines = [line for line in lines if not line.startswith(ORIGIN + form)]
        if made := MADE.get(translation.kind):
            made += f", {translation.score}%" * (translation.kind != "machine")
            made += ", edited" * translation.edited + ", confirmed" * translation.confirmed
            notes.append(f"{ORIGIN}{form}{made}{end}")
    return _commented(lines, notes)


def _commented(lines: list[str], comments: list[str]) -> list[str]:
    """A translator's comments stand before all the others."""
    later = (n for n, line in enumerate(lines) if line.lstrip().startswith(("#.", "#:", "#,", "#|", "msg")))
    at = next(later, 0)
    return [*lines[:at], *comments, *lines[at:]]


def _notes(message: Message) -> tuple[str, ...]:
    """The programmer's comment, and the translators'."""
    people = [each for each in message.comments("# ") if not f"# {each}".startswith(ORIGIN)]
    texts = (composed("\n".join(lines)).text.strip() for lines in (message.comments("#."), people))
    return tuple(filter(None, texts))


def _rewritten(message: Message, texts: dict[str, str], fuzzy: bool, end: str) -> list[str]:
    if texts == message.translations and fuzzy == message.fuzzy:
        return message.lines
    lines = list(message.lines)
    places = [message.places[key] for key in message.translations]
    lines[places[0].start : places[-1].stop] = [
        line + end for item in texts.items() for line in written(*item)
    ]
    if fuzzy != message.fuzzy:
        flags = [flag.strip() for listed in message.comments("#,") for flag in listed.split(",")]
        flags = ["fuzzy"] * fuzzy + [flag for flag in flags if flag and flag != "fuzzy"]
        place = next(n for n, line in enumerate(lines) if line.lstrip().startswith(("#,", "#|", "msg")))
        stale = ("#,",) if fuzzy else ("#,", "#|")
        rest = [line for line in lines[place:] if not line.lstrip().startswith(stale)]
        lines[place:] = [f"#, {', '.join(flags)}{end}"] * bool(flags) + rest
    return lines
