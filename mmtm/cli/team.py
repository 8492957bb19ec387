"""Commands for memories, for those who share them, and for the database as a whole."""

from dataclasses import asdict
from typing import Annotated, Literal

import typer
from typer import Argument, BadParameter, Option

from mmtm.cli.options import Choosing, Common, NoAnnotate, Profiling, grouped
from mmtm.cli.output import progress, show

app = typer.Typer()

Level = Literal["personal", "group", "reference"]
DIRECTIONAL = Option("--directional/--no-directional", help="Whether units serve only their own direction.")
PRIVATE = Option("--private/--no-private", help="Whether its units are kept from every engine.")


@app.command("list")
@grouped
def list_(common: Common) -> None:
    """List the memories in the database."""
    with common.open() as memory:
        for info in memory.team.memories():
            notes = [info.level, "directional" if info.directional else "any direction", info.owner]
            notes += ["private"] if info.private else []
            writers = [f"writers: {', '.join(info.writers)}"] if info.writers else []
            show(info, common.json, info.name, f"{info.units} units", f"({', '.join(notes)})", *writers)


@app.command()
@grouped
def create(
    common: Common,
    name: str,
    level: Level = "personal",
    directional: Annotated[bool, DIRECTIONAL] = True,
    private: Annotated[bool, PRIVATE] = False,
) -> None:
    """Create a memory, with you as its owner."""
    with common.open() as memory:
        memory.team.create(name, level=level, directional=directional, private=private)
    show({"name": name}, common.json, f"created {name}")


@app.command("set")
@grouped
def set_(
    common: Common,
    name: str,
    rename: Annotated[str | None, Option(metavar="NAME")] = None,
    level: Level | None = None,
    directional: Annotated[bool | None, DIRECTIONAL] = None,
    private: Annotated[bool | None, PRIVATE] = None,
    owner: Annotated[str | None, Option(metavar="USER")] = None,
    grant: Annotated[list[str] | None, Option(metavar="USER", help="Let this role write.")] = None,
    revoke: Annotated[list[str] | None, Option(metavar="USER", help="Stop this role writing.")] = None,
) -> None:
    """Change a memory, or who may write it."""
    if not (rename or level or owner or grant or revoke) and directional is None and private is None:
        raise BadParameter("say what to change")
    with common.open() as memory:
        writers = None
        if grant or revoke:
            writers = {w for info in memory.team.memories() if info.name == name for w in info.writers}
            if strangers := sorted(set(revoke or ()) - writers):
                raise BadParameter(f"{strangers[0]} is not a writer of {name}")
            writers = writers.union(grant or ()).difference(revoke or ())
        memory.team.change(
            name,
            name=rename,
            level=level,
            directional=directional,
            owner=owner,
            writers=writers,
            private=private,
        )
    show({"name": rename or name}, common.json, f"changed {rename or name}")


@app.command()
@grouped
def remove(common: Common, name: str) -> None:
    """Remove an empty memory, with its history."""
    with common.open() as memory:
        memory.team.remove(name)
    show({"name": name}, common.json, f"removed {name}")


@app.command()
@grouped
def group(
    common: Common,
    name: Annotated[str | None, Argument()] = None,
    members: Annotated[list[str] | None, Argument(help="People or memories.")] = None,
    remove: Annotated[bool, Option("--remove", help="Remove the group.")] = False,
) -> None:
    """Set the members of a virtual group, or list the groups."""
    if (name is not None or remove) and (name is None or bool(members) == remove):
        raise BadParameter("give a name, and either its members or --remove")
    with common.open() as memory:
        if name is not None:
            memory.team.set_group(name, members or ())
        for each, held in memory.team.groups().items():
            show({"name": each, "members": held}, common.json, each, ", ".join(held))


@app.command()
@grouped
def profile(
    common: Profiling,
    name: Annotated[str | None, Argument()] = None,
    remove: Annotated[bool, Option("--remove", help="Remove the profile.")] = False,
) -> None:
    """Save memories, filters and direction as a profile, or list the profiles."""
    if remove and name is None:
        raise BadParameter("name the profile to remove")
    with common.open() as memory:
        if name is not None:
            (memory.team.remove_profile if remove else memory.team.save_profile)(name)
        for each, choices in memory.team.profiles().items():
            options = [f"--memory {held}:{penalty}" for held, penalty in choices.memories]
            for field, values in asdict(choices.filters).items():
                given = values if isinstance(values, tuple) else filter(None, [values])
                options += [f"--{field.replace('_', '-')} {value}" for value in given]
            options.append(f"--direction {choices.direction}")
            show({"name": each, **asdict(choices)}, common.json, each, *options)


@app.command()
@grouped
def harvest(common: Choosing, into: str, no_annotate: NoAnnotate = False) -> None:
    """Copy reviewed units from personal memories into a group's."""
    with common.open() as memory, progress() as bar:
        report = memory.team.harvest(into, annotate=not no_annotate, progress=bar)
    counts = (
        f"{report.added} added, {report.duplicates} duplicates, {report.unconfirmed} unconfirmed left out"
    )
    show(report, common.json, f"{into}: {counts}")


@app.command("copy", help="Copy the whole database into an empty one, such as on PostgreSQL.")
@app.command()
@grouped
def backup(common: Common, to: Annotated[str, Argument(metavar="PATH_OR_URL")]) -> None:
    """Copy the whole database to a new file."""
    with common.open() as memory:
        memory.team.backup(to)
        count = sum(info.units for info in memory.team.memories())
    show({"units": count}, common.json, f"copied {count} units")


@app.command()
@grouped
def restore(common: Common, backup: Annotated[str, Argument(metavar="PATH_OR_URL")]) -> None:
    """Fill an empty database from a backup."""
    with common.open() as memory:
        memory.team.restore(backup)
        count = sum(info.units for info in memory.team.memories())
    show({"units": count}, common.json, f"restored {count} units")
