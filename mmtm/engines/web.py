"""What the engines behind a URL share."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from threading import Event

from mmtm.engines.client import Client
from mmtm.engines.engine import Brief, EngineError, Reply
from mmtm.text.language import normalise
from mmtm.text.markup import parse_markup
from mmtm.text.segment import Segment


class WebService(ABC):
    """A `Service` that is reached through a `Client`."""

    name: str
    learns = False
    _client: Client

    @property
    def address(self) -> str:
        return str(self._client.address)

    @property
    def identity(self) -> str:
        return f"{self.name} {self.address}"

    @abstractmethod
    def ask(self, brief: Brief, cancel: Event) -> Reply: ...

    def translate(self, text: str, source: str, target: str) -> str:
        if not text.strip():
            return text
        reply = self.ask(Brief(Segment(text), normalise(source), normalise(target)), Event())
        if reply.cut_off:
            raise EngineError("the answer was cut off", down=False)
        return parse_markup(reply.markup).text

    def __repr__(self) -> str:
        return f"<engine {self.name} at {self.address}>"


def rendered(fields: Mapping[str, object]) -> str:
    """A request's fields for the trace, a line each."""
    return "\n".join(
        f"{name}: {each}"
        for name, value in fields.items()
        for each in (value if isinstance(value, list) else [value])
    )
