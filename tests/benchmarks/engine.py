"""The engine's speed, as ratios to baselines that are timed in the same run.

    python -m tests.benchmarks.engine [online_retail.csv]

Each function returns rows of (label, ratio, target). A ratio meets its target if it is no larger.
"""

import math
import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

from core.forecast.fit import fit_forecast
from core.forecast.outlook import Window
from core.importing.demand.read import read_demand
from core.model.distribution import Demand, LeadTime
from core.model.models import MODELS
from core.model.problem import Costs, Problem
from core.model.search.many_items import Task, solve_all
from core.model.search.one_item import solve
from core.model.simulation.estimates import simulate
from core.planning.space.split import Claim, split_space
from core.project.origin import Source

LEAD_TIME = LeadTime.of([(1, 0.7), (2, 0.2), (3, 0.1)])
COSTS = Costs(0.2, 0.0119, 8, 0.0238)
REVIEWS = tuple(range(1, 31))
CAPACITY = 105
WINDOW = Window(0, LEAD_TIME, 16)
SIMULATED_PERIODS = 50_000_000
READ_AS_TEXT = "import sys, pandas; pandas.read_csv(sys.argv[1], dtype=str)"


def seconds(*jobs, rounds=3):
    """The shortest time of each job. They take turns, so that a busy spell slows them all."""
    best = [math.inf] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def catalogue_rows(path):
    """Solving, and splitting a warehouse for, every item that sells in the demand file `path`."""
    history = read_demand([Source.file(path)]).history
    selling = np.flatnonzero(np.nansum(history.demand, axis=1) > 0).tolist()
    volumes = np.random.default_rng(0).lognormal(size=len(selling)).tolist()
    read = partial(subprocess.run, [sys.executable, "-c", READ_AS_TEXT, path], check=True)
    forecast = fit_forecast(history)
    demands = (
        ("empirical", lambda row: Demand.observed(history.demand[row]), 1.5),
        ("adaptive", lambda row: forecast.outlook(row).need(WINDOW).demand, 4),
    )

    def problem(demand_of, row):
        return Problem(demand_of(row), LEAD_TIME, COSTS, CAPACITY)

    rows = []
    for name, demand_of, target in demands:
        tasks = [Task(partial(problem, demand_of, row), REVIEWS) for row in selling]
        claims = [Claim(task, volume, False) for task, volume in zip(tasks, volumes, strict=True)]
        split = partial(split_space, claims, CAPACITY * sum(volumes) / 2)
        reading, solving, splitting = seconds(read, partial(solve_all, tasks), split)
        rows.append(
            (f"Solve every item, {name} / pandas reads the file", solving / reading, target)
        )
        rows.append((f"Split the warehouse, {name} / solve every item", splitting / solving, 4))
    return rows


def simulation_rows():
    """A long run's time against drawing its demands, and its memory against a short run's."""
    problem = fast_item()
    values, chances = problem.demand.values[0], problem.demand.chances[0]
    run = partial(simulate, problem, [1600], 4)

    def peak_memory(periods):
        tracemalloc.start()
        run(periods)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    draw = partial(np.random.default_rng(0).choice, values, SIMULATED_PERIODS, p=chances)
    drawing, running = seconds(draw, partial(run, SIMULATED_PERIODS))
    growth = peak_memory(SIMULATED_PERIODS) / peak_memory(SIMULATED_PERIODS // 50)
    return [
        ("Simulate 50 million periods / numpy's choice draws the demands", running / drawing, 3),
        ("Memory for 50 million periods / for 1 million", growth, 1.2),
    ]


def single_item_rows():
    """The search, over every S and 30 review periods, against the paper's, which stops early."""
    problem, model = fast_item(), MODELS["pb"]
    search = partial(solve, problem, model.default_reviews(LEAD_TIME), model)
    found = search().measures
    if papers_steps(problem) != (found.order_up_to, found.review_period):
        raise AssertionError("The search and the paper's steps disagree.")
    steps, searching = seconds(partial(papers_steps, problem), search)
    return [("Best S and T of a fast item / Steps 0-5, one S at a time", searching / steps, 0.01)]


def fast_item():
    """A year of days near the paper's Table 3: mean 118, deviation 144, and 9% without demand."""
    random = np.random.default_rng(3)
    days = np.ceil(random.gamma(0.8, 162, 365)) * (random.random(365) > 0.0923)
    return Problem(Demand.observed(days), LEAD_TIME, COSTS, 1400)


def papers_steps(problem):
    """(S*, T*) by Steps 0-5 of the paper's section 4.5. Each sum over demand is one numpy call."""
    demand, costs, capacity = problem.demand, problem.costs, int(problem.capacity)
    lead = dict(zip(problem.lead_time.periods.tolist(), problem.lead_time.chances, strict=True))
    one_day = np.bincount(demand.values[0].astype(int), demand.chances[0])
    best, review = (math.inf, None, None), max(lead) + 1
    while True:
        size = (len(one_day) - 1) * (max(lead) + review) + 1
        units, totals = np.arange(float(size)), [np.eye(1, size)[0]]
        for _ in range(max(lead) + review):
            totals.append(np.convolve(totals[-1], one_day)[:size])
        protection = sum(chance * totals[days + review] for days, chance in lead.items())
        cycle = []
        for i in range(1, review + max(lead) - min(lead) + 1):
            a = {
                l1: lead[l1] * sum(lead[l2] for l2 in lead if l2 >= i + l1 - review) for l1 in lead
            }
            b = sum(a.values())
            cycle.append((b / review, sum(a[l1] / b * totals[l1 + i - 1] for l1 in a if a[l1])))

        cheapest = (math.inf, None, review)
        for level in range(int(np.flatnonzero(protection)[0]), size):
            on_hand, over = (
                sum(share * ((top - units[:top]) @ before[:top]) for share, before in cycle)
                for top in (level, max(level - capacity, 0))
            )
            short = (units[level:] - level) @ protection[level:]
            cost = (costs.order + costs.shortage * short) / review
            cost += costs.holding * on_hand + costs.surcharge * over
            cheapest = min(cheapest, (cost, level, review))
        if cheapest[0] >= best[0]:
            return best[1:]
        best, review = cheapest, review + 1


def main():
    rows = single_item_rows() + simulation_rows()
    for path in sys.argv[1:]:
        rows += catalogue_rows(Path(path))
    for label, ratio, target in rows:
        print(f"{label:<66}{ratio:>8.3g}   at most {target:g}")


if __name__ == "__main__":
    main()
