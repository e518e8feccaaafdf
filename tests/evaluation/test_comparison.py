"""The models against each other and against simulation."""

import numpy as np
import pytest

from core.evaluation.comparison import compare_models
from core.evaluation.item_analysis import analyse
from core.evaluation.service_curve import cheapest_by_target
from core.importing.example import example_project
from core.model.exact import Exact
from core.planning.catalogue import Catalogue
from core.planning.plan import plan_item
from tests.model import plain
from tests.samples import exact_policy


def test_the_true_cost_of_each_models_level():
    comparison = compare_models(plain.problem(capacity=15), 4, cycle_level=42)
    given = (plain.PAPER_DEMAND, plain.PAPER_COSTS, 15)
    for view in comparison.views:
        level = view.predicted.order_up_to
        assert view.true.total_cost == pytest.approx(exact_policy(*given, level, 4)[0])
        assert np.interp(level, comparison.levels, view.total_cost) == pytest.approx(
            view.predicted.total_cost
        )
        assert comparison.level_range[0] < level < comparison.level_range[1]
    assert comparison.cycle.shares @ comparison.cycle.on_hand == pytest.approx(34.46, abs=0.005)


@pytest.mark.parametrize("item", ["SLOW", "FAST"])
def test_the_study_shows_the_pattern_of_tables_4_and_5(item):
    catalogue = Catalogue(example_project().with_setting("demand_model", "empirical"))
    study = analyse(catalogue, plan_item(catalogue, item), periods=1_000_000).study
    cells = {(cell.review, cell.ratio, cell.model): cell for cell in study}
    assert len(cells) == 2 * 9 * 4
    for (review, ratio, model), cell in cells.items():
        if model in ("pb", "exact"):
            assert abs(cell.gap.value) < 1.5 * cell.gap.half_width
        else:
            assert cell.gap.value < -cell.gap.half_width
            assert cell.order_up_to >= cells[review, ratio, "pb"].order_up_to
    assert cells[4, 10, "mb"].gap.value < cells[4, 2, "mb"].gap.value


def test_more_service_never_costs_less():
    curve = cheapest_by_target(plain.problem(capacity=15), range(1, 9), Exact)
    assert all(found.measures.fill_rate >= target - 1e-9 for target, found in curve.items())
    costs = [found.measures.total_cost for found in curve.values()]
    assert costs == sorted(costs)
    assert costs[0] < costs[-1]
