import re
import tomllib

import pytest
from docs.transcripts import PAGES, ROOT, TUTORIAL, refreshed, with_examples
from packaging.requirements import Requirement

FOLDERS = "mmtm|tui|tests|docs|benchmarks|grammars|lexicons|\\.ci"
# A path with a placeholder, such as grammars/<language>/ or grammars/LANGUAGE/, is checked as far as that.
PATH = re.compile(rf"(?<![\w/.-])(?:{FOLDERS})/(?:[a-z0-9_][\w.-]*/?)*")
DEFINITION = re.compile(r"`([\w.]+)`(?:\sin\s| \| )`((?:mmtm|tui)/[\w/]+\.py)`")


def name(page):
    return str(page.relative_to(ROOT))


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.MULTILINE | re.DOTALL)


def links(page):
    for path, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page)):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def missing_paths(file):
    named = {path.rstrip(".") for path in PATH.findall(file.read_text("utf-8"))}
    return sorted(path for path in named if not (ROOT / path).exists())


@pytest.mark.parametrize("page", with_examples(), ids=name)
def test_the_examples_print_what_is_shown(page, tmp_path):
    assert refreshed(page, tmp_path) == page.read_text("utf-8"), "run python tests/docs/transcripts.py"


def test_the_tutorial_is_among_them():
    assert TUTORIAL in with_examples()


def test_links_lead_somewhere():
    broken = [
        f"{name(page)}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in links(ROOT / "README.md")}


def test_the_paths_that_the_manual_names_exist():
    assert {name(page): paths for page in PAGES if (paths := missing_paths(page))} == {}


def test_the_functions_that_the_manual_names_are_where_it_says():
    named = {each for page in PAGES for each in DEFINITION.findall(prose(page))}
    assert named
    assert {
        (function, path)
        for function, path in named
        for part in function.split(".")
        if not re.search(rf"(def|class) {part}\b", (ROOT / path).read_text("utf-8"))
    } == set()


def test_the_pages_that_the_code_names_exist():
    files = [
        file
        for folder in ("mmtm", "tui", "grammars", "benchmarks")
        for file in (ROOT / folder).rglob("*")
        # Stored layers hold a digest of analysis.toml, so mending its comment would outdate them all.
        if file.suffix in (".py", ".toml") and file.name != "analysis.toml"
    ]
    named = {page for file in files for page in re.findall(r"docs/[\w/-]+\.md", file.read_text("utf-8"))}
    assert named
    assert {page for page in named if not (ROOT / page).exists()} == set()


def test_every_dependency_has_its_licence_listed():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    groups = [project["dependencies"], *project["optional-dependencies"].values()]
    listed = re.findall(r"[\w-]+", (ROOT / "docs/administrator/licences.md").read_text("utf-8"))
    assert {Requirement(each).name for group in groups for each in group} - set(listed) == set()
