"""Eq. 1, and the table G[j, S] = E(S - D_{L+j})+ from which every measure of a policy follows.

Row j is the stock expected to be left of S after the lead time and j more periods. The sums of
demands behind it are convolutions, which a Fourier transform turns into powers. The transform is
taken on a circle just inside the unit circle, which damps what would wrap around. So only demand
below the last S is needed, however long the lead time.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from core.arrays import Floats
from core.model.distribution import Demand, LeadTime, on_grid
from core.model.problem import Problem

Spectrum = NDArray[np.complex128]

RELATIVE_NOISE = 3e-13
"""A bound on the rounding error of a table's entries, as a share of its highest level."""

_PADDING = 3
_WRAP_AROUND = 3e-15  # balances wrap-around against the rounding that undamping magnifies
_BLOCK = 1 << 15  # complex numbers worked on at once: fits the processor's cache
_LARGEST_CACHED = 1 << 16
_FEW_CELLS = 128


class Circle:
    """The damped Fourier transform for tables of at least `cells` levels.

    Multiplying by `kernel` turns the chances of a demand into the stock left at each level.
    """

    def __init__(self, cells: int) -> None:
        self._size = size = _fft_size(_PADDING * cells)
        self._damping, self.kernel = (_cached_circle if size <= _LARGEST_CACHED else _circle)(size)
        self._undamping, self.cells = 1 / self._damping, len(self._damping)

    def forward(self, rows: Floats) -> Spectrum:
        return np.fft.rfft(rows * self._damping[: rows.shape[-1]], self._size)

    def back(self, spectra: Spectrum, out: Floats | None = None) -> Floats:
        rows = np.fft.irfft(spectra, self._size)[..., : self.cells]
        return np.asarray(np.multiply(rows, self._undamping, out))


def demand_over_lead_time(one_period: Spectrum, lead_time: LeadTime) -> Spectrum:
    """Eq. 1 at T = 0: f_L = sum over l of f(l) * (f convolved l times), as Fourier transforms.

    `one_period` is the transform of f(d). One more factor of it adds a period, so T more give
    f_{L+T}. The sum is taken by Horner's rule, and its powers by squaring.
    """
    total = np.zeros_like(one_period)
    gaps = [later - earlier for earlier, later in pairwise([0, *lead_time.periods.tolist()])]
    for gap, chance in zip(gaps[::-1], lead_time.chances[::-1].tolist(), strict=True):
        total += chance
        power = one_period
        while gap:
            if gap & 1:
                total *= power
            if gap := gap >> 1:
                power = power * power
    return total


def stock_left(
    problems: Sequence[Problem], edges: Sequence[int], cells: int, units: Floats
) -> Floats:
    """[row, item, cell], in units: the sum of G_j for j from each of `edges` to below the next.

    The edges ascend from 0. There are at least `cells` levels, and cell i is the level of i times
    the item's unit. The items have equally many scenarios.
    """
    demands, cells = [problem.demand for problem in problems], table_cells(cells)
    strides = np.array(
        [stride_of(d, unit, cells) for d, unit in zip(demands, units.tolist(), strict=True)]
    )
    circle = Circle(cells if strides.min() == 1 else (cells - 1) // int(strides.min()) + 2)
    one_period = circle.forward(on_grid(demands, units * strides, circle.cells))
    spectrum = _over_own_lead_times(one_period, [problem.lead_time for problem in problems])
    spectrum *= circle.kernel
    spectrum *= (np.array([demand.weights for demand in demands]).T * units * strides)[..., None]

    left = np.empty((len(edges) - 1, len(demands), circle.cells))
    at_once = min(max(_BLOCK // spectrum[0].size, 1), len(left))
    block = np.empty((at_once, *spectrum.shape[1:]), dtype=np.complex128)
    for start in range(0, len(left), at_once):
        rows = left[start : start + at_once]
        for row, mixed in enumerate(block[: len(rows)], start):
            if row:
                spectrum *= one_period
            np.add.reduce(spectrum, axis=0, out=mixed)
            for _ in range(edges[row] + 1, edges[row + 1]):
                spectrum *= one_period
                mixed += np.add.reduce(spectrum, axis=0)
        circle.back(block[: len(rows)], out=rows)
    left[..., 0] = 0
    return left if strides.max() == 1 else _filled_in(left, strides.tolist(), cells)


def stride_of(demand: Demand, unit: float, cells: int) -> int:
    """How many cells apart the values of `demand` all lie, where that is worth knowing."""
    if cells <= _FEW_CELLS or unit != demand.step:
        return 1
    return demand.spacing if 0 < demand.spacing < cells else 1


def _over_own_lead_times(one_period: Spectrum, lead_times: Sequence[LeadTime]) -> Spectrum:
    sharing: dict[bytes, list[int]] = {}
    for item, lead_time in enumerate(lead_times):
        sharing.setdefault(lead_time.key, []).append(item)
    if len(sharing) == 1:
        return demand_over_lead_time(one_period, lead_times[0])
    spectrum = np.empty_like(one_period)
    for items in sharing.values():
        spectrum[:, items] = demand_over_lead_time(one_period[:, items], lead_times[items[0]])
    return spectrum


def _filled_in(corners: Floats, strides: Sequence[int], cells: int) -> Floats:
    """Stock left is a straight line between two levels that demand can reach."""
    left = np.empty((*corners.shape[:2], cells))
    for item, stride in enumerate(strides):
        own = corners[:, item, : (cells - 1) // stride + 2, None]
        if stride > 1:
            own = own[:, :-1] + (own[:, 1:] - own[:, :-1]) * (np.arange(stride) / stride)
        left[:, item] = own.reshape(len(own), -1)[:, :cells]
    return left


@lru_cache(maxsize=4096)
def table_cells(least: int) -> int:
    """How many levels a table has when asked for `least`."""
    return _fft_size(_PADDING * least) // _PADDING


def value_at(row: Floats, unit: float, level: float, slope_beyond: float = 1) -> float:
    """A table's row at a level that need not be on its grid. Stock is linear between levels."""
    position, last = max(level / unit, 0), len(row) - 1
    if position >= last:
        return row.item(last) + slope_beyond * (level - last * unit)
    below = int(position)
    share = position - below
    return row.item(below) * (1 - share) + share * row.item(below + 1)


def _fft_size(least: int) -> int:
    """The next of 2^k times 1, 1.25, 1.5 or 1.875, which all transform fast."""
    eighth = max(1 << (least.bit_length() - 1), 16) // 8
    return next(eighth * times for times in (8, 10, 12, 15, 16) if eighth * times >= least)


def _circle(size: int) -> tuple[Floats, Spectrum]:
    """The damping r^S, and on the circle z / (1 - z)^2, which sums chances up to stock left."""
    log_radius = math.log(_WRAP_AROUND) / size
    log_z = log_radius - 2j * np.pi * np.arange(size // 2 + 1) / size
    return np.exp(log_radius * np.arange(size // _PADDING)), np.exp(log_z) / np.expm1(log_z) ** 2


_cached_circle = lru_cache(maxsize=None)(_circle)
