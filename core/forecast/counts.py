"""The negative binomial distribution, which each scenario's demand follows.

It is given by its `mean` and its `excess`: variance = mean * (1 + excess). The sum of h periods has
h times the mean and the same excess, so what is learned on sums holds exactly for one period.
"""

import numpy as np

from core.model.distribution import Floats

_UNITS_PER_DISPERSION = 8
_LEAST_EXCESS = 0.1
_NODES = np.arange(80.0)
_STRETCH = (_NODES / _NODES[-1]) ** 3


def counting_unit(dispersion: Floats, step: Floats) -> Floats:
    """The quantity that counts as one, for demand whose variance is `dispersion` times its mean.

    It grows with the noise, so grams and tonnes give the same shape. It is a whole number of
    steps, unless demand is more regular than any count of steps can be.
    """
    steps = np.maximum(np.floor(dispersion / (_UNITS_PER_DISPERSION * step)), 1)
    return np.where(dispersion < 0.4 * step, dispersion / 2, steps * step)


def excess_of(dispersion: Floats, unit: Floats) -> Floats:
    return np.maximum(dispersion / unit - 1, _LEAST_EXCESS)


def log_gamma(x: Floats) -> tuple[Floats, Floats]:
    """log Γ(x) less a constant, and its derivative: Stirling's series at x + 2, good to 0.001."""
    moved = x + 2
    log, inverse, product = np.log(moved), 1 / moved, x * (x + 1)
    value = (moved - 0.5) * log - moved + inverse / 12 - np.log(product)
    return value, log - inverse * (0.5 + inverse / 12) - (2 * x + 1) / product


def log_likelihood(count: Floats, mean: Floats, excess: Floats) -> tuple[Floats, Floats, Floats]:
    """log(P(count) * count!), and its derivatives by log `mean` and by log `excess`."""
    shape, log_ratio = mean / excess, np.log1p(excess)
    (upper, upper_slope), (lower, lower_slope) = log_gamma(count + shape), log_gamma(shape)
    value = upper - lower - shape * log_ratio + count * (np.log(excess) - log_ratio)
    by_mean = shape * (upper_slope - lower_slope - log_ratio)
    return value, by_mean, (count - mean) / (1 + excess) - by_mean


def tabulate(means: Floats, excesses: Floats) -> tuple[Floats, Floats]:
    """Counts and their chances, a row for each mean. Wide rows skip counts, most in the tail."""
    mean, excess = means[:, None], excesses[:, None]
    spread = 5 * np.sqrt(mean * (1 + excess))
    lowest = np.maximum(np.floor(mean - spread), 0)
    skipped = np.maximum(mean + spread + 8 * excess - lowest - _NODES[-1], 0)
    counts = lowest + _NODES + np.floor(skipped * _STRETCH)
    widths = np.ones_like(counts)
    widths[:, 1:-1] = (counts[:, 2:] - counts[:, :-2]) / 2
    logs = log_gamma(counts + mean / excess)[0] - log_gamma(counts + 1)[0]
    logs -= counts * np.log1p(1 / excess)
    chances = np.exp(logs - logs.max(axis=1, keepdims=True)) * widths
    return counts, chances / chances.sum(axis=1, keepdims=True)
