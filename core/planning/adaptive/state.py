"""What an item's past says about it at a given moment, in terms that compare across items."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from core.model.distribution import Floats, Ints
from core.planning.adaptive.clock import Clock
from core.planning.adaptive.sales import Sales, delayed

# Weights on the five running averages, shortest first.
_LEVEL_BLEND = np.array([0, 0.3, 0.3, 0.3, 0.1])
_NOISE_BLEND = np.array([0, 0, 1, 0.3, 0.02])
_FULL_DOUBT = 0.4

_CLEAR_CHANGE = 9  # squared standard errors at which a change is half believed

UNCENTRED = 6
"""The first signals compare recent demand with the level, so their 0 has a meaning."""


@dataclass(frozen=True, eq=False)
class States:
    """An entry for each pair of an item and a moment.

    `level` is a first guess at demand per period, and `dispersion` is the variance of the noise
    around it over its mean. `doubt` is 1, or less for an item whose level has been easy to
    forecast. `signals` has a column for each thing that the network may learn from.
    """

    level: Floats
    dispersion: Floats
    doubt: Floats
    signals: Floats

    def take(self, index: Ints | slice) -> "States":
        return States(
            self.level[index], self.dispersion[index], self.doubt[index], self.signals[index]
        )

    @classmethod
    def joined(cls, parts: Sequence["States"]) -> "States":
        names = [field.name for field in fields(cls)]
        return cls(*(np.concatenate([getattr(part, name) for part in parts]) for name in names))


def states_at(sales: Sales, rows: Ints, origins: Ints, clock: Clock) -> States:
    """Each of `rows` as it stood before its period in `origins`. It must have sold by then."""
    block = clock.block
    sums = _fading_sums(_series(sales, block), rows, origins, clock.half_lives)
    periods, units, sold, roots, squares, pairs, jumps, tries, misses, busy, active = sums

    means = units / periods
    level = _LEVEL_BLEND @ means
    size = units[-1] / sold[-1]
    large = (_NOISE_BLEND @ squares) / (_NOISE_BLEND @ units)
    paired = (_NOISE_BLEND @ pairs) * (_NOISE_BLEND @ units) / (_NOISE_BLEND @ periods)
    # Half a sale's worth of prior noise, which fades once there are sales to judge by.
    prior = size / 2 / (1 + (np.minimum(sold[-1], pairs[-1]) / 6) ** 4)
    dispersion = (_NOISE_BLEND @ jumps + large * prior) / (paired + prior) + 1e-4 * level
    old_dispersion = (jumps[-1] + large * prior) / (units[-1] + prior)
    block_noise = dispersion * level / block
    block_error = (misses + 2 * block_noise) / (tries + 2)
    disagreement = _LEVEL_BLEND @ (means - level) ** 2
    unsure = (block_error[3] + disagreement) / level**2 + 1 / (1 + periods[-1]) ** 2
    doubt = np.clip(np.sqrt(unsure) / _FULL_DOUBT, 0.01, 1)

    age = sales.total_counted[rows, origins]
    age_at_sale = np.maximum.accumulate((sales.units > 0) * sales.total_counted[:, 1:], axis=1)
    silence = age - age_at_sale[rows, origins - 1]
    frequency = (sold + 0.05) / (periods + 0.05)
    root_means = roots / periods
    change = means[1] - level
    chance = _CLEAR_CHANGE * dispersion * level / (2 * periods[1])
    signals = [
        # A change that is too large for noise. The prior follows this first signal in full.
        np.log1p(change**3 / (change**2 + chance) / level / 1.1) / doubt,
        # Is demand rising or falling: in units, in a measure that large orders sway less, in sales?
        *np.log((means / level + 0.1) / 1.1) / doubt,
        *np.log((root_means[:3] / root_means[3] + 0.1) / 1.1) / doubt,
        *np.log(frequency[[0, 1, 3, 4]] / frequency[2] + 0.1),
        # How often does it sell, how much at a time, and how unevenly?
        np.log(frequency[2]) / 2,
        np.log(size) / 2,
        *2 * np.log(roots**2 / (sold * units) + 0.05)[[2, 4]],
        np.log(dispersion / level + 0.01) / 2,
        np.log(old_dispersion / dispersion + 0.1),
        np.log(large / size),
        2 * np.log(squares[4] / units[4] / large),
        np.log(squares[1] / units[1] / large + 0.1),
        # How far has the level moved, and how high is it while the item is selling?
        *np.log(block_error[[2, 4]] / block_noise + 0.1),
        np.log(doubt),
        *np.log(busy[3:] / units[3:] / level + 0.3),
        2 * active[3] / periods[3],
        # Has it gone quiet, is little known of it, was it launched lately?
        np.log1p(silence / block) / 2,
        np.log1p(silence * frequency[4]) / 1.5,
        2 / np.sqrt(1 + age / block),
        2 / np.sqrt(1 + sold[4]),
        (age < origins - 4 * block) * 2 / np.sqrt(1 + age / (4 * block)),
    ]
    return States(level, dispersion, doubt, np.stack(signals, axis=1))


def _series(sales: Sales, block: int) -> Floats:
    """All that is averaged over time, in the order that `states_at` unpacks it."""
    units, counted = sales.units, sales.counted
    recent, usual = sales.trailing_mean(block), sales.trailing_mean(4 * block)
    pairs, tries = counted * delayed(counted, 1), counted * delayed(counted, block)
    return np.stack(
        [
            counted,
            units,
            units > 0,
            np.sqrt(units),
            units**2,
            pairs,
            pairs * (units - delayed(units, 1)) ** 2 / 2,
            tries,
            tries * (recent - delayed(usual, block)) ** 2,
            units * delayed(recent, 1),
            counted * (recent > 0),
        ]
    )


def _fading_sums(series: Floats, rows: Ints, origins: Ints, half_lives: Floats) -> Floats:
    """Sums of the periods before each origin, indexed by series, half-life and (row, origin)."""
    stops, stop_of = np.unique(origins, return_inverse=True)
    flat = series.reshape(-1, series.shape[-1])
    fading = 0.5 ** (np.arange(np.diff(stops, prepend=0).max(), -1, -1)[:, None] / half_lives)
    sums = np.zeros((len(stops) + 1, len(flat), len(half_lives)))
    start = 0
    for index, stop in enumerate(stops.tolist()):
        gap = stop - start
        sums[index + 1] = sums[index] * fading[-gap - 1] + flat[:, start:stop] @ fading[-gap:]
        start = stop
    picked = sums[1:].reshape(len(stops), *series.shape[:2], -1)[stop_of, :, rows]
    # A trace of all time keeps ratios defined where a short memory has faded to nothing.
    traced: Floats = picked + 1e-9 * picked[..., -1:]
    return np.ascontiguousarray(traced.transpose(1, 2, 0))
