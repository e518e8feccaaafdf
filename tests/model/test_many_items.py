"""The staged, batched search against one table that holds every policy."""

import math
import threading
import time
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.errors import Cancelled, InputError
from core.model.distribution import Demand
from core.model.measures import measure
from core.model.models import MODELS
from core.model.problem import Costs
from core.model.search.bounds import beyond_levels, later_reviews, steady_demand
from core.model.search.many_items import Task, cost_by_review, solve_all
from core.model.search.one_item import solve
from tests.model import plain

REVIEWS = [tuple(range(1, 41)), tuple(range(4, 20)), (1, 7, 14, 28, 45)]


def task(problem, reviews=(4,)):
    return Task(lambda: problem, reviews)


def random_problem(random):
    """Steady or lumpy, one scenario or three, with a shortage cost or a target."""
    count = random.choice([1, 1, 1, 3])
    values = np.sort(random.integers(1, random.choice([3, 12, 30]), (count, 3))).astype(float)
    values[:, 0] *= random.random() < 0.3
    demand = Demand(values, random.dirichlet([3, 1, 0.4], count), random.dirichlet([2] * count))
    target = random.choice([None, None, None, 0.6, 0.98])
    holding = random.choice([0.0119, 0.3])
    shortage = 0 if target else random.choice([0.05, 1, 8, 200])
    costs = Costs(
        random.choice([0, 0.2, 5, 60]), holding, shortage, holding * random.choice([1, 9])
    )
    lead = [plain.PAPER_LEAD, ((0, 1),), ((2, 0.5), (9, 0.5))][random.integers(3)]
    capacity = random.choice([0, 7.5, 40, math.inf])
    return replace(
        plain.problem(lead=lead, costs=costs, capacity=capacity), demand=demand, fill_rate=target
    )


def table_of(problem, model, reviews, cells=None):
    """By default up to x_max, so that no bound is needed."""
    cells = cells or int(problem.demand.largest) * (problem.lead_time.longest + reviews[-1]) + 2
    return model([problem], reviews, cells, np.ones(1))


@given(st.integers(0, 10**6), st.sampled_from(["exact", *MODELS]), st.sampled_from(REVIEWS))
def test_a_catalogue_gets_the_policies_of_the_full_search(seed, name, reviews):
    random, model = np.random.default_rng(seed), MODELS[name]
    problems = [random_problem(random) for _ in range(6)]
    tasks = [task(problem, reviews) for problem in problems]
    results = zip(problems, solve_all(tasks, model), cost_by_review(tasks, model), strict=True)
    for problem, solution, by_review in results:
        costs, found = table_of(problem, model, reviews).allowed_cost[:, 0], solution.measures
        assert by_review == pytest.approx(costs.min(axis=1), abs=1e-6)
        assert found.total_cost == pytest.approx(costs.min(), abs=1e-6)
        row, level = reviews.index(found.review_period), int(found.order_up_to)
        assert costs[row, level] == pytest.approx(costs.min(), abs=1e-6)
        assert np.all(costs.ravel()[: row * costs.shape[1] + level] > costs[row, level] - 1e-9)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("packs", [(1, 6, 25), (6, 12, 7), (25, 25, 300)])
def test_one_table_for_items_with_their_own_packs_and_lead_times(name, packs):
    leads = [plain.PAPER_LEAD, ((0, 1),), ((2, 0.5), (5, 0.5))]
    demands = [tuple((value * pack, p) for value, p in plain.PAPER_DEMAND) for pack in packs]
    problems = [plain.problem(d, lead, capacity=40) for d, lead in zip(demands, leads, strict=True)]
    reviews = (1, 2, 5)
    table = MODELS[name](problems, reviews, 400, np.ones(3))
    for item, row, level in product(range(3), range(3), (0, 13, 24, 151, 300, 398)):
        terms = (demands[item], leads[item], plain.PAPER_COSTS, 40, level, reviews[row])
        found = measure(table, item, row, level)
        for key, expected in plain.measures(name, *terms).items():
            assert getattr(found, key) == pytest.approx(expected, abs=1e-7), (item, row, level, key)


@given(st.integers(0, 10**6), st.sampled_from(["exact", *MODELS]), st.sampled_from([1, 3, 8]))
def test_no_policy_is_below_its_floor(seed, name, count):
    random, model, reviews = np.random.default_rng(seed), MODELS[name], REVIEWS[seed % 2]
    problem = random_problem(random)
    costs = table_of(problem, model, reviews).allowed_cost[:, 0] + 1e-6
    least = costs.min(axis=1, keepdims=True)
    small = table_of(problem, model, reviews[:count], int(random.integers(3, 60)))
    beyond = costs[:count, small.cells - 1 :].min(axis=1, keepdims=True, initial=np.inf)
    assert np.all((beyond_levels(small) <= beyond) | (small.most_demand < small.cells - 1))
    assert np.all(small.ordering_cost + steady_demand(small, small.periods) <= least[:count])
    later = np.array(reviews[count:], dtype=float)[:, None]
    assert np.all(later_reviews(small, least[:count] - 1e-6, later) <= least[count:])


def test_the_papers_steps_go_on_past_the_first_table():
    item = plain.PAPER_DEMAND, plain.PAPER_LEAD, Costs(3, 0.0119, 8, 0.0476), 200
    _, level, review = plain.best("pb", *item, range(4, 20), stop_early=True)
    (found,) = solve_all([task(plain.problem(*item), REVIEWS[1])], MODELS["pb"], "paper")
    assert (found.measures.order_up_to, found.measures.review_period) == (level, review)


@pytest.mark.parametrize("target", np.linspace(0.5, 0.999, 40).tolist())
def test_a_level_at_the_end_of_a_table_gets_its_own_stock_out_probability(target):
    item = ((0, 0.9), (1, 0.05), (4, 0.03), (9, 0.02)), plain.PAPER_LEAD, Costs(5, 0.01, 0, 0.01), 9
    found = solve(plain.problem(*item, fill_rate=target), [30]).measures
    expected = plain.measures("exact", *item, found.order_up_to, 30)["stockout_probability"]
    assert found.stockout_probability == pytest.approx(expected)


def test_an_item_that_fails_never_stops_the_others():
    def raising(error):
        def build():
            raise error

        return Task(build, (4,))

    good = task(plain.problem(capacity=20))
    bad = [
        raising(InputError("No history.", "item")),
        raising(KeyError("x")),
        raising(MemoryError()),
        task(plain.problem(), ()),
        task(plain.problem(costs=Costs(0.2, math.nan, 8, 1))),
        task(plain.problem(costs=Costs(0.2, 1e307, 1e307, 1e307))),
        task(plain.problem([(0, 0.5), (1e200, 0.5)])),
    ]
    for solver in (solve_all, cost_by_review):
        first, *errors, last = solver([good, *bad, good])
        assert [type(error) for error in errors] == [InputError] * len(bad)
        assert (str(errors[0]), errors[0].option) == ("No history.", "item")
        for found in (first, last):
            cost = found.measures.total_cost if solver is solve_all else found[0]
            assert cost == pytest.approx(0.3915212885)


def test_progress_counts_items_in_the_calling_thread():
    calls = []

    def progress(*call):
        calls.append((*call, threading.current_thread()))

    assert len(solve_all([task(plain.problem())] * 50, progress=progress)) == 50
    assert calls[0] == ("Planning", 0, 50, threading.current_thread())
    assert calls[-1] == ("Planning", 50, 50, threading.current_thread())
    assert solve_all([]) == cost_by_review([]) == []


def test_cancel_stops_the_work():
    built = []

    def slow():
        built.append(time.sleep(0.001))
        return plain.problem()

    def cancel(activity, done, total):
        if built:
            raise Cancelled

    with pytest.raises(Cancelled):
        solve_all([Task(slow, (4,))] * 100_000, progress=cancel)
    for thread in threading.enumerate():
        if thread.name.startswith("solver"):
            thread.join()
    assert len(built) < 50_000


def test_long_review_periods_do_not_coarsen_the_unit_of_short_ones():
    demand = [(value * 37, chance) for value, chance in plain.PAPER_DEMAND]
    problem = plain.problem(demand, costs=replace(plain.PAPER_COSTS, order=7.4), capacity=740)
    reviews = tuple(range(4, 731))
    found = solve(problem, reviews)
    assert (found.unit, found.measures.order_up_to, found.measures.review_period) == (1, 26 * 37, 4)
    assert cost_by_review([task(problem, reviews)])[0][0] == pytest.approx(0.3915212885 * 37)


def test_a_coarse_unit_allows_for_the_levels_between_its_own():
    """Demand is 0 or v, and takes no time. The level that serves 90% of it is 0.9 v."""
    for value in (1_000_003, 7_654_321, 33_333_331):
        problem = plain.problem(
            [(0, 0.5), (value, 0.5)], [(0, 1)], Costs(0, 1, 0, 1), fill_rate=0.9
        )
        found = solve(problem, [1])
        assert abs(found.measures.total_cost / (0.9 * value) - 1) <= found.cost_error < 0.001


def test_free_holding_of_millions_takes_the_longest_review_period():
    found = solve(plain.problem([(1e6, 0.5), (3e6, 0.5)], costs=Costs(0.2, 0, 8, 0)), range(1, 61))
    assert (found.measures.review_period, found.measures.shortage_per_cycle) == (60, 0)
    assert found.measures.total_cost == pytest.approx(0.2 / 60)
