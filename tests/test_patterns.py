import re
from pathlib import Path

import pytest

import mmtm
from mmtm.text.patterns import LONG, compile_kept

PATTERN = "|".join(f"word{n}" for n in range(LONG))


def test_no_group_is_possessive_under_the_standard_library():
    """Up to Python 3.11.4, as in Debian 12, `re` matches such a group wrongly. An atomic group is safe."""
    sources = {path: path.read_text("utf-8") for path in Path(mmtm.__file__).parent.rglob("*.py")}
    with_re = {path: text for path, text in sources.items() if "\nimport re\n" in text}
    assert len(with_re) > 20
    assert [path.name for path, text in with_re.items() if re.search(r"\)[*+]\+", text)] == []


@pytest.mark.parametrize("harm", [lambda data: data, lambda data: data[:-9], lambda data: b""])
def test_a_long_pattern_is_kept_and_a_damaged_one_compiled_again(tmp_path, monkeypatch, harm):
    monkeypatch.setattr("mmtm.text.patterns.user_cache_path", lambda _: tmp_path)
    compile_kept(PATTERN)
    (kept,) = (tmp_path / "patterns").iterdir()
    kept.write_bytes(harm(whole := kept.read_bytes()))
    assert compile_kept(PATTERN).fullmatch("word17") and kept.read_bytes() == whole
