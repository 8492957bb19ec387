"""JSON string files: i18next's, Chrome's messages.json and Flutter's ARB. A passage is a value."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mmtm.formats.documents.document import Document, Passage, Settings, Translation
from mmtm.formats.documents.json.strings import Keys, Value, escapes_letters, parse, spelled
from mmtm.formats.documents.source import Edited, Source, list_doubts
from mmtm.text import icu, placeholders
from mmtm.text.markup import composed
from mmtm.text.usage import Usage

TEXT_FIELDS = ("message", "defaultMessage")  # of Chrome and of FormatJS
OTHER_FIELDS = {"description", "placeholders", "meaning", "id"}
LOCALE = ("@@locale",)
PLURAL_KEY = re.compile(r"(?:^|[_.])(?:zero|one|two|few|many|other|plural)$")
UNSTORABLE = re.compile("[\0\ud800-\udfff]")
NO_TEXT = re.compile(
    r"""(?ix) (?:[a-z][a-z\d+.-]*://|www\.|mailto:|tel:\+?\d|data:\w+/|urn:|\.{0,2}/\w[\w.-]*/|\.{1,2}/)\S*
    | [\w.+-]+@[\w-]+(?:\.[\w-]+)+                                      # an e-mail address
    | [\w./\\@-]+\.(?:png|jpe?g|gif|svg|webp|ico|css|js|json|html?|pdf|mp[34])
    | \#[\da-f]{3,8} | [\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}         # a colour, a UUID
    | \d{4}-\d\d-\d\dT[\d:.+Z-]+
    | @(?:\.\w+)?:[\w.-]+                                               # vue-i18n's link to another string
    """
)


class Strings(Document):
    """A JSON string file as a document to translate."""

    def __init__(self, path: Path, settings: Settings) -> None:
        self._source = Source(path, settings.source, settings.encoding)
        self._target = settings.target
        data, values = parse(path, self._source.text)
        self._locales = [value for value in values if value.keys == LOCALE]
        field = _text_field(data)
        self._values = [
            value
            for value in values
            if (value.keys[1:] == (field,) if field else not _is_metadata(value.keys))
            and _is_text(value.text)
        ]
        descriptions = {
            value.keys[:-1]: value.text for value in values if value.keys[-1:] == ("description",)
        }
        passages = []
        for n, value in enumerate(self._values):
            keys = value.keys[:1] if field else value.keys
            about = descriptions.get(keys if field else (f"@{_name(keys)}",), "")
            source, name, about = (_storable(text) for text in (value.text.strip(), _name(keys), about))
            usage, notes = Usage(resource=name or None), tuple(filter(None, (name, about)))
            passages.append(Passage(composed(source), paragraph=n, usage=usage, notes=notes))
        super().__init__(path, passages)

    def _write(self, path: Path, translations: Mapping[int, Translation]) -> None:
        texts: dict[Value, str] = {}
        doubtful, withheld, broken = [], [], []
        for n, translation in sorted(translations.items()):
            value, passage, text = self._values[n], self.passages[n], translation.segment.text.strip()
            name = passage.usage.resource or "the string"
            if text and not _fits(passage.source.text, text, bool(PLURAL_KEY.search(name))):
                # The program would use it as it is, since no flag keeps a draft out, as one does in PO.
                if not translation.confirmed:
                    withheld.append(name)
                    continue
                broken.append(name)
            elif translation.review:
                doubtful.append(name)
            if text and text != passage.source.text:
                before, _, after = value.text.partition(value.text.strip())
                texts[value] = before + text + after
        if texts and self._target:
            texts |= dict.fromkeys(self._locales, self._target.replace("-", "_"))
        old, ascii_only = self._source.text, escapes_letters(self._source.text)
        edits = [
            (v.start, v.end, spelled(text, old[v.start : v.end], ascii_only)) for v, text in texts.items()
        ]
        self._source.write(path, Edited(old, ()).whole(edits))
        list_doubts(path, "JSON has no review marks; check", doubtful)
        list_doubts(path, "a draft with other placeholders than its source is not written:", withheld)
        list_doubts(path, "the placeholders are not those of the source in", broken)


def read_document(path: Path, settings: Settings) -> Document:
    return Strings(path, settings)


def _text_field(data: Any) -> str | None:
    """Where every entry is an object that describes one message, the field that has its text."""
    entries = list(data.values()) if isinstance(data, dict) else []
    for field in TEXT_FIELDS:
        if entries and all(
            isinstance(entry, dict) and isinstance(entry.get(field), str) for entry in entries
        ):
            plain = all(entry.keys() <= {field, *OTHER_FIELDS} for entry in entries)
            return field if plain or any("placeholders" in entry for entry in entries) else None
    return None


def _is_metadata(keys: Keys) -> bool:
    return any(isinstance(key, str) and key.startswith("@") for key in keys)


def _is_text(text: str) -> bool:
    words = re.sub(placeholders.PLACEHOLDER, "", text)
    return any(map(str.isalpha, words)) and not NO_TEXT.fullmatch(text.strip())


def _name(keys: Keys) -> str:
    return "".join(f"[{key}]" if isinstance(key, int) else f".{key}" for key in keys).removeprefix(".")


def _storable(text: str) -> str:
    return UNSTORABLE.sub("\ufffd", text)


def _fits(source: str, target: str, plural: bool) -> bool:
    """Whether the program can fill in the translation. A plural form may do without some placeholders."""
    if message := icu.parse(source):
        ours, theirs = ({a.name for a in icu.arguments(each)} for each in (message, icu.parse(target) or []))
        return ours == theirs
    ours, theirs = (set(map(placeholders.unnumbered, placeholders.found(text))) for text in (source, target))
    return (theirs <= ours if plural else theirs == ours) and not placeholders.misplaced(source, target)
