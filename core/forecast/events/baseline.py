"""What each period would have sold without an event, judged by the ordinary periods around it."""

import numpy as np

from core.arrays import Floats
from core.forecast.blocks import ratio

REACH = 4
"""Blocks: a neighbour's weight falls by a factor of e over this distance."""

_FEWEST_SALES = 3  # where the neighbours hold fewer, the item's whole history has more to say


def baseline_of(sales: Floats, exposure: Floats, size: int) -> Floats:
    """[item, period]: the sales for an `exposure` of 1, which is 0 where a period is not ordinary.

    No block of `size` periods counts towards its own. It is 0 for an item with no ordinary sales.
    """
    blocks = np.stack(
        [in_blocks(own, size) for own in (np.where(exposure > 0, sales, 0), exposure)]
    )
    (units, weights), (near, weight) = blocks, _around(blocks, np.exp(-1 / REACH))
    whole = weights.sum(axis=1, keepdims=True)
    mean = ratio(units.sum(axis=1, keepdims=True), whole)
    pull = ratio(_FEWEST_SALES * whole, (units > 0).sum(axis=1, keepdims=True) * 2.0 * REACH)
    return np.repeat(ratio(near + pull * mean, weight + pull), size, axis=1)[:, -sales.shape[1] :]


def in_blocks(series: Floats, size: int) -> Floats:
    """[item, block]: sums over `size` periods, the last of which ends with the history."""
    padded = np.pad(series, ((0, 0), (-series.shape[1] % size, 0)))
    sums: Floats = padded.reshape(len(series), -1, size).sum(axis=2)
    return sums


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
