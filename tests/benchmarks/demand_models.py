"""Measure the demand models on demand that they have not seen, and print the tables of the docs.

    python -m tests.benchmarks.demand_models DATA_FOLDER [NAME ...]

A NAME is one of `CASES`, `independent` or `speed`; the default is all of them. The second half of
each history is played through a warehouse, with levels set anew at intervals from the past alone.
"""

import sys
import time
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from statistics import NormalDist

import numpy as np
import pandas as pd

from core.forecast.counts import tabulate
from core.forecast.fit import fit_forecast
from core.forecast.outlook import Need, Window
from core.model.distribution import Demand, LeadTime
from core.model.problem import Costs, Problem
from core.model.search.many_items import Task, solve_all
from core.model.search.one_item import price
from core.project.history import History


@dataclass(frozen=True)
class Setting:
    """`shortages` are costs, highest first. `windows` are those of the normal formula."""

    period: str
    lead_time: LeadTime
    review: int
    replan: int
    holding: float
    shortages: tuple[float, float]
    windows: tuple[int, ...]

    @property
    def horizon(self):
        return self.lead_time.mean + self.review

    def problem(self, need, shortage):
        costs = Costs(0, self.holding, shortage, self.holding)
        return Problem(need.demand, self.lead_time, costs, ceiling=need.ceiling)


ALL = 10**6
DAILY = Setting(
    "day", LeadTime.of([(1, 0.7), (2, 0.2), (3, 0.1)]), 7, 28, 0.0119, (8, 1), (28, 90, ALL)
)
WEEKLY = Setting("week", LeadTime.of([(4, 0.5), (6, 0.5)]), 2, 4, 0.0833, (8, 1), (8, 26, ALL))
MONTHLY = Setting("month", LeadTime.of([(1, 0.7), (2, 0.3)]), 1, 3, 1, (50, 9), (12, 24, ALL))


def by_day(lines, item, date, quantity):
    days = pd.to_datetime(lines[date]).dt.normalize()
    table = lines.groupby([item, days])[quantity].sum().unstack(fill_value=0)
    return table.reindex(columns=pd.date_range(days.min(), days.max()), fill_value=0).clip(lower=0)


def retail(folder):
    lines = pd.read_csv(folder / "online_retail.csv", dtype={"StockCode": str})
    return by_day(lines, "StockCode", "InvoiceDate", "Quantity")


def m5(folder, days):
    return pd.read_csv(folder / "m5_foods.csv", index_col=0).iloc[:, days]


def m5_weeks(folder):
    return m5(folder, slice(None)).T.groupby(np.arange(1913) // 7).sum().T.iloc[:, :-1]


def pharmacy(folder):
    return pd.read_csv(folder / "pharmacy_daily.csv", sep=";").iloc[:, 1:9].T


def bakery(folder):
    return by_day(pd.read_csv(folder / "bread_basket.csv").assign(n=1), "Item", "Date", "n")


def car_parts(folder):
    return pd.read_csv(folder / "carparts.csv", index_col=0).dropna()


def raf_spares(folder):
    return pd.read_excel(folder / "raf_spares.xls", engine="calamine").loc[:, "JAN96":"DEC02"]


CASES = {
    "retail": (retail, DAILY),
    "m5": (partial(m5, days=slice(-730, None)), DAILY),
    "m5-early": (partial(m5, days=slice(730)), DAILY),
    "m5-weekly": (m5_weeks, WEEKLY),
    "pharmacy": (pharmacy, DAILY),
    "bakery": (bakery, DAILY),
    "carparts": (car_parts, MONTHLY),
    "raf": (raf_spares, MONTHLY),
}


def adaptive(past, setting):
    history = History(tuple(map(str, range(len(past)))), past, setting.period, None)
    forecast = fit_forecast(history)
    window = Window(0, setting.lead_time, setting.review, setting.replan)
    return [forecast.outlook(row).need(window) for row in np.flatnonzero(past.any(axis=1))]


def unbounded(demand):
    return Need(demand, np.nan, np.inf)


def empirical(past, setting):
    return [unbounded(Demand.observed(row)) for row in past]


def croston(past, setting, factor=1.0, alpha=0.1):
    """Negative binomial demand with Croston's mean and its smoothed squared error as variance.

    The three averages start from their values over all the past.
    """
    sales = (past > 0).sum(axis=1)
    size, interval, error = past.sum(axis=1) / sales, past.shape[1] / sales, past.var(axis=1)
    waited = np.ones(len(past))
    for units in past.T:
        error += alpha * ((units - factor * size / interval) ** 2 - error)
        size += alpha * (units - size) * (units > 0)
        interval += alpha * (waited - interval) * (units > 0)
        waited = np.where(units > 0, 1, waited + 1)
    mean = factor * size / interval
    values, chances = tabulate(mean, np.maximum(error / mean - 1, 0.05))
    pairs = zip(values, chances, strict=True)
    return [unbounded(Demand(v[None], c[None], np.ones(1))) for v, c in pairs]


def best_levels(needs, setting):
    """Indexed by shortage cost, then level or promised fill rate, then item."""
    found = []
    for cost in setting.shortages:
        tasks = [Task(partial(setting.problem, need, cost), (setting.review,)) for need in needs]
        policies = [solution.measures for solution in solve_all(tasks)]
        found.append([(m.order_up_to, m.fill_rate * (m.order_up_to > 0)) for m in policies])
    return np.swapaxes(found, 1, 2)


def planned(model, past, setting):
    return best_levels(model(past, setting), setting)


def normal_formula(window, past, setting):
    mean, variance = past[:, -window:].mean(axis=1), past[:, -window:].var(axis=1, ddof=1)
    spread = np.sqrt(variance * setting.horizon + mean**2 * setting.lead_time.variance)
    risks = [setting.holding * setting.review / cost for cost in setting.shortages]
    safety = [NormalDist().inv_cdf(1 - risk) * spread for risk in risks]
    return [(np.ceil(mean * setting.horizon + stock), np.ones(len(past))) for stock in safety]


def replay(demand, plan, setting):
    """Cost, promised and delivered fill rate, each with an entry for each shortage cost."""
    items, periods = demand.shape
    start, lead_time, rng = periods // 2, setting.lead_time, np.random.default_rng(0)
    due = np.zeros((2, items, periods + lead_time.longest))
    held, short, promised = np.zeros((3, 2))
    for now in range(start, periods):
        if (now - start) % setting.replan == 0:
            level, promise = np.swapaxes(plan(demand[:, :now], setting), 0, 1)
        if now == start:
            net, position = level.copy(), level.copy()
        if (now - start) % setting.review == 0:
            order = np.maximum(level - position, 0)
            position += order
            leads = rng.choice(lead_time.periods, items, p=lead_time.chances)
            due[:, np.arange(items), now + leads] += order
        net += due[:, :, now]
        shelf = np.maximum(net, 0)
        held += shelf.sum(axis=1)
        short += np.maximum(demand[:, now] - shelf, 0).sum(axis=1)
        promised += promise @ demand[:, now]
        net -= demand[:, now]
        position -= demand[:, now]
    asked = demand[:, start:].sum()
    return setting.holding * held + setting.shortages * short, promised / asked, 1 - short / asked


def print_replay(name, folder):
    load, setting = CASES[name]
    demand = load(folder).to_numpy(float)
    demand = demand[demand[:, : demand.shape[1] // 2].any(axis=1)]
    textbook = [replay(demand, partial(normal_formula, w), setting)[0] for w in setting.windows]
    models = [adaptive, empirical]
    if setting is MONTHLY:
        models += [croston, partial(croston, factor=0.95)]
    results = [replay(demand, partial(planned, model), setting) for model in models]
    for index, shortage in enumerate(setting.shortages):
        best = np.min(textbook, axis=0)[index]
        cells = [
            f"{cost[index] / best:.2f} ({promised[index]:.1%}, {delivered[index]:.1%})"
            for cost, promised, delivered in results
        ]
        print(f"| {name} | {len(demand):,} | {shortage} | {' | '.join(cells)} |", flush=True)


INDEPENDENT = {
    "rare": lambda rng, size: rng.poisson(0.03, size),
    "slow": lambda rng, size: rng.poisson(0.3, size),
    "fast": lambda rng, size: rng.poisson(5, size),
    "smooth": lambda rng, size: rng.normal(100, 5, size).round(),
    "lumpy": lambda rng, size: (rng.random(size) < 0.15) * rng.geometric(0.1, size),
    "skewed": lambda rng, size: rng.lognormal(2, 1, size).round(),
    "packs": lambda rng, size: 12 * rng.binomial(2, 0.2, size),
}


def independent_ratio(draw, periods, items, setting):
    """True expected cost of adaptive over empirical, at the worse shortage cost."""
    rng = np.random.default_rng(11)
    truth = unbounded(Demand.observed(draw(rng, 400_000).astype(float)))

    @cache
    def cost(level, shortage):
        return price(setting.problem(truth, shortage), level, setting.review).measures.total_cost

    totals = np.zeros((2, 2))
    for _ in range(max(96 // items, 1)):
        past = draw(rng, (items, periods)).astype(float)
        past = past[past.any(axis=1)]
        for total, model in zip(totals, (adaptive, empirical), strict=True):
            for need in model(past, setting):
                levels = best_levels([need], setting)[:, 0, 0]
                total += list(map(cost, levels, setting.shortages))
    return max(totals[0] / totals[1])


def print_independent():
    print("| History | Items |", " | ".join(INDEPENDENT), "|")
    for periods, setting in ((60, DAILY), (730, DAILY), (36, MONTHLY)):
        for items in (1, 8, 200):
            ratios = [independent_ratio(d, periods, items, setting) for d in INDEPENDENT.values()]
            cells = " | ".join(f"{ratio:.2f}" for ratio in ratios)
            print(f"| {periods} {setting.period}s | {items} | {cells} |", flush=True)


def print_speed(folder):
    demand = retail(folder).to_numpy(float)
    for copies in (1, 10):
        past, start = np.tile(demand, (copies, 1)), time.process_time()
        adaptive(past, DAILY)
        print(f"{past.shape}: {time.process_time() - start:.1f} s of processor time", flush=True)


def main(folder, *names):
    names = names or (*CASES, "independent", "speed")
    if set(names) & set(CASES):
        print("Cost over the normal formula's (fill rate promised, delivered)")
        print("| Data | Items | Shortage cost | Adaptive | Empirical | Croston | SBA |")
    for name in names:
        if name == "independent":
            print_independent()
        elif name == "speed":
            print_speed(Path(folder))
        else:
            print_replay(name, Path(folder))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
