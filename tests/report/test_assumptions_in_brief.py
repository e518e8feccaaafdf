"""What the desk says of the assumptions."""

import pytest

from core.report.assumptions_in_brief import assumptions_line, values_beneath
from tests import samples

DEMAND = {"A": samples.sales(1), "B": samples.sales(2)}


@pytest.mark.parametrize(
    ("setting", "typed", "said"),
    [
        ("review_period", "1w", "order every week"),
        ("review_period", "1-4 weeks", "order every 1 to 4 weeks"),
        ("review_period", "1-30", "order every 1 to 30 days"),
        ("review_period", "1,5 weeks", "order every 1 or 5 weeks"),
        ("review_period", "1w,2w,1m", "order every 1 week to 1 month"),
        ("lead_time", "5d:0.5,2w:0.5", "Delivery 5 days or 2 weeks"),
        ("lead_time", "10-14d", "Delivery 10 to 14 days"),
    ],
)
def test_times_read_as_they_were_meant(setting, typed, said):
    assert said in assumptions_line(samples.project(DEMAND, **{setting: typed})).split(" · ")


def test_a_setting_that_does_not_apply_is_not_shown_as_the_items():
    settings = {"holding_cost": 3, "holding_rate": "25%", "fill_rate": "95%", "warehouse_space": 9}
    project = samples.project(DEMAND, {"A": {"unit_cost": 50}, "B": {"capacity": 4}}, **settings)
    names = ("holding_cost", "capacity", "shortage_cost")
    shown = {item: [values_beneath(project, [item])[name] for name in names] for item in DEMAND}
    assert shown == {
        "A": ["by its unit cost", "its share", "not used"],
        "B": ["3", "4", "not used"],
    }
