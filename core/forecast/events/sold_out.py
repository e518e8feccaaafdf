"""The demand behind the sales of a period that was out of stock: at least as much as was sold."""

import numpy as np

from core.arrays import Floats, slices
from core.forecast.counts import counting_unit, excess_of, log_gamma

_NODES = np.arange(48.0)
_SAYS_NOTHING = 1.5  # deviations below the mean: nearly any demand would have been at least that


def demand_behind(
    sales: Floats, shares: Floats, means: Floats, dispersions: Floats, steps: Floats
) -> Floats:
    """For periods that were out of stock for `shares` of their time, and usually sell `means`.

    NaN where the sales say nothing: a guess there would only make demand look steady.
    """
    demand, dispersions = sales + shares * means, np.maximum(dispersions, 1e-6 * steps)
    whole = shares >= 1
    telling = (sales > 0) & (sales > means - _SAYS_NOTHING * np.sqrt(means * dispersions))
    demand[whole & ~telling] = np.nan
    cells = np.flatnonzero(whole & telling & (means > 0))
    for part in slices(len(cells), len(_NODES), lambda: None):
        some = cells[part]
        unit = counting_unit(dispersions[some], steps[some])
        excess = excess_of(dispersions[some], unit)
        demand[some] = unit * _mean_from(sales[some] / unit, means[some] / unit, excess)
    return demand


def _mean_from(least: Floats, mean: Floats, excess: Floats) -> Floats:
    """The mean of a negative binomial count, given that it is `least` or more."""
    reach = np.maximum(mean - least, 0) + 5 * np.sqrt(mean * (1 + excess)) + 8 * excess
    stride = np.ceil(reach / len(_NODES))[:, None]
    counts = least[:, None] + _NODES * stride + (stride - 1) / 2
    logs = log_gamma(counts + (mean / excess)[:, None]) - log_gamma(counts + 1)
    logs -= counts * np.log1p(1 / excess)[:, None]
    chances = np.exp(logs - logs.max(axis=1, keepdims=True))
    means: Floats = np.vecdot(counts, chances) / chances.sum(axis=1)
    return means
