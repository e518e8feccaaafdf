"""How near lost sales come to simulation, and a catalogue's quick search to the best policy.

    python -m tests.benchmarks.policies [number of cases [seed]]

The yardstick for lost sales is a shop simulated here, day by day, and searched by narrowing grids.
"""

import math
import sys
from collections import defaultdict

import numpy as np

from core.model.distribution import Demand, LeadTime
from core.model.models import POLICIES, rule_of
from core.model.problem import Costs, Practice, Problem
from core.model.search.any_policy import best_under
from core.model.search.effort import FOR_CATALOGUE, FOR_ONE_ITEM
from core.model.search.gaps import economic_lot
from core.model.search.level_curves import cycle_up_to, with_backlog
from core.model.search.one_item import solve

EFFORTS = {"one item": FOR_ONE_ITEM, "catalogue": FOR_CATALOGUE}
SHAPES = ("poisson", "geometric", "lumpy", "mixed", "steady", "cartons")
LEADS = (
    {1: 1},
    {2: 1},
    {4: 1},
    {10: 1},
    {14: 1},
    {1: 0.7, 2: 0.2, 3: 0.1},
    {3: 0.25, 5: 0.5, 9: 0.25},
)
REVIEWS = ((1,), (1,), (2,), (3,), (7,), (7,), (1, 2, 4, 7, 14))
LIMITS = {"predicted cost": 0.015, "fill rate missed": 0.005}  # and 1% above the best
FILL_MARGIN = 0.001  # a rival must pass a target by more than the simulation can be off


def demand_of(shape, random):
    mean, units = random.choice([0.4, 2, 5, 20]), np.arange(300.0)

    def poisson(mean):
        return np.exp(units * math.log(mean) - mean - [math.lgamma(k + 1) for k in units])

    if shape == "mixed":
        rows = np.array([poisson(mean * times) for times in (0.4, 1, 2)])
        return Demand(np.tile(units, (3, 1)), rows, np.array([0.25, 0.5, 0.25]))
    if shape == "lumpy":
        sizes = np.ceil(random.lognormal(math.log(2 * mean + 1), 1, 12))
        return Demand.observed(np.append(sizes, np.zeros(random.choice([12, 50]))))
    if shape == "cartons":
        return Demand.of([(0, 0.6), (6, 0.25), (12, 0.1), (36, 0.05)])
    if shape == "steady":
        return Demand.of((round(10 + 2 * mean) + k, 0.2) for k in range(-2, 3))
    chances = poisson(mean) if shape == "poisson" else (mean / (1 + mean)) ** units
    return Demand.of(zip(units, chances, strict=True))


def cases(count, seed):
    """(description, problem, reviews). Every other pass over the shapes has fill-rate targets."""
    for number in range(count):
        random, shape = np.random.default_rng([seed, number]), SHAPES[number % len(SHAPES)]
        demand = demand_of(shape, random)
        lead, reviews = (options[random.integers(len(options))] for options in (LEADS, REVIEWS))
        lead_time, order = LeadTime.of(lead.items()), random.choice([0, 2, 10]) * demand.mean
        cover = lead_time.mean + reviews[0]
        target = random.choice([0.7, 0.8, 0.9, 0.97]) if number // len(SHAPES) % 2 else None
        shortage = 0 if target else random.choice([1, 2, 8]) * (cover + 4)
        capacity = random.choice([math.inf, round(demand.mean * cover / 2)])
        costs = Costs(float(order), 1, float(shortage), 3)
        problem = Problem(demand, lead_time, costs, float(capacity), target)
        yield f"{number}: {shape} {demand.mean:.1f}, L {lead}, T {reviews}", problem, reviews


def shop(problem, review, name, tops, gaps, periods):
    """The cost and the fill rate of each (top, gap), all on the same demand and lead times."""
    random, demand, lead = np.random.default_rng(0), problem.demand, problem.lead_time
    tops, gaps = (np.asarray(numbers, np.float32)[:, None] for numbers in (tops, gaps))
    settling = (60 if periods > 1e6 else 10) * lead.longest + 4 * gaps.max() / demand.mean
    warm_up = review * math.ceil(settling / review + 10)
    counted = 5 * warm_up
    runs = 16 * math.ceil(periods / counted / 16)
    ends = np.round(np.append(0, demand.weights.cumsum()) * runs).astype(int)
    asked = np.empty((warm_up + counted, runs), np.float32)
    for values, chances, first, last in zip(
        demand.values, demand.chances, ends, ends[1:], strict=False
    ):
        # Each value comes as often as it should, which steadies the result.
        days = len(asked) * (last - first)
        times = np.diff(np.round(chances.cumsum() * days), prepend=0).astype(int)
        asked[:, first:last] = random.permutation(values.repeat(times)).reshape(len(asked), -1)
    wait = lead.periods[lead.chances.cumsum().searchsorted((np.arange(runs) % 4 + 0.5) / 4)]
    start = np.floor(tops / gaps) * gaps if name == "fixed-lot" else tops
    stock = np.maximum(start - asked[-1], 0)
    position, due = stock.copy(), np.zeros((lead.longest + 1, *stock.shape), np.float32)
    held, rented, sales, orders = np.zeros((4, *stock.shape), np.float32)
    for day, wanted in enumerate(asked):
        if day == warm_up:
            held[:] = rented[:] = sales[:] = orders[:] = 0
        if day % review == 0:
            need = tops - position
            order = np.floor(need / gaps) * gaps if name == "fixed-lot" else need * (need >= gaps)
            drawn = lead.periods[lead.chances.cumsum()[:-1].searchsorted(random.random(runs))]
            wait = np.where(abs(drawn - wait) > review, wait, drawn)
            for days in lead.periods:
                due[(day + days) % len(due)] += order * (wait == days).astype(np.float32)
            position += order
            orders += order > 0
        stock += due[day % len(due)]
        due[day % len(due)] = 0
        held += stock
        if problem.capacity < math.inf:
            rented += np.maximum(stock - problem.capacity, 0)
        sold = np.minimum(stock, wanted)
        stock -= sold
        position -= sold
        sales += sold
    held, rented, sales, orders = (
        total.mean(axis=1, dtype=float) / counted for total in (held, rented, sales, orders)
    )
    costs, fill = problem.costs, sales / asked[warm_up:].mean(dtype=float)
    cost = costs.holding * held + costs.surcharge * rented + costs.order * orders
    return cost + costs.shortage * demand.mean * (1 - fill), fill


def cheapest_by_simulation(problem, reviews, name):
    """The lowest cost found, without a look at what the product chose."""
    demand, target = problem.demand, problem.fill_rate

    def narrowed(review, gaps, low, high, lengths):
        """For each gap, the range of tops is cut to a third in each round."""
        for periods in lengths:
            tops = np.round(np.linspace(np.maximum(low, gaps), high, 7, axis=1))
            pairs, place = np.unique([tops.ravel(), gaps.repeat(7)], axis=1, return_inverse=True)
            cost, fill = (x[place] for x in shop(problem, review, name, *pairs, periods))
            if target:
                cost = np.where(fill < target + FILL_MARGIN, 1e9 * (2 - fill), cost)
            cost = cost.reshape(tops.shape)
            top, step = tops[np.arange(len(gaps)), cost.argmin(axis=1)], (high - low) / 6
            low, high = top - np.maximum(step, 3), top + np.maximum(step, 3)
        return sorted(zip(cost.min(axis=1), [review] * len(gaps), gaps, top, strict=True))

    def searched(review, gaps):
        gaps, cover = np.unique(np.round(gaps)), problem.lead_time.longest + review
        high = gaps + 1.2 * demand.mean * cover + 4 * math.sqrt(demand.variance * cover) + 6
        high += demand.scenario_means.std() * 3 * cover
        return narrowed(review, gaps, gaps, high, [30_000, 30_000, 100_000, 200_000])

    found = []
    for review in reviews:
        widest = 2 * economic_lot(problem) + 2 * demand.mean * review + 4
        gaps = [1] if name == "order-up-to" else np.linspace(1, widest**0.5, 9) ** 2
        found += searched(review, gaps)
    _, review, gap, _ = min(found)
    if name != "order-up-to":
        found = searched(review, np.append(np.linspace(0.65, 1.35, 11) * gap, 1).clip(1))
    gaps, tops = np.array([row[2:] for row in sorted(found)[:4] if row[1] == review]).T
    reach = np.maximum(0.015 * tops, 3)
    cost, _, gap, top = narrowed(review, gaps, tops - reach, tops + reach, [1_500_000])[0]
    return cost, review, gap, top


def lost_sales_errors(problem, reviews, name, rival):
    """For each effort: the predicted cost's error, the excess over the best, the fill missed."""
    plain, (_, rival_review, rival_gap, rival_top) = solve(problem, reviews), rival
    chosen = {
        effort: best_under(problem, reviews, Practice(policy=name, lost=True), plain, how).measures
        for effort, how in EFFORTS.items()
    }
    rules = [(m.review_period, m.order_up_to, rule_of(m).gap or 1) for m in chosen.values()]
    rules.append((rival_review, rival_top, rival_gap))
    true = {}
    for review in {rule[0] for rule in rules}:
        own = sorted({rule for rule in rules if rule[0] == review})
        figures = shop(problem, review, name, *np.array(own).T[1:], 8_000_000)
        true |= zip(own, zip(*figures, strict=True), strict=True)
    least = true[rules[-1]][0]
    if not problem.fill_rate:
        least = min(least, problem.costs.shortage * problem.demand.mean)
    for (effort, measures), rule in zip(chosen.items(), rules, strict=False):
        cost, fill = true[rule]
        yield effort, "predicted cost", abs(measures.total_cost / cost - 1)
        yield effort, "above the best", cost / least - 1
        yield effort, "fill rate missed", (problem.fill_rate or 0) - fill


def backlog_errors(problem, reviews, name):
    """Against every gap up to four economic lots and more, at every T and level."""
    plain, least = solve(problem, reviews), math.inf
    for review in reviews:
        widest = 4 * economic_lot(problem) + 3 * problem.demand.mean * review + 40
        level = solve(problem, [review]).measures.order_up_to
        cycle = cycle_up_to(problem, review, 1.2 * level + widest)
        costs = (with_backlog(POLICIES[name], cycle, gap, 0).cost for gap in range(1, int(widest)))
        least = min(least, *costs)
    for effort, how in EFFORTS.items():
        found = best_under(problem, reviews, Practice(policy=name), plain, how).measures
        yield effort, "backlog, above the best", found.total_cost / least - 1


def main(count=48, seed=0):
    errors = defaultdict(list)
    for label, problem, reviews in cases(count, seed):
        for name in POLICIES:
            rival = cheapest_by_simulation(problem, reviews, name)
            rows = list(lost_sales_errors(problem, reviews, name, rival))
            rows += backlog_errors(problem, reviews, name) if name != "order-up-to" else []
            for effort, measure, error in rows:
                errors[measure, effort].append((max(error, 0), f"{name}, {label}"))
                if error > LIMITS.get(measure, 0.01):
                    print(f"Missed: {measure}, {effort}, {error:.2%}, {name}, {label}", flush=True)
    for (measure, effort), found in sorted(errors.items()):
        (worst, where), mean = max(found), np.mean([error for error, _ in found])
        verdict = "met" if worst <= LIMITS.get(measure, 0.01) else "MISSED"
        print(f"{measure:<25}{effort:<11}mean {mean:.2%}  worst {worst:.2%}  {verdict:<8}{where}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
