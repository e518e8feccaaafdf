"""What a history says about each item."""

import numpy as np

from core.forecast.profiles import abc_classes, profile_items
from tests import samples


def test_patterns_and_warnings():
    days = 280
    steady = samples.sales(4, days, 20)
    demand = {
        "smooth": steady,
        "erratic": [1, 1, 1, 30] * 70,
        "intermittent": [5, 0, 0, 0] * 70,
        "lumpy": [1, 0, 0, 0, 1, 0, 50, 0] * 35,
        "doubled": steady[:-56] + samples.sales(5, 56, 44),
        "stopped": steady[:-56] + [0] * 56,
        "new": [0] * 250 + steady[:30],
    }
    profiles = profile_items(samples.project(demand).demand.history)
    assert [profile.pattern for profile in profiles[:4]] == list(demand)[:4]
    assert [profile.warning for profile in profiles] == [
        *[""] * 4,
        "Demand doubled in the last 8 weeks.",
        "Demand stopped: none in the last 8 weeks.",
        "New: first sold in the last 8 weeks.",
    ]


def test_all_the_unknown_periods_at_the_end_are_counted():
    history = samples.project({"A": [1] * 100 + [np.nan] * 180}).demand.history
    assert profile_items(history)[0].warning == "Demand in the last 180 days is unknown."


def test_abc_classes_split_at_80_and_95_percent():
    assert abc_classes(np.array([4, 50, 30, 10, 6, 0.0])) == list("CAABBC")
