"""Delivers each key only when the one before it has had its effect.

Textual hands a key to the widget that has the focus at once, while an earlier key may still be on its way
to close that widget's dialog or to move the focus. On a busy machine, text would be lost there.
"""

import time
from collections import deque

from textual import events
from textual.message import Message
from textual.widget import Widget

from .bench import Bench
from .page import Page

PATIENCE = 2.0  # seconds


class Passed(Message):
    """Follows a key through the same queues, and so reaches the application after it."""

    def __init__(self, start: Widget, laps: int) -> None:
        super().__init__()
        self.start, self.laps, self.sent = start, laps, time.monotonic()

    @property
    def is_lost(self) -> bool:
        """A widget that is removed takes its messages with it."""
        return not self.start.is_attached or time.monotonic() > self.sent + PATIENCE


class KeysInTurn(Bench):
    """An application in which no key overtakes another, or falls on a screen that is not ready."""

    _keys: deque[events.Key | events.Paste] | None = None
    _awaited: Passed | None = None
    _looking_again = False

    @property
    def holds_keys(self) -> bool:
        return bool(self._keys)

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded:
            await super().on_event(event)
        elif isinstance(event, events.Key) and event.key == "ctrl+q" and not self._page_is_ready:
            await super().on_event(event)  # a document that never opens must not trap the user
        else:
            self._keys = self._keys or deque()
            self._keys.append(event)
            await self._deliver()

    @property
    def _page_is_ready(self) -> bool:
        return not self.screen_stack or not isinstance(self.screen, Page) or self.screen.ready

    @property
    def _may_deliver(self) -> bool:
        passed = not self._awaited or self._awaited.is_lost
        return passed and bool(self.screen_stack) and self.screen.is_mounted and self._page_is_ready

    def _follow(self, laps: int) -> None:
        self._awaited = Passed(self.focused or self.screen, laps)
        if not self._awaited.start.post_message(self._awaited):
            self._awaited = None

    async def _deliver(self) -> None:
        while self._keys and self._may_deliver:
            event = self._keys.popleft()
            if isinstance(self.screen, Page):
                self.screen.steer(event)
            await super().on_event(event)
            # A binding runs when its key has come back here, and what it posts takes another lap.
            self._follow(1 if isinstance(event, events.Key) and event.is_printable else 2)
        if self._keys and not self._looking_again:
            self._looking_again = True
            self.set_timer(0.02, self._look_again)

    async def _look_again(self) -> None:
        self._looking_again = False
        await self._deliver()

    def on_passed(self, passed: Passed) -> None:
        async def go_on() -> None:
            if passed is self._awaited and passed.laps > 1 and self.screen_stack:
                self._follow(passed.laps - 1)
            elif passed is self._awaited:
                self._awaited = None
                await self._deliver()

        self.call_later(go_on)  # after a change of focus, which is itself put off in this way
