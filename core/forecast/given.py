"""An outlook at a level that the user gave, and how an item's own sales take over from it."""

import math
from dataclasses import replace

import numpy as np

from core.arrays import Floats
from core.forecast.blocks import Grid
from core.forecast.counts import counting_unit, excess_of
from core.forecast.outlook import SPANS, Outlook
from core.forecast.scenarios import PLACES, PRIOR_WEIGHTS

_GUESS_DOUBT = 0.5  # of a guess at a new item's level, and as much again for a block of its sales
_TRUSTED_AFTER = 1 / 4  # years of an item's own sales; up to a whole year for a slow one
_RECORD = 3  # standard deviations above the mean stand in for a record


def level_outlook(
    rate: float, dispersion: float, step: float, grid: Grid, doubt: float = 0.0
) -> Outlook:
    """`rate` units in every period, with a variance of `dispersion` times that."""
    levels = np.exp(PLACES[:, 0] * math.sqrt(math.log1p(doubt**2)))
    weights, noise = PRIOR_WEIGHTS[:, 0], np.array(max(dispersion, 1e-4 * step))
    unit, block = counting_unit(noise, np.array(step)), rate * grid.size
    table = [levels / (levels @ weights), np.full(len(levels), excess_of(noise, unit)), weights]
    return Outlook(
        rates=np.full(len(SPANS), block),
        season=np.ones(1),
        day_shares=np.full(grid.size, 1 / grid.size),
        month_cycle=np.ones(1),
        scenarios=np.tile(table, (len(SPANS), 1, 1)),
        records=block * SPANS + _RECORD * np.sqrt(block * SPANS * dispersion),
        longest_cover=grid.per_year * grid.size,
        unit=float(unit),
        step=step,
    )


def at_rate(outlook: Outlook, rate: float) -> Outlook:
    """`rate` a period from now on, with the item's own weekdays, noise and scenarios."""
    assert outlook.scenarios is not None
    block, flat = rate * len(outlook.day_shares), np.ones(1)
    times, table = block / outlook.rates.item(0), outlook.scenarios.copy()
    noise = _scaled(outlook.unit * (1 + table[:, 1]), times, outlook.step)
    unit = counting_unit(noise.min(), np.array(outlook.step))
    table[:, 1] = excess_of(noise, unit)
    return replace(
        outlook,
        rates=np.full(len(SPANS), block),
        season=flat,
        month_cycle=flat,
        scenarios=table,
        records=outlook.records * max(times, 1),
        unit=float(unit),
    )


def guessed(like: Outlook, rate: float | None, grid: Grid) -> Outlook:
    """With the season, rhythm and noise of `like`, and at its level unless `rate` is given."""
    now = like.rates.item(0) / grid.size
    rate = now if rate is None else rate
    dispersion = max(_scaled(_dispersions(like), rate / now, like.step).item(0), like.step)
    plain = level_outlook(rate, dispersion, like.step, grid, _GUESS_DOUBT)
    rhythm = {name: getattr(like, name) for name in ("season", "day_shares", "month_cycle")}
    return replace(plain, **rhythm)


def own_weight(guess: Outlook, periods: int, grid: Grid) -> float:
    """How far `periods` of an item's own sales outweigh the guess: by precision, then wholly."""
    blocks = periods / grid.size
    worth = 1 + _dispersions(guess).item(0) / guess.rates.item(0) / _GUESS_DOUBT**2
    enough = min(max(_TRUSTED_AFTER * grid.per_year, 3 * worth), grid.per_year)
    return blocks / (blocks + worth * max(1 - blocks / enough, 0))


def blended(guess: Outlook, own: Outlook, weight: float) -> Outlook:
    """The guess, moved to the item's `own` outlook by `weight`. It keeps its season."""
    assert guess.scenarios is not None

    def mixed(guessed: Floats, own: Floats) -> Floats:
        return guessed + weight * (own - guessed)

    theirs = guess.scenarios if own.scenarios is None else own.scenarios
    table, unit = mixed(guess.scenarios, theirs), min(guess.unit, own.unit)
    noise = mixed(_dispersions(guess), _dispersions(own))
    table[:, 1] = excess_of(noise, np.array(unit))[:, None]
    in_season = own.season[0] / max(guess.season[0], own.season[0] / 4)
    return replace(
        guess,
        rates=mixed(guess.rates, own.rates * in_season),
        scenarios=table,
        records=np.maximum(guess.records, own.records),
        unit=unit,
        step=min(guess.step, own.step),
    )


def _scaled(dispersions: Floats, times: float, step: float) -> Floats:
    """At `times` the level. More demand is in part more orders, and in part larger ones."""
    return np.maximum(dispersions * math.sqrt(times), np.minimum(dispersions, step))


def _dispersions(outlook: Outlook) -> Floats:
    """By span: the variance of a period's demand within a scenario, over its mean."""
    if outlook.scenarios is None:
        return np.zeros(len(SPANS))
    multiples, excesses, weights = outlook.scenarios.transpose(1, 0, 2)
    dispersions: Floats = outlook.unit * (1 + (multiples * excesses * weights).sum(axis=1))
    return dispersions
