"""The negative binomial distribution, which each scenario's demand follows.

It is given by its `mean` and its `excess`: variance = mean * (1 + excess). The sum of h periods has
h times the mean and the same excess, so what is learned on sums holds exactly for one period.
"""

import math

import numpy as np

from core.arrays import Floats

_UNITS_PER_DISPERSION = 8
_LEAST_EXCESS = 0.1
_NODES = np.arange(56.0)
_STRETCH = (_NODES / _NODES[-1]) ** 3


def counting_unit(dispersion: Floats, step: Floats, surely: Floats | float = 0) -> Floats:
    """The quantity that counts as one, for demand whose variance is `dispersion` times its mean.

    It grows with the noise, so grams and tonnes give the same shape. It is a whole number of
    steps, unless demand is more regular than any count of steps can be. The more `surely` (0 to 1)
    the dispersion is known, the sooner that is believed.
    """
    steps = np.maximum(np.floor(dispersion / (_UNITS_PER_DISPERSION * step)), 1)
    return np.where(dispersion < 0.4 * (1 + surely) * step, dispersion / 2, steps * step)


def excess_of(dispersion: Floats, unit: Floats) -> Floats:
    return np.maximum(dispersion / unit - 1, _LEAST_EXCESS)


def log_gamma(x: Floats) -> Floats:
    """log Γ(x) less a constant: Stirling's series at x + 2, good to 0.001."""
    moved = x + 2
    value: Floats = (moved - 0.5) * np.log(moved) - moved + 1 / (12 * moved) - np.log(x * (x + 1))
    return value


def _digamma(x: Floats) -> Floats:
    """The derivative of `log_gamma`."""
    inverse = 1 / (x + 2)
    value: Floats = -np.log(inverse) - inverse * (0.5 + inverse / 12) - 1 / x - 1 / (x + 1)
    return value


def log_likelihood(count: Floats, mean: Floats, excess: Floats) -> tuple[Floats, Floats, Floats]:
    """log(P(count) * count!), and its derivatives by log `mean` and by log `excess`."""
    shape, log_ratio = mean / excess, np.log1p(excess)
    value = log_gamma(count + shape) - log_gamma(shape) - shape * log_ratio
    value += count * (np.log(excess) - log_ratio)
    by_mean = shape * (_digamma(count + shape) - _digamma(shape) - log_ratio)
    return value, by_mean, (count - mean) / (1 + excess) - by_mean


def tabulate(means: Floats, excesses: Floats) -> tuple[Floats, Floats]:
    """Counts and their chances, a row for each mean. Wide rows skip counts, most in the tail."""
    rows = []
    for mean, excess in zip(means.tolist(), excesses.tolist(), strict=True):
        spread = 5 * math.sqrt(mean * (1 + excess))
        lowest = max(math.floor(mean - spread), 0)
        skipped = max(mean + spread + 8 * excess - lowest - len(_NODES) + 1, 0)
        rows.append((lowest, skipped, mean / excess, math.log1p(1 / excess)))
    lowests, skips, shapes, decays = np.array(rows).T[..., None]
    counts = np.floor(skips * _STRETCH + _NODES + lowests)
    upper, lower = log_gamma(np.array([counts + shapes, counts + 1]))
    logs = upper - lower - counts * decays
    chances = np.exp(logs - logs.max(axis=1, keepdims=True))
    chances[:, 1:-1] *= (counts[:, 2:] - counts[:, :-2]) / 2
    return counts, chances / chances.sum(axis=1, keepdims=True)
