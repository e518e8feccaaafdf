"""The warehouse split against dynamic programming on costs from plain loops."""

import math
import threading
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from core.errors import Cancelled, InputError
from core.model.distribution import Demand
from core.model.models import MODELS
from core.model.problem import Costs
from core.model.search.many_items import Task
from core.planning.space.split import Claim, split_space
from tests.model import plain

REVIEWS = (1, 2, 3, 5, 9)
LUMPY = ((0, 0.6), (1, 0.2), (3, 0.15), (20, 0.05))


def claim(problem, volume=1, fixed=False, reviews=REVIEWS):
    return Claim(Task(lambda: problem, reviews), volume, fixed)


def scenarios(problem):
    demand = problem.demand
    for weight, values, chances in zip(demand.weights, demand.values, demand.chances, strict=True):
        yield weight, np.bincount(values.astype(int), chances)


@cache
def cost_by_capacity(problem, paper=False, reviews=REVIEWS):
    """The least cost at W = 0, 1, ... x_max, by convolution and by trying every S and T."""
    lead_time, costs = problem.lead_time, problem.costs
    top = int(problem.demand.largest) * (lead_time.longest + reviews[-1])
    levels = np.arange(top + 1)
    left, short = np.zeros((2, reviews[-1] + 1, top + 1))
    orders = np.zeros(reviews[-1] + 1)
    gap = levels[:, None] - levels
    for weight, one in scenarios(problem):
        totals = [np.eye(1, top + 1)[0]]
        for _ in range(lead_time.longest + reviews[-1]):
            totals.append(np.convolve(totals[-1], one)[: top + 1])
        for j in range(reviews[-1] + 1):
            mixed = lead_time.chances @ np.array([totals[n + j] for n in lead_time.periods])
            left[j] += weight * (gap.clip(0) * mixed).sum(axis=1)
            short[j] += weight * ((-gap).clip(0) * mixed).sum(axis=1)
            orders[j] += weight * (1 if paper else 1 - totals[j][0])
    least = np.full(top + 1, np.inf)
    for review in reviews:
        on_hand, unserved = left[:review].mean(axis=0), short[review] - (0 if paper else short[0])
        own = (costs.order * orders[review] + costs.shortage * unserved) / review
        own += costs.holding * on_hand
        if problem.fill_rate:
            own[unserved > (1 - problem.fill_rate) * problem.demand.mean * review + 1e-9] = np.inf
        if paper:
            own[levels < problem.demand.smallest * (lead_time.shortest + review)] = np.inf
        cost = own[:, None] + costs.surcharge * on_hand[gap.clip(0)]
        least = np.minimum(least, cost.min(axis=0))
    return least


def best_by_space(curves, volumes, space):
    """The least total cost in each whole space up to `space`, for whole volumes."""
    best = np.zeros(space + 1)
    for curve, volume in zip(curves, volumes, strict=True):
        before, best = best, np.full(space + 1, np.inf)
        for units, cost in enumerate(curve[: space // volume + 1]):
            used = units * volume
            best[used:] = np.minimum(best[used:], before[: space + 1 - used] + cost)
    return best


def lumpy_problem(random):
    count = random.choice([1, 1, 3])
    values = np.sort(random.integers(1, random.choice([4, 14]), (count, 3))).astype(float)
    values[:, 0] *= random.random() < 0.25
    demand = Demand(values, random.dirichlet([3, 1, 0.5], count), random.dirichlet([2] * count))
    target = random.choice([None, None, None, 0.8, 0.98])
    holding = random.choice([0.0119, 0.1])
    costs = Costs(
        random.choice([0, 0.2, 5]),
        holding,
        0 if target else random.choice([1, 8, 60]),
        holding * random.choice([1, 2, 5, 10, 100]),
    )
    lead = [plain.PAPER_LEAD, ((0, 1),), ((4, 1),)][random.integers(3)]
    return replace(plain.problem(lead=lead, costs=costs, fill_rate=target), demand=demand)


def lumpy_case(seed, count):
    random = np.random.default_rng(seed)
    problems = [lumpy_problem(random) for _ in range(count)]
    volumes = random.choice([1, 2, 7, 40], count).tolist()
    paper = seed % 4 == 3
    curves = [cost_by_capacity(problem, paper) for problem in problems]
    ample = sum(v * int(np.argmax(c < c[-1] + 1e-6)) for c, v in zip(curves, volumes, strict=True))
    space = int(ample * random.choice([0.03, 0.15, 0.4, 0.8]))
    claims = [claim(problem, volume) for problem, volume in zip(problems, volumes, strict=True)]
    return split_space(claims, space, MODELS["pb" if paper else "exact"]), curves, volumes, space


@pytest.mark.parametrize(("seed", "count"), list(enumerate([*[2, 3, 4, 5, 6] * 8, 1, 18, 25, 70])))
def test_the_split_is_as_good_as_dynamic_programming(seed, count):
    split, curves, volumes, space = lumpy_case(seed, count)
    best = best_by_space(curves, volumes, space)[-1]
    assert split.capacities @ volumes == split.space_used <= space
    assert best - 1e-7 <= split.total_cost <= best * 1.001 + 1e-7
    assert best * 0.99 - 1e-7 <= split.lower_bound <= best + 1e-7
    assert split.total_cost <= split.proportional_cost * (1 + 1e-9)
    for curve, capacity, solution in zip(curves, split.capacities, split.solutions, strict=True):
        assert capacity == int(capacity)
        expected = curve[min(int(capacity), len(curve) - 1)]
        assert solution.measures.total_cost == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_no_review_period_is_overlooked_among_many(seed):
    """Every other item has free own space, so that its best T grows with its capacity."""
    random, reviews = np.random.default_rng(seed), tuple(range(1, 21))
    problems = [lumpy_problem(random) for _ in range(4)]
    problems[::2] = [replace(p, costs=replace(p.costs, holding=0.0)) for p in problems[::2]]
    split = split_space([claim(problem, reviews=reviews) for problem in problems], 20 * seed)
    curves = [cost_by_capacity(problem, reviews=reviews) for problem in problems]
    best = best_by_space(curves, [1] * 4, 20 * seed)[-1]
    assert split.lower_bound - 1e-7 <= best == pytest.approx(split.total_cost, rel=0.001)


@pytest.mark.parametrize(("seed", "count"), [(100, 2), (101, 5), (102, 60)])
def test_the_plot_follows_the_best_cost_of_every_size(seed, count):
    split, curves, volumes, space = lumpy_case(seed, count)
    best = best_by_space(curves, volumes, int(split.sizes[-1]) + 1)
    assert (np.diff(split.sizes) > 0).all()
    assert (np.diff(split.costs) <= 0).all()
    assert split.sizes[0] == 0
    assert np.interp(space, split.sizes, split.costs) == split.total_cost
    assert split.costs == pytest.approx(best[(split.sizes + 1e-9).astype(int)], rel=0.01)
    assert split.costs[-1] == pytest.approx(sum(curve[-1] for curve in curves), rel=1e-3)


@pytest.mark.parametrize("space", [0, 5, 14, 22])
def test_the_price_is_what_one_more_unit_saves(space):
    problem = plain.problem()
    curve = cost_by_capacity(problem, reviews=(4,))
    split = split_space([claim(problem, 3, reviews=(4,))], 3 * space)
    assert split.price == pytest.approx((curve[space] - curve[space + 1]) / 3, rel=1e-6)


def test_no_space_rents_everything_and_ample_space_nothing():
    free_to_rent = plain.problem(LUMPY, costs=Costs(0.2, 0.0119, 8, 0.0119))
    problems = [plain.problem(), plain.problem(LUMPY), free_to_rent, plain.problem([(0, 1)])]
    claims = [claim(problem, 2) for problem in problems]
    none, ample = split_space(claims, 0), split_space(claims, 1e6)
    assert none.total_cost == pytest.approx(sum(cost_by_capacity(p)[0] for p in problems))
    assert none.rented_space == pytest.approx(sum(2 * s.measures.on_hand for s in none.solutions))
    assert none.space_used == 0
    assert ample.total_cost == pytest.approx(sum(cost_by_capacity(p)[-1] for p in problems))
    assert ample.lower_bound == pytest.approx(ample.total_cost)
    assert (ample.price, ample.rented_space, ample.sizes[-1]) == (0, 0, 1e6)
    assert ample.space_used <= sum(2 * s.measures.order_up_to for s in ample.solutions)


def test_a_fixed_item_keeps_its_capacity_and_uses_up_space():
    fixed, others = plain.problem(capacity=10), [plain.problem(capacity=1), plain.problem(LUMPY)]
    claims = [claim(fixed, 3, fixed=True), claim(others[0], 1), claim(others[1], 2)]
    split = split_space(claims, 70)
    curves = [cost_by_capacity(problem) for problem in others]
    kept = cost_by_capacity(fixed)[10]
    assert split.capacities[0] == 10
    assert split.total_cost == pytest.approx(kept + best_by_space(curves, [1, 2], 40)[-1], rel=3e-4)
    assert (split.sizes[0], split.space_used) == (30, 70)
    # Means of 2.6 and 1.65 share 40 as 17.6 and 11.2 units.
    assert split.proportional_cost == pytest.approx(kept + curves[0][18] + curves[1][11])
    assert split_space(claims[:1], 30).total_cost == pytest.approx(kept)


def test_fractional_demand_gets_capacities_in_its_own_step():
    tenths = [(value / 10, chance) for value, chance in plain.PAPER_DEMAND]
    claims = [claim(plain.problem(tenths, costs=Costs(0.2, 0.119, 80, 0.476)), 1)]
    split = split_space([*claims, claim(plain.problem(LUMPY), 0.1)], 3.3)
    curves = [cost_by_capacity(plain.problem()), cost_by_capacity(plain.problem(LUMPY))]
    assert split.total_cost == pytest.approx(best_by_space(curves, [1, 1], 33)[-1], rel=3e-4)
    assert split.capacities[0] == round(split.capacities[0], 1)
    assert split.space_used == pytest.approx(3.3) and split.space_used <= 3.3


def test_huge_demand_is_split_in_a_coarser_unit():
    """Scaled up, the item is the small one with capacities in fractions of a unit allowed."""
    scale = 123_457
    demand = [(value * scale, chance) for value, chance in plain.PAPER_DEMAND]
    huge = plain.problem(demand, costs=Costs(0.2, 0.0119 / scale, 8 / scale, 0.0476 / scale))
    split = split_space([claim(huge, 1 / scale), claim(plain.problem(LUMPY))], 40)
    curves = [cost_by_capacity(plain.problem()), cost_by_capacity(plain.problem(LUMPY))]
    best = best_by_space(curves, [1, 1], 40)[-1]
    assert split.solutions[0].unit > 1
    assert split.total_cost == pytest.approx(best, rel=0.002)
    assert best * 0.995 <= split.lower_bound <= best


def test_an_item_that_takes_no_space_gets_all_it_can_use():
    split = split_space([claim(plain.problem(), 0), claim(plain.problem(LUMPY))], 0)
    unlimited = cost_by_capacity(plain.problem())[-1]
    assert split.solutions[0].measures.total_cost == pytest.approx(unlimited)
    assert split.capacities[1] == 0


def test_an_item_that_fails_leaves_the_space_to_the_others():
    def broken():
        raise InputError("No history.")

    failing = [Claim(Task(broken, REVIEWS), 1, fixed) for fixed in (False, True)]
    split = split_space([*failing, claim(plain.problem())], 9)
    assert [str(error) for error in split.solutions[:2]] == ["No history."] * 2
    assert split.capacities.tolist() == [0, 0, 9]
    assert split.total_cost == pytest.approx(cost_by_capacity(plain.problem())[9])
    assert split_space(failing, 9).total_cost == split_space([], 9).total_cost == 0


@pytest.mark.parametrize(
    ("capacity", "volume", "space", "model", "option"),
    [
        (10, 3, 29, "exact", "warehouse_space"),
        (math.inf, 1, 29, "exact", "warehouse_space"),
        (0, 1, math.nan, "exact", "warehouse_space"),
        (1, -1, 29, "exact", "volume"),
        (1, 1, 29, "mb", "model"),
        (1, 1, 29, "emb", "model"),
    ],
)
def test_what_cannot_be_split_names_its_setting(capacity, volume, space, model, option):
    with pytest.raises(InputError) as caught:
        split_space([claim(plain.problem(capacity=capacity), volume, True)], space, MODELS[model])
    assert caught.value.option == option


@pytest.mark.parametrize("activity", ["Valuing space", "Sharing out the space", "Planning"])
def test_every_stage_can_be_cancelled_from_the_calling_thread(activity):
    def cancel(doing, done, total):
        assert threading.current_thread() is threading.main_thread()
        if doing == activity:
            raise Cancelled

    with pytest.raises(Cancelled):
        split_space([claim(plain.problem())] * 3, 20, progress=cancel)
