import pytest

from rwd2.service.forecast import cpu_seconds_left
from rwd2.store.progress import StageTime


def stage(vertices, inputs, done, seconds):
    return StageTime(vertices, "grow", 0 < inputs == done, min(inputs, 1), 0, inputs, done, seconds, 0)


def test_stages_to_come_grow_as_the_last_ones_did():
    stages = [stage(12, 10, 10, 5), stage(13, 80, 20, 10), stage(14, 0, 0, 0)]
    assert cpu_seconds_left(stages) == pytest.approx(30 + 40 * 8 * 1.15)


def test_nothing_is_forecast_from_too_little():
    assert cpu_seconds_left([stage(5, 1, 1, 0.01), stage(6, 0, 0, 0)]) is None
