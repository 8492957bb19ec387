"""Stand-ins for the translation services, on loopback. Each keeps to its protocol, and a function decides
what it answers:

    with OpenAI(lambda request: request.text.upper()) as mock:
        engine = mmtm.engine("openai", url=mock.url)
        ...
        assert mock.requests[0].text == "Save the file."
"""

import json
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from xml.etree import ElementTree


@dataclass
class Request:
    method: str
    path: str
    headers: dict  # by names in lower case
    body: dict

    @property
    def text(self):
        """What is to be translated. Of a chat, it is the last line of the last message."""
        if "messages" in self.body:
            return self.body["messages"][-1]["content"].rpartition("\n")[2]
        return self.body["text"][0] if "text" in self.body else self.body["q"]

    @property
    def prompt(self):
        """All the messages of a chat."""
        return "\n".join(message["content"] for message in self.body["messages"])


@dataclass
class Response:
    """An answer that is no plain translation. A body is JSON's value, bytes, or an iterator of bytes."""

    status: int = 200
    body: object = b""
    headers: dict = field(default_factory=dict)


def in_turn(*answers):
    """Gives these answers in order, and the last from then on."""
    left = list(answers)
    return lambda request: left.pop(0) if len(left) > 1 else left[0]


class Mock:
    """`answer` gives a translation, a Response, or None to hang up. To hang, it waits for `closing`."""

    base = ""
    route = ""

    def __init__(self, answer: Callable = lambda request: request.text, key=None):
        self.answer, self.key = answer, key
        self.requests = []  # the POSTs
        self.closing = threading.Event()
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.mock = self
        self.url = f"http://127.0.0.1:{self._server.server_port}{self.base}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()

    def respond(self, request):
        if request.method == "POST":
            self.requests.append(request)
        if (request.method, request.path.partition("?")[0]) != ("POST", self.base + self.route):
            return self.error(404, "Not Found")
        answer = self.refusal(request) or self.answer(request)
        return self.reply(answer) if isinstance(answer, str) else answer


class OpenAI(Mock):
    """With several `models`, a request must name one of them, as Ollama demands."""

    base, route = "/v1", "/chat/completions"

    def __init__(self, *given, models=("mock",), **named):
        super().__init__(*given, **named)
        self.models = models

    def respond(self, request):
        if (request.method, request.path) == ("GET", "/v1/models"):
            return Response(200, {"object": "list", "data": [{"id": name} for name in self.models]})
        return super().respond(request)

    def refusal(self, request):
        if self.key and (given := request.headers.get("authorization", "")) != f"Bearer {self.key}":
            return self.error(401, f"Incorrect API key provided: {given.removeprefix('Bearer ')}")
        if len(self.models) > 1 and "model" not in request.body:
            return self.error(400, "model is required")
        if len(self.models) > 1 and request.body["model"] not in self.models:
            return self.error(404, f"model {request.body['model']!r} not found")
        return None

    @staticmethod
    def reply(content, finish_reason="stop", **more):
        message = {"role": "assistant", "content": content, **more}
        return Response(200, {"choices": [{"index": 0, "message": message, "finish_reason": finish_reason}]})

    @staticmethod
    def error(status, message, headers=None, **more):
        error = {"message": message, "type": "invalid_request_error", "param": None, "code": None, **more}
        return Response(status, {"error": error}, headers or {})


class DeepL(Mock):
    route = "/v2/translate"

    def refusal(self, request):
        body = request.body
        if self.key and request.headers.get("authorization") != f"DeepL-Auth-Key {self.key}":
            return self.error(403, "Forbidden")
        if not isinstance(body.get("text"), list) or not body.get("target_lang", "").isupper():
            return self.error(400, "Parameters 'text' and 'target_lang' are required.")
        if "-" in body.get("source_lang", ""):
            return self.error(400, "Value for 'source_lang' not supported.")
        if int(request.headers["content-length"]) > 128 * 1024:
            return self.error(413, "Request too large")
        if body.get("tag_handling") == "xml":
            try:
                ElementTree.fromstring(f"<root>{request.text}</root>")
            except ElementTree.ParseError:
                return self.error(400, "Tag handling parsing failed")
        return None

    @staticmethod
    def reply(text):
        return Response(200, {"translations": [{"text": text, "detected_source_language": "EN"}]})

    @staticmethod
    def error(status, message, headers=None):
        return Response(status, {"message": message}, headers or {})


class LibreTranslate(Mock):
    route = "/translate"

    def refusal(self, request):
        body = request.body
        if self.key and body.get("api_key") != self.key:
            return (
                self.error(403, "Invalid API key") if "api_key" in body else self.error(400, "Key required")
            )
        for name in ("q", "source", "target"):
            if not body.get(name):
                return self.error(400, f"Invalid request: missing {name} parameter")
        for code in (body["source"], body["target"]):
            if "-" in code and code.lower() not in ("pt-br", "zh-hans", "zh-hant"):
                return self.error(400, f"{code} is not supported")
        return None

    @staticmethod
    def reply(text):
        return Response(200, {"translatedText": text})

    @staticmethod
    def error(status, message, headers=None):
        return Response(status, {"error": message}, headers or {})


MOCKS = {"openai": OpenAI, "deepl": DeepL, "libretranslate": LibreTranslate}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers.get("content-length", 0))) or "{}")
        headers = {name.lower(): value for name, value in self.headers.items()}
        response = self.server.mock.respond(Request(self.command, self.path, headers, body))
        if response is not None:
            with suppress(OSError):  # the client gave up
                self._send(response)

    do_GET = do_POST

    def _send(self, response):
        body = response.body
        if isinstance(body, dict | list | str) or not isinstance(body, Iterable):
            body = json.dumps(body).encode()
        self.send_response(response.status)
        length = {"Content-Length": len(body)} if isinstance(body, bytes) else {}
        for name, value in {"Content-Type": "application/json", **length, **response.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        for chunk in [body] if isinstance(body, bytes) else body:
            self.wfile.write(chunk)

    def log_message(self, *_):
        pass
