"""The chat protocol of OpenAI, which llama.cpp, Ollama, vLLM and many hosted services speak."""

import re
from dataclasses import replace
from threading import Event
from typing import Any

from mmtm.engines.address import Address, Secret, parse_url
from mmtm.engines.client import Client, Refusal
from mmtm.engines.engine import Brief, EngineError, Reply
from mmtm.engines.marks import Marks
from mmtm.engines.prompt import Prompt, within
from mmtm.engines.web import WebService
from mmtm.errors import MmtmError
from mmtm.text.markup import escape

ROUTE = "/chat/completions"
# Tokens beyond the translation's own. A model that rambles is stopped early; one that reasons gets more.
ROOM, REASONING_ROOM = 512, 4096
ADVICE = {401: "check the key", 404: "check the model, and that the URL ends before /chat/completions"}
UNSUPPORTED = re.compile(r"unsupported|not support", re.IGNORECASE)


class OpenAI(WebService):
    """An LLM. It finds out what its server and its model need from their first answers."""

    learns = True

    def __init__(self, address: Address, key: Secret, timeout: float, model: str = "") -> None:
        self._client = Client(address, key, timeout, scheme="Bearer", retried=_retried, advice=ADVICE)
        self.name = f"openai ({model})" if model else "openai"
        self._prompt = Prompt()
        self._model, self._room = model, ROOM
        self._limit, self._temperature = "max_tokens", True

    @staticmethod
    def addresses(url: str | None, key: str) -> list[Address]:
        if not url:
            raise MmtmError("the engine openai needs a URL, such as http://localhost:11434/v1")
        return [parse_url(url, ROUTE)]

    @property
    def identity(self) -> str:
        return f"{super().identity} {self._prompt.digest}"

    def ask(self, brief: Brief, cancel: Event) -> Reply:
        deadline = self._client.deadline()
        brief = within(brief)
        try:
            reply, reasons = self._chat(brief, room := self._room, cancel, deadline)
        except Refusal as refusal:
            if not refusal.too_long:
                raise
            bare = replace(brief, examples=(), phrases=(), previous=())
            return self._chat(bare, 0, cancel, deadline)[0]
        if reply.cut_off and reasons and room < REASONING_ROOM:
            self._room = REASONING_ROOM
            return self._chat(brief, REASONING_ROOM, cancel, deadline)[0]
        return reply

    def _chat(self, brief: Brief, room: int, cancel: Event, deadline: float) -> tuple[Reply, bool]:
        """The reply, and whether the model spent tokens on reasoning."""
        quoted = (brief.examples, brief.terms, brief.forbidden, brief.phrases, brief.previous)
        marks = Marks(brief.text, beside=(text for pairs in quoted for pair in pairs for text in pair))
        messages = self._prompt.messages(brief, marks)
        tokens = 32 + 2 * len(marks.written().encode(errors="replace")) + room
        answer = self._complete(messages, tokens, cancel, deadline)
        content = self._client.text(_flattened(answer), "content")
        choice = answer["choices"][0]
        if choice.get("finish_reason") == "content_filter":
            raise EngineError("the service's content filter withheld the answer", down=False)
        # Reasoning may quote the marks, and only those of the answer count.
        thought, end, said = content.strip().rpartition("</think>")
        if "</think>" in brief.text.text:
            thought, end, said = "", "", content.strip()
        sent = "\n".join(f"{message['role']}: {message['content']}" for message in messages)
        reply = Reply(escape(thought + end) + marks.read(said), sent, choice.get("finish_reason") == "length")
        apart = any(choice["message"].get(field) for field in ("reasoning", "reasoning_content"))
        return reply, apart or bool(end) or not said or said.startswith("<think>")

    def _complete(self, messages: object, tokens: int, cancel: Event, deadline: float) -> Any:
        refused: list[dict[str, Any]] = []
        while True:
            body = {"messages": messages, self._limit: tokens, "stream": False}
            body |= {"model": self._model} if self._model else {}
            body |= {"temperature": 0} if self._temperature else {}
            try:
                return self._client.call(ROUTE, body, cancel, deadline)
            except Refusal as refusal:
                if body in refused or not self._adapted(refusal, body, cancel, deadline):
                    raise
                refused.append(body)

    def _adapted(self, refusal: Refusal, body: dict[str, Any], cancel: Event, deadline: float) -> bool:
        """OpenAI's reasoning models refuse two settings that other servers need, and Ollama wants a model."""
        if refusal.status not in (400, 404, 422) or refusal.too_long:
            return False
        unsupported = UNSUPPORTED.search(refusal.message)
        if unsupported and "max_tokens" in body and "max_completion_tokens" in refusal.message:
            self._limit = "max_completion_tokens"
        elif unsupported and "temperature" in body and "temperature" in refusal.message:
            self._temperature = False
        elif "model" not in body and "model" in refusal.message.lower():
            self._model = self._only_model(cancel, deadline)
        else:
            return False
        return True

    def _only_model(self, cancel: Event, deadline: float) -> str:
        try:
            names = [str(each["id"]) for each in self._client.call("/models", None, cancel, deadline)["data"]]
        except (Refusal, LookupError, TypeError):
            names = []
        if len(names) != 1:
            offered = f"; it has {self._client.line(', '.join(names))}" if names else ""
            raise EngineError(f"the server needs the name of a model{offered}")
        return names[0]


def _flattened(answer: Any) -> dict[str, Any]:
    """The first message's content, which may be left out, or come as a list of typed parts."""
    match answer:
        case {"choices": [{"message": {"content": [*parts]}}, *_]}:
            texts = (
                part.get("text") for part in parts if isinstance(part, dict) and part.get("type") == "text"
            )
            return {"content": "".join(text for text in texts if isinstance(text, str))}
        case {"choices": [{"message": {**message}}, *_]}:
            return {"content": message.get("content")}
    return {}


def _retried(refusal: Refusal) -> bool:
    if refusal.status == 429:  # which is also the status of an account with no credit left
        return "exceeded your current quota" not in refusal.message
    return refusal.status in (408, 409) or (refusal.status >= 500 and refusal.status not in (501, 505))
