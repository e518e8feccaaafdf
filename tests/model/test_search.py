"""The fast engine against plain loops."""

import math
from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.distribution import Demand
from core.model.exact import Exact
from core.model.models import MODELS
from core.model.period_based import cycle_table
from core.model.problem import Costs
from core.model.search.many_items import Task, cost_by_review
from core.model.search.one_item import price, solve
from tests.model import plain

models = st.sampled_from(list(MODELS))
items = st.tuples(plain.demands, plain.leads, plain.costs, plain.capacities)


@given(models, items, st.sampled_from([0, 1, 7, 12.5, 30, 500]), st.integers(1, 7))
def test_every_measure_matches_the_equations(model, item, level, review):
    expected = plain.measures(model, *item, level, review)
    found = asdict(price(plain.problem(*item), level, review, MODELS[model]).measures)
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-8)


@given(items, st.integers(0, 40), st.integers(1, 4))
def test_the_closed_form_matches_the_day_by_day_equations(item, level, extra):
    demand, lead, _, capacity = item
    review = lead[-1][0] + extra
    found = price(plain.problem(*item), level, review, MODELS["pb"]).measures
    table = cycle_table(plain.problem(*item), level, review, 1)
    for top, mean, days in (
        (level, found.on_hand, table.on_hand),
        (level - capacity, found.over_storage, table.over_storage),
    ):
        shares, stock = np.array(plain.day_by_day(demand, lead, top, review)).T
        assert mean == pytest.approx(shares @ stock, abs=1e-9)
        assert days == pytest.approx(stock, abs=1e-9)
        assert table.shares == pytest.approx(shares)


@given(models, items, st.sampled_from(["full", "paper"]), st.sampled_from([range(1, 7), (2, 9)]))
def test_the_search_matches_brute_force(model, item, search, reviews):
    cost, level, review = plain.best(model, *item, reviews, stop_early=search == "paper")
    found = solve(plain.problem(*item), reviews, MODELS[model], search).measures
    assert (found.order_up_to, found.review_period) == (level, review)
    assert found.total_cost == pytest.approx(cost, abs=1e-8)


@given(items)
def test_each_review_period_gets_its_own_best_level(item):
    task = Task(lambda: plain.problem(*item), tuple(range(1, 7)))
    costs, levels = zip(*(plain.best_for("exact", *item, t) for t in task.reviews), strict=True)
    assert tuple(solve(task.problem(), [t]).measures.order_up_to for t in task.reviews) == levels
    assert cost_by_review([task])[0] == pytest.approx(costs, abs=1e-8)


@given(models, items, st.sampled_from([0.5, 0.9, 0.98, 0.9999]))
def test_a_fill_rate_target_gets_the_cheapest_policy_that_reaches_it(model, item, target):
    demand, lead, costs, capacity = item
    item = demand, lead, replace(costs, shortage=0), capacity
    _, level, review = plain.best(model, *item, range(1, 6), target)
    found = solve(plain.problem(*item, fill_rate=target), range(1, 6), MODELS[model]).measures
    assert (found.order_up_to, found.review_period) == (level, review)


def test_the_implied_shortage_cost_leads_to_the_same_level():
    free = replace(plain.PAPER_COSTS, shortage=0)
    found = solve(plain.problem(costs=free, capacity=20, fill_rate=0.98), [5])
    costs = replace(free, shortage=found.implied_shortage_cost)
    _, level = plain.best_for("exact", plain.PAPER_DEMAND, plain.PAPER_LEAD, costs, 20, 5)
    assert level == found.measures.order_up_to


@pytest.mark.parametrize("seed", range(25))
def test_the_bound_on_levels_never_hides_a_better_policy(seed):
    """Lumpy mixtures, whose cost has several dips, against a table that reaches x_max."""
    random = np.random.default_rng(seed)
    values = np.sort(random.integers(0, 150, (3, 5)) * (random.random((3, 5)) < 0.7)).astype(float)
    chances = np.sort(random.dirichlet([0.3] * 5, 3))[:, ::-1]
    demand = Demand(values, chances, random.dirichlet([2] * 3))
    costs = Costs(random.choice([0.2, 30]), 0.02, random.choice([0.5, 8, 90]), 0.1)
    problem = replace(plain.problem(costs=costs, capacity=random.integers(0, 200)), demand=demand)
    for model in MODELS.values():
        cheapest = model([problem], range(1, 21), 150 * 23, np.ones(1)).allowed_cost.min()
        found = solve(problem, range(1, 21), model).measures
        assert found.total_cost == pytest.approx(cheapest, abs=1e-6)


def test_a_mixture_is_the_weighted_mean_of_its_scenarios():
    low, high = ((0, 0.5), (2, 0.5)), ((1, 0.25), (7, 0.75))
    tables = np.array([low, high], dtype=float)
    demand = Demand(tables[:, :, 0], tables[:, :, 1], np.array([0.6, 0.4]))
    found = price(replace(plain.problem(capacity=9), demand=demand), 15, 3).measures
    parts = [
        plain.measures("exact", part, plain.PAPER_LEAD, plain.PAPER_COSTS, 9, 15, 3)
        for part in (low, high)
    ]
    for key in ("on_hand", "over_storage", "shortage_per_cycle", "total_cost"):
        assert getattr(found, key) == pytest.approx(0.6 * parts[0][key] + 0.4 * parts[1][key])


def test_fractions_are_planned_like_whole_tenths():
    tenths = [(value / 10, chance) for value, chance in plain.PAPER_DEMAND]
    found = solve(plain.problem(tenths, costs=Costs(0.2, 0.119, 80, 0.476), capacity=2), [4])
    assert found.measures.order_up_to == 2.6
    assert found.measures.total_cost == pytest.approx(0.3915212885, abs=1e-8)


@pytest.mark.parametrize("scale", [123_457, 10**7 + 1])
def test_huge_demand_is_counted_coarsely_within_a_thousandth(scale):
    """Demand, space and order cost times `scale` give the small problem's cost times `scale`."""
    demand = [(value * scale, chance) for value, chance in plain.PAPER_DEMAND]
    costs = replace(plain.PAPER_COSTS, order=0.2 * scale)
    found = solve(plain.problem(demand, costs=costs, capacity=20 * scale), range(4, 13))
    assert found.unit > 1
    assert found.cost_error < 0.001
    assert found.measures.total_cost == pytest.approx(0.3915212885 * scale, rel=0.001)


def test_a_long_lead_time_stays_within_a_thousandth_of_whole_units():
    demand = [(value, 1 / 7) for value in (311, 640, 877, 1003, 1199, 1420, 1733)]
    problem = plain.problem(demand, [(300, 1)], capacity=5000)
    found = solve(problem, range(1, 11))
    assert found.unit > 1
    cheapest = Exact([problem], range(1, 11), 360_000, np.ones(1)).total_cost.min()
    assert found.measures.total_cost == pytest.approx(cheapest, rel=0.001)


@pytest.mark.parametrize("model", MODELS)
def test_no_demand_needs_no_stock(model):
    found = solve(plain.problem([(0, 1)], capacity=0), range(4, 9), MODELS[model]).measures
    assert (found.order_up_to, found.on_hand, found.fill_rate) == (0, 0, 1)


def test_free_holding_stocks_enough_never_to_run_short():
    found = solve(plain.problem(costs=Costs(0, 0, 8, 0)), [2]).measures
    assert (found.order_up_to, found.total_cost) == (6 * (3 + 2), 0)


def test_a_level_far_above_all_demand_is_priced_without_a_table_that_long():
    found = price(plain.problem(capacity=1e9), 1e12, 4).measures
    assert found.on_hand == pytest.approx(1e12 - 7.54, abs=1e-3)
    assert found.over_storage == pytest.approx(1e12 - 1e9 - 7.54, abs=1e-3)
    assert found.shortage_per_cycle == 0
    assert math.isfinite(found.total_cost)
