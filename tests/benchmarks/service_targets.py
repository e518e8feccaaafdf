"""What a fill-rate target delivers on unseen demand, and with how much stock.

    python -m tests.benchmarks.service_targets DATA_FOLDER

The second half of each history is played with two weeks' lead time and a new plan every week.
"""

import sys
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from core.planning.plan import make_plan
from core.project.fields import Values
from tests import samples
from tests.benchmarks.demand_models import CASES

LEAD, REVIEW, ITEMS = 14, 7, 600
REQUESTS = tuple(product((0.95, 0.98), ("item", "catalogue")))
WINDOWS = (28, 90, 10**6)
SAFETY_FACTORS = (*np.arange(0, 8, 0.25), 10, 13, 17, 25, 50)


def planned(past, last_day):
    """Levels by request."""
    project = samples.project({str(row): units for row, units in enumerate(past)})
    dates = last_day - np.arange(past.shape[1])[::-1]
    demand = replace(project.demand, history=replace(project.demand.history, dates=dates))
    found = np.zeros((len(REQUESTS), len(past)))
    for levels, (target, scope) in zip(found, REQUESTS, strict=True):
        settings = {"lead_time": LEAD, "review_period": REVIEW, "today": last_day + 1}
        settings |= {"fill_rate": target, "fill_rate_scope": scope}
        for row in make_plan(
            replace(project, demand=demand, settings=Values.of(samples.texts(settings)))
        ).rows:
            levels[int(row.item)] = row.measures.order_up_to
    return found


def textbook(past):
    """Levels by window and safety factor."""
    cover, recent = LEAD + REVIEW, [past[:, -window:] for window in WINDOWS]
    means, spreads = (np.array([f(days, axis=1) for days in recent]) for f in (np.mean, np.std))
    safety = np.multiply.outer(SAFETY_FACTORS, spreads * np.sqrt(cover)).swapaxes(0, 1)
    return np.ceil(cover * means[:, None] + safety)


def played(demand, plans):
    """The fill rate and the mean stock. `plans` has levels [..., item] by day."""
    start, days = min(plans), demand.shape[1]
    net, position, due, held, short = plans[start].copy(), plans[start].copy(), {}, 0, 0
    for day in range(start, days):
        if day in plans:
            due[day + LEAD] = np.maximum(plans[day] - position, 0)
            position += due[day + LEAD]
        net += due.pop(day, 0)
        held += net.clip(0).sum(axis=-1)
        short += (demand[:, day] - net.clip(0)).clip(0).sum(axis=-1)
        net -= demand[:, day]
        position -= demand[:, day]
    return 1 - short / demand[:, start:].sum(), held / (days - start)


def main(folder):
    print("| Data | Target | For | Delivered | Stock over the formula's | Wild levels |")
    for name, end in (("retail", "2011-12-09"), ("m5", "2016-04-24")):
        demand = CASES[name][0](Path(folder)).to_numpy(float)
        days = demand.shape[1]
        demand = demand[demand[:, : days // 2].any(axis=1)]
        demand = demand[np.linspace(0, len(demand) - 1, ITEMS).astype(int)]
        reviews, first = range(days // 2, days, REVIEW), np.datetime64(end) - days
        plans = {day: planned(demand[:, :day], first + day) for day in reviews}
        curves = played(demand, {day: textbook(demand[:, :day]) for day in reviews})
        sums = np.array([np.convolve(units, np.ones(LEAD + REVIEW)) for units in demand])
        wild = np.mean([s > 3 * sums[:, :day].max(axis=1) + 5 for day, s in plans.items()], (0, 2))
        for request, fill, stock, share in zip(REQUESTS, *played(demand, plans), wild, strict=True):
            needed = min(np.interp(fill, *c, right=np.inf) for c in zip(*curves, strict=True))
            cells = f"{request[0]:.0%} | {request[1]} | {fill:.1%} | {stock / needed:.2f}"
            print(f"| {name} | {cells} | {share:.1%} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
