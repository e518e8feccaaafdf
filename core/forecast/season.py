"""The yearly season, pooled and then each item's own, as far as one year foretells another."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Mask
from core.forecast.blocks import Blocks, Grid, moving_sum, ratio, running_total
from core.progress import Progress

_YEARS = 4
_LEAST_OVERLAP = 1 / 6  # of a year, to try the year before on
_OWN_YEARS = 1.85  # two, less the wait for a first sale
_BELIEVED = (2, 5)  # log Bayes factors: from not at all to fully
_RELIABLE = (0.35, 0.7)  # the same for the variance that other years explain, times years tried
_SWELLS_A_YEAR = 6  # even a level that wanders slowly gives this many independent trials
_EVIDENCE_PER_SALE = 2.5
_LOADING_SPREAD = 0.5  # how much items differ in following the catalogue
_UNMATCHED_PEAK = 3  # a peak counts as at most this many times the other years' at that time
_LATE_LULL = 0.8
_LOWEST = 0.02


@dataclass(frozen=True, eq=False)
class Season:
    """Multiples of a usual block's demand: [item, block] of the history, and of the year ahead.

    A past block's comes from the other years where there are any, so it explains no mere luck.
    """

    past: Floats
    ahead: Floats


def is_long_enough(grid: Grid) -> bool:
    return grid.count >= grid.per_year * (1 + _LEAST_OVERLAP)


def seasons(blocks: Blocks, grid: Grid, progress: Progress) -> Season:
    """All 1 where the history shows no season."""
    (items, count), year = blocks.units.shape, grid.per_year
    if not (items and is_long_enough(grid)):
        return Season(np.ones((items, count)), np.ones((items, year)))
    kept = slice(-_YEARS * year, None)
    multiples, weights = _multiples(blocks.units[:, kept], blocks.exposure[:, kept], year)
    rises = _rises(multiples, weights, year)
    selling = (blocks.units[:, kept] > 0).sum(axis=1)

    variance = ratio((weights * rises**2).sum(axis=1), weights.sum(axis=1))
    voices = weights / (0.25 + variance)[:, None]
    together = ratio((voices * rises).sum(axis=0), voices.sum(axis=0))[None]
    heard = np.minimum(weights.sum(axis=0), 1)[None]
    pooled, evidence = _recurring(together, heard, year, selling.sum(keepdims=True))
    pooled *= _ramp(evidence, *_BELIEVED)[:, None]
    pattern = _loadings(rises, weights, pooled[0, :-year])[:, None] * pooled

    progress("Finding seasons", 0, 0)
    # An item that is mostly out of season may have waited long for its first sale.
    life = weights.shape[1] - np.argmax(weights > 0, axis=1)
    selling *= np.where(3 * selling < life, count, life) >= _OWN_YEARS * year
    weights = weights * ~_short_gaps(blocks, year)[:, kept]

    def own_in(length: int) -> tuple[Floats, Floats]:
        rest = _rises(multiples, weights, length) - pattern[:, :-year]
        return _recurring(rest, weights, length, selling)

    # A year of the wrong length shows how many items would pass by chance.
    (own, evidence), by_chance = own_in(year), own_in(year * 3 // 4)[1]
    false_share = _count_at_least(by_chance, evidence) / _count_at_least(evidence, evidence)
    belief = _ramp(evidence, *_BELIEVED) * np.maximum(1 - 2 * false_share, 0)
    pattern += belief[:, None] * own

    index = np.maximum(1 + pattern, _LOWEST)
    index /= index[:, -year:].mean(axis=1, keepdims=True)
    # A lull can come a little early or late. Sales in it then show that it has not come.
    past, ahead = index[:, :-year], index[:, -year:]
    np.maximum(past, np.minimum(_LATE_LULL * multiples, 1) * (past < _LATE_LULL), out=past)
    earlier = ahead[:, np.arange(-count, -rises.shape[1]) % year]
    return Season(np.concatenate([earlier, past], axis=1), ahead)


def _multiples(units: Floats, exposure: Floats, year: int) -> tuple[Floats, Floats]:
    """Each block as a multiple of the year around it, and the weight of that.

    Growth from year to year is taken out first, or it would look like a season that repeats.
    """
    count = units.shape[1]
    first = np.argmax(exposure > 0, axis=1)[:, None]
    both = np.minimum(exposure[:, year:], exposure[:, :-year])
    rates = ratio(units, exposure)
    later, before = (both * rates[:, year:]).sum(axis=1), (both * rates[:, :-year]).sum(axis=1)
    overlap = both.sum(axis=1) / year
    growth = np.clip(ratio(later, before, 1), 1 / 3, 3) ** (overlap / (overlap + 0.1))
    grown = exposure * growth[:, None] ** (np.arange(count) / year)
    starts = np.minimum(np.maximum(np.arange(count) - year // 2, first), count - year)

    def in_year(series: Floats) -> Floats:
        total = running_total(series)
        return np.take_along_axis(total, starts + year, 1) - np.take_along_axis(total, starts, 1)

    expected = grown * ratio(in_year(units), in_year(grown))
    weights = exposure * ((expected > 0) & (first < count - year))
    return ratio(units, expected) * (weights > 0), weights


def _rises(multiples: Floats, weights: Floats, year: int) -> Floats:
    """The share by which each block lies above the item's mean, without peaks of one year only."""
    others = _other_years(moving_sum(multiples, 1, 1), weights, year)[0][:, :-year]
    cut = np.minimum(multiples, _UNMATCHED_PEAK * np.maximum(others, 1))
    mean = ratio((cut * weights).sum(axis=1), weights.sum(axis=1))[:, None]
    return (ratio(cut, mean, 1) - 1) * (weights > 0)


def _short_gaps(blocks: Blocks, year: int) -> Mask:
    """Blocks that look out of stock. Two such spells a year apart make no season."""
    gaps, longest = blocks.live < 0.9 * blocks.exposure, year // 6
    ends_a_long_one = moving_sum(gaps.astype(float), longest, 0) > longest + 0.5
    short: Mask = gaps & (moving_sum(ends_a_long_one.astype(float), 0, longest) < 0.5)
    return short


def _other_years(series: Floats, weights: Floats, year: int) -> tuple[Floats, Floats]:
    """For each block, and then for a year ahead: the other years' mean, and the weight behind it.

    Where there is no other year, the block stands for itself with no weight.
    """
    count = series.shape[1]
    both = np.zeros((2, len(series), -(-count // year) * year))
    both[..., -count:] = series * weights, weights
    by_phase = both.reshape(2, len(series), -1, year).sum(axis=2)
    others = np.concatenate(
        [by_phase[..., np.arange(-count, 0) % year] - both[..., -count:], by_phase], axis=2
    )
    others[1, others[1] < 1e-9] = 0
    means = ratio(others[0], others[1])
    means[:, :count] += (others[1, :, :count] == 0) * series
    return means, others[1]


def _recurring(rises: Floats, weights: Floats, year: int, sales: Floats) -> tuple[Floats, Floats]:
    """The part of `rises` that repeats, with a year ahead, and the evidence that any does.

    Slow swells and sharp peaks are each scaled by how well the other years foretell them.
    """
    reach = max(year // 25, 1)
    slow = ratio(moving_sum(rises * weights, reach, reach), moving_sum(weights, reach, reach))
    pattern = np.zeros((len(rises), rises.shape[1] + year))
    evidence = np.zeros(len(rises))
    for part in (slow, rises - slow):
        part = part * (weights > 0)
        others, backing = _other_years(part, weights, year)
        foretold, backing = others[:, :-year], backing[:, :-year]
        tried = weights * (backing > 0)
        agreed = np.maximum((tried * part * foretold).sum(axis=1), 0)
        slope = ratio(agreed, (tried * foretold**2).sum(axis=1))
        explained = np.minimum(slope * ratio(agreed, (tried * part**2).sum(axis=1)), 0.98)
        trials = (tried * ratio(backing, backing + weights)).sum(axis=1)
        trials *= trials >= 0.9 * _LEAST_OVERLAP * year
        independent = trials * np.maximum(_independence(part), _SWELLS_A_YEAR / year)
        strength = -independent * np.log1p(-explained)
        evidence += np.maximum(strength - np.log1p(independent), 0) / 2
        reliable = _ramp(explained * np.maximum(trials / year, 1), *_RELIABLE)
        pattern += (np.minimum(slope, 1) * reliable)[:, None] * others
    # A few sales can fall in the same months by luck, however well they match.
    return pattern, np.minimum(evidence, _EVIDENCE_PER_SALE * sales)


def _loadings(rises: Floats, weights: Floats, pooled: Floats) -> Floats:
    """How strongly each item follows the catalogue: 1 unless its own sales say otherwise."""
    agreed, power = (weights * rises) @ pooled, weights @ pooled**2
    rest = (rises - ratio(agreed, power)[:, None] * pooled) * (weights > 0)
    noise = ratio((weights * rest**2).sum(axis=1), weights.sum(axis=1) * _independence(rest), 1)
    pull = noise / _LOADING_SPREAD**2
    return np.maximum(ratio(agreed + pull, power + pull, 1), 0)


def _independence(series: Floats) -> Floats:
    """The share of a series' blocks that count as independent (Bartlett's formula)."""
    alike = ratio((series[:, 1:] * series[:, :-1]).sum(axis=1), (series**2).sum(axis=1)) ** 2
    return (1 - alike) / (1 + alike)


def _ramp(values: Floats, low: float, high: float) -> Floats:
    return np.clip((values - low) / (high - low), 0, 1)


def _count_at_least(values: Floats, limits: Floats) -> Floats:
    return (len(values) - np.searchsorted(np.sort(values), limits)).astype(float)
