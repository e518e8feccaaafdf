"""Past forecasts to learn from: how an item stood at some moment, and what it sold next."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats, Ints
from core.forecast.blocks import Blocks, Grid, running_total
from core.forecast.counts import counting_unit, excess_of
from core.forecast.scenarios import MOST_OF_RECORD
from core.forecast.states import States, records, states_at, trend_factor

_HORIZONS = np.array([1, 2, 3, 4, 6, 9, 13])  # blocks
_MOST_EXAMPLES = 45_000
_MEMORY = 17  # blocks: the age at which a past forecast counts half
_MANY_ITEMS = 300  # fewer must look further back for as much experience
_SIZE_POWER = 0.25
_SCRAMBLE = 7919  # the fraction of a number times this is unrelated to the number
_GOLDEN = (np.sqrt(5) - 1) / 2  # its multiples spread evenly between 0 and 1


@dataclass(frozen=True, eq=False)
class Examples:
    """Each sold `counts` in the next `horizons` blocks, where the first guess was `means` with
    noise `excesses`. `records` is the most that the item had sold in such a span, over that guess.
    `lots` lie evenly between 0 and 1.
    """

    states: States
    horizons: Floats
    records: Floats
    counts: Floats
    means: Floats
    excesses: Floats
    weights: Floats
    lots: Floats


def learned_horizons(grid: Grid) -> Ints:
    """The horizons that fit into the history three times, and the shortest in any case."""
    horizons: Ints = _HORIZONS[max(grid.count // 3, 1) >= _HORIZONS]
    return horizons


def importance(units: Floats, grid: Grid) -> Floats:
    """[origin, horizon]: times an item's size, the chance that such an example is used.

    Recent and short forecasts count most, and unfinished ones not at all.
    """
    ago, horizons = grid.count - np.arange(grid.count)[:, None], learned_horizons(grid)
    memory = _MEMORY * np.sqrt(max(_MANY_ITEMS / max(len(units), 1), 1))
    weights: Floats = 0.5 ** ((ago - horizons) / memory) / np.sqrt(horizons) * (horizons <= ago)
    started = _sizes(units) @ (running_total(units)[:, :-1] > 0)
    return weights * _MOST_EXAMPLES / (float(started @ weights.sum(axis=1)) or 1)


def patterns_of(units: Floats) -> Floats:
    """A number from the shape of each item's sales, not from its code, its unit or other items."""
    sold = running_total(units)
    patterns: Floats = sold.mean(axis=1) / sold[:, -1] * _SCRAMBLE % 1
    return patterns


def _sizes(units: Floats) -> Floats:
    sizes: Floats = (units**2).mean(axis=1) ** _SIZE_POWER
    return sizes


def examples_of(
    seen: Blocks,
    actual: Blocks,
    quanta: Floats,
    patterns: Floats,
    voices: Floats,
    worth: Floats,
    grid: Grid,
) -> Examples:
    """States come from `seen`, and outcomes from `actual`. `worth` is from `importance`.

    Examples are picked by lot, and an item's lots start from its own one of `patterns`.
    """
    sold = running_total(seen.units)
    chances = worth * _sizes(seen.units)[:, None, None]
    lots = (patterns[:, None, None] + _GOLDEN * np.arange(worth.size).reshape(worth.shape)) % 1
    drawn = (lots < chances) & (sold[:, :-1, None] > 0)
    items, origins, columns = np.nonzero(drawn)
    spans = learned_horizons(grid)
    ends = origins + spans[columns]
    units, exposure = (
        total[items, ends] - total[items, origins]
        for total in map(running_total, (actual.units, actual.exposure))
    )
    known = exposure > 1e-9
    items, origins, columns = items[known], origins[known], columns[known]
    lot, chance = lots[items, origins, columns], chances[items, origins, columns]
    # An example that only just got in weighs little, so none comes or goes with a jolt.
    inside = np.minimum(4 * (1 - lot / chance), 1) / np.minimum(chance, 1)
    states, horizons = states_at(seen, items, origins), (ends[known] - origins).astype(float)
    unit = counting_unit(states.dispersion, quanta[items])
    # Errors cost by the unit, so large items count more, but not so much that a few decide.
    size = (states.level * (states.dispersion + states.level / 14)) ** _SIZE_POWER
    guesses = states.level * trend_factor(states.trend, horizons)
    best = np.stack([records(seen, span) for span in spans.tolist()])
    best = best[columns, items, origins - 1] / horizons
    most = MOST_OF_RECORD * np.maximum(best, guesses) * np.maximum(horizons, exposure[known])
    return Examples(
        states,
        horizons,
        records=best / guesses,
        counts=np.floor(np.minimum(units[known], most) / unit + lot * _SCRAMBLE**1.5 % 1),
        means=guesses * exposure[known] / unit,
        excesses=excess_of(states.dispersion, unit),
        weights=size * worth[origins, columns] * inside * voices[items],
        lots=lot * _SCRAMBLE % 1,
    )
