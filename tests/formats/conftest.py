import shutil
import subprocess

import pytest

from mmtm.formats import Skipped, read_units
from mmtm.text.markup import to_markup


@pytest.fixture
def save(tmp_path):
    def save(name, content, encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return save


@pytest.fixture
def pairs():
    """Reads a memory as a tuple of texts for each unit, and the reason for each part that is skipped."""

    def pairs(*arguments, **options):
        return [
            item.reason if isinstance(item, Skipped) else tuple(to_markup(v.segment) for v in item.variants)
            for item in read_units(*arguments, **options)
        ]

    return pairs


@pytest.fixture
def msgfmt():
    """Checks a catalogue with gettext, and compiles it."""

    def msgfmt(path, *options):
        if not shutil.which("msgfmt"):
            pytest.skip("gettext is not installed")
        command = ["msgfmt", "-c", *options, "-o", path.with_suffix(".mo"), path]
        done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stderr
        return path.with_suffix(".mo")

    return msgfmt
