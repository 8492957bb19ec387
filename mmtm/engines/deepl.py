"""DeepL's API, version 2. A glossary would stay on the user's account, so terms go as instructions."""

import re
from itertools import groupby
from threading import Event

from mmtm.engines.address import Address, Secret, parse_url
from mmtm.engines.client import Client, Refusal
from mmtm.engines.engine import Brief, Reply
from mmtm.engines.marks import PROTECTED, Marks
from mmtm.engines.prompt import within
from mmtm.engines.web import WebService, rendered
from mmtm.errors import MmtmError
from mmtm.text.language import base, script, shortest
from mmtm.text.markup import composed, to_markup

ROUTE = "/v2/translate"
FREE, PAID = "https://api-free.deepl.com", "https://api.deepl.com"
ADVICE = {403: "check the key", 404: "check the URL", 456: "the account's quota is used up"}
# The target languages that take instructions, how many, and of how many characters.
INSTRUCTED, INSTRUCTIONS, LONGEST = {"DE", "EN", "ES", "FR", "IT", "JA", "KO", "ZH"}, 10, 300
BRITISH = {"GB", "IE", "AU", "NZ", "ZA", "IN"}
NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class DeepL(WebService):
    """DeepL, or a server that speaks as it does."""

    name = "deepl"

    def __init__(self, address: Address, key: Secret, timeout: float) -> None:
        if not key and address.origin in (FREE, PAID):
            raise MmtmError("the engine deepl needs a key; set MMTM_ENGINE_KEY, or save one in the settings")
        self._client = Client(address, key, timeout, scheme="DeepL-Auth-Key", retried=_retried, advice=ADVICE)
        self._instructed = True

    @staticmethod
    def addresses(url: str | None, key: str) -> list[Address]:
        """With no URL and no key, it may be at either."""
        urls = [url] if url else [PAID, FREE] if not key else [FREE] if key.endswith(":fx") else [PAID]
        return [parse_url(each, ROUTE, "/v2") for each in urls]

    def ask(self, brief: Brief, cancel: Event) -> Reply:
        deadline, brief, marks = self._client.deadline(), within(brief), Marks(brief.text, "xml")
        tagged = marks.needed and not NOT_XML.search(brief.text.text)
        body: dict[str, object] = {
            "text": [marks.written() if tagged else brief.text.text],
            "source_lang": source_code(brief.source),
            "target_lang": target_code(brief.target),
            "preserve_formatting": True,
        }
        if tagged:  # without an outline, no tag ends a sentence
            body |= {"tag_handling": "xml", "ignore_tags": [PROTECTED], "outline_detection": False}
        if context := "\n".join(source for source, _ in (*brief.examples, *brief.previous)):
            body["context"] = context
        if self._instructed and source_code(brief.target) in INSTRUCTED and (terms := _instructions(brief)):
            body["custom_instructions"] = terms
        try:
            answer = self._client.call(ROUTE, body, cancel, deadline)
        except Refusal as refusal:
            about_them = refusal.status == 400 and "instruction" in refusal.message.lower()
            if not about_them or not body.pop("custom_instructions", None):
                raise
            self._instructed = False
            answer = self._client.call(ROUTE, body, cancel, deadline)
        text = self._client.text(answer, "translations", 0, "text")
        return Reply(marks.read(text) if tagged else to_markup(composed(text)), rendered(body))


def source_code(language: str) -> str:
    code = shortest(base(language)).upper()
    return "NB" if code == "NO" else code


def target_code(language: str) -> str:
    """Only these four have varieties, and English and Portuguese must name one."""
    code, rest = source_code(language), set(language.split("-")[1:])
    if code == "EN":
        return "EN-GB" if rest & BRITISH else "EN-US"
    if code == "PT":
        return "PT-BR" if "BR" in rest else "PT-PT"
    if code == "ZH":
        return "ZH-HANT" if script(language) == "Hant" else "ZH-HANS"
    return "ES-419" if code == "ES" and rest - {"ES", "Latn"} else code


def _instructions(brief: Brief) -> list[str]:
    rules = [
        f'Translate "{source}" as ' + " or ".join(f'"{target}"' for _, target in pairs) + "."
        for source, pairs in groupby(brief.terms, lambda pair: pair[0])
    ]
    rules += [f'Avoid the term "{target}".' for _, target in brief.forbidden]
    packed: list[str] = []
    for rule in rules:
        if len(rules) > INSTRUCTIONS and packed and len(packed[-1]) + len(rule) < LONGEST:
            packed[-1] += f" {rule}"
        elif len(rule) <= LONGEST:
            packed.append(rule)
    return packed[:INSTRUCTIONS]


def _retried(refusal: Refusal) -> bool:
    return refusal.status in (429, 500, 502, 503, 504, 529)
