"""Drives the workbench as a person does, and reads its screen."""

import asyncio
from contextlib import asynccontextmanager, suppress

from mmtm_tui.app import Workbench
from textual.events import Key


class User:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def desk(self):
        return self.app.get_screen_stack("translate")[0]

    @property
    def target(self):
        return self.desk.target.markup

    @property
    def statuses(self):
        return [segment.state for segment in self.desk.job.segments]

    @property
    def messages(self):
        return "\n".join(each.message for each in self.app._notifications)

    @property
    def screen(self):
        return "\n".join(strip.text.rstrip() for strip in self.app.screen._compositor.render_strips()) + "\n"

    def send(self, *keys):
        """As fast as a paste: nothing waits for the key before."""
        for key in keys:
            event = Key("space" if key == " " else key, key if len(key) == 1 else None)
            self.app.post_message(event)

    async def until(self, condition, seconds=300):
        async with asyncio.timeout(seconds):
            while not condition():
                await asyncio.sleep(0.01)

    async def sees(self, *texts):
        """Waits for texts to show, in any spacing."""
        with suppress(TimeoutError):
            await self.until(lambda: all(text in " ".join(self.screen.split()) for text in texts), 20)
            return
        raise AssertionError(f"{texts} not in\n{self.screen}")

    async def press(self, *keys, settle=True):
        for key in keys:
            self.send(key)
            await self._settle(settle)

    async def _settle(self, workers_too):
        """Until no message is on its way, and no work is going on."""
        calm = 0
        while calm < 3:
            await asyncio.sleep(0.008)
            nodes = [self.app, *self.app.screen.walk_children(with_self=True)]
            advising = hasattr(self.app.screen, "adviser") and self.app.screen.adviser.working
            busy = workers_too and (advising or any(not worker.is_finished for worker in self.app.workers))
            # For a moment after it is pressed, a button ignores Enter.
            busy = busy or any(button.has_class("-active") for button in self.app.screen.query("Button"))
            busy = busy or (workers_too and self.app.holds_keys)
            calm = 0 if busy or any(n.message_queue_size or not n.is_running for n in nodes) else calm + 1
        await self.pilot.pause(0)

    async def type(self, text):
        self.send(*text)
        await self.press("shift")


@asynccontextmanager
async def working(memory, home, file=None, size=(80, 24), settle=True, **more):
    app = Workbench(memory, file, home=home, **more)
    async with app.run_test(size=size) as pilot:
        user = User(app, pilot)
        await user.press("shift", "shift", settle=settle)
        yield user
