"""What each period would have sold without an event, judged by the ordinary periods around it."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.forecast.blocks import ratio

_REACH = 4  # blocks: a period's weight falls by a factor of e over this distance
_FEWEST_ORDERS = 3  # where the neighbours hold fewer, the item's whole history has more to say


@dataclass(frozen=True, eq=False)
class Baseline:
    """`units` is [item, period], and 0 for an item with no ordinary sales.

    By item, `dispersion` is the variance of a period's sales over their mean, and `error` the
    variance of `units` over their square.
    """

    units: Floats
    dispersion: Floats
    error: Floats


def baseline_of(sales: Floats, exposure: Floats, shares: Floats, size: int) -> Baseline:
    """`exposure` is 0 where a period is not ordinary, and `shares` is the weekdays' rhythm.

    No period counts towards its own baseline.
    """
    sales, exposure = np.where(exposure > 0, sales, 0), exposure * shares
    total = sales.sum(axis=1)
    mean = ratio(total, exposure.sum(axis=1))[:, None]
    near, weight = _around(np.stack([sales, exposure]), np.exp(-1 / (_REACH * size)))
    pull = ratio(np.array(_FEWEST_ORDERS), (sales > 0).mean(axis=1))[:, None] / (2 * _REACH * size)
    rates = ratio(near + pull * mean, weight + pull)
    dispersion = ratio(((sales - rates * exposure) ** 2).sum(axis=1), total)
    error = ratio(dispersion, np.minimum(total, 2 * _REACH * size * mean[:, 0]))
    return Baseline(rates * shares, dispersion, error)


def _around(series: Floats, fading: float) -> Floats:
    """The faded sum of all other columns, along the last axis."""
    columns = np.ascontiguousarray(np.moveaxis(series, -1, 0))
    sums = np.zeros_like(columns)
    for order in (range(len(columns)), reversed(range(len(columns)))):
        running = np.zeros_like(columns[0])
        for column in order:
            sums[column] += running
            running = fading * (running + columns[column])
    return np.moveaxis(sums, 0, -1)
