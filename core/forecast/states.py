"""What an item's own past says about it at a given moment, in terms that compare across items.

Running averages, short and long, with and without a trend, each forecast the next block. The first
guess blends them by how well each has done for this item so far.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.arrays import Floats, Ints
from core.forecast.blocks import Blocks, moving_sum, ratio, running_total
from core.forecast.silence import silences

_HALF_LIVES = np.array([0.6, 2, 6, 20, 1e6])  # blocks
_SHORTEST, _SHORT, _MIDDLE, _LONG, _ALL = range(5)
_WITH_TREND = [_MIDDLE, _LONG]
_PRIOR_WEIGHTS = np.array([0.05, 0.25, 0.3, 0.15, 0.05, 0.1, 0.1])  # the last two have a trend
_TEMPER = 0.5  # errors are neither normal nor independent, so they count as less evidence
_LONG_SHARE = 0.2  # of the long average in the guess of a silent item, which may come back
_DAMPING = 0.93  # the share of a trend that lasts from one block to the next
_TREND_CAUTION = 30  # squared blocks: a short history says little of a trend
_FULL_DOUBT = 0.4
_SCATTER_WORTH = 3  # blocks

UNCENTRED = 8
"""The first signals compare recent demand with the level, so their 0 has a meaning."""


@dataclass(frozen=True, eq=False)
class States:
    """An entry for each pair of an item and a moment.

    `level` is the first guess at a usual block's demand, and `trend` the share by which that
    changes in a block. `dispersion` is the variance of the noise around it over its mean. `doubt`
    is 1, or less for an item that has been easy to forecast. It has had `sales` sales of a mean
    `size`. `signals` has a column for each thing that scenarios may be learned from.
    """

    level: Floats
    trend: Floats
    dispersion: Floats
    doubt: Floats
    size: Floats
    sales: Floats
    signals: Floats


def trend_factor(trend: Floats, blocks: Floats) -> Floats:
    """The mean over the next `blocks` as a multiple of the level now. It never reaches 0."""
    rate = -np.log(_DAMPING)
    change = trend * (1 + np.expm1(-rate * blocks) / (rate * blocks)) / rate
    factor: Floats = np.where(change > 0, 1 + change, np.exp(np.minimum(change, 0)))
    return factor


def states_now(blocks: Blocks) -> States:
    items, count = blocks.units.shape
    return states_at(blocks, np.arange(items), np.full(items, count))


def states_at(blocks: Blocks, items: Ints, origins: Ints) -> States:
    """Each of `items` as it stood before its block in `origins`. It must have sold by then."""

    def at_origin(values: Floats) -> Floats:
        return values[..., items, origins]

    sales = running_total(blocks.sales)
    means, levels, slopes = _candidates(blocks, sales)
    sums, misses = _sums_at(blocks, means, levels + slopes / 2, items, origins)
    means, levels, slopes, sales = map(at_origin, (means, levels, slopes, sales))
    age, silence = at_origin(running_total(blocks.exposure)), at_origin(silences(blocks))
    size = sums.units[_ALL] / sales
    dispersion, within = _noise(sums, sales, size)

    loss, tries = misses + 2 * dispersion, sums.tries[_LONG] + 2
    odds = _PRIOR_WEIGHTS[:, None] * (loss.min(axis=0) / loss) ** (_TEMPER * tries / 2)
    weights = odds / odds.sum(axis=0)
    level = (weights * levels).sum(axis=0) + 1e-6 * means[_ALL]
    error = (weights * loss).sum(axis=0) / tries
    disagreement = (weights * (levels - level) ** 2).sum(axis=0)
    unsure = (error * level + disagreement) / level**2 + 1 / (1 + 5 * age) ** 2
    doubt = np.clip(np.sqrt(unsure) / _FULL_DOUBT, 0.01, 1)
    level += _LONG_SHARE * np.minimum(silence, 1) * (means[_LONG] - level)
    live = (sums.units + 0.1 * sums.units[_LONG] / sums.live[_LONG]) / (sums.live + 0.1)
    # After a stock-out, an item that sells as before is back at its level.
    missed = np.clip(3 * (1 - sums.live[_MIDDLE] / sums.exposure[_MIDDLE]), 0, 1)
    again = np.minimum(live[_MIDDLE], 1.3 * ratio(blocks.units, blocks.live)[items, origins - 1])
    level += missed * np.maximum(again - level, 0)

    selling = (sums.selling[_LONG] + 0.05) / (sums.exposure[_LONG] + 0.05)
    frequency = (sums.sales + 0.05) / (sums.exposure + 0.05)
    roots, busy = sums.roots / sums.exposure, sums.squares / sums.units
    launched = np.argmax(blocks.units > 0, axis=1)[items] > 3
    signals = [
        # Is demand rising or falling: in units, in a measure that large orders sway less, in sales?
        *np.log((means / level + 0.1) / 1.1) / doubt,
        *np.log((roots[:_LONG] / roots[_LONG] + 0.1) / 1.1) / doubt,
        *np.log(frequency[[_SHORTEST, _SHORT, _LONG]] / frequency[_MIDDLE] + 0.1),
        # How high is it while the item is selling, and at its best?
        *np.log(busy[[_MIDDLE, _ALL]] / level + 0.3) / 2,
        *np.log(live[[_SHORTEST, _SHORT, _LONG]] / level + 0.1),
        np.log(records(blocks, 1)[items, origins - 1] / level + 0.3) / 2,
        # How often does it sell, how unevenly, and how well has it been foretold?
        np.log(selling),
        np.log(frequency[_MIDDLE]) / 2,
        np.log(busy[_ALL] * sums.selling[_ALL] / sums.units[_ALL]),
        2 * np.log(roots[_LONG] ** 2 / (selling * means[_LONG]) + 0.05),
        np.log(dispersion / level + 0.01) / 2,
        np.log(within / dispersion + 0.1) * (sums.scattered[_ALL] > 0),
        np.log(error / dispersion + 0.1),
        np.log(doubt),
        # Has it gone quiet, was it launched lately, is little known of it?
        np.log1p(silence) / 2,
        np.log1p(silence * frequency[_ALL]) / 1.5,
        2 / np.sqrt(1 + age),
        launched * 2 / np.sqrt(1 + age / 4),
        2 / np.sqrt(1 + sales),
    ]
    return States(
        level=level,
        trend=(weights * slopes).sum(axis=0) / level,
        dispersion=dispersion,
        doubt=doubt,
        size=size,
        sales=sales,
        signals=np.stack(signals, axis=1),
    )


def lifelong_dispersion(blocks: Blocks, recent: Floats) -> Floats:
    """For items whose level stands still: from all blocks alike, with `recent` as a start."""
    mean = blocks.units.sum(axis=1) / blocks.exposure.sum(axis=1)
    between = (blocks.exposure * (blocks.rates - mean[:, None]) ** 2).sum(axis=1) / mean
    within = blocks.scatter.sum(axis=1) / mean
    freedom_within = (blocks.freedom * blocks.exposure).sum(axis=1)
    freedom = (blocks.exposure > 0).sum(axis=1) - 1 + 2 * freedom_within
    pooled: Floats = (between + 2 * within + _SCATTER_WORTH * recent) / (freedom + _SCATTER_WORTH)
    return pooled


def records(blocks: Blocks, span: int) -> Floats:
    """[item, t]: the most sold in `span` blocks up to block t, as if in a usual season."""
    units = blocks.units / np.maximum(blocks.exposure, 1)
    return np.maximum.accumulate(moving_sum(units, span - 1, 0), axis=1)


def _candidates(blocks: Blocks, sales: Floats) -> tuple[Floats, Floats, Floats]:
    """[candidate, item, t]: the plain means, then every candidate's level and slope before t."""
    count = blocks.units.shape[1]
    fading = _fading(count)
    exposure, units = blocks.exposure @ fading, blocks.units @ fading
    # An item's history starts at a sale, which flatters it: allow for the wait before that one.
    waited = 2 / np.maximum(sales, 1) * fading[:, np.argmax(blocks.units > 0, axis=1)]
    means = ratio(units, exposure + waited)

    ago = np.arange(count)[:, None] + 0.5 - np.arange(count + 1)
    fading, exposure, units = fading[_WITH_TREND], exposure[_WITH_TREND], units[_WITH_TREND]
    middle = ratio(blocks.exposure @ (fading * ago), exposure)
    variance = blocks.exposure @ (fading * ago**2) - exposure * middle**2
    covariance = blocks.units @ (fading * ago) - units * middle
    slopes = covariance / (np.maximum(variance, 0) + _TREND_CAUTION)
    lines = np.maximum(means[_WITH_TREND] - slopes * middle, 0)
    slopes = np.maximum(slopes, -lines / 4)
    return means, np.concatenate([means, lines]), np.concatenate([np.zeros_like(means), slopes])


@lru_cache(maxsize=4)
def _fading(count: int) -> Floats:
    """[half-life, block, t]: a block's weight before t.

    A trace of all time keeps ratios defined where a short memory has faded to nothing.
    """
    ago = np.arange(count + 1) - np.arange(count)[:, None] - 1
    weights: Floats = (ago >= 0) * (0.5 ** (np.abs(ago) / _HALF_LIVES[:, None, None]) + 1e-9)
    return weights


class _Sums(NamedTuple):
    """Faded sums [half-life, case] over the blocks before a moment."""

    exposure: Floats
    units: Floats
    live: Floats
    selling: Floats  # exposure of the blocks that sold
    sales: Floats
    roots: Floats
    squares: Floats
    jumps: Floats  # squared changes from block to block
    paired: Floats  # the demand behind those
    scatter: Floats
    scattered: Floats  # the demand behind that
    tries: Floats  # blocks for which the candidates made a forecast


def _sums_at(
    blocks: Blocks, means: Floats, guesses: Floats, items: Ints, origins: Ints
) -> tuple[_Sums, Floats]:
    """Also returns [candidate, case]: the squared errors of its `guesses`, over the demand."""
    units, exposure, rates = blocks.units, blocks.exposure, blocks.rates
    usual = (means[_MIDDLE] + means[_ALL] / 4)[:, :-1]
    # Guesses from an item's first few sales are no test of the candidates.
    tried = exposure * np.clip((running_total(blocks.sales)[:, :-1] - 2) / 4, 0, 1)
    steps = np.diff(rates, prepend=0)
    pairs = np.zeros_like(units)
    pairs[:, 1:] = ratio(exposure[:, 1:] * exposure[:, :-1], exposure[:, 1:] + exposure[:, :-1])
    series = _Sums(
        exposure=exposure,
        units=units,
        live=blocks.live,
        selling=exposure * (units > 0),
        sales=blocks.sales,
        roots=np.sqrt(units * exposure),
        squares=units * rates,
        jumps=pairs * steps**2,
        paired=(pairs > 0) * (rates - steps / 2),
        scatter=blocks.scatter,
        scattered=blocks.freedom * units,
        tries=np.minimum(tried, 1),
    )
    stops, stop_of = np.unique(origins, return_inverse=True)
    fading = _fading(units.shape[1])[:, :, stops]
    sums = np.tensordot(np.stack(series), fading, (2, 1))[:, items, :, stop_of]
    misses = ratio(tried * (rates - guesses[..., :-1]) ** 2, usual) @ fading[_LONG]
    return _Sums(*np.ascontiguousarray(sums.transpose(1, 2, 0))), misses[:, items, stop_of]


def _noise(sums: _Sums, sales: Floats, size: Floats) -> tuple[Floats, Floats]:
    """The dispersion from block to block, and that within blocks, which gives it a start."""

    def lately(faded: Floats) -> Floats:
        blend: Floats = faded[_MIDDLE] + 0.3 * faded[_LONG] + 0.02 * faded[_ALL]
        return blend

    # Until there are sales to judge by, each is taken as one order, the more so the more gaps.
    prior, typical = 1 / (1 + (sales / 6) ** 4), lately(sums.units) / lately(sums.exposure)
    lump = size * (1 - sums.selling[_ALL] / (sums.exposure[_ALL] + 1))
    within = (lately(sums.scatter) + prior * size * lump) / (lately(sums.scattered) + prior * size)
    start = np.where(sums.scattered[_ALL] > 0, _SCATTER_WORTH, prior) * typical
    between = (lately(sums.jumps) + start * within) / (lately(sums.paired) + start)
    return between + 1e-4 * typical, within
