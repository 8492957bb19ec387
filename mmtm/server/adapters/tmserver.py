"""The protocol of tmserver and amaGama, for Weblate and Virtaal: matches with their sources and scores."""

import re
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import JSONResponse

import mmtm
from mmtm.server.adapters import fields, languages, lookup
from mmtm.server.adapters.marks import WEBLATE, WEBLATE_MARK, Marked, escape, untagged
from mmtm.server.limits import Refusal, within_limits
from mmtm.server.protocol import Protocol, Served
from mmtm.server.service import Pair, Service, is_gloss

router = APIRouter(include_in_schema=False)
_ROUTE = re.compile(r"/*([^/]+)/+([^/]+)/+(unit|store)(?:/(.*))?", re.DOTALL)
CUT = 500  # Weblate sends no more characters than this


@router.api_route("/{_:slashes}tmserver/{rest:lines}", methods=["GET", "POST", "PUT"])
async def serve(request: Request, rest: str, service: Served) -> JSONResponse:
    reading, route = request.method == "GET", _ROUTE.fullmatch(rest)
    if reading and rest.strip("/") == "languages":
        return JSONResponse(await _languages(service))
    if not route or (reading and route[3] == "store"):
        raise Refusal(404, "look a text up at /tmserver/SOURCE/TARGET/unit/TEXT")
    if reading:
        return JSONResponse(await _look_up(service, (route[1], route[2]), route[4], fields.query(request)))
    await _store(service, (route[1], route[2]), request, many=route[3] == "store")
    return JSONResponse("")


async def _languages(service: Service) -> dict[str, list[str]]:
    pairs = await languages.listed_pairs(service)
    return {
        side: sorted({pair[n].lower().replace("-", "_") for pair in pairs})
        for n, side in enumerate(("sourceLanguages", "targetLanguages"))
    }


async def _look_up(service: Service, codes: Pair, text: str | None, given: fields.Fields) -> list[Any]:
    text = text or fields.text(given, "source", "")
    least = fields.number(given, "min_similarity", 70, 0, 100) or 1  # what scores nothing is no match
    most = fields.number(given, "max_candidates", 5, 1, 30)
    try:
        pair = await service.pair(*codes)
    except Refusal as refusal:
        if refusal.status != 404:
            raise
        return []  # Weblate tries English to German, and any listed source with any listed target
    marked = await lookup.read(service, pair, text, WEBLATE)
    options = {"markup": True, "threshold": least, "limit": most}
    found = (await service.suggest(pair, marked.markup, **options)).suggestions
    if any(each.kind == "composed" for each in found):  # the chain stopped short of the stored matches
        found += (await service.suggest(pair, marked.markup, only="fuzzy", **options)).suggestions
    matches: dict[str, dict[str, Any]] = {}
    for each in sorted(found, key=lambda each: -each.score):
        # What is composed for a text that was cut short would lack its end.
        if each.score >= least and not is_gloss(each) and (len(text) != CUT or _is_stored(each)):
            match = _match(each, marked)
            matches.setdefault(match["target"], match)
    ranked = list(matches.values())[:most]
    for rival in ranked[1:]:  # of equal scores, Weblate's automatic translation takes the last
        rival["quality"] = max(0, min(rival["quality"], ranked[0]["quality"] - 1))
    return ranked


def _is_stored(suggestion: mmtm.Suggestion) -> bool:
    matched = suggestion.kind in ("exact", "fuzzy")
    return matched and untagged(suggestion.target) == suggestion.trace.units[0].target


def _match(suggestion: mmtm.Suggestion, marked: Marked) -> dict[str, Any]:
    """Clients show `source` beside the target, and nothing else can say where that came from."""
    origin = marked.restore(escape(suggestion.trace.units[0].source)) if suggestion.trace.units else ""
    if stored := _is_stored(suggestion):
        source = origin
    elif suggestion.kind == "machine":
        source = f"[machine translation by {suggestion.engine}]"
    else:
        source = f"[composed by mmtm from] {origin or 'stored phrases'}"
    target = lookup.written(suggestion, marked)
    # A code that took no mark's place, such as %2$s, may not be of the kind that the marks hide.
    sure = stored and set(re.findall(WEBLATE_MARK, source)) <= set(re.findall(WEBLATE_MARK, target))
    return {"source": source, "target": target, "quality": min(suggestion.score, 100 if sure else 99)}


async def _store(service: Service, pair: Pair, request: Request, many: bool) -> None:
    if many and request.method == "PUT":
        raise Refusal(400, "a whole file is not taken here; use mmtm import")
    body = await fields.json_body(request)
    units = body if many else [body]
    if not isinstance(units, list) or not all(isinstance(unit, dict) for unit in units):
        raise Refusal(
            400, f"the body must be {'a list of objects' if many else 'an object'} with source and target"
        )
    sources, targets = ([fields.text(unit, side) for unit in units] for side in ("source", "target"))
    for side in (sources, targets):
        within_limits(side)
        if not all(map(str.strip, side)):
            raise Refusal(400, "a unit needs both a source and a target")
    for source, target in zip(sources, targets, strict=True):
        await service.add(*pair, source, target)


PROTOCOL = Protocol(
    router,
    claims=lambda request: fields.steps(request)[:1] == ["tmserver"],
    refuse=lambda refusal: JSONResponse({"message": refusal.message}, refusal.status),
)
