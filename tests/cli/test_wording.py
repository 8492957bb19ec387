"""Errors and notices name arguments in Python, flags on the command line, and neither in the terminal UI."""

import ast
import re
from pathlib import Path

import mmtm_tui
import pytest
from mmtm_tui.app import Workbench
from released.promise import commands

import mmtm
from mmtm.cli.output import with_flags


def strings():
    """Those of the source, apart from the command line's and the server's, which only a command starts."""
    for package in (mmtm, mmtm_tui):
        root = Path(package.__file__).parent
        for path in set(root.rglob("*.py")) - {*root.glob("cli/*.py"), *root.glob("server/**/*.py")}:
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    yield node.value


def test_only_the_command_line_names_flags_and_each_argument_has_one():
    flags = {word for fact in commands() for word in fact.split() if word.startswith("--")}
    # `link --json` is the name of a file format too.
    texts = [text.replace("link --json`", "") for text in strings()]
    assert [text for text in texts if flags.intersection(re.findall(r"--[\w-]+", text))] == []
    worded = [with_flags(text) for text in texts if with_flags(text) != text]
    named = {flag for text in worded for flag in re.findall(r"--[\w-]+", text)}
    assert {"--source", "--encoding"} <= named <= flags


@pytest.mark.parametrize(
    ("message", "worded"),
    [
        ("give `source=` and `target=`, or a header", "give --source and --target, or a header"),
        ("give `markup=True`", "give --markup"),
        ('use `direction="either"`', "use --direction either"),
        ("raise `min_count=`.", "raise --min-count."),
        ("`source` and `a=1` in b=c.txt", "`source` and `a=1` in b=c.txt"),
    ],
)
def test_arguments_become_flags(message, worded):
    assert with_flags(message) == worded


def test_an_error_is_worded_for_its_caller(cli, file):
    path = file("pairs.tsv", "Stop.\tÁllj.\n")
    start, end = f"{path}, line 1: the languages are not named; give", ", or a header such as en<tab>hu"
    with mmtm.open() as memory, pytest.raises(mmtm.MmtmError) as raised:
        memory.import_file(path)
    assert str(raised.value) == f"{start} `source=` and `target=`{end}"
    assert cli("import", path).err == f"mmtm: {start} --source and --target{end}\n"


def test_a_notice_is_worded_for_its_caller(cli, file, caplog):
    path = file("hu.po", 'msgid ""\nmsgstr "Language: hu\\n"\n\nmsgid "Stop"\nmsgstr "Állj"\n')
    assert "(or give --source)" in cli("import", path, "--no-annotate").err
    assert "(or give `source=`)" in caplog.text


def test_the_terminal_ui_speaks_of_options(memory, tmp_path, monkeypatch):
    app, shown = Workbench(memory, None, home=tmp_path), []
    monkeypatch.setattr(app, "notify", lambda message, **_: shown.append(message))
    app.fail('give `encoding=`, or use `direction="either"`')
    assert shown == ["give the encoding option, or use the direction option either"]
