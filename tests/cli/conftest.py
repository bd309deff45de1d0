import pytest


@pytest.fixture
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("RWD2_DB", raising=False)
    for name, text in {"complete": "C~", "star": "Cs", "cycle": "Dhc", "isolated": "Ehc?"}.items():
        (tmp_path / name).write_text(text)
