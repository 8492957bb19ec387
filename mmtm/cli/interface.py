"""Commands that open the terminal UI."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any

import typer

import mmtm
from mmtm.cli.inputs import lines
from mmtm.cli.lookup import show_lookup
from mmtm.cli.options import Consulting, Encoding, Machine, Srx, grouped
from mmtm.cli.output import progress, record

app = typer.Typer()

DEMO = Path(__file__).parent / "demo"


def _on_terminal() -> bool:
    return sys.stdin.isatty() and sys.stdout.isatty()


def require_terminal(instead: str) -> None:
    if not _on_terminal():
        raise mmtm.MmtmError(f"the terminal UI needs a terminal; in a script, {instead}")


def run_workbench(memory: "mmtm.Memory", file: Path | tuple[Path, ...] | None, **more: Any) -> None:
    from mmtm_tui.app import Workbench

    Workbench(memory, file, **more).run()


@app.command()
@grouped
def tui(
    common: Consulting,
    machine: Machine,
    file: Annotated[list[Path] | None, typer.Argument(help="Documents or a folder, as one job.")] = None,
    previous: Annotated[
        list[Path] | None, typer.Option(help="Carry over the work on this earlier version. Repeatable.")
    ] = None,
    encoding: Encoding = None,
    srx: Srx = None,
    alignment: Annotated[Path | None, typer.Option(help="Go on with a saved alignment.")] = None,
) -> None:
    """Translate in the terminal."""
    require_terminal("use `mmtm suggest`")
    with common.open(**machine.choice) as memory:
        named = {"database": common.db, "source": common.source, "target": common.target}
        reading = {"encoding": encoding, "srx": srx, "previous": previous}
        given = None if not file else tuple(file) if len(file) > 1 else file[0]
        run_workbench(memory, given, opened=named | machine.choice, reading=reading, alignment=alignment)


@app.command()
def demo(as_json: Annotated[bool, typer.Option("--json", help="Write JSON Lines.")] = False) -> None:
    """Try mmtm on a small English-Hungarian memory, in a scratch database."""
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        mmtm.open(Path(scratch) / "demo.db") as memory,
    ):
        with progress() as bar:
            memory.import_file(DEMO / "memory.tsv", progress=bar)
        if _on_terminal() and not as_json:
            document = Path(shutil.copy(DEMO / "document.txt", scratch))
            run_workbench(
                memory, document, opened={"database": Path(scratch) / "demo.db"}, home=Path(scratch)
            )
        else:
            for line in filter(str.strip, lines(DEMO / "document.txt")):
                lookup = memory.suggest(line)
                record(lookup) if as_json else show_lookup(lookup, trace=False)
