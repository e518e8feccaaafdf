"""A target that items reach together, against brute force."""

import itertools
import math

import numpy as np
import pytest

from core.model.distribution import Demand, LeadTime
from core.model.models import MODELS
from core.model.problem import Costs, Problem
from core.model.search.one_item import solve
from core.planning.catalogue import Catalogue
from core.planning.plan import make_plan, plan_item
from tests import samples

DEMAND = {
    "steady": samples.sales(1, mean=4),
    "slow": samples.sales(2, mean=0.5),
    "lumpy": [0, 0, 0, 1, 0, 0, 0, 9, 0, 0] * 6,
}
COSTS = Costs(0.2, 0.0119, 0, 0.0238)


def plan(demand=DEMAND, values=None, **settings):
    usual = {"fill_rate": "92%", "fill_rate_scope": "catalogue", "review_period": 3}
    return make_plan(samples.project(demand, values, **usual | settings))


def served(rows, worth=None):
    asked = [row.mean_demand * (worth or {}).get(row.item, 1) for row in rows]
    return np.average([row.measures.fill_rate for row in rows], weights=asked)


def many(items=30):
    rng = np.random.default_rng(0)
    sizes = rng.choice([1, 1, 6, 20], (items, 1))
    sales = sizes * rng.poisson(rng.lognormal(0.5, 1, (items, 1)) / sizes + 0.05, (items, 120))
    return {str(number): units for number, units in enumerate(sales)}


def brute_force(target, worth, capacity=math.inf, reviews=(3,)):
    """The least total cost of all combinations of policies that reach the target."""
    cost, short, asked = np.zeros(()), np.zeros(()), 0
    for item, sales in DEMAND.items():
        value, pairs = np.mean(sales) * worth.get(item, 1), samples.pairs(sales)
        policies = itertools.product(range(42), reviews)
        costs, rates = np.transpose(
            [samples.exact_policy(pairs, COSTS, capacity, *p) for p in policies]
        )
        cost, short = np.add.outer(cost, costs), np.add.outer(short, (1 - rates) * value)
        asked += value
    return cost[short <= (1 - target) * asked].min()


@pytest.mark.parametrize("target", [0.8, 0.92, 0.98])
@pytest.mark.parametrize(
    ("worth", "capacity", "reviews"),
    [
        ({}, math.inf, (3,)),
        ({"steady": 1, "slow": 30, "lumpy": 4}, math.inf, (3,)),
        ({}, 8, (3,)),
        ({}, math.inf, (2, 5)),
    ],
)
def test_it_reaches_the_target_at_about_the_least_cost(target, worth, capacity, reviews):
    values = {item: {"unit_cost": cost} for item, cost in worth.items()}
    allowed = ",".join(map(str, reviews))
    found = plan(values=values, fill_rate=target, capacity=capacity, review_period=allowed)
    least = brute_force(target, worth, capacity, reviews)
    assert found.fill_rate == pytest.approx(served(found.rows, worth))
    assert found.fill_rate >= target - 1e-8
    assert least - 1e-9 <= found.total("total_cost") <= 1.03 * least


def test_one_item_alone_gets_the_level_of_its_own_target():
    alone = {"A": DEMAND["lumpy"]}
    assert plan(alone).row("A").measures == plan(alone, fill_rate_scope="item").row("A").measures


def test_each_class_reaches_its_own_target():
    found = plan(many(), fill_rate="A:98%,B:90%,C:90%")
    for name, target in {"A": 0.98, "B": 0.9, "C": 0.9}.items():
        rows = [row for row in found.rows if row.abc_class == name]
        assert target - 1e-8 <= served(rows) <= target + 0.01
        assert found.pools[name].reached == pytest.approx(served(rows))


@pytest.mark.parametrize("own", [0.5, 0.999])
def test_an_item_keeps_a_target_of_its_own(own):
    values = {"3": {"fill_rate": own}}
    found, apart = plan(many(), values), plan(many(), values, fill_rate_scope="item")
    assert found.row("3").measures == apart.row("3").measures
    assert 0.92 - 1e-8 <= served(found.rows) <= 0.925


def test_the_saving_is_against_one_target_for_each_item_at_equal_service():
    each = plan(many(), fill_rate="90%", fill_rate_scope="item", order_cost=0)
    found = plan(many(), fill_rate=f"{each.fill_rate:.8f}", order_cost=0)
    saving = 1 - found.total("total_cost") / each.total("total_cost")
    assert saving > 0.1
    assert found.pools[""].saving == pytest.approx(saving, abs=0.01)
    assert (np.diff(found.pools[""].together.stock) >= 0).all()


@pytest.mark.parametrize("demand_model", ["empirical", "adaptive"])
@pytest.mark.parametrize("shared_review", ["no", "yes"])
def test_it_shares_a_warehouse(demand_model, shared_review):
    values = {item: {"supplier": "Z"} for item in many(12)}
    settings = {"warehouse_space": 100, "overflow_cost": "4x", "review_period": "2-6"}
    settings |= {"demand_model": demand_model, "shared_review": shared_review}
    found = plan(many(12), values, **settings)
    each = plan(many(12), values, fill_rate_scope="item", **settings)
    assert sum(row.capacity for row in found.rows) <= 100
    assert 0.92 - 1e-8 <= found.fill_rate <= 0.925
    assert found.split.total_cost == pytest.approx(found.total("total_cost"))
    assert found.total("total_cost") < each.total("total_cost")
    alone = plan_item(Catalogue(found.catalogue.project), "1")
    assert alone.measures == found.row("1").measures


def test_a_target_out_of_reach_is_said():
    found = plan({"rare": [0] * 100 + [40] + [0] * 19}, demand_model="adaptive", fill_rate="99.99%")
    assert found.fill_rate < 0.9999
    assert "out of reach" in found.warnings[-1]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("shortage", "target"), [(8, None), (0, 0.99)])
@pytest.mark.parametrize("ceiling", [0, 17, 500])
def test_no_level_exceeds_a_ceiling(model, shortage, target, ceiling):
    given = (Demand.of([(0, 0.6), (9, 0.4)]), LeadTime.of([(2, 1)]), Costs(0, 0.01, shortage, 0.01))
    free = solve(Problem(*given, fill_rate=target), [4], MODELS[model]).measures.order_up_to
    found = solve(Problem(*given, fill_rate=target, ceiling=ceiling), [4], MODELS[model])
    assert 17 < free < 500
    assert found.measures.order_up_to == min(free, ceiling)


def test_a_cheap_seller_that_a_flat_holding_cost_leaves_unstocked_is_held():
    twins = dict.fromkeys(("cheap", "dear"), samples.sales(1, mean=20))
    values = {"cheap": {"unit_cost": 1}, "dear": {"unit_cost": 100}}
    flat, by_value = plan(twins, values), plan(twins, values, holding_rate="25%")
    assert "Give a yearly holding cost" in flat.row("cheap").hold
    assert "Give a yearly holding cost" in flat.warnings[0]
    assert flat.row("dear").hold is None
    assert [row.measures.fill_rate for row in by_value.rows] == pytest.approx([0.92] * 2, abs=0.03)
    assert not by_value.warnings
    assert not any(row.hold for row in by_value.rows)
