"""How demand is shared among the days of the week and of the month."""

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats, Ints
from core.forecast.blocks import moving_sum, ratio

_WEEKS = 52
_CAUTION = 2  # a pattern counts by how far it exceeds this many times what chance would give
_LEAST_SHARE = 1e-3


def whole_weeks(folded: Floats) -> Floats:
    """The last year's [item, week, day], with 0 for all of a week that is not fully known."""
    recent = folded[:, -_WEEKS:]
    return np.where(np.isnan(recent).any(axis=2, keepdims=True), 0, recent)


def all_together(weeks: Floats) -> Floats:
    """[week, day]. An item counts by how often it sells, not by its unit of measure."""
    totals = weeks.sum(axis=2)
    voices = ratio((totals > 0).sum(axis=1).astype(float), totals.sum(axis=1))
    return np.tensordot(voices, weeks, 1)


def day_shares(weeks: Floats, usual: Floats) -> Floats:
    """[item, day]: the `usual` shares, moved to each item's own as far as its weeks agree."""
    totals = weeks.sum(axis=2, keepdims=True)
    own = usual + ratio(_beyond_chance(weeks - totals * usual), totals.sum(axis=1))
    own = np.maximum(own, _LEAST_SHARE)
    shares: Floats = own / own.sum(axis=1, keepdims=True)
    return shares


def days_of_month(dates: NDArray[np.datetime64]) -> Ints:
    """Counted from 0."""
    return np.asarray(dates - dates.astype("M8[M]"), np.int64)


def month_cycle(together: Floats, usual: Floats, days: Ints) -> Floats:
    """A multiple for each day of the month: pay days and month ends move whole catalogues.

    `usual` has the weekdays' shares, and `days` the history's days of the month.
    """
    count, reach = min(together.size, len(days)), 2 * len(usual) + 1
    open_share = ((together.sum(axis=1, keepdims=True) > 0) * usual).ravel()[-count:]
    sold, days = together.ravel()[-count:], days[-count:]
    level = ratio(moving_sum(sold, reach, reach), moving_sum(open_share, reach, reach))
    months = np.cumsum(np.diff(days, prepend=0) < 0)
    table = np.zeros((2, months[-1] + 1, 31))
    table[:, months, days] = ratio(sold, level) - open_share * (level > 0), open_share
    surplus, weights = table + np.roll(table, 1, axis=2) + np.roll(table, -1, axis=2)
    cycle = 1 + ratio(_beyond_chance(surplus[None])[0], weights.sum(axis=0))
    return np.maximum(cycle, _LEAST_SHARE)


def _beyond_chance(surplus: Floats) -> Floats:
    """[item, round, day] summed over the rounds, as far as they agree with each other."""
    pattern = surplus.sum(axis=1)
    chance = ratio((surplus**2).sum(axis=(1, 2)), (pattern**2).sum(axis=1), 1)
    believed: Floats = np.maximum(1 - _CAUTION * chance, 0)[:, None] * pattern
    return believed
