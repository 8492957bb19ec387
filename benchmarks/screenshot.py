"""Takes the manual's pictures from the running workbench: python benchmarks/screenshot.py docs/pictures"""

import argparse
import asyncio
import os
import re
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm_tui.app import Workbench
from strict import end_on_errors
from textual.pilot import Pilot

import mmtm
from mmtm.cli.interface import DEMO

SAMPLE = Path(__file__).parents[1] / "docs/sample"
ACCEPT = ("alt+1", "enter")


@dataclass
class Camera:
    """Presses keys in a workbench, and saves what it shows."""

    pilot: Pilot[None]
    out: Path

    async def press(self, *keys: str) -> None:
        for key in keys:
            await self.pilot.press(key)
            await self.settle()

    async def settle(self) -> None:
        app = self.pilot.app
        await self.pilot.pause(0.1)
        while not getattr(app.screen, "advice", True) or any(worker.is_running for worker in app.workers):
            await self.pilot.pause(0.1)

    async def shoot(self, name: str) -> None:
        self.pilot.app.clear_notifications()
        await self.pilot.pause(0.5)
        # The picture should fetch no font when it is shown.
        picture = re.sub(r"@font-face\s*{[^}]*}", "", self.pilot.app.export_screenshot())
        (self.out / f"{name}.svg").write_text(re.sub(r"\n\s*\n", "\n", picture), "utf-8")


@asynccontextmanager
async def workbench(
    units: Path, term: tuple[str, str], document: Path, size: tuple[int, int], out: Path
) -> AsyncIterator[Camera]:
    with TemporaryDirectory() as folder, mmtm.open(Path(folder) / "work.db") as memory:
        memory.import_file(units)
        memory.lexicon.add(*term)
        app = Workbench(memory, Path(shutil.copy(document, folder)), home=Path(folder))
        async with app.run_test(size=size) as pilot:
            camera = Camera(pilot, out)
            await camera.settle()
            yield camera


async def demo(out: Path) -> None:
    term = ("computer", "számítógép")
    async with workbench(DEMO / "memory.tsv", term, DEMO / "document.txt", (124, 32), out) as camera:
        await camera.press(*ACCEPT * 3, "alt+1")
        await camera.shoot("workbench")


async def tutorial(out: Path) -> None:
    term = ("milk frother", "tejhabosító")
    async with workbench(SAMPLE / "old.tmx", term, SAMPLE / "manual.docx", (100, 28), out) as camera:
        await camera.press("enter", *ACCEPT, "alt+1")
        await camera.shoot("tutorial-translate")
        await camera.press("f7")
        await camera.shoot("tutorial-trace")
        await camera.press("escape", "enter", *ACCEPT * 2, *"Havonta vízkőmentesítse.", "enter", *ACCEPT)
        await camera.shoot("tutorial-done")
        await camera.press("f5")
        await camera.shoot("memory")


if __name__ == "__main__":
    end_on_errors()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the folder for the pictures")
    out = parser.parse_args().out
    out.mkdir(parents=True, exist_ok=True)
    os.environ["LOGNAME"] = "translator"  # confirmed pairs show the login name
    for scene in demo, tutorial:
        asyncio.run(asyncio.wait_for(scene(out), 300))
