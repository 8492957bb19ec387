import os
import re
import shutil
import socket
from functools import partial
from threading import Thread

import pytest
import uvicorn
from fastapi.testclient import TestClient

import mmtm
from mmtm.server.app import create_app

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
TOKEN = "s3cret/%+"
IN_PATH = "/t/s3cret%2F%25%2B"
MARKUP = '<img src="x" onerror="document.title=1"> &amp;'


def test_the_page_needs_no_token_and_may_load_nothing(database):
    app = create_app(partial(mmtm.open, database), token=TOKEN)
    with TestClient(app, base_url="http://127.0.0.1") as client:
        reply = client.get("/")
    assert reply.status_code == 200
    policy = dict(rule.split(" ", 1) for rule in reply.headers["content-security-policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert re.fullmatch(r"'sha256-\S+'", policy["script-src"])
    assert "://" not in reply.text and TOKEN not in reply.text


@pytest.fixture
async def page():
    if not os.environ.get("MMTM_REQUIRE_CHROMIUM"):
        if not CHROMIUM:
            pytest.skip("chromium is not on PATH")
        pytest.importorskip("playwright")
    from playwright.async_api import async_playwright

    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield await browser.new_page(permissions=["clipboard-read", "clipboard-write"])
        await browser.close()


@pytest.fixture
def address(page, stored, database):
    stored("Press the green button. | 😀😀 Nyomja meg a zöld gombot.", f"Show {MARKUP} | {MARKUP}")
    with mmtm.open(database, source="en", target="ar") as arabic:
        arabic.add("Open the door.", "افتح الباب.")
    app = create_app(partial(mmtm.open, database), token=TOKEN)
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        (thread := Thread(target=server.run, args=([listener],))).start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


async def test_a_visit_by_keyboard(page, address, memory):
    faults, asked = [], []
    page.on("pageerror", lambda error: faults.append(error.message))
    page.on("console", lambda line: "Failed to load resource" in line.text or faults.append(line.text))
    page.on("request", lambda request: asked.append(request.url))
    page.set_default_timeout(200_000)  # the first composition may have to compile

    async def enter(text, until):
        await page.keyboard.press("ControlOrMeta+A")
        await page.keyboard.insert_text(text)
        await page.keyboard.press("Enter")
        await page.locator(until).first.wait_for()

    await page.goto(address)
    await page.locator("#token:focus").wait_for()
    await enter("wrong", "#status:has-text('did not accept')")
    await enter(TOKEN, "#text:focus")

    await page.select_option("#pair", "en → hu")
    await enter("Press the red button 2 times.", ".target")
    expected = memory.suggest("Press the red button 2 times.").suggestions
    doubts = [each.target[start:end] for each in expected for start, end in each.doubts]
    assert doubts and "😀" in expected[0].target
    assert await page.locator("mark").all_text_contents() == doubts
    assert await page.locator(".target").all_text_contents() == [each.target for each in expected]
    assert await page.locator(".kind").all_text_contents() == [f"{s.kind} {s.score}" for s in expected]
    warnings = [f"Warning: {warning.message}" for each in expected for warning in each.warnings]
    assert warnings and await page.locator(".warning").all_text_contents() == warnings
    assert "Press the green button." in await page.locator("details[open]").inner_text()

    await enter(f"Show {MARKUP}", ".exact")
    assert await page.locator(".target").text_content() == MARKUP
    assert await page.locator("img").count() == 0

    await page.select_option("#pair", "en → ar")
    await enter("Open the door.", ".target[lang=ar]")
    assert await page.locator(".target:dir(rtl)").count() == 1
    await enter("a" * 10_001, "#status.failed:has-text('10000 characters')")

    await page.goto(f"{address}{IN_PATH}/")
    await page.get_by_label("Copy the address for Weblate", exact=True).press("Enter")
    await page.locator("#copied:has-text('Copied')").wait_for()
    assert await page.evaluate("navigator.clipboard.readText()") == f"{address}{IN_PATH}/tmserver"
    assert "s3cret" not in await page.locator("body").inner_text()
    await page.set_viewport_size({"width": 320, "height": 600})
    assert await page.evaluate("document.documentElement.scrollWidth") <= 320

    assert not faults
    assert all(url.startswith(f"{address}/") for url in asked)
