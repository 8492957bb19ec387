"""The page at /, on which to try a sentence and find each tool's address. It holds nothing of the memory."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib.resources import files
from string import Template

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

router = APIRouter()


@cache
def assembled() -> tuple[str, str]:
    """One document and its policy, which admits only its own style and script, by their hashes."""
    html, style, script = (
        files("mmtm.server").joinpath(f"page.{kind}").read_text("utf-8") for kind in ("html", "css", "js")
    )
    policy = [
        "default-src 'none'",
        f"style-src {hashed(style)}",
        f"script-src {hashed(script)}",
        "connect-src 'self'",
        "img-src data:",  # the empty icon, which spares a request
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
        "require-trusted-types-for 'script'",  # the browser refuses to read any string as HTML
    ]
    return Template(html).substitute(style=style, script=script), "; ".join(policy)


def hashed(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


@router.get("/", include_in_schema=False)
async def page() -> HTMLResponse:
    html, policy = assembled()
    return HTMLResponse(html, headers={"Content-Security-Policy": policy})
