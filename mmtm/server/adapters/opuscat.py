"""The protocol of the OPUS-CAT engine, for its plug-ins in Trados, memoQ and OmegaT, and for Wordfast."""

import re
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

from mmtm.server.adapters import fields, languages, lookup
from mmtm.server.adapters.marks import OPUS_CAT
from mmtm.server.limits import Refusal
from mmtm.server.protocol import Protocol, Served
from mmtm.server.service import Service

router = APIRouter(include_in_schema=False)
_PADDED = re.compile(r" ?\b(PLACEHOLDER|TAGPAIRSTART|TAGPAIREND)\b ?")


@router.api_route("/{_:slashes}{service_name:opuscat}/{action:path}", methods=["GET", "POST"])
async def serve(request: Request, action: str, service: Served) -> JSONResponse:
    match action.strip("/").lower():
        case "translatejson" | "translatepost":
            given = fields.query(request)
            given = given if "input" in given else await fields.fields(request)
            return JSONResponse(await _translate(service, given))
        case "listsupportedlanguagepairs":
            pairs = await service.pairs()
            return JSONResponse(sorted({"-".join(map(languages.base, pair)) for pair in pairs}))
        case "getlanguagepairmodeltags":
            return JSONResponse([])
        case "checkmodelstatus":
            return JSONResponse(await _status(service, fields.query(request)))
        case "preorderbatch":  # a hint of what will be asked; each text is looked up when it is
            return JSONResponse("")
        case "customize":
            raise Refusal(400, "mmtm is not fine-tuned; add translations with mmtm import")
    raise Refusal(404, "there is no such action; use TranslateJson")


async def _translate(service: Service, given: fields.Fields) -> dict[str, Any]:
    text = fields.text(given, "input")
    pair = await service.pair(fields.code(given, "srcLangCode"), fields.code(given, "trgLangCode"))
    best = _unpadded((await lookup.translations(service, pair, text, OPUS_CAT))[0])
    return {
        "translation": best,
        "Translation": best,
        "SegmentedSourceSentence": [],
        "SegmentedTranslation": [],
        "AlignmentString": None,  # so the plug-ins place no tags by alignment
        "SegmentedAlignmentSourceToTarget": {},
        "SegmentedAlignmentTargetToSource": {},
    }


def _unpadded(text: str) -> str:
    """Trados takes off only the spaces inside a pair, so no others are added but to keep a word apart."""
    inner = {"TAGPAIRSTART": "TAGPAIRSTART ", "TAGPAIREND": " TAGPAIREND"}
    result = ""
    for n, piece in enumerate(_PADDED.split(text)):
        piece = inner.get(piece, piece) if n % 2 else piece
        result += " " + piece if re.fullmatch(r"\w\w", result[-1:] + piece[:1]) else piece
    return result


async def _status(service: Service, given: fields.Fields) -> str:
    try:
        source, target = await service.pair(given.get("srcLangCode"), given.get("trgLangCode"))
    except Refusal as refusal:
        return refusal.message
    return f"mmtm translates from {source} to {target}"


PROTOCOL = Protocol(
    router,
    claims=lambda request: [step.lower() for step in fields.steps(request)[:1]] == ["mtrestservice"],
    refuse=lambda refusal: JSONResponse({"error": refusal.message}, refusal.status),
    token_field="tokenCode",
)
