"""Writes the data that a user of this release would have, for later releases to open.

    cd tests && python -m released.write_stored

It goes into stored/VERSION, with `contents.json`: what this release itself reads there.
"""

import json
import os
import sys
from contextlib import chdir
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

from mmtm_tui.settings import Settings

import mmtm

HERE = Path(__file__).parent
STORED = HERE / "stored"

TMX = """<tmx version="1.4"><header srclang="en"/><body><tu tuid="panel-1"><note>On the panel</note>
<tuv xml:lang="en"><seg>Press <bpt i="1">&lt;b&gt;</bpt>Start<ept i="1">&lt;/b&gt;</ept>.</seg></tuv>
<tuv xml:lang="hu" creationid="agency" creationdate="20200304T050607Z"><prop type="x-state">final</prop>
<seg>Nyomja meg a <bpt i="1">&lt;b&gt;</bpt>Start<ept i="1">&lt;/b&gt;</ept> gombot.</seg></tuv>
<tuv xml:lang="de"><seg>Drücken Sie <bpt i="1">&lt;b&gt;</bpt>Start<ept i="1">&lt;/b&gt;</ept>.</seg></tuv>
</tu></body></tmx>"""
DOCUMENT = """Drain the **tank**.

Check the hose and tighten the clamp.

Wait. Then start the pump.

Keep this page.
"""
TRANSLATION = """Ürítse ki a **tartályt**.

Ellenőrizze a tömlőt, és húzza meg a bilincset.

Várjon. Ezután indítsa el a szivattyút.

Őrizze meg ezt az oldalt.
"""


def open_memory(**choices):
    return mmtm.open("memory.db", source="en", target="hu", **choices)


def write_database(scratch):
    manual = mmtm.DocumentAttributes(
        document="manual",
        client="waterworks",
        domain="pumps",
        document_type="guide",
        year=2021,
        translator="staff",
    )
    (scratch / "panel.tmx").write_text(TMX, "utf-8")
    with open_memory() as memory:
        memory.import_file(HERE / "pairs.tsv", attributes=manual)
        memory.team.create("shared", level="group", directional=False)
        memory.team.create("archive", level="reference")
        memory.team.set_group("everyone", ["default", "shared"])
    with open_memory(memory="archive") as memory:
        memory.import_file(scratch / "panel.tmx", attributes=mmtm.DocumentAttributes(document="panel"))
    with open_memory(memory="shared") as memory:
        memory.add("The hose leaks.", "A tömlő szivárog.", document="faults", position=0)
    filters = mmtm.Filters(client=["waterworks"], year_from=2020)
    with open_memory(memory={"default": 0, "shared": 5}, filters=filters, direction="either") as memory:
        memory.team.save_profile("waterworks")
    with open_memory() as memory:
        memory.add("Open the valve.", "Nyissa ki a szelepet.", document="leaflet", position=3)  # a repeat
        memory.lexicon.add("valve", "szelep", pos="NOUN", domain="pumps", note="not csap")
        memory.lexicon.add("tank", "harckocsi", status="forbidden")
        memory.lexicon.add("clamp", "bilincs", status="candidate")
        memory.lexicon.reject(memory.lexicon.add("pressure gauge", "nyomásmérő", status="candidate").id)
        memory.units.edit(4, target="A szivattyú halk.")
        memory.units.correct(1, (1, 3), (3, 4))  # without the article, as no aligner would have it
        for correction in [(2, (0, 2), (0, 2)), (4, (0, 2), (0, 2)), (6, (3, 5), None)]:
            memory.units.correct(*correction)
        memory.aligner.select("dictionary")
        assert memory.aligner.fit().choice.fitted
        memory.units.delete(12)


def write_job():
    with open_memory() as memory, memory.open_job("document.md", drafts=".") as job:
        job.edit(0, job.segments[0].source.replace("Drain the", "Ürítse ki a").replace("tank", "tartályt"))
        job.confirm(0)
        job.store()
        job.join(2)
        job.edit(2, "Várjon, majd indítsa el a szivattyút.")
        job.confirm(2)  # and not yet stored
        job.split(1, len("Check the hose"))
        job.edit(1, "Ellenőrizze a tömlőt,")
        job.position = 2
        contents = job_contents(job)
    # The file is named after the document's whole path, which the test has to put back.
    next(Path().glob("*.jsonl")).rename("job.jsonl")
    next(Path().glob("*.lock")).unlink()
    return contents


def write_alignment():
    with open_memory() as memory:
        attributes = mmtm.DocumentAttributes(document="draining", client="waterworks", year=2022)
        alignment = memory.align("document.md", "translation.md", attributes=attributes)
        alignment.confirm(0)
        alignment.edit(1, "target", "Ellenőrizze a tömlőt, majd húzza meg a bilincset.")
        alignment.save(saved := Path("alignment.json"))
        # It names its documents by their whole paths, so the folder is cut out and it is saved again.
        saved.write_text(saved.read_text().replace(json.dumps(f"{Path.cwd()}{os.sep}")[1:-1], ""))
        memory.open_alignment(saved).save(saved)


def plain(value):
    def simpler(thing):
        return thing.isoformat() if hasattr(thing, "isoformat") else asdict(thing)

    return json.loads(json.dumps(value, default=simpler))


def database_contents(memory):
    """The user's own data. What is derived from it may be rebuilt, and is left out."""
    ids = [row.id for row in memory.units.browse().rows]
    found = {
        "rows": memory.units.browse().rows,
        "units": [memory.units.get(unit) for unit in ids],
        "history": [memory.units.history(unit) for unit in range(1, max(ids) + 1)],
        "documents": memory.documents.inventory(),
        "lexicon": list(memory.lexicon.entries()),
        "memories": memory.team.memories(),
        "groups": memory.team.groups(),
        "profiles": memory.team.profiles(),
        "aligner": memory.aligner.current(),
    }
    return plain(found)


def job_contents(job):
    return plain({"segments": job.segments, "position": job.position})


def alignment_contents(alignment):
    shown = ("source", "target", "source_lines", "target_lines", "confidence", "confirmed")
    rows = [{name: getattr(row, name) for name in shown} for row in alignment.rows]
    return plain(
        {"rows": rows} | {name: getattr(alignment, name) for name in ("files", "languages", "attributes")}
    )


def main():
    if (folder := STORED / version("mmtm")).exists():
        sys.exit(f"{folder}: what a release wrote is never written again")
    folder.mkdir(parents=True)
    with TemporaryDirectory() as scratch, chdir(folder):  # so that the files hold no path of this machine
        os.environ.update(LOGNAME="translator", MMTM_CONFIG=scratch)
        Path("document.md").write_text(DOCUMENT, "utf-8")
        Path("translation.md").write_text(TRANSLATION, "utf-8")
        write_database(Path(scratch))
        write_alignment()
        job = write_job()
        settings = Settings("nord", "en", "hu", 55, 4, False, False, "work", ["document.md", "older.md"])
        settings.save(Path("workbench.json"))
        with open_memory() as memory:
            memory.annotate()
            contents = {
                "database": database_contents(memory),
                "job": job,
                "alignment": alignment_contents(memory.open_alignment("alignment.json")),
                "preferences": asdict(settings),
            }
        Path("contents.json").write_text(json.dumps(contents, indent=1, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    main()
