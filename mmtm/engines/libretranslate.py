"""LibreTranslate's API. It takes the sentence alone."""

from threading import Event

from mmtm.engines.address import Address, Secret, parse_url
from mmtm.engines.client import Client, Refusal
from mmtm.engines.engine import Brief, Reply
from mmtm.engines.marks import Marks
from mmtm.engines.web import WebService, rendered
from mmtm.text.language import base, region, script, shortest
from mmtm.text.markup import composed, to_markup

ROUTE = "/translate"
DEFAULT = "http://127.0.0.1:5000"
ADVICE = {404: "check the URL"}
REST = 60  # seconds after a 429: repeated ones lead to a ban, and the shortest limit is by the minute


class LibreTranslate(WebService):
    """A LibreTranslate server."""

    name = "libretranslate"

    def __init__(self, address: Address, key: Secret, timeout: float) -> None:
        self._client = Client(address, key, timeout, retried=_retried, advice=ADVICE, rest=REST)
        self._key = {"api_key": key} if key else {}

    @staticmethod
    def addresses(url: str | None, key: str) -> list[Address]:
        return [parse_url(url or DEFAULT, ROUTE)]

    def ask(self, brief: Brief, cancel: Event) -> Reply:
        marks = Marks(brief.text, "html")
        body = {
            "q": marks.written() if marks.needed else brief.text.text,
            "source": code(brief.source),
            "target": code(brief.target),
            "format": "html" if marks.needed else "text",  # HTML is translated piece by piece, and worse
        }
        answer = self._client.call(ROUTE, body | self._key, cancel, self._client.deadline())
        text = self._client.text(answer, "translatedText")
        return Reply(marks.read(text) if marks.needed else to_markup(composed(text)), rendered(body))


def code(language: str) -> str:
    short = shortest(base(language))
    if short == "zh":
        return "zh-Hant" if script(language) == "Hant" else "zh-Hans"
    if short == "pt" and region(language) == "BR":
        return "pt-BR"
    return "nb" if short == "no" else short


def _retried(refusal: Refusal) -> bool:
    """Only a gateway's errors: its own 500 would come again, and a second 429 counts towards a ban."""
    return refusal.status in (502, 503, 504)
