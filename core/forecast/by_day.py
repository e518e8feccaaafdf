"""A week's or a month's demand, shared out among its days."""

import numpy as np

from core.forecast.counts import counting_unit, tabulate
from core.model.distribution import Demand

_LEAST_EXCESS = 0.01


def shared_out(demand: Demand, days: float) -> Demand:
    """One day's demand: in each scenario, `days` of them have the period's mean and variance.

    It is negative binomial, on top of a fixed part where it is steadier than chance would make it.
    """
    if not demand.mean:
        return demand
    step, totals = demand.step, demand.scenario_means
    means = np.maximum(totals / days, 1e-12 * step)
    variances = np.vecdot((demand.values - totals[:, None]) ** 2, demand.chances) / days
    fixed = np.ceil((means - variances / step / (1 + _LEAST_EXCESS)) / step)
    fixed = step * np.clip(fixed, 0, np.ceil(means / step) - 1)
    means -= fixed
    dispersion = np.maximum(variances / means, step * (1 + _LEAST_EXCESS))
    units = counting_unit(dispersion, np.array(step))
    counts, chances = tabulate(means / units, dispersion / units - 1)
    values = counts * (means / np.vecdot(counts, chances))[:, None]
    return Demand(values + fixed[:, None], chances, demand.weights, step)
