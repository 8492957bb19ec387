"""What is asked of an engine, and what it answers."""

from dataclasses import dataclass
from threading import Event
from typing import Protocol, runtime_checkable

from mmtm.errors import MmtmError
from mmtm.text.segment import Segment

BUILT_IN = ("phrases", "gloss")  # the first is the default
Pairs = tuple[tuple[str, str], ...]  # sources with their translations, as plain text


class Engine(Protocol):
    """Anything with a name that translates text. Whatever it raises becomes a notice."""

    @property
    def name(self) -> str: ...

    def translate(self, text: str, source: str, target: str) -> str: ...


def known(engine: Engine | str) -> Engine | str:
    if isinstance(engine, str) and engine not in BUILT_IN:
        service = "for openai, deepl or libretranslate, pass what mmtm.engine(name, url=...) gives"
        raise MmtmError(f"{engine!r} is not a built-in engine; use {' or '.join(BUILT_IN)}; {service}")
    return engine


@dataclass(frozen=True)
class Brief:
    """A sentence to translate, with what the memory knows about it. A service uses as much as it can."""

    text: Segment
    source: str
    target: str
    examples: Pairs = ()  # together they cover the sentence; the nearest is the last
    near: bool = False  # that one is so near that only what differs should change
    terms: Pairs = ()  # approved; a source with several translations comes once for each
    forbidden: Pairs = ()
    phrases: Pairs = ()  # for words that the examples lack
    previous: Pairs = ()  # the segments before it, in order. One may have no translation
    answered: str = ""  # on asking once more: the first answer, as markup,
    lacking: tuple[str, ...] = ()  # and what was wrong with it, a sentence each


@dataclass(frozen=True)
class Reply:
    """What an engine said, before any check."""

    markup: str  # with those of the source's tags that came back
    sent: str = ""  # what it was sent, for the trace. It holds no key
    cut_off: bool = False


@runtime_checkable
class Service(Engine, Protocol):
    """An engine that takes a brief."""

    @property
    def address(self) -> str:
        """Its URL, with no key in it."""

    @property
    def identity(self) -> str:
        """All that decides its answers besides the brief, such as the model and the prompt; no key."""

    @property
    def learns(self) -> bool:
        """Whether it follows examples, and may do better when asked once more."""

    def ask(self, brief: Brief, cancel: Event) -> Reply:
        """Retries as the service asks. Raises EngineError, or Cancelled soon after `cancel` is set."""


class EngineError(MmtmError):
    """A call that failed, with its cause in one line."""

    def __init__(self, cause: str, *, down: bool = True) -> None:
        super().__init__(cause)
        self.down = down  # or else the fault lies with this one sentence


class Cancelled(MmtmError):
    """The answer is no longer wanted."""
