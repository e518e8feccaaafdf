"""Min-max, fixed lots and lost sales against the literature, a plain chain and the simulator."""

import math
from dataclasses import asdict, replace
from functools import cache

import numpy as np
import pytest

from core.model.distribution import Demand, LeadTime
from core.model.fixed_lot import FixedLot
from core.model.min_max import MinMax
from core.model.models import rule_of
from core.model.order_up_to import OrderUpTo
from core.model.problem import Costs, Practice, Problem
from core.model.search.any_policy import best_under, price_rule
from core.model.search.effort import FOR_CATALOGUE, FOR_ONE_ITEM
from core.model.search.one_item import price, solve
from core.model.simulation.estimates import Packing, simulate
from tests.model import plain, plain_policies

SMALL = ((0, 0.4), (1, 0.3), (3, 0.3))
CARTONS = ((0, 0.5), (6, 0.3), (12, 0.2))
GEOMETRIC = [(k, (5 / 6) ** k / 6) for k in range(200)]
COSTS = Costs(2, 0.3, 4, 0.7)
both_ways = pytest.mark.parametrize("lost", [False, True], ids=["backlog", "lost"])
both_efforts = pytest.mark.parametrize(
    "effort", [FOR_ONE_ITEM, FOR_CATALOGUE], ids=["one item", "catalogue"]
)


def poisson(mean):
    return [(k, math.exp(k * math.log(mean) - mean - math.lgamma(k + 1))) for k in range(250)]


def best(problem, reviews, effort=FOR_ONE_ITEM, **practice):
    return best_under(problem, reviews, Practice(**practice), solve(problem, reviews), effort)


def simulated(problem, rule, review, lost, periods=600_000):
    packing = Packing(rule.for_need, rule.gap) if rule.gap else None
    run = simulate(problem, [rule.top], review, periods, packing=packing, lost=lost)[0]
    return {key: got for key, got in run.estimates(problem.costs).items() if "paper" not in key}


def assert_simulation_agrees(problem, rule, review, lost):
    predicted = asdict(price_rule(problem, rule, review, lost).measures)
    for key, estimate in simulated(problem, rule, review, lost).items():
        slack = 2 * estimate.half_width + 0.003 * estimate.value + 1e-9
        assert predicted[key] == pytest.approx(estimate.value, abs=slack), key


@pytest.mark.parametrize(
    ("mean", "backlog", "order", "point", "top", "cost", "digits"),
    [
        (6, 4, 5, 4, 10, 8.034111561, 9),
        (10, 9, 64, 6, 40, 35.02156, 5),
        (25, 9, 64, 19, 56, 54.26217, 5),
        (40, 9, 64, 33, 87, 64.51185, 5),
        (60, 9, 64, 52, 129, 77.30593, 5),
    ],
)
def test_published_min_max(mean, backlog, order, point, top, cost, digits):
    """Zheng and Federgruen (1991). They charge at the end of the period."""
    problem = plain.problem(poisson(mean), [(0, 1)])
    m = price_rule(problem, MinMax(top, top - point), 1, lost=False).measures
    assert (
        round(m.end_on_hand + backlog * m.end_backlog + order * m.orders_per_period, digits) == cost
    )


@pytest.mark.parametrize(
    ("demand", "penalty", "order", "lead", "rule", "cost"),
    [
        (poisson(5), 4, 0, 2, OrderUpTo(16), 4.6386),
        (poisson(5), 4, 0, 4, OrderUpTo(25), 5.1978),
        (poisson(5), 19, 0, 2, OrderUpTo(21), 7.8422),
        (GEOMETRIC, 4, 0, 2, OrderUpTo(15), 10.7050),
        (GEOMETRIC, 19, 0, 4, OrderUpTo(38), 23.8495),
        (poisson(5), 14, 5, 2, MinMax(23, 6), 11.6181),
        (poisson(5), 14, 5, 2, FixedLot(24, 7), 11.5552),
    ],
)
def test_published_lost_sales(demand, penalty, order, lead, rule, cost):
    """Zipkin (2008); Bijvank, Bhulai and Huh (2015). They count stock after the demand of 5."""
    problem = plain.problem(demand, [(lead, 1)], Costs(order, 1, penalty + 1, 1))
    found = best(problem, [1], policy=rule.name, lost=True).measures
    assert (found.order_up_to, rule_of(found).gap) == (rule.top, rule.gap)
    for measures in (found, price_rule(problem, rule, 1, lost=True).measures):
        assert measures.total_cost - 5 == pytest.approx(cost, rel=0.003)


@both_ways
@pytest.mark.parametrize(
    ("lead", "review"),
    [(((0, 1),), 1), (((2, 1),), 1), (((1, 0.6), (2, 0.4)), 1), (((0, 0.5), (3, 0.5)), 3)],
)
@pytest.mark.parametrize(
    ("rule", "by_hand", "start"),
    [
        (OrderUpTo(5), plain_policies.order_up_to(5), 5),
        (MinMax(7, 4), plain_policies.min_max(3, 7), 7),
        (MinMax(7.5, 4.2), plain_policies.min_max(3.3, 7.5, 0.5), 7.5),
        (MinMax(9, 7, 3), plain_policies.min_max(2, 9, 3), 9),
        (MinMax(4, 6), plain_policies.min_max(-2, 4), 4),
        (FixedLot(7, 4), plain_policies.fixed_lot(3, 4), 7),
        (FixedLot(4, 2), plain_policies.fixed_lot(2, 2), 4),
        (FixedLot(5.5, 2.5), plain_policies.fixed_lot(3, 2.5), 5),
    ],
)
def test_every_measure_equals_a_plain_chain(rule, by_hand, start, lead, review, lost):
    expected = plain_policies.measures(SMALL, lead, COSTS, 2.5, review, by_hand, start, lost)
    found = asdict(price_rule(plain.problem(SMALL, lead, COSTS, 2.5), rule, review, lost).measures)
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-6)


@cache
def by_chain(policy, point, gap, pack, review, lost):
    top = point + gap
    rule = plain_policies.min_max(point, top, pack)
    rule = plain_policies.fixed_lot(point, gap) if policy == "fixed-lot" else rule
    return plain_policies.measures(SMALL, ((1, 1),), COSTS, 5, review, rule, top, lost)


@both_ways
@both_efforts
@pytest.mark.parametrize("target", [None, 0.9])
@pytest.mark.parametrize(("pack", "least"), [(0, 0), (3, 3), (2, 6), (0, 7)])
@pytest.mark.parametrize("policy", ["min-max", "fixed-lot"])
def test_the_optimum_equals_brute_force(policy, pack, least, target, effort, lost):
    everything = [
        by_chain(policy, point, gap, pack or 1, review, lost)
        for review in (1, 2)
        for point in range(7)
        for gap in range(least or 1, 10, pack or 1)
    ]
    cheapest = min(
        m["total_cost"] - bool(target) * COSTS.shortage * 1.2 * (1 - m["fill_rate"])
        for m in everything
        if m["fill_rate"] >= (target or 0)
    )
    costs = replace(COSTS, shortage=0) if target else COSTS
    problem = plain.problem(SMALL, ((1, 1),), costs, 5, fill_rate=target)
    found = best(problem, (1, 2), effort, policy=policy, lost=lost, pack=pack, least=least).measures
    assert found.total_cost == pytest.approx(cheapest, rel=1e-6 if effort is FOR_ONE_ITEM else 0.01)
    gap = rule_of(found).gap
    assert gap >= least and gap % (pack or 1) == 0 and found.fill_rate >= (target or 0)


@both_ways
@pytest.mark.parametrize(
    "rule", [OrderUpTo(34), MinMax(44, 19), MinMax(48, 24, 6), FixedLot(45, 17)]
)
@pytest.mark.parametrize("lead", [plain.PAPER_LEAD, ((2, 0.3), (5, 0.4), (9, 0.3))])
def test_scenarios_with_random_lead_times_and_overflow(lead, rule, lost):
    values = np.array([[0.0, 1, 4], [0, 5, 13]])
    demand = Demand(values, np.array([[0.5, 0.3, 0.2], [0.3, 0.5, 0.2]]), np.array([0.4, 0.6]))
    assert_simulation_agrees(Problem(demand, LeadTime.of(lead), COSTS, 15), rule, 3, lost)


@both_ways
@pytest.mark.parametrize(
    ("demand", "rule"),
    [
        (CARTONS, FixedLot(35, 12)),
        (CARTONS, FixedLot(65, 18)),
        (CARTONS, MinMax(40, 27, 12)),
        (((5, 1),), FixedLot(19, 10)),
        (plain.PAPER_DEMAND, FixedLot(10.3, 7)),
        (plain.PAPER_DEMAND, MinMax(1e9, 10)),
        (((0.25, 0.5), (1.37, 0.5)), FixedLot(4.5, 3)),
    ],
)
def test_awkward_numbers_agree_with_the_simulator(demand, rule, lost):
    assert_simulation_agrees(plain.problem(demand, costs=COSTS, capacity=15), rule, 1, lost)


@both_ways
@pytest.mark.parametrize("review", [1, 4])
@pytest.mark.parametrize("policy", [MinMax, FixedLot])
def test_a_gap_of_one_unit_is_order_up_to(policy, review, lost):
    problem = plain.problem(capacity=6)
    expected = (
        price_rule(problem, OrderUpTo(14), review, True) if lost else price(problem, 14, review)
    )
    found = price_rule(problem, policy(14, 1), review, lost).measures
    same = replace(found, policy="order-up-to", reorder_point=None, lot_size=None)
    assert asdict(same) == pytest.approx(asdict(expected.measures), abs=1e-7)


@both_ways
@both_efforts
def test_best_keeps_the_simpler_policy_unless_another_saves_over_one_percent(effort, lost):
    savings = []
    for order in (0, 0.06, 0.064, 0.07, 0.1):
        problem = plain.problem(lead=((1, 1),), costs=replace(plain.PAPER_COSTS, order=order))
        simple, other, chosen = (
            best(problem, [1], effort, policy=name, lost=lost).measures
            for name in ("order-up-to", "min-max", "best")
        )
        savings.append(1 - other.total_cost / simple.total_cost)
        assert chosen == (other if savings[-1] > 0.01 else simple)
    assert any(1e-6 < saving < 0.01 for saving in savings) and max(savings) > 0.01


def test_a_catalogue_prices_a_slow_lumpy_item_without_sampling():
    demand = ((0, 0.8), (2, 0.08), (6, 0.05), (12, 0.04), (25, 0.02), (70, 0.01))
    problem = plain.problem(demand, costs=replace(plain.PAPER_COSTS, shortage=2), capacity=15)
    found = best(problem, [1], FOR_CATALOGUE, lost=True)
    assert found.sampling_error is None
    for key, run in simulated(problem, rule_of(found.measures), 1, True, 1_500_000).items():
        slack = 2 * run.half_width + (0.1 if key == "stockout_probability" else 0.01) * run.value
        assert getattr(found.measures, key) == pytest.approx(run.value, abs=slack), key


@both_ways
@pytest.mark.parametrize("policy", ["order-up-to", "min-max", "fixed-lot"])
def test_a_ceiling_holds_when_the_target_is_out_of_reach(policy, lost):
    problem = plain.problem(costs=replace(COSTS, shortage=0), fill_rate=0.99, ceiling=9)
    found = best(problem, [2], FOR_CATALOGUE, policy=policy, lost=lost).measures
    assert found.order_up_to == 9 and 0.5 < found.fill_rate < 0.99


@both_efforts
def test_a_lot_in_a_narrow_dip_far_from_the_best_with_backlog_is_found(effort):
    """With backlog the best lot is 3. The day-by-day shop of the benchmark finds 34, at 23.85."""
    units = np.arange(60.0)
    rows = [[math.exp(-m) * m**k / math.factorial(k) for k in range(60)] for m in (2.0, 5.0, 10.0)]
    demand = Demand(np.tile(units, (3, 1)), np.array(rows), np.array([0.25, 0.5, 0.25]))
    problem = Problem(demand, LeadTime.of([(1, 1)]), Costs(55, 1, 0, 3), math.inf, 0.7)
    practice = Practice(policy="fixed-lot", lost=True)
    found = best_under(problem, [7], practice, solve(problem, [7]), effort).measures
    assert found.total_cost == pytest.approx(23.85, rel=0.01)
