"""Our own API. Its records are those of `--json`."""

from typing import Any

from fastapi import APIRouter, Response
from fastapi.responses import JSONResponse

import mmtm
from mmtm.server import bodies
from mmtm.server.limits import Refusal, UnknownLanguage
from mmtm.server.protocol import Protocol, Served
from mmtm.server.service import Service

FAILURES: dict[int | str, str] = {
    400: "The request is malformed or over a limit, or its Host is not the server's.",
    401: "The token is missing or wrong.",
    403: "The request came from a page of another site.",
    404: "The memory has no such language or pair.",
    408: "The body did not arrive in time.",
    413: "The body is too long.",
    "4XX": "Any other refusal.",
    500: "The database cannot be used, or the request met a bug.",
    504: "Too many requests are waiting.",
}

router = APIRouter(
    responses={status: {"model": bodies.Failure, "description": why} for status, why in FAILURES.items()}
)


@router.get("/health", openapi_extra={"security": []})
async def health(service: Served) -> bodies.Health:
    """Answers once the models are loaded, and for as long as the database does."""
    await service.pairs()
    return bodies.Health("ok")


@router.get("/api/v1/languages")
async def languages(service: Served) -> list[bodies.LanguagePair]:
    """The language pairs that have translations."""
    return [bodies.LanguagePair(*pair) for pair in await service.pairs()]


@router.post("/api/v1/suggest")
async def suggest(body: bodies.Suggest, service: Served) -> mmtm.Lookup:
    """Suggestions for a sentence, best first."""
    pair = await service.pair(body.source, body.target)
    return await service.suggest(pair, body.text, **_options(body, service))


@router.post("/api/v1/suggest/batch")
async def suggest_batch(body: bodies.SuggestMany, service: Served) -> list[mmtm.Lookup]:
    """Suggestions for each sentence, in order."""
    pair, options = await service.pair(body.source, body.target), _options(body, service)
    return [await service.suggest(pair, text, **options) for text in body.texts]  # others get their turns


@router.post("/api/v1/predict")
async def predict(body: bodies.Predict, service: Served) -> mmtm.Prediction:
    """How a translation goes on from what has been typed."""
    pair = await service.pair(body.source, body.target)
    return await service.call(pair, lambda memory: memory.predict(body.text, body.typed, markup=body.markup))


@router.post("/api/v1/search")
async def search(body: bodies.Search, service: Served) -> mmtm.Concordance:
    """The memory's translations of a phrase, ranked."""
    pair = await service.pair(body.source, body.target)
    options = body.model_dump(exclude={"source", "target", "text"})
    return await service.call(pair, lambda memory: memory.search(body.text, **options))


@router.post("/api/v1/check")
async def check(body: bodies.Check, service: Served) -> list[mmtm.Caution]:
    """Numbers, placeholders, tags and terms in which a translation departs from its source."""
    pair, sides = await service.pair(body.source, body.target), (body.text, body.translation)
    return await service.call(pair, lambda memory: memory.check(*sides, markup=body.markup))


@router.post("/api/v1/terms")
async def terms(body: bodies.Terms, service: Served) -> list[mmtm.Entry]:
    """The lexicon's entries that stand in a text, in any inflected form."""
    pair = await service.pair(body.source, body.target)
    return await service.call(pair, lambda memory: memory.lexicon.look_up(body.text))


@router.post(
    "/api/v1/units",
    status_code=201,
    responses={405: {"model": bodies.Failure, "description": "The server was started without --write."}},
)
async def store(body: bodies.Store, service: Served) -> bodies.Stored:
    """Stores a confirmed translation, which the next look-up finds."""
    options = body.model_dump(include={"markup", "document"})
    return bodies.Stored(await service.add(body.source, body.target, body.text, body.translation, **options))


def _options(body: bodies.Options, service: Service) -> dict[str, Any]:
    given = body.model_dump(exclude={"source", "target", "text", "texts"}, exclude_none=True)
    return {"threshold": service.threshold} | given


def _refuse(refusal: Refusal) -> Response:
    status = 404 if isinstance(refusal, UnknownLanguage) else refusal.status  # such a body fits the schema
    return JSONResponse({"error": refusal.message}, status)


API = Protocol(router, lambda _: True, _refuse)
