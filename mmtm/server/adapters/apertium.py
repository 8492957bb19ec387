"""The protocol of Apertium APy, for OmegaT and Weblate."""

from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from mmtm.server.adapters import fields, languages, lookup
from mmtm.server.adapters.marks import HTML, OMEGAT
from mmtm.server.limits import Refusal
from mmtm.server.protocol import Protocol, Served
from mmtm.server.service import Service

router = APIRouter(include_in_schema=False)


@router.api_route("/{_:slashes}listPairs", methods=["GET", "POST"])
async def list_pairs(service: Served) -> JSONResponse:
    pairs = [[code.replace("-", "_") for code in pair] for pair in await languages.listed_pairs(service)]
    return _reply([{"sourceLanguage": source, "targetLanguage": target} for source, target in pairs])


async def translate(request: Request, given: fields.Fields, service: Service) -> JSONResponse:
    """The route is LibreTranslate's too, and only the body may show that a request is APy's."""
    request.state.apertium = True
    try:
        return _reply({"translatedText": await _translation(given, service)})
    except Refusal as refusal:
        response = refuse(Refusal(400 if refusal.status == 404 else refusal.status, refusal.message))
    if b"|" in request.scope["query_string"]:  # OmegaT's raw bar. It shows a cause only with this status
        response.status_code = 200
    return response


async def _translation(given: fields.Fields, service: Service) -> str:
    codes = fields.text(given, "langpair").split("|")
    if len(codes) != 2 or not all(codes):
        raise Refusal(400, "langpair must be two codes, as in en|hu")
    # APy itself assumes HTML, but OmegaT and Weblate name no format and escape nothing.
    dialects = {"txt": OMEGAT, "html": HTML, "html-noent": HTML}
    if not (dialect := dialects.get(fields.text(given, "format", "txt"))):
        raise Refusal(400, "format must be txt or html")
    text = fields.text(given, "q")
    return (await lookup.translations(service, await service.pair(codes[0], codes[1]), text, dialect))[0]


def _reply(data: Any) -> JSONResponse:
    return JSONResponse({"responseData": data, "responseDetails": None, "responseStatus": 200})


def refuse(refusal: Refusal) -> JSONResponse:
    status, cause = refusal.status, refusal.message
    body = {"status": "error", "code": status, "message": cause, "explanation": cause}
    return JSONResponse(body | {"responseStatus": status, "responseDetails": cause}, status)


def claims(request: Request) -> bool:
    path = fields.steps(request)
    ours = "langpair" in request.query_params or hasattr(request.state, "apertium")
    return path == ["listPairs"] or (path == ["translate"] and ours)


PROTOCOL = Protocol(router, claims, refuse, token_field="key")
