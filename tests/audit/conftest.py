import pytest

from rwd2.audit import brute_force, descriptions, obstructions, samples


@pytest.fixture
def small_samples(monkeypatch):
    monkeypatch.setattr(brute_force, "_MOST_PARENTS", 6)
    monkeypatch.setattr(brute_force, "_NEAR_MINIMAL_CLASSES", 2)
    monkeypatch.setattr(brute_force, "_LARGE_NEAR_MINIMAL_CLASSES", 1)
    monkeypatch.setattr(descriptions, "_SAMPLE", 10)
    monkeypatch.setattr(obstructions, "_JUDGED", 30)
    monkeypatch.setattr(samples, "_ROWS", 20)
