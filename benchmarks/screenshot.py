"""Takes the README's screenshot from the demo: python benchmarks/screenshot.py docs/screenshot.svg"""

import argparse
import asyncio
import re
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm_tui.app import Workbench

import mmtm
from mmtm.cli.interface import DEMO

CONFIRMED = 3


async def shoot(scratch: Path, size: tuple[int, int]) -> str:
    with mmtm.open(scratch / "demo.db") as memory:
        memory.import_file(DEMO / "memory.tsv")
        memory.lexicon.add("computer", "számítógép")
        app = Workbench(memory, DEMO / "document.txt", home=scratch)
        async with app.run_test(size=size) as pilot:

            async def press(*keys: str) -> None:
                await pilot.press(*keys)
                while not getattr(app.screen, "advice", None) or any(w.is_running for w in app.workers):
                    await pilot.pause(0.1)

            await press()
            for _ in range(CONFIRMED):
                await press("alt+1")
                await press("enter")
            await press("alt+1")
            await pilot.pause(0.5)
            # The picture should fetch no font when it is shown.
            return re.sub(r"@font-face\s*{[^}]*}", "", app.export_screenshot())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path)
    out = parser.parse_args().out
    with TemporaryDirectory() as folder:
        out.write_text(asyncio.run(asyncio.wait_for(shoot(Path(folder), (124, 32)), 180)), "utf-8")
