"""A catalogue's lost sales without sampling, against the full chain and the simulator."""

import math
from dataclasses import asdict, replace

import numpy as np
import pytest

from core.model.distribution import Demand, LeadTime
from core.model.models import rule_of
from core.model.problem import Costs, Problem
from core.model.search.any_policy import price_rule
from core.model.search.effort import FOR_CATALOGUE, FOR_ONE_ITEM
from tests.model import plain
from tests.model.test_policies import COSTS, GEOMETRIC, SMALL, best, poisson, simulated

ORDERS = np.array([0.0, 2, 6, 12, 25, 70])
LUMPY = Demand(
    np.array([0 * ORDERS, ORDERS, 3 * ORDERS]),
    np.tile([0.6, 0.16, 0.1, 0.08, 0.04, 0.02], (3, 1)),
    np.array([0.1, 0.6, 0.3]),
)


@pytest.mark.parametrize(
    ("demand", "lead", "review", "tolerance"),
    [
        (SMALL, ((0, 1),), 2, 1e-6),
        (SMALL, ((0, 0.3), (1, 0.3), (3, 0.4)), 3, 1e-6),
        (GEOMETRIC, ((2, 1),), 1, 1e-3),
        (poisson(2), ((3, 1),), 1, 5e-3),
        (SMALL, ((2, 0.3), (3, 0.3), (4, 0.4)), 2, 5e-3),
    ],
)
def test_every_measure_is_that_of_the_full_chain(demand, lead, review, tolerance):
    problem = plain.problem(demand, lead, replace(COSTS, shortage=2), 4)
    found = best(problem, [review], FOR_CATALOGUE, lost=True).measures
    exact = price_rule(problem, rule_of(found), review, lost=True)
    assert exact.sampling_error is None
    for key, value in asdict(exact.measures).items():
        if isinstance(value, float):
            assert getattr(found, key) == pytest.approx(value, rel=tolerance, abs=tolerance), key


@pytest.mark.parametrize("target", [0.7, 0.95])
@pytest.mark.parametrize(
    ("lead", "review"), [({14: 1}, 7), ({3: 1}, 7), ({60: 1}, 7), ({15: 0.6, 20: 0.4}, 7)]
)
def test_a_lumpy_item_delivers_its_target_without_sampling(lead, review, target):
    problem = Problem(LUMPY, LeadTime.of(lead.items()), replace(COSTS, shortage=0), 100, target)
    found = best(problem, [review], FOR_CATALOGUE, lost=True)
    run = simulated(problem, rule_of(found.measures), review, True, 3_000_000)
    assert found.sampling_error is None
    assert found.measures.total_cost == pytest.approx(run["total_cost"].value, rel=0.015)
    assert run["fill_rate"].value == pytest.approx(target, abs=0.005)


@pytest.mark.parametrize(
    ("demand", "lead", "review"),
    [
        (((49, 0.3), (50, 0.4), (51, 0.3)), ((10, 1),), 1),
        (poisson(20), ((10, 1),), 7),
        (poisson(5), ((3, 0.25), (5, 0.5), (9, 0.25)), 7),
    ],
    ids=["steady", "starved", "arrives around a review"],
)
def test_what_pooling_would_get_wrong_is_sampled(demand, lead, review):
    problem = plain.problem(demand, lead, Costs(0, 1, 0, 1), math.inf, fill_rate=0.7)
    assert best(problem, [review], FOR_CATALOGUE, lost=True).sampling_error is not None


@pytest.mark.parametrize("order", [0.1, 30])
def test_the_quick_gap_search_is_near_the_thorough_one(order):
    problem = Problem(LUMPY, LeadTime.of([(4, 1)]), Costs(order, 0.02, 1, 0.02), math.inf)
    quick, thorough = (
        best(problem, [2], effort, policy="min-max", lost=True).measures
        for effort in (FOR_CATALOGUE, FOR_ONE_ITEM)
    )
    true = price_rule(problem, rule_of(quick), 2, lost=True).measures
    assert true.total_cost < 1.01 * thorough.total_cost
