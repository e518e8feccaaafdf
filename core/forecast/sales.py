"""A history's sales, made ready to learn from: in blocks, with their rhythm and their units."""

from dataclasses import dataclass
from hashlib import blake2b

import numpy as np

from core.arrays import Floats, Ints, Mask
from core.forecast import rhythm
from core.forecast.blocks import Blocks, Grid, joined
from core.forecast.one_offs import cut_early_one_offs
from core.forecast.steadiness import is_constant
from core.forecast.timeline import dates_ahead
from core.model.distribution import Demand
from core.progress import Progress
from core.project.history import History

_CALENDAR_CYCLE = 1461  # days after which the days of the month repeat


@dataclass(frozen=True, eq=False)
class Sales:
    """An entry for each item that has sold, whose row in the history is in `rows`.

    Levels are multiples of `steps`, and all an item's sales are multiples of `quanta`.
    `early_one_offs` marks the blocks of young items in which a period was cut down. `closing` is
    the weekly rate of the last day, for items that sold on every day of that week; else infinity.
    """

    rows: Ints
    blocks: Blocks
    day_shares: Floats
    steps: Floats
    quanta: Floats
    constant: Mask
    early_one_offs: Mask
    closing: Floats


def sales_of(history: History, grid: Grid, progress: Progress) -> tuple[Sales, Floats]:
    """Also returns the multiple that the day of the month gives each period ahead."""
    demand = history.demand[:, -grid.count * grid.size :]
    sold = np.flatnonzero((demand > 0).any(axis=1)).tolist()
    # An order that follows from the sales alone, so that even rounding ignores the items' codes.
    digests = {row: blake2b(demand[row].tobytes()).digest() for row in sold}
    rows = np.array(sorted(sold, key=digests.__getitem__), dtype=np.int64)

    def summed(part: slice) -> Floats:
        return rhythm.all_together(rhythm.whole_weeks(grid.fold(demand[rows[part]])))

    together = np.sum(grid.in_parts(summed, len(rows), "Measuring demand", progress), axis=0)
    usual = rhythm.day_shares(together[None], np.full(grid.size, 1 / grid.size))[0]
    behind, ahead = np.ones((grid.count, grid.size)), np.ones(1)
    if history.dates is not None and grid.size > 1:
        days = rhythm.days_of_month(history.dates)
        cycle = rhythm.month_cycle(together, usual, days)
        behind = np.nan_to_num(grid.fold(cycle[None, days])[0], nan=1)
        ahead = cycle[rhythm.days_of_month(dates_ahead(history, _CALENDAR_CYCLE))]

    def measured(part: slice) -> Sales:
        own = demand[rows[part]]
        folded = grid.fold(own)
        early = cut_early_one_offs(folded)
        day_shares = rhythm.day_shares(rhythm.whole_weeks(folded), usual)
        blocks = Blocks.of(folded, day_shares[:, None] * behind)
        daily = (folded[:, -1] > 0).all(axis=1) & (grid.size > 1)
        closing = np.where(daily, folded[:, -1, -1] / day_shares[:, -1], np.inf)
        steps, quanta = steps_and_quanta(own)
        constant = is_constant(own)
        return Sales(rows[part], blocks, day_shares, steps, quanta, constant, early, closing)

    return joined(grid.in_parts(measured, len(rows), "Measuring demand", progress)), ahead


def steps_and_quanta(demand: Floats) -> tuple[Floats, Floats]:
    steps = np.ones(len(demand))
    for row in np.flatnonzero((demand > np.floor(demand)).any(axis=1)):
        steps[row] = Demand.observed(demand[row]).step
    counts = np.minimum(np.round(np.fmax(demand, 0) / steps[:, None]), 2**53).astype(np.int64)
    return steps, steps * np.maximum(np.gcd.reduce(counts, axis=1), 1)
