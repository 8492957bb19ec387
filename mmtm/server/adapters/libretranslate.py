"""The protocol of LibreTranslate, for Weblate and many others."""

from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from mmtm.server.adapters import apertium, fields, languages, lookup
from mmtm.server.adapters.marks import HTML, WEBLATE, Dialect
from mmtm.server.limits import BATCH, Refusal, within_limits
from mmtm.server.protocol import Protocol, Served
from mmtm.server.service import Service

router = APIRouter(include_in_schema=False)
OWN_CODES = {"pb": "pt-BR", "zh": "zh-Hans", "zt": "zh-Hant"}
WEBLATE_TRIAL = ("test", "en", "de")  # it saves a service only if this is answered


@router.api_route("/{_:slashes}languages", methods=["GET", "POST"])
async def list_languages(service: Served) -> JSONResponse:
    pairs = await languages.listed_pairs(service)
    return JSONResponse(
        [
            {"code": code, "name": languages.name(code), "targets": [t for s, t in pairs if s == code]}
            for code in sorted({code for pair in pairs for code in pair})
        ]
    )


@router.post("/{_:slashes}detect")
async def detect(request: Request) -> JSONResponse:
    within_limits([text := fields.text(await fields.fields(request), "q")])
    language, confidence = next(iter((await languages.likelihoods(text)).items()))
    return JSONResponse([{"language": language, "confidence": round(confidence, 1)}])


@router.api_route("/{_:slashes}translate", methods=["GET", "POST"])
async def translate(request: Request, service: Served) -> JSONResponse:
    given = await fields.fields(request)
    if "langpair" in given:
        return await apertium.translate(request, given, service)
    many = isinstance(given.get("q"), list)
    texts = given["q"] if many else [fields.text(given, "q")]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise Refusal(400, "q must be a string, or a list of one or more strings")
    within_limits(texts)
    source, target = (fields.code(given, side).lower() for side in ("source", "target"))
    source, target = OWN_CODES.get(source, source), OWN_CODES.get(target, target)
    if not (dialect := {"text": WEBLATE, "html": HTML}.get(fields.text(given, "format", "") or "text")):
        raise Refusal(400, "format must be text or html")
    others = fields.number(given, "alternatives", 0, 0, BATCH)
    replies = [await _reply(service, text, source, target, dialect, others) for text in texts]
    return JSONResponse(
        {key: [reply[key] for reply in replies] for key in replies[0]} if many else replies[0]
    )


async def _reply(
    service: Service, text: str, source: str, target: str, dialect: Dialect, others: int
) -> dict[str, Any]:
    reply: dict[str, Any] = {}
    try:
        if source == "auto":
            source, confidence = await _detected(service, text, target)
            reply["detectedLanguage"] = {"language": source, "confidence": round(confidence, 1)}
        found = await lookup.translations(service, await service.pair(source, target), text, dialect)
    except Refusal as refusal:
        if refusal.status != 404:
            raise
        if (text, source, target) != WEBLATE_TRIAL:
            raise Refusal(400, refusal.message) from None
        found = [""]
    return reply | {"translatedText": found[0]} | ({"alternatives": found[1 : others + 1]} if others else {})


async def _detected(service: Service, text: str, target: str) -> tuple[str, float]:
    """The likeliest of the languages that the memory translates into this one."""
    pairs = await languages.listed_pairs(service)
    likely = await languages.likelihoods(text)
    sources = {
        source: likely.get(languages.base(source), 0)
        for source, into in pairs
        if languages.base(into) == languages.base(target)
    }
    if not sources:
        raise Refusal(400, f"the memory has no translations into {target!r}")
    return max(sources.items(), key=lambda each: each[1])


def refuse(refusal: Refusal) -> JSONResponse:
    return JSONResponse({"error": refusal.message}, {401: 403, 413: 400}.get(refusal.status, refusal.status))


PROTOCOL = Protocol(
    router,
    claims=lambda request: fields.steps(request) in (["translate"], ["languages"], ["detect"]),
    refuse=refuse,
    token_field="api_key",
)
