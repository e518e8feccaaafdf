"""Each item's scenarios for every span ahead, from the learned rules and its own record."""

from dataclasses import dataclass

import numpy as np

from core.arrays import Floats
from core.forecast.blocks import Blocks
from core.forecast.counts import counting_unit, excess_of
from core.forecast.learning import Rules
from core.forecast.outlook import SPANS
from core.forecast.scenarios import PLACES, PRIOR_WEIGHTS, Scenarios
from core.forecast.states import lifelong_dispersion, records, states_now, trend_factor

_BEYOND_LEARNED = 4  # times the longest horizon: how far the spread goes on as it was going
_LEAST_RATE = 0.05  # of the mean so far


@dataclass(frozen=True, eq=False)
class Prospects:
    """The arrays of `Outlook`, with a row for each item."""

    rates: Floats
    scenarios: Floats
    records: Floats
    units: Floats


def prospects_of(blocks: Blocks, own: Floats, quanta: Floats, rules: Rules) -> Prospects:
    """The learned scenarios, moved to the mean of the item's whole history by its weight `own`."""
    states, total = states_now(blocks), blocks.units.sum(axis=1)
    lifelong = lifelong_dispersion(blocks, states.dispersion)
    dispersion = states.dispersion + own * (lifelong - states.dispersion)
    steady = np.exp(PLACES * np.sqrt(np.log1p(dispersion / total)))
    steady *= total / blocks.known.sum(axis=1) / (PRIOR_WEIGHTS * steady).sum(axis=0)
    best = np.stack([records(blocks, int(span))[:, -1] for span in SPANS])
    best *= np.maximum(SPANS / blocks.units.shape[1], 1)[:, None]
    unit = counting_unit(dispersion, quanta, surely=own)

    table = np.empty((len(SPANS), 3, len(PLACES), len(own)))
    for number, span in enumerate(SPANS):
        guess = states.level * trend_factor(states.trend, span)
        given = (states.doubt, best[number] / span / guess)
        found = Scenarios.of(rules.terms(states, min(span, rules.longest)), *given)
        levels, weights = found.levels, found.weights
        if span > rules.longest:
            further = rules.terms(states, min(span, _BEYOND_LEARNED * rules.longest))
            wide = Scenarios.of(further, *given).levels
            levels = wide * (weights * levels).sum(axis=0) / (weights * wide).sum(axis=0)
        table[number] = (
            (1 - own) * guess * levels + own * steady,
            found.excesses ** (1 - own) * excess_of(dispersion, unit),
            (1 - own) * weights + own * PRIOR_WEIGHTS,
        )
    means = (table[:, 0] * table[:, 2]).sum(axis=1)
    table[:, 0] /= means[:, None]
    rates = np.diff(means.T * SPANS, prepend=0) / np.diff(SPANS, prepend=0)
    rates = np.maximum(rates, _LEAST_RATE * means.T)
    return Prospects(rates, scenarios=table.transpose(3, 0, 1, 2), records=best.T, units=unit)
