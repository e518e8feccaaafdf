"""The table G[j, S] = E(S - D_{L+j})+ from which every measure of every policy follows.

Row j is the stock expected to be left of S after the lead time and j more periods. Its generating
function in S is  z / (1 - z)^2 * sum_l f(l) * phi(z)^(l + j),  with phi that of one period's
demand: Eq. 1's convolutions become powers. The function is evaluated on a circle just inside the
unit circle, which damps what the inverse FFT would wrap around. So only demand below the last S is
needed, however long the lead time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from core.model.distribution import Demand, Floats, LeadTime, on_grid

Spectrum = NDArray[np.complex128]

RELATIVE_NOISE = 3e-13
"""A bound on the rounding error of a table's entries, as a share of its highest level."""

_PADDING = 3
_WRAP_AROUND = 3e-15  # balances wrap-around against the rounding that undamping magnifies
_BLOCK = 1 << 15  # complex numbers worked on at once: fits the processor's cache
_LARGEST_CACHED = 1 << 16


@dataclass(frozen=True, eq=False)
class StockTable:
    """`left[j, i]` is G_j at the level S = i * `unit`, in units."""

    left: Floats
    unit: float

    @property
    def cells(self) -> int:
        return int(self.left.shape[1])

    @property
    def levels(self) -> Floats:
        return np.arange(self.cells, dtype=np.float64) * self.unit

    @property
    def noise(self) -> float:
        """A bound on the rounding error of an entry, in units."""
        return RELATIVE_NOISE * self.cells * self.unit


def stock_table(
    demand: Demand, lead_time: LeadTime, longest_review: int, cells: int, unit: float
) -> StockTable:
    """Rows 0 to `longest_review`, with at least `cells` levels that are `unit` apart."""
    left = stock_tables([demand], lead_time, longest_review, cells, np.array([unit], dtype=float))
    return StockTable(left[:, 0], unit)


def stock_tables(
    demands: Sequence[Demand], lead_time: LeadTime, longest_review: int, cells: int, units: Floats
) -> Floats:
    """[j, item, i]: the tables of several items with equally many scenarios."""
    size = _fft_size(_PADDING * cells)
    damping, kernel = _cached_circle(size) if size <= _LARGEST_CACHED else _circle(size)
    one_period = np.fft.rfft(on_grid(demands, units, len(damping)) * damping, size)
    spectrum = _over_lead_time(one_period, lead_time)
    spectrum *= kernel
    spectrum *= (np.array([demand.weights for demand in demands]).T * units)[..., None]

    left = np.empty((longest_review + 1, len(demands), len(damping)))
    at_once = min(max(_BLOCK // spectrum[0].size, 1), len(left))
    block = np.empty((at_once, *spectrum.shape[1:]), dtype=np.complex128)
    undamping = 1 / damping
    for start in range(0, len(left), at_once):
        rows = left[start : start + at_once]
        for mixed in block[: len(rows)]:
            np.add.reduce(spectrum, axis=0, out=mixed)
            spectrum *= one_period
        np.multiply(np.fft.irfft(block[: len(rows)], size)[..., : len(damping)], undamping, rows)
    left[..., 0] = 0
    return left


@lru_cache(maxsize=4096)
def table_cells(least: int) -> int:
    """How many levels a table has when asked for `least`."""
    return _fft_size(_PADDING * least) // _PADDING


def value_at(rows: Floats, unit: float, level: float, slope_beyond: float) -> Floats:
    """Each row at a level that need not be on the grid. Stock is linear between grid levels."""
    position = min(max(round(level / unit, 9), 0), 1e18)
    last = rows.shape[-1] - 1
    if position >= last:
        return np.asarray(rows[..., last] + slope_beyond * (level - last * unit))
    below = int(position)
    share = position - below
    return rows[..., below] * (1 - share) + rows[..., below + 1] * share


def shifted(rows: Floats, cells: float) -> Floats:
    """Stock at S - W, given stock at S and W in cells. There is none below level 0."""
    moved = np.zeros_like(rows)
    count = rows.shape[1]
    if cells >= count:
        return moved
    whole, share = divmod(round(cells, 9), 1)
    skip = int(whole)
    moved[:, skip:] = rows[:, : count - skip]
    if share:
        moved[:, skip + 1 :] -= share * np.diff(rows[:, : count - skip])
    return moved


def _fft_size(least: int) -> int:
    """The next of 2^k times 1, 1.25, 1.5 or 1.875, which all transform fast."""
    eighth = max(1 << (least.bit_length() - 1), 16) // 8
    return next(eighth * times for times in (8, 10, 12, 15, 16) if eighth * times >= least)


def _circle(size: int) -> tuple[Floats, Spectrum]:
    """The damping r^S, and z / (1 - z)^2 at each point of the circle of radius r."""
    log_radius = math.log(_WRAP_AROUND) / size
    log_z = log_radius - 2j * np.pi * np.arange(size // 2 + 1) / size
    return np.exp(log_radius * np.arange(size // _PADDING)), np.exp(log_z) / np.expm1(log_z) ** 2


_cached_circle = lru_cache(maxsize=None)(_circle)


def _over_lead_time(one_period: Spectrum, lead_time: LeadTime) -> Spectrum:
    """sum_l f(l) * phi^l, by Horner's rule."""
    periods = lead_time.periods.tolist()
    total = np.zeros_like(one_period)
    steps = zip(periods, [0, *periods[:-1]], lead_time.chances.tolist(), strict=True)
    for longer, shorter, chance in reversed(list(steps)):
        total += chance
        power, gap = one_period, longer - shorter
        while gap:
            if gap & 1:
                total *= power
            if gap := gap >> 1:
                power = power * power
    return total
