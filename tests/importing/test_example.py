"""The built-in examples."""

import numpy as np
import pytest

from core.importing.example import example_project, paper_example
from core.planning.plan import make_plan


def test_the_example_has_the_papers_two_items():
    project = example_project()
    plan, history = make_plan(project), project.demand.history
    assert len(plan.rows) == 30
    assert "synthetic" in plan.notes[0]
    table_3 = {"SLOW": (3.82, 9.29, 50.77, 105), "FAST": (118.09, 143.94, 9.23, 1400)}
    for item, expected in table_3.items():
        days = history.demand[history.rows[item]]
        found = (days.mean(), days.std(ddof=1), 100 * (days == 0).mean(), plan.row(item).capacity)
        assert found == pytest.approx(expected, abs=0.005)
    assert np.array_equal(history.demand, example_project().demand.history.demand)


def test_the_papers_example_plans():
    (row,) = make_plan(paper_example()).rows
    assert (row.measures.review_period, row.mean_demand) == pytest.approx((4, 2.6))
