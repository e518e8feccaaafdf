"""Measure what listing promotions gains, on public sales with synthetic promotions laid over them.

python -m tests.forecast.promotion_score DATA_FOLDER
"""

import sys
from pathlib import Path

import numpy as np

from core.planning.plan import make_plan
from tests.benchmarks.demand_models import m5, retail
from tests.planning.test_events import event, project

AHEAD = 14


def score(name, usual):
    usual = usual[usual[:, :-AHEAD].any(axis=1), : usual.shape[1] // 7 * 7]
    rng, weeks = np.random.default_rng(0), (len(usual), usual.shape[1] // 7)
    on = rng.random(weeks) < 0.15
    depths = 2.5 * rng.lognormal(-0.045, 0.3, (len(usual), 1)) * rng.lognormal(-0.03, 0.25, weeks)
    sales = np.floor(usual * np.where(on, depths, 1).repeat(7, axis=1) + rng.random(usual.shape))
    events = [event("leaflet", 7 * week, item=str(n)) for n, week in np.argwhere(on).tolist()]
    past = {str(n): row for n, row in enumerate(sales[:, :-AHEAD])}
    for label, listed in (("not listed", []), ("listed", events)):
        plan = make_plan(project(past, listed))
        rows = [int(row.item) for row in plan.rows]
        sold, promoted = sales[rows, -AHEAD:].sum(axis=1), on[rows, -2:].any(axis=1)
        forecast = np.array([row.forecast for row in plan.rows])
        bias = [forecast[some].sum() / sold[some].sum() for some in (~promoted, promoted)]
        error = np.abs(forecast - sold).sum() / sold.sum()
        effect = plan.catalogue.learned.effects.get("leaflet")
        learned = f", factor {effect.factors[-1]:.2f}" if effect else ""
        print(f"{name}, {label}: {bias[0]:.2f}, {bias[1]:.2f}, error {error:.0%}{learned}")


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    score("M5", m5(folder, slice(-728, None)).to_numpy(float))
    score("Retail", retail(folder).to_numpy(float)[::5])
