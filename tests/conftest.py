import pytest


@pytest.fixture(autouse=True)
def no_user_files(tmp_path, monkeypatch):
    """Keep every test away from the developer's own grammars and memory."""
    monkeypatch.setenv("MMTM_CONFIG", str(tmp_path / "config"))
    monkeypatch.setenv("MMTM_DB", str(tmp_path / "default.db"))
