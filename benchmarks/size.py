"""What each of mmtm's dependencies takes on disk as it is installed here, with those that only it brings."""

import tomllib
from functools import cache
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]


@cache
def megabytes(name):
    """Without the bytecode that Python adds."""
    paths = (file.locate() for file in distribution(name).files or () if file.suffix != ".pyc")
    return sum(path.stat().st_size for path in paths if path.is_file()) / 2**20


def brought(requirements, found=None):
    """The names of these and of all that they require. Those that are not installed are left out."""
    found = set() if found is None else found
    for each in requirements:
        try:
            needs = map(Requirement, distribution(name := canonicalize_name(each.name)).requires or ())
        except PackageNotFoundError:
            continue
        if name not in found:
            found.add(name)
            extras = [{"extra": extra} for extra in ("", *each.extras)]
            brought([n for n in needs if not n.marker or any(map(n.marker.evaluate, extras))], found)
    return found


def main():
    direct = [r for r in map(Requirement, PROJECT["dependencies"]) if not r.marker or r.marker.evaluate()]
    everything = brought(direct)
    # One that requires another of them, as the English pipeline does spaCy, is not charged for it.
    roots = {
        each.name: brought([each], {canonicalize_name(r.name) for r in direct if r is not each})
        for each in direct
    }
    names = {canonicalize_name(each.name) for each in direct}
    roots = {name: found - names | {canonicalize_name(name)} for name, found in roots.items()}
    own = {
        name: found.difference(*(f for n, f in roots.items() if n != name)) for name, found in roots.items()
    }
    own["needed by several"] = everything.difference(*own.values())
    for extra, requirements in PROJECT["optional-dependencies"].items():
        own[f"the extra {extra}"] = brought(map(Requirement, requirements)) - everything
    print(
        "| Dependency | MB | Largest parts |\n|---|---|---|",
        f"| All | {sum(map(megabytes, everything)):.0f} | |",
        sep="\n",
    )
    for name, names in sorted(own.items(), key=lambda item: -sum(map(megabytes, item[1]))):
        largest = ", ".join(f"{n} {megabytes(n):.0f}" for n in sorted(names, key=megabytes, reverse=True)[:4])
        print(f"| {name} | {sum(map(megabytes, names)):.1f} | {largest} |")


if __name__ == "__main__":
    main()
