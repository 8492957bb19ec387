"""Several requests at once."""

import asyncio
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from threading import Event

import mmtm
from mmtm.server import limits
from mmtm.server.app import create_app


async def ask(app, text, gone=None):
    """The status, or None where the client went before there was one."""
    headers = [(b"host", b"localhost"), (b"content-type", b"application/json")]
    scope = {
        "type": "http",
        "method": "POST",
        "path": "/api/v1/suggest",
        "query_string": b"",
        "headers": headers,
    }
    unread, sent = [{"type": "http.request", "body": json.dumps({"text": text}).encode()}], []

    async def receive():
        if unread:
            return unread.pop()
        await (gone or asyncio.Event()).wait()
        return {"type": "http.disconnect"}

    async def send(message):
        sent.append(message)

    await app(scope, receive, send)
    return sent[0]["status"] if sent else None


async def test_a_flood_holds_up_no_exact_match_and_ends_with_its_clients(stored, database, monkeypatch):
    stored("Open it. | Nyissa ki.")
    app, suggest = create_app(partial(mmtm.open, database)), mmtm.Memory.suggest
    composed, finish, gone = [], Event(), asyncio.Event()

    def slowly(memory, text, **options):
        if not options.get("only"):
            composed.append(text)
            with memory._workspace.corpus():
                finish.wait(60)
        return suggest(memory, text, only="exact")

    monkeypatch.setattr(mmtm.Memory, "suggest", slowly)
    monkeypatch.setattr(limits, "WAITING", 5)
    flood = []
    try:
        while not any(each.done() for each in flood):
            flood.append(asyncio.create_task(ask(app, "Something new.", gone)))
            assert await ask(app, "Open it.") == 200
        gone.set()
        while sum(not each.done() for each in flood) > 1:
            assert await ask(app, "Open it.") == 200
    finally:
        finish.set()
    statuses = await asyncio.gather(*flood)
    app.state.service.close()
    assert 504 in statuses and statuses.count(None) >= 5
    assert len(composed) == 1


def test_two_memories_analyse_at_once(memory, database):
    pairs = [
        (f"The zorp{n}s weren't blicking {n} wugs.", f"A {n}. ablakban kábelek voltak.") for n in range(30)
    ]
    interval = sys.getswitchinterval()
    memory.layers("Load.", "Töltse.")
    sys.setswitchinterval(1e-5)
    try:
        with mmtm.open(database, source="en-GB", target="hu") as other, ThreadPoolExecutor(2) as threads:
            first, second = threads.map(lambda each: [each.layers(*pair) for pair in pairs], (memory, other))
    finally:
        sys.setswitchinterval(interval)
    with mmtm.open(database, source="en", target="hu") as alone:
        assert first == second == [alone.layers(*pair) for pair in pairs]


async def test_after_a_long_wait_only_stored_matches_are_given_and_the_answer_says_so(
    stored, database, monkeypatch
):
    stored("Open the old file now. | Nyissa meg most a régi fájlt.", "The window is empty. | Az ablak üres.")
    service = create_app(partial(mmtm.open, database)).state.service
    look_up = partial(service.suggest, ("en", "hu"), "Open the old window now.")
    assert (await look_up()).suggestions[0].kind == "composed"
    monkeypatch.setattr(limits, "PATIENCE", 0)
    found = await look_up()
    service.close()
    assert [each.kind for each in found.suggestions] == ["fuzzy"]
    assert [(s.stage, "busy" in s.reason) for s in found.stages] == [
        ("exact", False),
        ("composed", True),
        ("fuzzy", False),
    ]
